"""Right ports of the first ten functions of the benchmark's library, as a student writes them."""

import numpy as np


def bfgs(fun, gfun, x0, tol):
    x, inverse, k = np.array(x0, dtype=float), np.eye(len(x0)), 0
    g = gfun(x)
    while np.linalg.norm(g) > tol and k < 500:
        d, t = -inverse @ g, 1.0
        while fun(x + t * d) > fun(x) + 1e-4 * t * (g @ d) and t > 1e-10:
            t *= 0.5
        s = t * d
        x = x + s
        y, g = gfun(x) - g, gfun(x)
        if y @ s > 0:
            left = np.eye(len(x)) - np.outer(s, y) / (y @ s)
            inverse = left @ inverse @ left.T + np.outer(s, s) / (y @ s)
        k += 1
    return x, k


def newton(gfun, hess, x, tol):
    for k in range(1, 101):
        d = np.linalg.solve(hess(x), gfun(x))
        x = x - d
        if np.linalg.norm(d) < tol:
            return x, k
    return x, 100


def wolfe(fun, gfun, x, d, c1, c2):
    low, high, t, slope = 0, np.inf, 1, np.dot(gfun(x), d)
    for k in range(1, 51):
        if fun(x + t * d) > fun(x) + c1 * t * slope:
            high = t
        elif np.dot(gfun(x + t * d), d) < c2 * slope:
            low = t
        else:
            return t, k
        t = min(2 * t, (low + high) / 2)
    return t, 50


def bisect(f, a, b, tol):
    k = 0
    while b - a > tol:
        c = (a + b) / 2
        if f(a) * f(c) <= 0:
            b = c
        else:
            a = c
        k += 1
    return 0.5 * (a + b), k


def conjugate(matrix, b, x, tol):
    r = b - matrix @ x
    p, k = r, 0
    while np.linalg.norm(r) > tol and k < 200:
        step = (r @ r) / (p @ matrix @ p)
        x = x + step * p
        following = r - step * (matrix @ p)
        p = following + (following @ following) / (r @ r) * p
        r, k = following, k + 1
    return x, k


def simpson(f, a, b, n):
    h = (b - a) / n
    lefts = [a + i * h for i in range(n)]
    return h / 6 * sum(f(x) + 4 * f(x + h / 2) + f(x + h) for x in lefts)


def seidel(matrix, b, tol, maxit):
    x = np.zeros(len(b))
    for k in range(1, maxit + 1):
        old = x.copy()
        for i in range(len(b)):
            x[i] += (b[i] - matrix[i] @ x) / matrix[i, i]
        if np.abs(x - old).max() < tol:
            return x, k
    return x, maxit


def heun(f, tspan, y0, n):
    t, h = np.linspace(tspan[0], tspan[1], n + 1, retstep=True)
    y = [y0]
    for i in range(n):
        k1 = f(t[i], y[i])
        k2 = f(t[i + 1], y[i] + h * k1)
        y.append(y[i] + h / 2 * (k1 + k2))
    return t, y


def divided(x, y):
    c = np.array(y, dtype=float)
    for j in range(1, len(x)):
        c[j:] = (c[j:] - c[j - 1 : -1]) / (x[j:] - x[:-j])
    return c


def doolittle(matrix):
    lower, upper = np.eye(len(matrix)), np.array(matrix, dtype=float)
    for j in range(len(matrix) - 1):
        for i in range(j + 1, len(matrix)):
            lower[i, j] = upper[i, j] / upper[j, j]
            upper[i, j:] -= lower[i, j] * upper[j, j:]
    return lower, upper

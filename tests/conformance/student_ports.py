"""The four ports as a student might write them: lists, globals, and its own grouping of terms."""

import math


def golds(phi, a, b, delta, epsilon):
    t = 2 / (1 + math.sqrt(5))
    p, q = b - t * (b - a), a + t * (b - a)
    phia, phib, phip, phiq = phi(a), phi(b), phi(p), phi(q)
    G = [[a, p, q, b]]
    while abs(phib - phia) > epsilon or b - a > delta:
        if phip < phiq:
            b, phib, q, phiq = q, phiq, p, phip
            p = b - t * (b - a)
            phip = phi(p)
        else:
            a, phia, p, phip = p, phip, q, phiq
            q = a + t * (b - a)
            phiq = phi(q)
        G.append([a, p, q, b])
    s = p if phip <= phiq else q
    return [s, phi(s), len(G), G, [abs(b - a), abs(phib - phia)]]


def qmin(phi, a, b, delta, epsilon):
    s, S, err = a, [a], 1
    h = abs(a) / 1e4 if abs(a) > 1e4 else 1
    while len(S) < 30 and err > epsilon and max(abs(h), abs(s)) <= 1e6:
        if phi(s + 1e-5) > phi(s - 1e-5):
            h = -abs(h)
        y0, y1, y2 = phi(s), phi(s + h), phi(s + h + h)
        for _ in range(20):
            if abs(h) <= delta or abs(h) > 1e6 or y0 > y1 <= y2:
                break
            if y0 <= y1:
                h /= 2
                y1, y2 = phi(s + h), y1
            else:
                h *= 2
                y1, y2 = y2, phi(s + 2 * h)
        if abs(h) > 1e6:
            break
        d = 4 * y1 - 2 * (y0 + y2)
        m = h / d * (4 * y1 - y2 - 3 * y0) if d < 0 else h / 3
        s += m
        err = abs(y1 - phi(s))
        S.append(s)
        h = min(abs(h), abs(m), abs(m - abs(h)), abs(m - 2 * abs(h))) or m
    return s, phi(s), len(S), h, err, S


def armijo(xk, dk, beta=0.5, sigma=0.2):
    for m in range(21):
        if fun(xk + beta**m * dk) - fun(xk) <= sigma * beta**m * (gfun(xk) @ dk):  # noqa: F821
            return m
    raise ValueError("no step passes")


def backSearch(f, gf, x, a, b, e):
    path = [list(x)]
    while sum(abs(gf(x))) > e:
        t, g = 1, gf(x)
        while f(x - t * g) > f(x) - a * (t * (g @ g)):
            t *= b
        x = x - t * g
        path.append(list(x))
    return list(zip(*path, strict=True)), list(x), len(path) - 1

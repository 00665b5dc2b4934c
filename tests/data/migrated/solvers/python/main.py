import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq, linprog, minimize

# isort: split
from matlab_helpers import solve_qp


def f(x):
    return (x[0] - 1) ** 2 + 2 * (x[1] - 0.5) ** 4 + x[1] ** 2


result = minimize(f, [0, 0], method="BFGS", jac="3-point", tol=1e-6)
x, v = result.x, result.fun
print(f"{x[0]:.6f} {x[1]:.6f} {v:.8f}")
r = brentq(lambda t: np.cos(t) - t, 0, 1, xtol=1e-16)
result = solve_qp(
    np.array([[2.0, 0.5], [0.5, 1.0]]),
    np.array([-1.0, -2.0]),
    np.array([[1.0, 1.0]]),
    [1],
)
y, w = result.x, result.fun
z = linprog(
    [-3, -5],
    A_ub=np.array([[1.0, 0.0], [0.0, 2.0], [3.0, 2.0]]),
    b_ub=[4, 12, 18],
    bounds=[(low, None) for low in [0, 0]],
).x
print(f"{r:.8f} {y[0]:.5f} {y[1]:.5f} {w:.5f} {z[0]:.4f}")
print(f"{quad(lambda t: np.exp(-(t**2)), 0, 1.5)[0]:.8f}")

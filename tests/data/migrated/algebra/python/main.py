import numpy as np
import scipy.linalg

# isort: split
from matlab_helpers import eigenvalues

H = np.array([[3.0, 1.0, 0.0], [1.0, -2.0, 0.5], [0.0, 0.5, 1.0]])
e = eigenvalues(H)
print(f"{e[0]:.6f}")
B = np.array([[1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [1.0, 4.0]])
c = np.linalg.lstsq(B, np.array([1.0, 3.0, 2.0, 5.0]), rcond=None)[0]
print(f"{c[1]:.6f} {np.linalg.norm(B @ c):.6f}")
R = scipy.linalg.cholesky(B.T @ B)
print(f"{R[0, 1]:.6f} {np.linalg.det(H):.6f} {np.linalg.cond(H):.6f}")
s = np.sum(B, axis=0)
t = np.linspace(0, 1, 5)
print(f"{s[1]:.6f} {np.std(t, ddof=1):.6f} {np.sum(np.exp(t[1:4])):.6f}")
P = np.linalg.inv(H)
Q = P.copy()
Q[0, 1] = 7
print(f"{P[0, 1]:.6f} {Q[0, 1]:.6f}")
np.random.seed(3)
print(len(np.unique(np.random.choice(8, 8, replace=False) + 1)))

"""What MATLAB does in one word and NumPy does not."""

import numpy as np


def eigenvalues(A):
    """They rise if A is symmetric, as in MATLAB."""
    return (
        np.linalg.eigvalsh(A, "U")
        if np.array_equal(A, A.conj().T)
        else np.linalg.eigvals(A)
    )

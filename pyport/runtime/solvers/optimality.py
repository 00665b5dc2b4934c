"""A problem with constraints, and how near a point is to meeting its KKT conditions."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.optimize

from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers.arrays import full, largest
from pyport.runtime.solvers.constraints import Polyhedron
from pyport.runtime.solvers.functions import hessian, jacobian

_Function = Callable[[NDArray], Any]
_KINDS = ("ineqlin", "eqlin", "ineqnonlin", "eqnonlin", "lower", "upper")


class Curved(NamedTuple):
    """Nonlinear constraints. Without ``slopes``, their Jacobian comes from differences."""

    values: _Function
    slopes: _Function | None = None


NONE = Curved(lambda x: np.empty(0), lambda x: np.empty((0, len(x))))


class Measures(NamedTuple):
    value: float
    gradient: NDArray
    violation: float
    optimality: float  # the larger of the Lagrangian's gradient and the gap in complementarity
    multipliers: dict[str, NDArray]


class Problem(NamedTuple):
    """Minimise ``objective`` in ``region``, where ``below <= 0`` and ``equal == 0``."""

    objective: Curved
    region: Polyhedron
    below: Curved = NONE
    equal: Curved = NONE

    def violation(self, x: NDArray) -> float:
        return largest(self.region.violation(x), self.below.values(x), abs(self.equal.values(x)))

    def slopes(self, part: Curved, x: NDArray) -> NDArray:
        if part.slopes is not None:
            return np.atleast_2d(part.slopes(x))
        return jacobian(part.values, x, self.region.lower, self.region.upper)

    def measured(self, x: NDArray) -> Measures:
        """With the multipliers that best fit the KKT conditions, so they owe a solver nothing."""
        value, gradient = self.objective.values(x), self.slopes(self.objective, x)[0]
        A, b, Aeq, beq, lower, upper = self.region
        below, equal = self.below.values(x), self.equal.values(x)
        identity = np.eye(len(x))
        curved = self.slopes(self.below, x), self.slopes(self.equal, x)
        normals = np.vstack([full(A), full(Aeq), *curved, -identity, identity])
        parts = b - A @ x, 0 * beq, -below, 0 * equal, x - lower, upper - x
        sizes = list(map(len, parts))
        slack = np.maximum(np.concatenate(parts), 0)
        is_free = np.repeat([kind.startswith("eq") for kind in _KINDS], sizes)
        weights = np.zeros(len(slack))
        near = slack <= 1e-4 * np.linalg.norm(normals, axis=1) * max(1, largest(abs(x)))
        if near.any() and np.isfinite(normals[near]).all() and np.isfinite(gradient).all():
            weights[near] = _fitted(gradient, normals[near], slack[near], is_free[near])
        left = gradient + weights[near] @ normals[near]
        optimality = largest(abs(left), weights[near] * slack[near])
        multipliers = dict(zip(_KINDS, np.split(weights, np.cumsum(sizes)[:-1]), strict=True))
        return Measures(value, gradient, self.violation(x), optimality, multipliers)

    def hessian(self, x: NDArray, multipliers: dict[str, NDArray]) -> NDArray:
        """Of the Lagrangian."""

        def gradient(at: NDArray) -> NDArray:
            curved = multipliers["ineqnonlin"] @ self.slopes(self.below, at)
            curved = curved + multipliers["eqnonlin"] @ self.slopes(self.equal, at)
            return self.slopes(self.objective, at)[0] + curved

        return hessian(gradient, x, self.region.lower, self.region.upper)


def _fitted(gradient: NDArray, normals: NDArray, slack: NDArray, is_free: NDArray) -> NDArray:
    """An equality's multiplier may have either sign, so those are projected out and found last."""
    lengths = np.linalg.norm(normals, axis=1)
    lengths[lengths == 0] = 1
    units, weights = normals / lengths[:, None], np.zeros(len(slack))
    inverse = np.linalg.pinv(units[is_free].T, rcond=1e-9)
    along = np.eye(len(gradient)) - units[is_free].T @ inverse
    if (is_signed := ~is_free).any():
        # At no cost, opposite constraints would get huge weights whose rounding fits anything.
        costs = np.diag(np.maximum(slack / lengths, 1e-9)[is_signed])
        system = np.vstack([along @ units[is_signed].T, costs])
        target = np.append(-along @ gradient, np.zeros(len(costs)))
        weights[is_signed] = scipy.optimize.nnls(system, target, maxiter=50 * len(costs))[0]
    weights[is_free] = -inverse @ (gradient + weights @ units)
    return weights / lengths

"""Methods that choose a direction and leave the step to a rule: steepest descent and BFGS."""

from abc import ABC, abstractmethod

import numpy as np

from pyport.arithmetic import Real
from pyport.errors import ArgumentError, LineSearchError
from pyport.methods.probe import UNBOUNDED
from pyport.methods.problem import Move, Point, Problem, Vector, dot, norm
from pyport.methods.ray import Ray, Search
from pyport.methods.rules import StrongWolfe

_LARGEST_MATRIX = 20_000  # 3.2 GB
_BLOCK = 2**15


class Method(ABC):
    """One run's state. `move` makes one iteration, or raises LineSearchError."""

    default_search: Search

    def __init__(self, problem: Problem, search: Search | None) -> None:
        self.problem = problem
        self.search = self.default_search if search is None else search

    @abstractmethod
    def move(self, point: Point) -> Move: ...


class Steepest(Method):
    """d = −g."""

    default_search = StrongWolfe(alpha0=None)
    _last_fall: Real = None

    def move(self, point: Point) -> Move:
        ray = Ray(self.problem, point, -point.gradient)
        move = ray.step(self.search, self._guess(ray))
        self._last_fall = move.alpha * ray.origin.slope
        return move

    def _guess(self, ray: Ray) -> Real:
        """A step that promises the same fall as the last one did; at first, one of length 1."""
        if self._last_fall:
            guess = self._last_fall / ray.origin.slope
            if 0 < guess < self.problem.ar.inf:
                return guess
        return _unit_step(ray)


class InverseHessian:
    """BFGS's B⁻¹, from B = I. Keeping the inverse makes a product and an update O(n²)."""

    def __init__(self, problem: Problem) -> None:
        self.ar = problem.ar
        self._matrix: Vector | None = None  # None stands for _scale times I
        self._scale: Real = 1
        self._last_scale: Real = 1

    def times(self, v: Vector) -> Vector:
        return v * self._scale if self._matrix is None else np.einsum("ij,j->i", self._matrix, v)

    def matrix(self, n: int) -> Vector:
        return self._scaled_identity(n) if self._matrix is None else self._matrix

    def restart(self) -> bool:
        """Forget all but the scale of the last step. False if there was nothing to forget."""
        if self._matrix is None:
            return False
        self._matrix, self._scale = None, self._last_scale
        return True

    def update(self, s: Vector, y: Vector) -> None:
        """Make B·s = y."""
        ar = self.ar
        curvature, y_norm = dot(ar, y, s), norm(ar, y)
        # With yᵀs ≤ 0, which Armijo and Goldstein allow, the update would not be positive definite.
        if not curvature > ar.eps * y_norm * norm(ar, s):
            return
        self._last_scale = curvature / y_norm / y_norm
        if self._matrix is None:
            self._matrix = self._scaled_identity(len(s))
        image = self.times(y)
        u = (s * ((1 + dot(ar, y, image) / curvature) / 2) - image) / curvature
        # A few rows at a time stay in the cache, and need no second matrix.
        left, right, height = np.array([u, s]).T, np.array([s, u]), 1 + _BLOCK // len(s)
        for top in range(0, len(s), height):
            self._matrix[top : top + height] += left[top : top + height] @ right

    def _scaled_identity(self, n: int) -> Vector:
        if n > _LARGEST_MATRIX:
            raise ArgumentError(
                f"BFGS keeps an n × n matrix, too large at n = {n} (the limit is "
                f'{_LARGEST_MATRIX}): use method="steepest"'
            )
        return np.diag(self.ar.array([self._scale] * n))


class QuasiNewton(Method):
    """A method built on p = B⁻¹g. If a search fails, it starts B afresh and tries once more."""

    def __init__(self, problem: Problem, search: Search | None) -> None:
        super().__init__(problem, search)
        self.inverse = InverseHessian(problem)

    def move(self, point: Point) -> Move:
        try:
            move = self._move_against(point, self.inverse.times(point.gradient))
        except LineSearchError as error:
            if str(error).startswith(UNBOUNDED) or not self.inverse.restart():
                raise
            return self.move(point)
        self.inverse.update(*self._secant(point, move.to))
        return move

    def _secant(self, old: Point, new: Point) -> tuple[Vector, Vector]:
        return new.x - old.x, new.gradient - old.gradient

    @abstractmethod
    def _move_against(self, point: Point, p: Vector) -> Move: ...


class Bfgs(QuasiNewton):
    """d = −B⁻¹g. Given a rule, this is the textbook's method; left to itself, it also scales y."""

    default_search = StrongWolfe(rho=1e-4, sigma=0.9, alpha0=None)
    _last_fall: Real = None
    _last_ideal: Real = 1

    def _move_against(self, point: Point, p: Vector) -> Move:
        ray = Ray(self.problem, point, -p)
        move = ray.step(self.search, self._guess(ray))
        self._last_fall = move.to.value - point.value
        flattening = 1 - ray.slope(move.alpha) / ray.origin.slope
        self._last_ideal = move.alpha / max(flattening, 0.1)  # where the slope's secant is 0
        return move

    def _secant(self, old: Point, new: Point) -> tuple[Vector, Vector]:
        """yᵀs is the mean curvature over the step, but B should have that at its end.

        The cubic through both values and slopes gives it. On a quadratic the two are the same.
        """
        s, y = super()._secant(old, new)
        ar, fall = self.problem.ar, old.value - new.value
        if self.search is not self.default_search or not fall > 1000 * self.problem.rounding(
            old.value
        ):
            return s, y
        mean = dot(ar, y, s)
        at_end = mean + 6 * fall + 3 * dot(ar, old.gradient + new.gradient, s)
        return s, y * min(max(at_end / mean, 0.5), 2) if mean > 0 else y

    def _guess(self, ray: Ray) -> Real:
        """1 as a rule: less if that promises far more than the last fall, and a little more if
        the last step stopped short, as BFGS's steps do while B is too large."""
        if self._last_fall is None:
            return _unit_step(ray)
        guess = 3 * self._last_fall / ray.origin.slope
        return guess if 0 < guess < 1 else self.problem.ar.sqrt(min(max(1, self._last_ideal), 2))


def _unit_step(ray: Ray) -> Real:
    return 1 / max(1, norm(ray.problem.ar, ray.direction))

"""The function along a direction, and one step down it by any rule."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeAlias

from pyport.arithmetic import Real
from pyport.arithmetic.checks import brief
from pyport.errors import LineSearchError
from pyport.methods.probe import OUT_OF_EVALS, Sample
from pyport.methods.problem import Move, Point, Problem, Vector, dot
from pyport.methods.rules import Rule, StrongWolfe, Wolfe
from pyport.methods.rules.line import Line

Search: TypeAlias = Rule | Callable[..., Any]

BY_SLOPES = StrongWolfe(rho=0.1, sigma=0.1, max_evals=30)
STUCK = "its gradient is wrong, it has a kink or an edge here, or rounding does not allow this tol"


class Ray:
    """φ(α) = f(x + α·d) and φ′(α). Nothing is evaluated twice for the step that is taken."""

    def __init__(self, problem: Problem, start: Point, direction: Vector) -> None:
        self.problem, self.start, self.direction = problem, start, direction
        self.origin = Sample(0, start.value, dot(problem.ar, start.gradient, direction))
        if not self.origin.slope < 0:
            raise LineSearchError("rounding has left no descent direction")
        if self.origin.slope == -problem.ar.inf:
            raise LineSearchError(
                "the slope overflows: the function is unbounded, or needs scaling"
            )
        self._values = {0: start.value}
        self._rounding = problem.rounding(start.value)
        self._last = (0, start)

    def value(self, alpha: Real) -> Real:
        if alpha not in self._values:
            self._values[alpha] = self.problem.value(self.start.x + self.direction * alpha)
        return self._values[alpha]

    def point(self, alpha: Real) -> Point:
        if alpha != self._last[0]:
            x = self.start.x + self.direction * alpha
            self._last = alpha, Point(x, self.value(alpha), self.problem.gradient(x))
        return self._last[1]

    def slope(self, alpha: Real) -> Real:
        if alpha == 0:
            return self.origin.slope
        return dot(self.problem.ar, self.point(alpha).gradient, self.direction)

    def is_level(self, alpha: Real) -> bool:
        return bool(abs(self.value(alpha) - self.start.value) <= self._rounding)

    def change(self, alpha: Real) -> Real:
        """φ(α) − φ(0). Where rounding hides that, the slopes still give it, by a trapezoid."""
        if self.is_level(alpha):
            estimate = alpha * (self.origin.slope + self.slope(alpha)) / 2
            if abs(estimate) <= 2 * self._rounding:  # or else the values contradict the gradient
                return estimate
        return self.value(alpha) - self.start.value

    def step(self, search: Search, guess: Real) -> Move:
        """Step by the rule. ``guess`` is the first step for a rule with ``alpha0=None``."""
        if isinstance(search, Rule) and type(search).__call__ is Rule.__call__:
            alpha = self._by_rule(search, guess)
        else:
            alpha = self._by_users_rule(search)
        return Move(self.point(alpha), alpha, self.direction)

    def _by_rule(self, rule: Rule, guess: Real) -> Real:
        """Values tell points apart to only half the digits, and slopes to all of them.

        Wolfe's rules have the slopes anyway. The others hand over once their values give out.
        """
        ar = self.problem.ar
        first = rule._first_step(ar, guess)
        has_slopes = isinstance(rule, Wolfe | StrongWolfe)
        try:
            if has_slopes:
                return self._by_slopes(rule, first)
            line = Line(ar, self.value, self.slope, self.origin, rule.max_evals)
            return rule._find(line, first).x
        except LineSearchError as failure:
            if not self.is_level(failure.alpha) or failure.reason == OUT_OF_EVALS:
                raise
        with suppress(LineSearchError):
            if not has_slopes and self.is_level(alpha := self._by_slopes(BY_SLOPES, first)):
                return alpha
        raise LineSearchError(f"no step lowers the function: {STUCK}")

    def _by_slopes(self, rule: Rule, first: Real) -> Real:
        origin = self.origin._replace(value=0)
        line = Line(self.problem.ar, self.change, self.slope, origin, rule.max_evals)
        return rule._find(line, first).x

    def _by_users_rule(self, search: Callable[..., Any]) -> Real:
        ar = self.problem.ar
        found = ar.call(
            search,
            lambda alpha: self.value(ar.convert(alpha)),
            lambda alpha: self.slope(ar.convert(alpha)),
        )
        alpha = ar.returned(getattr(found, "alpha", found), "search")
        if not 0 < alpha < ar.inf:
            raise LineSearchError(f"search returned the step {brief(alpha)}, not a positive one")
        return alpha

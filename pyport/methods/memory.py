"""The memory quasi-Newton method with a curve search, of Chen, Zhang and Fang (2008)."""

from pyport.arithmetic import Arithmetic, Real
from pyport.errors import ArgumentError, LineSearchError
from pyport.methods.directions import QuasiNewton
from pyport.methods.probe import FAR, OUT_OF_EVALS, UNBOUNDED
from pyport.methods.problem import Move, Point, Problem, Vector, dot
from pyport.methods.ray import STUCK, Ray, Search
from pyport.methods.rules import Wolfe


def curve_direction(ar: Arithmetic, g: Vector, p: Vector, previous: Vector, alpha: Real) -> Vector:
    """d(α): −p for a short step, bent toward the previous direction's line for a longer one."""
    along = dot(ar, g, p)
    share = along / (along + abs(dot(ar, g, previous)))
    w = alpha * share / (1 + alpha)
    return -(p * (1 - w) + previous * w)


class Memory(QuasiNewton):
    """Wolfe's conditions, with μ₁ = rho and μ₂ = sigma, along the curve x + α·d(α).

    The paper does not say how to find the step. This doubles it and then bisects.
    """

    default_search = Wolfe(rho=0.2, sigma=0.85)

    def __init__(self, problem: Problem, search: Search | None) -> None:
        super().__init__(problem, search)
        rule, ar = self.search, problem.ar
        if not isinstance(rule, Wolfe) or not ar.number(rule.sigma, "sigma") > 0.5:
            raise ArgumentError(
                'method="memory" takes its μ₁ and μ₂ as search=Wolfe(rho=μ₁, sigma=μ₂), '
                f"with sigma above 0.5, not {search!r}"
            )
        self._rule = rule
        self._mu = ar.number(rule.rho, "rho"), ar.number(rule.sigma, "sigma")
        self._previous: Vector | None = None

    def _move_against(self, point: Point, p: Vector) -> Move:
        ar, (mu1, mu2) = self.problem.ar, self._mu
        previous, self._previous = self._previous, None  # a failure forgets it
        straight = Ray(self.problem, point, -p)
        short, long, alpha = 0, ar.inf, self._rule._first_step(ar)
        for _ in range(self._rule.max_evals):
            ray = straight
            if previous is not None:
                bent = curve_direction(ar, point.gradient, p, previous, alpha)
                ray = Ray(self.problem, point, bent)
            falls = -ar.inf < ray.change(alpha) <= mu1 * alpha * ray.origin.slope
            if not (falls and ar.isfinite(ray.slope(alpha))):
                long = alpha
            elif ray.slope(alpha) < mu2 * ray.origin.slope:
                short = alpha
            else:
                self._previous = ray.direction
                return Move(ray.point(alpha), alpha, ray.direction)
            alpha = min(2 * alpha, (short + long) / 2)
            if alpha > FAR:
                raise LineSearchError(UNBOUNDED)
            if long - short <= 4 * ar.eps * alpha or alpha < ar.eps / FAR:
                raise LineSearchError(f"no step on the curve suits the function: {STUCK}")
        raise LineSearchError(OUT_OF_EVALS)

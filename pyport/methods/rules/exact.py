"""The exact line search."""

from dataclasses import dataclass

from pyport.arithmetic import DOUBLES, Real, checks
from pyport.methods.bracketing import Triple, advance, with_finite_ends
from pyport.methods.narrowing import NARROWINGS
from pyport.methods.probe import MAX_EVALS, Probe, Sample
from pyport.methods.rules.base import Rule
from pyport.methods.rules.line import Line


@dataclass(frozen=True)
class Exact(Rule):
    """α minimises φ: bracket from ``alpha0``, then narrow by "parabolic" or "golden" ``method``.

    ``tol`` is relative to α. By default it is as fine as values can place a minimum. The minimum
    is a local one, and ``dphi`` may be left out.

    >>> Exact()(lambda a: (a - 2.5) ** 2).alpha
    2.5
    """

    method: str = "parabolic"
    tol: Real | None = None
    alpha0: Real | None = 1.0
    max_evals: int = MAX_EVALS
    _needs_slope = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice(self.method, "method", NARROWINGS)
        if self.tol is not None:
            checks.between(DOUBLES, self.tol, "tol", 0, 1)

    def _find(self, line: Line, alpha: Real) -> Sample:
        triple = advance(line, line.origin, line.origin, alpha)
        origin, best, ahead = triple
        while best is line.origin:  # the first step was too long
            sample = line(ahead.x / 4)
            if sample.value < origin.value:
                triple = origin, (best := sample), ahead
            elif line.too_short_to_tell(sample):
                raise line.no_decrease()
            else:
                ahead = sample
        return self._narrow(line, triple)

    def _narrow(self, probe: Probe, triple: Triple) -> Sample:
        ar = probe.ar
        triple = with_finite_ends(probe, triple)
        tol = ar.sqrt(ar.eps) if self.tol is None else ar.number(self.tol, "tol")
        while True:
            left, best, right = triple
            scale = abs(best.x) or right.x - left.x
            triple = NARROWINGS[self.method.lower()](probe, triple, tol * scale)
            if not 0 < 2 * abs(triple[1].x) < scale:  # or else the step is shorter than was thought
                return triple[1]

"""Wolfe's rule, weak and strong."""

from dataclasses import dataclass

from pyport.arithmetic import DOUBLES, Real, checks
from pyport.errors import ArgumentError
from pyport.methods.probe import MAX_EVALS, Sample
from pyport.methods.rules import models
from pyport.methods.rules.base import Rule
from pyport.methods.rules.line import Line
from pyport.methods.rules.window import Window


@dataclass(frozen=True)
class _WolfeSearch(Rule):
    rho: Real = 0.1
    sigma: Real = 0.7
    alpha0: Real | None = 1.0
    max_evals: int = MAX_EVALS

    def __post_init__(self) -> None:
        super().__post_init__()
        rho = checks.between(DOUBLES, self.rho, "rho", 0, 0.5)
        if not rho <= DOUBLES.number(self.sigma, "sigma") < 1:
            raise ArgumentError(
                f"sigma must be at least rho = {self.rho} and less than 1, not {self.sigma}"
            )

    def _steepest_allowed(self, line: Line) -> Real:
        return line.ar.number(self.sigma, "sigma") * line.origin.slope

    def _accepts(self, line: Line, sample: Sample) -> bool:
        falls = line.falls(sample, line.ar.number(self.rho, "rho"))
        return falls and sample.slope >= self._steepest_allowed(line)

    def _lines(self) -> dict[str, float]:
        rho, sigma = DOUBLES.convert(self.rho), DOUBLES.convert(self.sigma)
        return {"φ(0) + ραφ′(0)": rho, "slope σφ′(0)": sigma}

    def _find(self, line: Line, alpha: Real) -> Sample:
        """Keep a short end that has fallen enough and still falls steeply, and a long end that
        has not fallen enough or rises. Between such ends a smooth φ has a strong Wolfe step."""
        rho = line.ar.number(self.rho, "rho")
        window = Window(line)
        dropped: Sample | None
        while not self._accepts(line, sample := line.with_slope(line(alpha))):
            if _stops_short(line, sample, window.short, rho):
                dropped, window.short = window.short, sample
            else:
                dropped, window.long = window.long, sample
            alpha = window.next_step(_guess(window, dropped, rho))
        return sample


@dataclass(frozen=True)
class Wolfe(_WolfeSearch):
    """Accept α when φ(α) ≤ φ(0) + ρ·α·φ′(0) and φ′(α) ≥ σ·φ′(0).

    It needs 0 < rho < 0.5 and rho ≤ sigma < 1. ``alpha0`` is the first step tried.

    >>> Wolfe()(lambda a: (a - 2) ** 2, lambda a: 2 * (a - 2)).alpha
    1.0
    """


@dataclass(frozen=True)
class StrongWolfe(_WolfeSearch):
    """Accept α when φ(α) ≤ φ(0) + ρ·α·φ′(0) and |φ′(α)| ≤ −σ·φ′(0).

    It needs 0 < rho < 0.5 and rho ≤ sigma < 1. ``alpha0`` is the first step tried.

    >>> StrongWolfe(sigma=0.1)(lambda a: (a - 2) ** 2, lambda a: 2 * (a - 2)).alpha
    2.0
    """

    def _accepts(self, line: Line, sample: Sample) -> bool:
        return super()._accepts(line, sample) and sample.slope <= -self._steepest_allowed(line)


def _stops_short(line: Line, sample: Sample, short: Sample, rho: Real) -> bool:
    if sample.slope is None or sample.slope >= 0:
        return False
    if line.too_short_to_tell(sample):
        return True
    # Close to a minimum values are mostly rounding, and only the slope's sign can be trusted.
    risen = sample.value - short.value > 1000 * line.rounding(short)
    return line.falls(sample, rho) and not risen


def _guess(window: Window, dropped: Sample | None, rho: Real) -> Real | None:
    """The next step by the best model of the window's ends and of the end just dropped."""
    line, short, long = window.line, window.short, window.long
    if long is None or long.slope is None:
        if dropped is None or dropped.x > short.x:
            return None
        return models.minimum_beyond(line.ar, dropped, short)
    # If φ's own minimum may not be low enough, aim at its widest gap below the bound.
    shallow = long.value < short.value and not line.falls(long, rho)
    samples = [s for s in (short, long, dropped) if s is not None and s.slope is not None]
    return models.minimum_between(line.ar, samples, rho * line.origin.slope if shallow else 0)

"""Goldstein's rule."""

from dataclasses import dataclass

from pyport.arithmetic import DOUBLES, Real, checks
from pyport.methods.probe import MAX_EVALS, Sample
from pyport.methods.rules.base import Rule
from pyport.methods.rules.line import Line
from pyport.methods.rules.models import quadratic_minimum
from pyport.methods.rules.window import Window


@dataclass(frozen=True)
class Goldstein(Rule):
    """Accept α when φ(0) + (1 − ρ)·α·φ′(0) ≤ φ(α) ≤ φ(0) + ρ·α·φ′(0).

    It needs 0 < rho < 0.5, and no slope but φ′(0). ``alpha0`` is the first step tried.

    >>> Goldstein()(lambda a: (a - 8) ** 2, lambda a: 2 * (a - 8)).alpha
    8.0
    """

    rho: Real = 0.1
    alpha0: Real | None = 1.0
    max_evals: int = MAX_EVALS

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.between(DOUBLES, self.rho, "rho", 0, 0.5)

    def _accepts(self, line: Line, sample: Sample) -> bool:
        rho = line.ar.number(self.rho, "rho")
        return line.falls(sample, rho) and sample.value >= line.bound(sample.x, 1 - rho)

    def _lines(self) -> dict[str, float]:
        rho = DOUBLES.convert(self.rho)
        return {"φ(0) + ραφ′(0)": rho, "φ(0) + (1 − ρ)αφ′(0)": 1 - rho}

    def _find(self, line: Line, alpha: Real) -> Sample:
        rho = line.ar.number(self.rho, "rho")
        window = Window(line)
        while not self._accepts(line, sample := line(alpha)):
            guess = quadratic_minimum(line.origin, sample)
            if line.too_short_to_tell(sample):
                window.short, guess = sample, None
            elif line.falls(sample, rho):
                window.short = sample
            else:
                window.long = sample
            alpha = window.next_step(guess)
        return sample

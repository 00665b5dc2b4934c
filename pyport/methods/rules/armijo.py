"""Armijo's rule."""

from dataclasses import dataclass

from pyport.arithmetic import DOUBLES, Real, checks
from pyport.methods.probe import MAX_EVALS, Sample
from pyport.methods.rules.base import Rule
from pyport.methods.rules.line import Line


@dataclass(frozen=True)
class Armijo(Rule):
    """Backtrack: α = alpha0·βᵐ, for the least m ≥ 0 with φ(α) ≤ φ(0) + σ·α·φ′(0).

    It needs 0 < beta < 1 and 0 < sigma < 0.5. It never goes beyond ``alpha0``.

    >>> Armijo()(lambda a: (a - 0.2) ** 2, lambda a: 2 * (a - 0.2)).alpha
    0.25
    """

    beta: Real = 0.5
    sigma: Real = 0.2
    alpha0: Real | None = 1.0
    max_evals: int = MAX_EVALS

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.between(DOUBLES, self.beta, "beta", 0, 1)
        checks.between(DOUBLES, self.sigma, "sigma", 0, 0.5)

    def _accepts(self, line: Line, sample: Sample) -> bool:
        return line.falls(sample, line.ar.number(self.sigma, "sigma"))

    def _lines(self) -> dict[str, float]:
        return {"φ(0) + σαφ′(0)": DOUBLES.convert(self.sigma)}

    def _find(self, line: Line, alpha: Real) -> Sample:
        beta = line.ar.number(self.beta, "beta")
        while not self._accepts(line, sample := line(alpha * beta ** len(line.samples))):
            if line.too_short_to_tell(sample):
                raise line.no_decrease()
        return sample

"""φ(α) along a descent direction, as the step rules see it."""

from collections.abc import Callable

from pyport.arithmetic import Arithmetic, Real
from pyport.arithmetic.checks import brief
from pyport.errors import LineSearchError
from pyport.methods.probe import FAR, Probe, Sample, lowest


class Line(Probe):
    """Samples of φ for α > 0. ``origin`` holds φ(0), and φ′(0) where that is known."""

    def __init__(
        self,
        ar: Arithmetic,
        phi: Callable[[Real], Real],
        dphi: Callable[[Real], Real],
        origin: Sample,
        max_evals: int,
    ) -> None:
        super().__init__(ar, phi, max_evals)
        self.dphi = dphi
        self.origin = origin
        if not ar.isfinite(origin.value):
            raise self.failure(f"phi(0) is {brief(origin.value)}, so there is nothing to lower")
        if origin.slope is not None and not -ar.inf < origin.slope < 0:
            raise self.failure(f"dphi(0) is {brief(origin.slope)}: {_bad_slope(origin.slope)}")

    def with_slope(self, sample: Sample) -> Sample:
        """The sample with φ′ added. If that is not finite, the step counts as too long."""
        if sample.value < self.ar.inf and self.ar.isfinite(slope := self.dphi(sample.x)):
            return Sample(sample.x, sample.value, slope)
        return Sample(sample.x, self.ar.inf)

    def bound(self, alpha: Real, fraction: Real) -> Real:
        """The line from φ(0) with a fraction of the first slope."""
        return self.origin.value + fraction * alpha * self.origin.slope

    def falls(self, sample: Sample, fraction: Real) -> bool:
        """Sufficient decrease. A bound that has rounded to φ(0) must not pass a level function."""
        value = sample.value
        return bool(value < self.origin.value and value <= self.bound(sample.x, fraction))

    def too_short_to_tell(self, sample: Sample) -> bool:
        """Whether both the change in φ and the change that φ′(0) predicts are lost in rounding."""
        if sample.x < self.ar.eps / FAR / FAR:
            return True
        if self.origin.slope is None:
            return False
        predicted = -sample.x * self.origin.slope
        return self.ties(sample, self.origin) and predicted <= self.rounding(self.origin)

    def no_decrease(self) -> LineSearchError:
        if all(sample.value == self.ar.inf for sample in self.samples):
            return self.failure("phi is Inf or NaN at every step tried")
        return self.failure(
            "no step lowers the function enough: the derivative is wrong, "
            "or the function is level to within rounding"
        )

    def failure(self, reason: str) -> LineSearchError:
        best = lowest([self.origin, *self.samples])
        return LineSearchError(
            f"{reason} (best step: alpha = {brief(best.x)}, phi = {brief(best.value)})",
            reason=reason,
            alpha=self.ar.result(best.x),
            phi=self.ar.result(best.value),
        )


def _bad_slope(slope: Real) -> str:
    if slope == 0:
        return "the function is flat at the start, so this is not a descent direction"
    return "the direction is uphill, not a descent direction" if slope > 0 else "it must be finite"

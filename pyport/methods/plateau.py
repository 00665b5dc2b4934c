"""Where values tie, a comparison says nothing of which way the minimum lies: look further."""

from collections.abc import Iterator
from itertools import takewhile

from pyport.arithmetic import Real
from pyport.arithmetic.checks import brief
from pyport.methods.bracketing import Triple
from pyport.methods.probe import Probe, Sample

_EVEN_HALVINGS, _HALVINGS = 6, 27  # 63 even probes, and on to within 1e-8 of either end


class Plateau:
    """The samples on both sides of the best one that tie with it.

    Attributes
    ----------
    reach
        The distance from the best to the farthest of them.
    """

    def __init__(self, probe: Probe, best: Sample, ends: tuple[Real, Real]) -> None:
        self._probe, self._best, self._ends = probe, best, ends
        in_order = sorted(probe.samples, key=lambda sample: sample.x)
        middle = in_order.index(best)
        self._first, self._last = (
            list(takewhile(self._is_level, side))[-1].x
            for side in (in_order[middle::-1], in_order[middle:])
        )
        self.reach = max(best.x - self._first, self._last - best.x)

    def dip(self) -> Triple | None:
        """A bracket around a lower point between the plateau's higher neighbours, if one shows."""
        probe = self._probe
        low, high = self._neighbours(self._first, self._last)
        seen = {low.x, high.x, *(sample.x for sample in probe.samples)}
        for x in _spread(low.x, high.x):
            if x in seen or probe.used_up:
                continue
            seen.add(x)
            sample = probe(x)
            if sample.value < self._best.value and not self._is_level(sample):
                left, right = self._neighbours(x, x)
                return left, sample, right
        return None

    def explanation(self) -> str:
        """Why the minimum cannot be placed more closely."""
        probe, best = self._probe, self._best
        # Would a smooth rise, as flat as a fourth power, be lost in rounding this near?
        rises = [
            (sample.value - best.value) * (self.reach / (sample.x - best.x)) ** 4
            for sample in probe.samples
            if abs(sample.x - best.x) > self.reach and sample.value < probe.ar.inf
        ]
        if not self.reach or (rises and max(rises) <= 100 * probe.rounding(best)):
            return "phi is level there at this precision; more digits may help"
        return (
            f"phi is level, at {brief(best.value)}, wherever it was tried from "
            f"{brief(self._first)} to {brief(self._last)}; if it has a narrow dip there, "
            "give an interval around that"
        )

    def _is_level(self, sample: Sample) -> bool:
        return sample.value == self._best.value or self._probe.ties(sample, self._best)

    def _neighbours(self, first: Real, last: Real) -> tuple[Sample, Sample]:
        """The nearest samples beyond a stretch, or else the interval's ends."""
        a, b = (Sample(end, self._probe.ar.inf) for end in self._ends)
        samples = self._probe.samples
        return (
            max((s for s in samples if s.x < first), key=lambda s: s.x, default=a),
            min((s for s in samples if s.x > last), key=lambda s: s.x, default=b),
        )


def _spread(low: Real, high: Real) -> Iterator[Real]:
    """Ever finer points strictly inside, first those that close in on the ends."""
    width = high - low
    yield from (low + width / 2**_HALVINGS, high - width / 2**_HALVINGS)
    for k in range(1, _HALVINGS):
        yield from (low + width / 2**k, high - width / 2**k)
        if k <= _EVEN_HALVINGS:
            yield from (low + width * odd / 2**k for odd in range(3, 2**k - 1, 2))

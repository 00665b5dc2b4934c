"""The stretch of steps, from too short to too long, in which an acceptable one must lie."""

from pyport.arithmetic import Real
from pyport.arithmetic.checks import brief
from pyport.errors import LineSearchError
from pyport.methods.probe import FAR, UNBOUNDED, Sample
from pyport.methods.rules.line import Line


class Window:
    """Takes a model's guess at the next step, and overrules it wherever progress would suffer.

    The limits on a move widen with every miss, so a first step that is wrong by a factor
    of 10ᵏ costs about √k evaluations, not k.
    """

    def __init__(self, line: Line) -> None:
        self.line = line
        self.short = line.origin
        self.long: Sample | None = None
        self._misses = 0
        self._widths = [line.ar.inf] * 2

    def next_step(self, guess: Real | None) -> Real:
        """The step to try next, or LineSearchError if none is left."""
        if self.long is None:
            return self._beyond(guess)
        if self.short.x == 0:
            return self._back(self.long, guess)
        return self._within(self.long, guess)

    def _beyond(self, guess: Real | None) -> Real:
        low = self.short.x
        if low > FAR * max(1, self.line.samples[0].x):
            if self.line.ties(self.short, self.line.origin):
                raise self.line.no_decrease()
            raise self.line.failure(UNBOUNDED)
        self._misses += 1
        stride = 5 * 2**self._misses
        if guess is None:
            return low * stride
        return low * min(max(guess / low, 1 + stride / 100), 10 * stride)

    def _back(self, long: Sample, guess: Real | None) -> Real:
        if self.line.too_short_to_tell(long):
            raise self.line.no_decrease()
        self._misses += 1
        most = long.x / 2 ** (self._misses - 1)
        if guess is None or not 0 < guess < long.x:
            return most / 4
        return min(max(guess, long.x / 10 ** (4 + self._misses)), most)

    def _within(self, long: Sample, guess: Real | None) -> Real:
        low, high = self.short.x, long.x
        if high <= 4 * low and self.line.too_short_to_tell(self.short):
            raise self.line.no_decrease()
        if high - low <= 2 * self.line.ar.eps * high:
            raise self._closed(long)
        # Measured by ratio, a window is halved as well across ten powers of ten as across one.
        self._widths.append(self.line.ar.log(high / low))
        closing = self._widths[-1] <= self._widths[-3] / 2
        if guess is not None and low < guess < high and closing:
            return guess
        return low * self.line.ar.sqrt(high / low) if high > 2 * low else low + (high - low) / 2

    def _closed(self, long: Sample) -> LineSearchError:
        if long.value == self.line.ar.inf:
            return self.line.failure_at_edge(long.x)
        return self.line.failure(
            f"no step satisfies the rule: near alpha = {brief(long.x)} the function has a kink "
            "or a jump, or its derivative is wrong or lost in rounding"
        )

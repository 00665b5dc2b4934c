"""The clock of every checked run. Octave has the same one, in ``pyport_clock.m``."""

from collections.abc import Callable
from dataclasses import dataclass

TICK = 1 / 64  # sums of these are exact


@dataclass
class Clock:
    """It moves by one tick at each reading, so two runs see the same times and a wait ends."""

    on_reading: Callable[[], None]
    start: float = 981173106  # 3 February 2001, 04:05:06, in seconds since 1970
    tick: float = TICK
    readings: int = 0

    def seconds(self) -> float:
        """Since the run began."""
        self.on_reading()
        self.readings += 1
        return self.readings * self.tick

    def since_1970(self) -> float:
        return self.start + self.seconds()


def other_clock(on_reading: Callable[[], None]) -> Clock:
    """Whatever a program prints of this one differs, be it in minutes or in microseconds."""
    return Clock(on_reading, start=1353590055, tick=3671.37)

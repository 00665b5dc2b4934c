"""Advance and retreat: find three points whose values go high, low, high."""

from typing import TypeAlias

from pyport.arithmetic import Real
from pyport.methods.probe import FAR, UNBOUNDED, Probe, Sample

Triple: TypeAlias = tuple[Sample, Sample, Sample]  # from left to right, the lowest in the middle


def enclose(probe: Probe, start: Sample, h: Real) -> Triple:
    """Bracket a minimum on either side of the start."""
    behind, best, ahead = advance(probe, start, start, h)
    if best is start:
        h = -h
        behind, best, ahead = advance(probe, ahead, start, h)
    return (behind, best, ahead) if h > 0 else (ahead, best, behind)


def advance(probe: Probe, behind: Sample, best: Sample, h: Real) -> Triple:
    """Step on from the best point, doubling, to the first rise. The points come in the order met.

    If the function levels off for good, the last point ties with the best.
    """
    level: list[Sample] = []
    reach = FAR * max(1, abs(best.x), abs(h))
    while True:
        ahead = probe(best.x + h)
        if ahead.value == best.value:
            if not level and (middle := probe(best.x + h / 2)).value < best.value:
                return best, middle, ahead
            level.append(ahead)
            if abs(h) > reach:
                return behind, best, level[0]
            h *= 2 ** len(level)  # perhaps the step is only too short to show a change
        elif ahead.value > best.value:
            return behind, best, ahead
        elif abs(h) > reach:
            raise probe.failure(UNBOUNDED)
        else:
            behind, best, h, level = best, ahead, 2 * h, []


def with_finite_ends(probe: Probe, triple: Triple) -> Triple:
    """Draw in an end where the function is Inf or NaN: only a true rise proves a minimum."""
    left, best, right = triple
    width = right.x - left.x
    while (wall := max(left, right, key=lambda end: end.value)).value == probe.ar.inf:
        gap = wall.x - best.x
        if abs(gap) <= 4 * probe.ar.eps * max(abs(best.x), probe.ar.eps * width):
            raise probe.failure_at_edge(wall.x)
        left, best, right = tightened((left, best, right), probe(best.x + gap / 2))
    return left, best, right


def tightened(triple: Triple, new: Sample) -> Triple:
    """The three of the four points that still bracket. A tie keeps the left part."""
    left, best, right = triple
    if new.x < best.x:
        return (left, new, best) if new.value <= best.value else (new, best, right)
    return (best, new, right) if new.value < best.value else (left, best, new)

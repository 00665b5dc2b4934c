"""Narrow a bracket to a given length, by golden section or by parabolas."""

from pyport.arithmetic import Real
from pyport.methods.bracketing import Triple, tightened
from pyport.methods.probe import Probe, Sample


def golden_part(probe: Probe) -> Real:
    """0.381966...: the shorter part of a golden cut."""
    return (3 - probe.ar.sqrt(5)) / 2


def by_golden_section(probe: Probe, triple: Triple, tol: Real) -> Triple:
    """Cut the longer side of the best point, until the bracket is no longer than tol.

    Measuring from the best point, and not from the ends, keeps rounding from building up.
    """
    part = golden_part(probe)
    while True:
        left, best, right = triple
        if right.x - left.x <= max(tol, _spacing(probe, best)):
            return triple
        triple = tightened(triple, probe(best.x + part * _longer_side(triple)))


def by_parabolas(probe: Probe, triple: Triple, tol: Real) -> Triple:
    """Try the vertex of a parabola, until both neighbours of the best point are within tol.

    The parabola goes through the three lowest points so far, as in Brent's method: one through
    the bracket's own ends converges only linearly once an end sticks. A vertex that is outside
    the bracket, or is not closing in, gives way to a golden cut.
    """
    part = golden_part(probe)
    low_points = list(triple)
    last = before_last = 2 * (triple[2].x - triple[0].x)
    while True:
        left, best, right = triple
        side = _longer_side(triple)
        tol = max(tol, _spacing(probe, best))
        if abs(side) <= tol:
            return triple
        others = sorted((p for p in low_points if p.x != best.x), key=lambda p: p.value)[:2]
        move = _to_vertex(best, *others) if len(others) == 2 else None
        if move is None or not left.x < best.x + move < right.x or 2 * abs(move) >= before_last:
            move = part * side
            last, before_last = abs(side), abs(side)
        else:
            last, before_last = abs(move), last
        if min(abs(move), best.x + move - left.x, right.x - best.x - move) < tol / 2:
            move = tol / 2 if side > 0 else -tol / 2
        new = probe(best.x + move)
        if probe.ties(new, best) and abs(move) > tol:  # they may straddle the minimum
            new = probe(best.x + move / 2)
        if probe.ties(new, best):  # level to rounding: only a wider look can tell more
            tol = 4 * abs(move)
            continue
        low_points = [best, *others, new]
        triple = tightened(triple, new)


NARROWINGS = {"parabolic": by_parabolas, "golden": by_golden_section}


def _longer_side(triple: Triple) -> Real:
    """The signed distance from the best point to the farther end."""
    left, best, right = triple
    return max(right.x - best.x, left.x - best.x, key=abs)


def _spacing(probe: Probe, sample: Sample) -> Real:
    return 4 * probe.ar.eps * abs(sample.x)


def _to_vertex(best: Sample, p: Sample, q: Sample) -> Real | None:
    """From the best point to the lowest point of the parabola through all three, if it has one."""
    to_p, to_q = p.x - best.x, q.x - best.x
    if to_p == to_q:
        return None
    chord_p, chord_q = (p.value - best.value) / to_p, (q.value - best.value) / to_q
    curvature = (chord_p - chord_q) / (to_p - to_q)
    return (to_p - chord_p / curvature) / 2 if curvature > 0 else None

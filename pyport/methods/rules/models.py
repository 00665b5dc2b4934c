"""Guess where φ is least, from a few values and slopes.

A guess only saves evaluations. The window checks it, and the rule tests the step, so a model that
does not fit may give None or nonsense.
"""

from pyport.arithmetic import Arithmetic, Real
from pyport.methods.probe import Sample


def quadratic_minimum(origin: Sample, sample: Sample) -> Real | None:
    """From the value and slope at 0, and one more value."""
    fall = -origin.slope * sample.x
    excess = sample.value - origin.value + fall
    return sample.x * (fall / excess) / 2 if excess > 0 and fall / excess > 0 else None


def minimum_beyond(ar: Arithmetic, previous: Sample, last: Sample) -> Real | None:
    """Extrapolate from two falling points."""
    t = _cubic(ar, *_in_unit_frame(ar, [previous, last], 0))
    return previous.x + t * (last.x - previous.x) if t is not None and t > 1 else None


def minimum_between(ar: Arithmetic, samples: list[Sample], tilt: Real) -> Real | None:
    """Where the slope equals tilt, between the first two samples. A third may lie outside them."""
    try:
        t = _interpolated(ar, *_in_unit_frame(ar, samples, tilt))
    except ArithmeticError:
        return None
    return None if t is None else samples[0].x + t * (samples[1].x - samples[0].x)


def _in_unit_frame(ar: Arithmetic, samples: list[Sample], tilt: Real) -> list[Sample]:
    """The first sample at (0, 0), the second at x = 1, and the slopes scaled to about 1."""
    a, b = samples[:2]
    width = b.x - a.x
    if abs(b.value - a.value) <= 100 * ar.eps * abs(a.value):  # the values are only rounding
        samples = [a._replace(value=0), b._replace(value=width * (a.slope + b.slope) / 2)]
        a, b = samples
    scale = max(abs(a.slope), abs(b.slope), abs(b.value - a.value) / width)
    return [
        Sample(
            (s.x - a.x) / width,
            (s.value - a.value - tilt * (s.x - a.x)) / width / scale,
            (s.slope - tilt) / scale,
        )
        for s in samples
    ]


def _interpolated(ar: Arithmetic, a: Sample, b: Sample, c: Sample | None = None) -> Real | None:
    t = _cubic(ar, a, b)
    if a.slope < min(0, b.value) and b.slope > max(0, b.value):  # as on a convex function
        if c is not None and (corner := _hyperbola(ar, a, b, c)) is not None:
            return corner
        t = _power(a, b) or t
    if c is not None and t is not None:
        return _quintic([a, b, c], t) or t
    return t


def _cubic(ar: Arithmetic, a: Sample, b: Sample) -> Real | None:
    """The local minimum of the cubic with both values and both slopes."""
    square = 3 * b.value - 2 * a.slope - b.slope
    cube = a.slope + b.slope - 2 * b.value
    discriminant = square * square - 3 * cube * a.slope
    if not discriminant >= 0:
        return None
    if square > 0:
        return -a.slope / (square + ar.sqrt(discriminant))
    return (ar.sqrt(discriminant) - square) / (3 * cube) if cube else None


def _power(a: Sample, b: Sample) -> Real | None:
    """A line plus a power above 3, for where the bend crowds toward one end.

    A cubic would turn concave there, and creep in from a long overshoot by a third each time.
    """
    turn = b.slope - a.slope
    share = (b.value - a.slope) / turn  # 1/p for a power p of t, and 1 - 1/p for one of 1 - t
    if 3 * share < 1:
        return (-a.slope / turn) ** (share / (1 - share))
    if 3 * share > 2:
        return 1 - (b.slope / turn) ** ((1 - share) / share)
    return None


def _hyperbola(ar: Arithmetic, a: Sample, b: Sample, c: Sample) -> Real | None:
    """The conic that touches φ at a and b and passes through c, if it is a sharp hyperbola.

    That is a rounded corner, as in a norm or a smoothed |x|, which no polynomial follows. The
    conic is a rational Bézier curve; its middle control point is where the two tangents meet.
    """
    corner = (b.slope - b.value) / (b.slope - a.slope)
    # c's barycentric coordinates: its heights above the two tangents, each as a fraction.
    toward_b = (c.value - a.slope * c.x) / (b.value - a.slope)
    toward_a = (c.value - b.value - b.slope * (c.x - 1)) / (b.slope - b.value)
    if min(toward_a, toward_b) <= 0:
        on_a_tangent = min(toward_a, toward_b) > -ar.sqrt(ar.eps)
        return corner if on_a_tangent else None
    weight = abs(1 - toward_a - toward_b) / (2 * ar.sqrt(toward_a * toward_b))
    if not weight > 2:  # 1 is a parabola
        return None
    depth = a.slope * corner
    root = ar.sqrt(b.value * b.value + 4 * weight * weight * abs(depth * (b.value - depth)))
    if b.value > 0:
        s = -2 * weight * depth / (b.value + root)
    else:
        s = (root - b.value) / (2 * weight * (b.value - depth))
    return (2 * weight * s * corner + s * s) / (1 + 2 * weight * s + s * s)


def _quintic(samples: list[Sample], t: Real) -> Real | None:
    """The minimum near t of the polynomial with three values and three slopes."""
    nodes = [sample for sample in samples for _ in range(2)]
    column = [node.value for node in nodes]
    terms = [(column[0], nodes[0].x)]
    for k in range(1, len(nodes)):  # Newton's divided differences
        column = [
            p.slope if p is q else (column[i + 1] - column[i]) / (q.x - p.x)
            for i, (p, q) in enumerate(zip(nodes, nodes[k:], strict=False))
        ]
        terms.append((column[0], nodes[k].x))
    for _ in range(8):
        value = slope = curvature = 0
        for coefficient, x in reversed(terms):
            curvature = curvature * (t - x) + 2 * slope
            slope = slope * (t - x) + value
            value = value * (t - x) + coefficient
        if not curvature > 0:
            return None
        t -= slope / curvature
    return t if 0 < t < 1 else None

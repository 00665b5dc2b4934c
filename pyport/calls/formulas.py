"""Seeded functions with their derivatives, as MATLAB text in which {0} stands for x(1)."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

Grid = list[list[str]]


class Smooth(NamedTuple):
    """A function, and its first and second derivatives. Each is a grid of entries."""

    value: Grid
    slope: Grid
    curvature: Grid


def decimal(random: Random, low: float, high: float) -> float:
    """Never whole, so that nothing takes it for a count."""
    number = round(random.uniform(low, high), 2)
    return number if number % 1 else number + 0.05


def number_at(formula: str, point: Sequence[float]) -> float:
    """For this file's own formulas only."""
    source = formula.format(*(f"({x})" for x in point)).replace(".^", "**").replace("^", "**")
    return float(eval(source, {"exp": math.exp, "sin": math.sin, "cos": math.cos}))


def curve(random: Random) -> Smooth:
    """It is convex. On [0, 3] it has one minimum, and one root to the right of that."""
    p, q = decimal(random, 0.6, 1.4), decimal(random, 2.1, 2.9)
    value, slope, curvature = random.choice(
        [
            (f"({{0}} - {p}).^2 - {q}", f"2*({{0}} - {p})", "2 + 0*{0}"),
            (f"exp({{0}}) - {q}*{{0}} - {q}", f"exp({{0}}) - {q}", "exp({0})"),
            (f"{{0}}.^4 - {q}*{{0}} - {p}", f"4*{{0}}.^3 - {q}", "12*{0}.^2"),
            (
                f"{{0}}.^2 - {p}*sin({{0}}) - {q}",
                f"2*{{0}} - {p}*cos({{0}})",
                f"2 + {p}*sin({{0}})",
            ),
        ]
    )
    return Smooth([[value]], [[slope]], [[curvature]])


def contraction(random: Random) -> Smooth:
    """For a fixed-point iteration."""
    p = decimal(random, 0.3, 0.8)
    return Smooth([[f"{p}*cos({{0}}) + 1"]], [[f"-{p}*sin({{0}})"]], [[f"-{p}*cos({{0}})"]])


def bowl(random: Random, size: int, *, is_quadratic: bool) -> Smooth:
    """A convex function in which each variable is coupled to the next."""
    terms, slopes = [], []
    curvature = [["0"] * size for _ in range(size)]
    for i in range(size):
        x, p, centre = f"{{{i}}}", decimal(random, 0.6, 2), decimal(random, 0.2, 1.5)
        terms.append(f"{p}*({x} - {centre})^2")
        slopes.append(f"{2 * p:g}*({x} - {centre})")
        curvature[i][i] = f"{2 * p:g}"
        for j in (each for each in (i - 1, i + 1) if 0 <= each < size):
            slopes[i] += f" + 0.4*{{{j}}}"
            curvature[i][j] = "0.4"
        if i:
            terms.append(f"0.4*{{{i - 1}}}*{x}")
    if not is_quadratic:
        terms.append("0.1*{0}^4")
        slopes[0] += " + 0.4*{0}^3"
        curvature[0][0] += " + 1.2*{0}^2"
    return Smooth([[" + ".join(terms)]], [[each] for each in slopes], curvature)


def valley(depth: int) -> Smooth:
    """Rosenbrock's function, which is not convex."""
    return Smooth(
        [[f"{depth}*({{1}} - {{0}}^2)^2 + (1 - {{0}})^2"]],
        [
            [f"-{4 * depth}*{{0}}*({{1}} - {{0}}^2) - 2*(1 - {{0}})"],
            [f"{2 * depth}*({{1}} - {{0}}^2)"],
        ],
        [
            [f"{12 * depth}*{{0}}^2 - {4 * depth}*{{1}} + 2", f"-{4 * depth}*{{0}}"],
            [f"-{4 * depth}*{{0}}", f"{2 * depth}"],
        ],
    )


def equations(random: Random, size: int, *, has_extra: bool) -> Smooth:
    """As many as there are unknowns; or one more, for least squares."""
    _, values, jacobian = bowl(random, size, is_quadratic=False)
    if has_extra:
        values.append([f"{{0}}*{{1}} - {decimal(random, 0.2, 1)}"])
        jacobian.append(["{1}", "{0}", *["0"] * (size - 2)])
    return Smooth(values, jacobian, jacobian)


def dominant_matrix(
    random: Random, rows: int, cols: int, *, is_symmetric: bool
) -> list[list[float]]:
    """Its diagonal outweighs the rest of each row, so the usual iterations converge."""
    entries = [[decimal(random, -1, 1) for _ in range(cols)] for _ in range(rows)]
    for i in range(min(rows, cols)):
        entries[i][i] = decimal(random, cols, cols + 2)
        for j in range(i if is_symmetric else 0):
            entries[i][j] = entries[j][i]
    return entries

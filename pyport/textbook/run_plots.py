"""The picture of one run of each port. Each takes the result, then the port's own arguments."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from pyport.arithmetic import DOUBLES
from pyport.matlab.callables import as_callable
from pyport.methods.plots import or_nan, plot_path
from pyport.textbook.grid import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def golds(figure: Figure, title: str, result: Any, phi: Any, *_: Any) -> None:
    a, p, q, b = result.G.T
    where = _intervals(figure, title, result, phi, a, b, "[a, b]")
    for probes, label in ((p, "probes p and q"), (q, None)):
        where.plot(probes.astype(float), range(1, result.k + 1), "C1.", label=label)
    _legend_beside(where, result.s)


def qmin(figure: Figure, title: str, result: Any, phi: Any, *_: Any) -> None:
    """qmin keeps no bracket, so its intervals are its moves."""
    before, after = result.S[:-1], result.S[1:]
    where = _intervals(figure, title, result, phi, before, after, "[S(k), S(k+1)]")
    where.plot(after.astype(float), range(1, result.k), "C1.", label="the vertex, S(k+1)")
    _legend_beside(where, result.s)


def armijo(figure: Figure, title: str, result: Any, xk: Any, dk: Any, fun: Any, *_: Any) -> None:
    """The function along dk, out to the last two steps that failed: earlier ones dwarf the rest."""
    (axes,) = _panels(figure, title, 1)
    alphas, values, bounds = (result._history[key].astype(float) for key in ("alpha", "f", "bound"))
    x, d = np.array(DOUBLES.vector(xk, "xk")), np.array(DOUBLES.vector(dk, "dk"))
    height, fk = or_nan(DOUBLES.objective(as_callable(fun, "fun"), "fun")), float(result.fk)
    first = max(result.mk - 2, 0)
    along = np.linspace(0, 1.05 * alphas[first], 400)
    axes.plot(along, [height(x + alpha * d) for alpha in along], "k", label="fun(xk + α dk)")
    axes.plot([0, alphas[first]], [fk, bounds[first]], "C3--", label="Armijo's bound")
    if result.mk:
        axes.plot(alphas[first:-1], values[first:-1], "C3x", label="too long")
    axes.plot(alphas[-1], values[-1], "C0o", label=f"taken: m = {result.mk}")
    low, high = axes.get_ylim()
    fall = fk - np.nanmin([*axes.lines[0].get_ydata(), bounds[first]])
    if 0 < fall < math.inf:  # a steep rise must not flatten the part that matters
        top = np.nanmax([fk + 3 * fall, *values[-2:]])
        axes.set_ylim(max(low, fk - 1.3 * fall), min(high, top + fall))
    axes.set(xlabel="α", ylabel="fun")
    axes.legend(fontsize="small")


def backSearch(figure: Figure, title: str, result: Any, *arguments: Any) -> None:
    _, _, _, _, f, _ = arguments
    left, right = _panels(figure, title, 2)
    steps = range(result.count + 1)
    if len(result.xSolved) <= 2 and np.isfinite(result.xProcess.astype(float)).all():
        plot_path(as_callable(f, "f"), result, ax=left).set_title("the path", fontsize="medium")
    else:
        left.plot(steps, result._history["f"].astype(float), ".-")
        left.set(xlabel="k", ylabel="f")
    right.plot(steps, _exponents(result._history["gradient"]), ".-")
    right.set(xlabel="k", ylabel="log₁₀ of the gradient's 1-norm")
    right.locator_params(axis="x", integer=True)
    right.grid(alpha=0.4)


def _intervals(
    figure: Figure, title: str, result: Any, phi: Any, left: Any, right: Any, name: str
) -> Any:
    """Draw the function, the intervals and their lengths, and return the intervals' axes."""
    curve, where, how_long = _panels(figure, title, 3)
    s, k = float(result.s), range(1, len(left) + 1)
    if math.isfinite(s):
        plot_path(phi, {"best point of each round": result}, ax=curve)
    curve.set(xlabel="s", ylabel="φ(s)")
    where.hlines(k, left.astype(float), right.astype(float), linewidth=3, label=name)
    where.axvline(s, color="0.5", linestyle=":", label=f"s = {s:.6g}")
    where.set(xlabel="s", ylabel="k", ylim=(len(k) + 0.7, 0.3))
    where.locator_params(axis="y", integer=True, min_n_ticks=1)
    how_long.sharey(where)
    how_long.plot(_exponents(right - left), k, ".-")
    how_long.set(xlabel=f"log₁₀ of the length of {name}")
    how_long.grid(alpha=0.4)
    return where


def _legend_beside(axes: Any, s: Any) -> None:
    """The late intervals are short, which leaves the corner far from s free."""
    on_the_left = float(s) < sum(axes.get_xlim()) / 2
    axes.legend(fontsize="small", loc="lower right" if on_the_left else "lower left")


def _panels(figure: Figure, title: str, count: int) -> Any:
    figure.set_size_inches(4 + 3 * count, 4.8)
    figure.suptitle(textwrap.fill(plain(title), 40 + 28 * count), parse_math=False)
    return figure.subplots(1, count, squeeze=False)[0]


def _exponents(sizes: Any) -> list[float]:
    """A size at N digits may be too small for a double, and so for a log axis."""
    from mpmath import log10

    return [float(log10(abs(size))) if size else math.nan for size in sizes]

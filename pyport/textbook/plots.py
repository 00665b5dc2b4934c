"""The report's four figures, and the shrinking intervals of golds and qmin, and convergence."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pyport.methods import plot_convergence
from pyport.textbook import orders, paper, printed, problems, run_plots

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MINIMUM = (-np.log(2) / 2, 0.0)


def surface(figure: Figure) -> None:
    axes: Any = figure.add_subplot(projection="3d")
    x1, x2, f = _sampled((-3, -1), (1, 1))
    axes.plot_surface(x1, x2, f, cmap="viridis", linewidth=0)
    axes.set(xlabel="$x_1$", ylabel="$x_2$", zlabel="$f$", xticks=range(-3, 2), yticks=[-1, 0, 1])
    axes.set_title("$f = e^{x_1 + 3x_2 - 0.1} + e^{x_1 - 3x_2 - 0.1} + e^{-x_1 - 0.1}$")
    axes.set_box_aspect(None, zoom=0.92)


def paths(study: printed.Study, figure: Figure) -> None:
    """A panel for each run: on one set of axes most of them would hide each other."""
    runs = [descent.run(None) for descent in study.descents]
    rows = -(-len(runs) // 3)
    figure.set_size_inches(11, 3 * rows + 0.6)
    figure.suptitle(study.title)
    figure.supxlabel("$x_1$")
    figure.supylabel("$x_2$")
    for place, (descent, run) in enumerate(zip(study.descents, runs, strict=True), 1):
        axes = figure.add_subplot(rows, 3, place)
        alike = [other.xProcess for other in runs if tuple(other.xProcess[:, 0]) == descent.start]
        axes.contour(*_sampled_around(np.hstack(alike)), levels=10, colors="0.8", linewidths=0.7)
        axes.plot(*run.xProcess, ".-", linewidth=1)
        axes.plot(*descent.start, "ko", fillstyle="none", label="start")
        axes.plot(*_MINIMUM, "k+", markersize=9, label="minimum")
        axes.set_title(f"{descent.label}: {run.count} steps", fontsize="medium")
        axes.locator_params(nbins=5)
    figure.axes[0].legend(loc="upper right", fontsize="small")


def golds_intervals(figure: Figure) -> None:
    run_plots.golds(figure, printed.GOLDS.title, printed.GOLDS.run(None), problems.phi)


def qmin_intervals(figure: Figure) -> None:
    run_plots.qmin(figure, printed.QMIN.title, printed.QMIN.run(None), problems.phi)


def gradient_norms(experiment: paper.Experiment, figure: Figure) -> None:
    axes = plot_convergence(experiment.run(None), ax=figure.subplots())
    axes.set_title(f"Curve search on {experiment.subject}")


def errors_by_method(figure: Figure) -> None:
    runs = orders.runs()
    traces = {name: run.trace[:16] for name, run in runs.items()}
    axes = plot_convergence(traces, limit=runs["newton"].x, ax=figure.subplots())
    axes.set(title="Convergence on s² − sin s", ylim=(1e-60, 10))


def _sampled_around(points: Any) -> tuple[Any, Any, Any]:
    low, high = points.min(axis=1), points.max(axis=1)
    margin = 0.12 * (high - low)
    return _sampled(low - margin, high + margin)


def _sampled(low: Any, high: Any) -> tuple[Any, Any, Any]:
    """The report's f on a grid between two corners."""
    x1, x2 = np.meshgrid(*np.linspace(low, high, 60).T)
    return x1, x2, np.vectorize(lambda *x: problems.exponentials([*map(float, x)]))(x1, x2)

"""Plots."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np


def axes3d() -> Any:
    """The current axes if they have three dimensions, or else new ones that have."""
    figure = plt.gcf()
    if figure.axes and plt.gca().name == "3d":
        return plt.gca()
    if figure.axes and not plt.gca().has_data():
        place = plt.gca().get_subplotspec()
        plt.gca().remove()
        return figure.add_subplot(place, projection="3d")
    return plt.axes(projection="3d")


def yyaxis(side: str) -> None:
    """Draw against the left or the right of two y axes from now on."""
    twins = plt.gca().get_shared_x_axes().get_siblings(plt.gca())
    found: list[Any] = [axes for axes in twins if axes.yaxis.get_label_position() == side]
    plt.sca((found or [plt.twinx()])[0])


def bars(x: Any, heights: Any, stacked: bool = False) -> None:
    """A bar for each column of heights at each x: side by side, or on top of each other."""
    count = heights.shape[1]
    width = 0.8 * min(np.diff(np.unique(x)), default=1) / (1 if stacked else count)
    for k in range(count):
        if stacked:
            plt.bar(x, heights[:, k], width, bottom=heights[:, :k].sum(axis=1))
        else:
            plt.bar(x + width * (k - (count - 1) / 2), heights[:, k], 0.8 * width)
    plt.xticks(x)


def legend_with_contours(names: list[str], **options: Any) -> Any:
    """Name what was drawn, in its order. plt.legend passes contours over."""
    drawn = [*plt.gca().lines, *plt.gca().collections]
    marks: list[Any] = [each for each in plt.gca().get_children() if each in drawn]
    samples = [each.legend_elements()[0][0] if hasattr(each, "levels") else each for each in marks]
    return plt.legend(samples[: len(names)], names[: len(samples)], **options)


def graph_path(links: Any, places: Any) -> Any:
    """The x and y of a line along each link, with a gap after each."""
    ends = places[np.argwhere(links.T)[:, ::-1], :2].astype(float)
    return np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T


def axis_limits(axis: str) -> Any:
    """The limits of the x or y axis. Automatic ones reach from tick to tick, with no margin."""
    axes = plt.gca()
    if not (axes.has_data() and getattr(axes, f"get_autoscale{axis}_on")()):
        return np.array(getattr(axes, f"get_{axis}lim")())
    low, high = getattr(axes.dataLim, f"interval{axis}")
    if getattr(axes, f"get_{axis}scale")() == "log":
        low = max(low, getattr(axes.dataLim, f"minpos{axis}"))
        return 10 ** np.array([np.floor(np.log10(low)), np.ceil(np.log10(high))])
    if low == high:
        low, high = low - (abs(low) / 10 or 1), high + (abs(low) / 10 or 1)
    for _ in range(2):  # the wider range may need a wider step
        power = 10 ** np.floor(np.log10((high - low) / 5))
        size = np.searchsorted(np.sqrt([2, 10, 50]), (high - low) / 5 / power, "right")
        step = power * (1, 2, 5, 10)[size]
        low, high = step * np.floor(low / step), step * np.ceil(high / step)
    return np.array([low, high])

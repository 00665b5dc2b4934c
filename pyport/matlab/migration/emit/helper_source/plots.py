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

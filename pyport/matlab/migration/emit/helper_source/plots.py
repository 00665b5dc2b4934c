"""Plots."""

from typing import Any

import matplotlib.pyplot as plt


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

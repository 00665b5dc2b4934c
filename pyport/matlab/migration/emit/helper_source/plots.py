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

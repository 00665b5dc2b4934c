"""What Python draws, noted as matplotlib is given it."""

import io
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch
from weakref import WeakKeyDictionary

import numpy as np

from pyport.checking.recording import Event, Place, Recording, Series

# For each method: the engine's name for its mark, and how many leading arguments are its data.
_FLAT = {
    "scatter": ("scatter", 2),
    "contour": ("contour", 3),
    "contourf": ("contour", 3),
    "pcolormesh": ("surface", 3),
    "stem": ("stem", 2),
    "step": ("stair", 2),
    "bar": ("bar", 2),
    "barh": ("bar", 2),
    "fill_between": ("area", 2),
    "errorbar": ("errorbar", 2),
    "quiver": ("quiver", 4),
    "imshow": ("image", 1),
    "axhline": ("constantline", 1),
    "axvline": ("constantline", 1),
    "plot": ("line", 0),
    "hist": ("", 0),
    "fill": ("", 0),
    "spy": ("", 0),
}
_SOLID = {
    "plot": ("line", 0),
    "scatter": ("scatter", 3),
    "contour": ("contour", 3),
    "contourf": ("contour", 3),
    "plot_surface": ("surface", 3),
    "plot_wireframe": ("surface", 3),
    "stem": ("", 0),
}


class _Canvas:
    def __init__(self, recording: Recording, place: Callable[[], Place]) -> None:
        self._recording = recording
        self._place = place
        self._counts: WeakKeyDictionary[Any, int] = WeakKeyDictionary()
        self._is_inside = False  # matplotlib's methods call each other

    def noting(self, method: Callable[..., Any], kind: str, count: int) -> Callable[..., Any]:
        def noted(axes: Any, *args: Any, **keywords: Any) -> Any:
            if self._is_inside:
                return method(axes, *args, **keywords)
            self._is_inside = True
            try:
                result = method(axes, *args, **keywords)
            finally:
                self._is_inside = False
            if kind == "line":
                for line in result:
                    self._add(axes, kind, getattr(line, "get_data_3d", line.get_data)())
            elif kind:
                given = [*args, *(keywords[name] for name in "xy" if name in keywords)]
                self._add(axes, kind, _arrows(*given[:4]) if kind == "quiver" else given[:count])
            return result

        return noted

    def _add(self, axes: Any, kind: str, data: Any) -> None:
        arrays = [np.array(np.real(each), dtype=float) for each in data if np.size(each)]
        if arrays:
            position = self._counts.get(axes, 0)
            self._counts[axes] = position + 1
            self._recording.plotted.append(Event(Series(kind, position, arrays), self._place()))

    def clearing(self, method: Callable[..., Any]) -> Callable[..., Any]:
        def clear(axes: Any) -> Any:
            self._counts.pop(axes, None)
            return method(axes)

        return clear


def _arrows(*data: Any) -> list[Any]:
    """By columns, as the engine lists them."""
    if len(data) == 4 and np.ndim(data[0]) < np.ndim(data[2]):
        data = (*np.meshgrid(*data[:2]), *data[2:])
    return [np.ravel(each, order="F") for each in data]


@contextmanager
def noting_plots(
    recording: Recording, place: Callable[[], Place], *, renders: bool
) -> Iterator[None]:
    """With ``renders`` the figures are really drawn, which is where a bad label fails."""
    import matplotlib

    matplotlib.use("agg")
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]

    def show(*_: Any, **__: Any) -> None:
        for number in pyplot.get_fignums()[:20] if renders else ():
            pyplot.figure(number).draw_without_rendering()

    def savefig(figure: Any, name: Any, **_: Any) -> None:
        if not isinstance(name, io.IOBase):
            with open(name, "wb") as file:  # its folder must be there
                file.write(b"\xff")

    canvas = _Canvas(recording, place)
    with ExitStack() as stack:
        for owner, methods in ((Axes, _FLAT), (Axes3D, _SOLID)):
            for name, (kind, count) in methods.items():
                stack.enter_context(
                    patch.object(owner, name, canvas.noting(getattr(owner, name), kind, count))
                )
        stack.enter_context(patch.object(Axes, "clear", canvas.clearing(Axes.clear)))
        stack.enter_context(patch.object(Figure, "colorbar", canvas.noting(Figure.colorbar, "", 0)))
        stack.enter_context(patch.object(Figure, "savefig", savefig))
        stack.enter_context(patch.multiple(pyplot, show=show, pause=lambda _: None))
        stack.callback(pyplot.close, "all")
        yield

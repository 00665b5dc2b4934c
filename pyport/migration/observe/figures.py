"""What a run draws, and how each statement that draws finds the axes."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyport.checking.comparable.values import entries
from pyport.checking.recording import Event, Place, Recording, Series
from pyport.migration.sightings import Fact, Seen
from pyport.runtime.graphics.model import Node, is_3d
from pyport.runtime.graphics.scene import current_axes, scene
from pyport.runtime.registry import builtins

_XY, _XYZ = ("xdata", "ydata"), ("xdata", "ydata", "zdata")
_DATA = {
    **dict.fromkeys(("line", "scatter", "stem", "contour", "surface"), _XYZ),
    **dict.fromkeys(("stair", "bar", "area", "errorbar"), _XY),
    "quiver": (*_XY, "udata", "vdata"),
    "image": ("cdata",),
    "constantline": ("value",),
}

# matplotlib makes these of other parts than the engine does, so their data are not compared.
_UNLIKE = ("hist", "spy", "quiver3", "stem3")


def draws(name: str) -> bool:
    return name == "spy" or (name in builtins() and ".plots." in builtins()[name].module)


@dataclass
class _Picture:
    """Some axes, from when they are made or emptied until they are next emptied."""

    marks: list[Node] = field(default_factory=list)
    statements: dict[int, Seen] = field(default_factory=dict)
    compared: int = 0
    is_solid: bool = False


class Figures:
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._pictures: dict[Node, _Picture] = {}

    def note(self, seen: Seen, name: str, place: Place) -> None:
        """Called after each statement that may have drawn."""
        figures = scene().figures
        axes = current_axes(figures[-1]) if figures else None
        if axes is None:
            return
        others = [each for each in figures[-1].children if each is not axes]
        if others or axes["grid cell"]:
            seen.facts.add(Fact.AMONG_SUBPLOTS)
        picture = self._picture(axes, seen)
        picture.statements[id(seen)] = seen
        if name == "legend":
            seen.legends.add(tuple(mark.kind for mark in axes.children if mark.kind != "text"))
        self._collect(axes, picture, place, is_compared=not name.startswith(_UNLIKE))
        for other in others:  # a handle can name other axes than the current ones
            self._collect(other, self._pictures.setdefault(other, _Picture()), place)

    def _picture(self, axes: Node, seen: Seen) -> _Picture:
        picture = self._pictures.get(axes)
        seen.facts.add(Fact.NEW_AXES if picture is None else Fact.OLD_AXES)
        if picture and picture.marks:
            if any(mark.alive for mark in reversed(picture.marks)):
                seen.facts.add(Fact.ADDS)
            else:
                seen.facts.add(Fact.ERASES_AGAIN if Fact.ERASES in seen else Fact.ERASES)
                seen.facts |= {Fact.WAS_SOLID} if picture.is_solid else set()
                picture = None
        self._pictures[axes] = picture = picture or _Picture()
        return picture

    def _collect(
        self, axes: Node, picture: _Picture, place: Place, *, is_compared: bool = True
    ) -> None:
        known = set(map(id, picture.marks[-50:]))
        new: list[Node] = []
        for mark in reversed(axes.children):
            if id(mark) in known:
                break
            new.insert(0, mark)
        for mark in new:
            picture.marks.append(mark)
            if is_compared and (data := _data(mark)):
                event = Event(Series(mark.kind, picture.compared, data), place)
                self._recording.plotted.append(event)
                picture.compared += 1
        if picture.is_solid or is_3d(axes) or any(map(_has_height, new)):
            picture.is_solid = True
            for seen in picture.statements.values():
                seen.facts.add(Fact.SOLID)


def _has_height(mark: Node) -> bool:
    if mark.kind == "contour":
        return mark.props.get("at height") is not None
    heights = _array(mark.props.get("zdata", ()))
    return bool(heights.any() if mark.kind == "surface" else heights.size)


def _data(mark: Node) -> list[Any]:
    data = [_array(mark.props.get(name, ())) for name in _DATA.get(mark.kind, ())]
    if mark.kind == "surface" and not data[2].any():
        data[2] = _array(mark.props["cdata"])
    return [array for array in data if array.size]


def _array(prop: Any) -> Any:
    return np.array(prop, dtype=float) if isinstance(prop, tuple | float) else entries(prop)

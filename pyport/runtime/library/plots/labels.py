"""Plots: titles, text and legends."""

from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.graphics.arguments import (
    leading,
    leading_data,
    leave_out,
    parent_of,
    target,
    words,
)
from pyport.runtime.graphics.data import lines_of
from pyport.runtime.graphics.legends import listable
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.properties import handles, nodes_of
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_options, read_string
from pyport.runtime.registry import builtin
from pyport.runtime.values import Cell, Value, is_text

_LEGEND_WORDS: dict[str, dict[str, Any]] = {
    "show": {"visible": "on"},
    "on": {"visible": "on"},
    "toggle": {},
    "hide": {"visible": "off"},
    "boxon": {"box": "on"},
    "boxoff": {"box": "off"},
}
# After a legend's labels, these names begin its options.
_LEGEND_OPTIONS = {
    *("autoupdate", "box", "color", "edgecolor", "fontangle", "fontname", "fontsize", "fontweight"),
    *("interpreter", "linewidth", "location", "numcolumns", "orientation", "position", "textcolor"),
}


def _label(who: str, owner: Node, part: str, args: Sequence[Value]) -> Value:
    if not args:
        raise MatlabError(f"Invalid call to {who}", "Octave:invalid-fun-call")
    count = 2 if part == "title" and len(args) % 2 == 0 else 1  # a subtitle may follow
    strings = [read_string(arg, who) for arg in args[:count]]
    string = strings[0] if count == 1 else [s for arg in args[:2] for s in lines_of(arg, who)]
    props = read_options(who, args[count:])
    node = owner.part(part)
    node.update({"string": string, **props})
    return handles(node)


@builtin(quiet=True)
def title(*args: Value) -> Value:
    owner, rest = leading(args, "axes", "legend", "colorbar", "figure")
    if owner is None or not rest:
        owner, rest = scene().axes(), args
    return _label("title", owner, "title", rest)


@builtin("sgtitle", "suptitle", quiet=True)
def sgtitle(*args: Value) -> Value:
    figure, rest = leading(args, "figure")
    if figure is None or not rest:
        figure, rest = scene().figure(), args
    return _label("sgtitle", figure, "title", rest)


def _declare_axis_label(name: str) -> None:
    @builtin(name, quiet=True, module=__name__)
    def axis_label(*args: Value) -> Value:
        owner, args = leading(args, "axes", "colorbar")
        owner = owner or scene().axes()
        if name == "xlabel":
            owner = owner["twin of"] or owner
        return _label(name, owner, "label" if owner.kind == "colorbar" else name, args)


for _axis in "xyz":
    _declare_axis_label(f"{_axis}label")


@builtin(quiet=True)
def text(*args: Value) -> Value:
    axes, args = leading(args, "axes")
    count = next((k for k, arg in enumerate(args) if is_text(arg) or type(arg) is Cell), len(args))
    data, rest = leading_data("text", args[:count])[0], args[count:]
    if not data:
        places: list[Any] = [(0.0, 0.0, 0.0)]
        strings: list[Any] = [""]
    else:
        if len(data) not in (2, 3) or not rest:
            raise MatlabError("Invalid call to text", "Octave:invalid-fun-call")
        if len({len(side.data) for side in data}) > 1:
            raise MatlabError("text: number of X, Y, and Z coordinates must match")
        places = [(*place, 0.0)[:3] for place in zip(*(side.data for side in data), strict=True)]
        strings = lines_of(rest[0], "text")
        if len(places) == 1 or len(strings) != len(places):
            strings = [read_string(rest[0], "text")] * len(places)
        rest = rest[1:]
    props = read_options("text", rest)
    axes = parent_of("text", props) or axes or scene().axes()
    pairs = zip(places, strings, strict=True)
    return handles(*(axes.add("text", {"position": p, "string": s, **props}) for p, s in pairs))


@builtin(quiet=True)
def legend(*args: Value) -> Value:
    axes, args = leading(args, "axes")
    chosen = None
    if args and not is_text(args[0]) and type(args[0]) is not Cell:
        chosen, args = nodes_of(args[0], "legend"), args[1:]
        axes = axes or (chosen[0].ancestor("axes") if chosen else None)
    axes = axes or scene().axes()
    command = _word(args[0]) if len(args) == 1 and chosen is None else ""
    was_shown = "legend" in axes.parts and axes.parts["legend"]["visible"] == "on"
    node = axes.part("legend", "legend")
    if command == "off" or (command == "toggle" and was_shown):
        node.remove()
        return handles()
    if command in _LEGEND_WORDS:
        node.update(_LEGEND_WORDS[command])
        return handles(node)
    count = next((k for k, arg in enumerate(args[:-1]) if _word(arg) in _LEGEND_OPTIONS), len(args))
    node.update(read_options("legend", args[count:]))
    given = [arg for arg in args[:count] if is_text(arg) or type(arg) is Cell]
    if len(given) < count:
        leave_out("legend", ["with a number for its place"])
    names = [name for arg in given for name in lines_of(arg, "legend") or [""]]
    if names or chosen is not None:
        plots = listable(axes)[: len(names)] if chosen is None else chosen
        for plot, name in zip(plots, names, strict=False):
            plot.props["displayname"] = name
        node.update({"chosen plots": plots})
    return handles(node)


def _word(value: Value) -> str:
    return words("legend", [value])[0] if is_text(value) and value.rows == 1 else ""


@builtin(quiet=True)
def colorbar(*args: Value) -> Value:
    if args and _word(args[0]) == "peer":
        args = args[1:]
    axes, args = target(args)
    node = axes.part("colorbar", "colorbar")
    if len(args) % 2:
        word, args = words("colorbar", args[:1])[0], args[1:]
        if word in ("off", "delete", "hide"):
            node.remove()
            return handles()
        node.props["location"] = word
    node.update(read_options("colorbar", args))
    return handles(node)

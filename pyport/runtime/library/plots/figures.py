"""Plots: figures, handles and saving."""

import re
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files
from pyport.runtime.graphics import properties
from pyport.runtime.graphics.arguments import asks_for_reset, leading, leave_out, words
from pyport.runtime.graphics.data import Withheld, floats, lines_of, numbers
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.properties import assign, handles, nodes_of
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_options
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.values import (
    EMPTY,
    LOGICAL,
    Cell,
    Struct,
    Value,
    as_scalar,
    as_text,
    is_numbers,
    is_text,
    matrix,
    shape,
)
from pyport.runtime.vpa import to_float

# Octave's and MATLAB's names of formats, and the suffix of each.
_FORMATS = {
    **{name: name for name in ("png", "pdf", "svg", "jpg", "jpeg", "tif", "tiff", "eps", "ps")},
    **dict.fromkeys(("epsc", "eps2", "epsc2"), "eps"),
    **dict.fromkeys(("psc", "ps2", "psc2"), "ps"),
}
_DEVICE_SUFFIXES = {"jpeg": "jpg", "tiff": "tif"}


@builtin(quiet=True)
def figure(*args: Value) -> Value:
    number = None
    if args and not is_text(args[0]):
        given, args = numbers(args[0], "figure"), args[1:]
        if len(given) != 1 or not (1 <= given[0] < 2**31 and given[0].is_integer()):
            raise MatlabError("figure: N must be figure handle or figure number")
        number = given[0]
    props = read_options("figure", args)
    node = scene().open(number)
    assign(node, props)
    return handles(node)


@builtin()
def gcf() -> Value:
    return handles(scene().figure())


@builtin()
def gca() -> Value:
    return handles(scene().axes())


@builtin()
def groot() -> Value:
    return handles(scene().root)


@builtin(quiet=True)
def clf(*args: Value) -> Value:
    node, args = leading(args, "figure")
    node = node or scene().figure()
    node.clear(reset=asks_for_reset("clf", args))
    node.parts.clear()
    node.props.pop("tile grid", None)
    return handles(node)


@builtin(quiet=True)
def close(*args: Value) -> Value:
    figures = scene().figures
    if not args:
        chosen = figures[-1:]
    elif is_text(args[0]):
        name = as_text(args[0], "close")
        everything = name.lower() in ("all", "hidden", "force")
        chosen = [figure for figure in figures if everything or figure["name"] == name]
    else:
        found = (
            scene().lookup(n) for arg in args if not is_text(arg) for n in numbers(arg, "close")
        )
        chosen = [node for node in found if node is not None and node.kind in ("figure", "ignored")]
        if not chosen and 0 not in shape(args[0]):
            raise MatlabError(
                'close: first argument must be "all", a figure handle, or a figure name'
            )
    for node in sorted(set(chosen), key=scene().number):
        scene().delete(node)
    return 1.0


@builtin(outputs=0)
def delete(handle: Value, *more: Value) -> None:
    for each in (handle, *more):
        if is_text(each):
            files.delete(as_text(each, "delete: the name"))
            continue
        for node in nodes_of(each, "delete"):
            if node.alive:
                scene().delete(node)


@builtin()
def get(handle: Value, name: Value) -> Value:
    if type(name) is Cell:
        raise UnsupportedError("get with a cell of property names is not supported")
    return properties.get(handle, as_text(name, "get: a property's name"))


@builtin("set", outputs=0)
def set_(handle: Value, first: Value, *options: Value) -> None:
    if type(first) is Cell:
        raise UnsupportedError("set with a cell of property names is not supported")
    nodes = nodes_of(handle, "set")
    props = read_options("set", (first, *options))
    for node in nodes:
        assign(node, props)


def _test_handles(value: Value, accept: Callable[[Node], bool]) -> Value:
    if is_text(value) or not is_numbers(value):
        return False
    array = floats(value, "ishandle")
    found = [float(node is not None and accept(node)) for node in map(scene().lookup, array.data)]
    return matrix(found, array.rows, array.cols, LOGICAL)


@builtin("ishandle", "ishghandle", "isgraphics", "isvalid")
def ishandle(value: Value) -> Value:
    return _test_handles(value, lambda node: True)


@builtin()
def isfigure(value: Value) -> Value:
    return _test_handles(value, lambda node: node.kind == "figure")


@builtin()
def gobjects(*sizes: Value) -> Value:
    return builtins()["NaN"].one(*sizes)


@builtin("drawnow", "shg", "refresh", outputs=0)
def drawnow(*options: Value) -> None:
    scene().output.refresh(hurried=True)


@builtin(quiet=True)
def getframe(handle: Value = None) -> Value:
    drawnow()
    return Struct({"cdata": Withheld("a frame"), "colormap": EMPTY})


def _figure_to_save(who: str, node: Node | None) -> Node:
    if node is None and not scene().figures:
        raise MatlabError(f"{who}: no figure to print")
    figure = (node or scene().figure()).ancestor("figure")
    if figure is None:
        raise MatlabError(f"{who}: H must be a graphics handle")
    return figure


def _save(figure: Node, name: str, device: str, dpi: float | None = None) -> None:
    """A format that only MATLAB or Windows can write becomes a PNG."""
    path = Path(name)
    if not path.name or path.name == "..":
        raise MatlabError(f"cannot save a figure as {name!r}: that is not a file's name")
    written = path.suffix[1:].lower()
    suffix = _FORMATS.get(_DEVICE_SUFFIXES.get(device, device) or written, "png")
    if _DEVICE_SUFFIXES.get(written, written) != _DEVICE_SUFFIXES.get(suffix, suffix):
        path = path.with_name(f"{path.name}.{suffix}")
    scene().output.save(figure, path, dpi)


@builtin(outputs=0)
def saveas(handle: Value, name: Value, file_format: Value = None) -> None:
    nodes = nodes_of(handle, "saveas")
    if len(nodes) != 1:
        raise MatlabError("saveas: H must be a graphics handle")
    device = "" if file_format is None else words("saveas", [file_format])[0]
    _save(_figure_to_save("saveas", nodes[0]), as_text(name, "saveas: FILENAME"), device)


@builtin(outputs=0)
def exportgraphics(handle: Value, name: Value, *options: Value) -> None:
    dpi = None
    for word, value in zip_longest(words("exportgraphics", options[::2]), options[1::2]):
        if word == "resolution" and value is not None:
            dpi = _bounded_dpi(to_float(as_scalar(value, "exportgraphics: the resolution")))
        elif word == "append":
            raise UnsupportedError("exportgraphics: appending to a file is not supported")
        elif word != "contenttype":
            leave_out("exportgraphics", [word])
    node = next(iter(nodes_of(handle, "exportgraphics")), None)
    _save(_figure_to_save("exportgraphics", node), as_text(name, "exportgraphics: FILE"), "", dpi)


def _bounded_dpi(wanted: float) -> float | None:
    return min(max(wanted, 30.0), 600.0) if wanted > 0 else None


@builtin("print", outputs=0)
def print_(*args: Value) -> None:
    node, name, device, dpi = None, None, "", None
    for arg in args:
        if not is_text(arg):
            node = next(iter(nodes_of(arg, "print")), None)
            continue
        word = "".join(lines_of(arg, "print"))
        if word.startswith("-d"):
            device = word[2:].lower()
        elif re.fullmatch(r"-r[0-9]{1,9}", word):
            dpi = _bounded_dpi(float(word[2:]))
        elif re.fullmatch(r"-f[0-9]{1,9}", word):
            node = scene().find(float(word[2:]), "print")
        elif not word.startswith("-"):
            name = word
        elif word == "-append":
            raise UnsupportedError("print: appending to a file is not supported")
        elif word not in ("-painters", "-opengl", "-vector", "-image", "-color"):
            leave_out("print", [word])
    figure = _figure_to_save("print", node)
    if name is None:
        raise UnsupportedError("print to a printer or the clipboard is not supported: name a file")
    _save(figure, name, device, dpi)


def _declare_undrawn(name: str) -> None:
    @builtin(name, quiet=True, module=__name__)
    def undrawn(*args: Value) -> Value:
        scene().output.ignored.add(name)
        return handles(Node("ignored", None, {}))


# Ornaments and interaction, which change no number.
for _name in (
    *("annotation", "brighten", "camlight", "datacursormode", "hidden", "light", "lighting"),
    *("linkaxes", "material", "pan", "pbaspect", "rotate3d", "xtickformat", "ytickformat", "zoom"),
    *("camproj", "movegui", "orient", "uistack", "xregion", "yregion"),
    *("colororder", "fontsize", "movie", "savefig", "subtitle", "waitbar", "ztickformat"),
):
    _declare_undrawn(_name)

"""What is drawn: curves, contours, surfaces and the like."""

from dataclasses import replace
from typing import Any

from pyport.matlab.migration.emit import styles
from pyport.matlab.migration.emit.calls import call_value
from pyport.matlab.migration.emit.code import Binding, Code, call, integer, listed, quoted, several
from pyport.matlab.migration.emit.conversions import (
    as_1d,
    as_2d,
    as_count,
    count_of,
    extent,
    numeric,
)
from pyport.matlab.migration.emit.library.axes import current, drawn, is_solid, prepare
from pyport.matlab.migration.emit.rules import Call, rule
from pyport.matlab.migration.forms import (
    CELL,
    EMPTY,
    FLAT,
    FUNCTION,
    MATRIX,
    NUMERIC,
    ROW,
    SCALAR,
    TEXT,
    VECTOR,
)
from pyport.matlab.migration.infer.types import FLOAT, NUMBER, Type

_GRID = Type(MATRIX, FLOAT)
_POINTS = {"curve": 501, "contour": 71, "surf": 41, "mesh": 41, "implicit": 142}  # as pyport run
_CONTOUR = {
    "linewidth": "linewidths",
    "linestyle": "linestyles",
    "color": "colors",
    "linecolor": "colors",
    "levellist": "levels",
}
_SCATTER = {
    "markerfacecolor": "facecolors",
    "markeredgecolor": "edgecolors",
    "linewidth": "linewidths",
    "marker": "marker",
    "displayname": "label",
    "markerfacealpha": "alpha",
}


def _split(c: Call, args: tuple[Code, ...], counts: range) -> tuple[list[Code], str, list[Code]]:
    """The data, a line specification, and the options."""
    at = next(
        (i for i, each in enumerate(args) if each.form not in NUMERIC or each.is_spread), len(args)
    )
    if at not in counts:
        raise c.unclear()
    spec, options = "", list(args[at:])
    while options and len(options) % 2 + (options[0].word in ("filled", "fill")) + bool(
        styles.line_spec(options[0])
    ):
        if (found := styles.line_spec(options[0])) is not None:
            spec += found
        elif options[0].word in ("filled", "fill"):
            spec += "!"
        elif options[0].literal is None:
            c.cx.leave_out(f"a style of {c.name} that is not written out")
        else:
            break
        options.pop(0)
    return list(args[:at]), spec, options


def _counting(count: Code) -> Code:
    return call(Type(ROW, FLOAT), "np.arange", 1, count.shifted(1))


def _series(c: Call, data: list[Code]) -> list[Code]:
    """matplotlib counts from 0 where x is left out, and wants a series in each column."""
    data = [as_1d(x) if x.form & MATRIX and x.seen.always(FLAT) else x for x in data]
    if len(data) == 1:
        y = c.cx.named(data[0], "values")
        return [
            integer(1)
            if y.is_scalar
            else _counting(count_of(y) if y.form in FLAT else extent(y, 0)),
            y,
        ]
    lengths = {max(shape) for x in data if x.form in VECTOR for shape in x.seen.shapes}
    for i, each in enumerate(data):
        if (
            each.form is MATRIX
            and lengths
            and each.seen.shapes
            and not lengths & {h for h, _ in each.seen.shapes}
        ):
            data[i] = each.then(".T", each.type)
    vector = next((x for x in data if x.form in VECTOR and not x.seen.always(SCALAR)), None)
    if vector is not None:  # against one number, each entry is a series of its own
        data = (
            [Code(f"[{x.sequence}]") if x.form in VECTOR else x for x in data]
            if any(x.is_scalar for x in data) and len(data) == 2
            else data
        )
    return data


@rule("plot semilogx semilogy loglog plot3 comet comet3 line")
def plot(c: Call, *args: Code) -> Code:
    width = 3 if c.name in ("plot3", "comet3", "line") else 2
    pending = list(prepare(c, args, solid=c.name.endswith("3")))
    groups: list[list[Any]] = []
    while pending and pending[0].form in NUMERIC and not pending[0].is_spread:
        count = next(
            (i for i, x in enumerate(pending[:width]) if x.form not in NUMERIC),
            len(pending[:width]),
        )
        data, pending = _series(c, pending[:count]), pending[count:]
        groups.append([each.sequence for each in data])
        if pending and (spec := styles.line_spec(pending[0])) is not None:
            groups[-1] += [quoted(spec)] * bool(spec)
            pending.pop(0)
        elif pending and pending[0].form is TEXT and pending[0].literal is None:
            groups[-1].append(pending.pop(0))
    if not groups:
        raise c.unclear()
    keywords = styles.keywords(c, pending, styles.LINE)
    function = f"plt.{c.name}" if c.name.startswith(("semilog", "loglog")) else "plt.plot"
    if c.name.endswith("3"):
        function = f"{current(c)}.plot"
        for group in groups[:-1]:
            c.cx.first(str(call(Type(), function, *group, **keywords)))
        groups = groups[-1:]
    code = drawn(c, "line", function, *(each for group in groups for each in group), **keywords)
    if not c.nargout:
        return code
    if len(groups) > 1 or any(x.form is MATRIX for x in args):
        return replace(code, type=Type(CELL, item=code.type, graphics=code.type.graphics))
    return code.then("[0]", code.type)


@rule("scatter scatter3")
def scatter(c: Call, *args: Code) -> Code:
    width = 3 if c.name == "scatter3" else 2
    data, spec, options = _split(c, prepare(c, args, solid=width == 3), range(width, width + 3))
    keywords: dict[str, Any] = styles.spec_keywords(spec)
    keywords.pop("linestyle", None)
    if data[width:] and data[width].form is not EMPTY:
        keywords["s"] = data[width].sequence
    if data[width + 1 :]:
        shade = data[width + 1]
        keywords[
            "color" if len(shade.items or ()) == 3 or shade.seen.shapes == {(1, 3)} else "c"
        ] = shade.sequence
    points = [each.sequence if each.form in FLAT else as_1d(each) for each in data[:width]]
    keywords |= styles.keywords(c, options, _SCATTER)
    if "facecolors" in keywords or "edgecolors" in keywords:
        keywords.pop("color", None)
    return drawn(
        c,
        "scatter",
        f"{current(c)}.scatter" if is_solid(c, width == 3) else "plt.scatter",
        *points,
        **keywords,
    )


@rule("stem stairs bar barh area errorbar")
def of_series(c: Call, *args: Code) -> Code:
    data, spec, options = _split(c, prepare(c, args), range(1, 4))
    extra = [data.pop()] if len(data) == 3 else []
    if any(each.form not in FLAT for each in data):
        raise c.unclear("of a matrix")
    x, y = (as_1d(each).sequence for each in _series(c, data))
    look = styles.spec_keywords(spec)
    if c.name == "stem":
        if options:
            c.cx.leave_out("the options of stem")
        return drawn(
            c, "stem", "plt.stem", x, y, **{"linefmt": look["color"]} if "color" in look else {}
        )
    if c.name in ("stairs", "errorbar"):
        look |= styles.keywords(c, options, styles.LINE) | (
            {"where": '"post"'} if c.name == "stairs" else {}
        )
        return drawn(
            c, c.name, "plt.step" if c.name == "stairs" else "plt.errorbar", x, y, *extra, **look
        )
    look = {key: look[key] for key in look.keys() & {"color"}} | styles.keywords(
        c, options, styles.FACE
    )
    if c.name == "area":
        return drawn(c, c.name, "plt.fill_between", x, y, *extra, **look)
    return drawn(c, "bar", f"plt.{c.name}", x, y, *extra, **look)


@rule("hist histogram", outputs=0)
def hist(c: Call, *args: Code) -> Code:
    (x, *bins), _, options = _split(c, prepare(c, args), range(1, 3))
    count = {"bins": as_count(bins[0]) if bins[0].is_scalar else bins[0]} if bins else {}
    return drawn(c, "", "plt.hist", as_1d(x), **count, **styles.keywords(c, options, styles.FACE))


@rule("fill patch")
def fill(c: Call, *args: Code) -> Code:
    (x, y, *shade), spec, options = _split(c, prepare(c, args), range(2, 4))
    look = (
        {"color": shade[0].sequence}
        if shade and shade[0].form in VECTOR
        else styles.spec_keywords(spec)
    )
    look = {"facecolor": look["color"]} if "color" in look else {}
    return drawn(
        c,
        "patch",
        "plt.fill",
        x.sequence,
        y.sequence,
        **look | styles.keywords(c, options, styles.FACE),
    )


@rule("rectangle")
def rectangle(c: Call, *args: Code) -> Code:
    pairs = prepare(c, args)
    named = {name.word: value for name, value in zip(pairs[::2], pairs[1::2], strict=False)}
    if "position" not in named:
        raise c.unclear()
    box = named.pop("position")
    x, y, width, height = box.items or [
        c.cx.named(box, "box").then(f"[{i}]", NUMBER) for i in range(4)
    ]
    rest = [each for i, each in enumerate(pairs) if pairs[i - i % 2].word != "position"]
    look = {"fill": "facecolor" in named} | styles.keywords(c, rest, styles.FACE)
    shape = call(Type(), "plt.Rectangle", f"({x}, {y})", width, height, **look)
    return drawn(c, "patch", "plt.gca().add_patch", shape)


@rule("xline yline")
def ruler(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    if len(args) > 2 and len(args) % 2 and styles.line_spec(args[1]):
        args = (*args[:2], Code("", args[2].type, literal="displayname"), *args[2:])
    (at,), spec, options = _split(c, args, range(1, 2))
    look = {"color": '"k"'} | styles.spec_keywords(spec) | styles.keywords(c, options, styles.LINE)
    return drawn(c, "line", "plt.axvline" if c.name == "xline" else "plt.axhline", at, **look)


@rule("text")
def text_(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    at = next((i for i, each in enumerate(args) if each.form not in NUMERIC), 0)
    if at not in (2, 3) or any(
        not each.is_scalar and not each.seen.always(SCALAR) for each in args[:at]
    ):
        raise c.unclear("at several points")
    point = [each if each.is_scalar else each.then(".item()", NUMBER) for each in args[:at]]
    point = [*point, integer(0)][: 3 if is_solid(c) else 2]
    words = styles.label(c, args[at], styles.interpreter(args[at + 1 :]))
    look = styles.keywords(c, args[at + 1 :], styles.WRITING)
    return drawn(
        c, "text", f"{current(c)}.text" if is_solid(c) else "plt.text", *point, words, **look
    )


@rule("quiver")
def quiver(c: Call, *args: Code) -> Code:
    data, spec, options = _split(c, prepare(c, args), range(4, 6))
    look: dict[str, Any] = {
        key: value for key, value in styles.spec_keywords(spec).items() if key == "color"
    }
    if data[4:] and data[4].constant == 0:
        look |= {"angles": '"xy"', "scale_units": '"xy"', "scale": 1}
    return drawn(
        c,
        "quiver",
        "plt.quiver",
        *data[:4],
        **look | styles.keywords(c, options, {"color": "color"}),
    )


@rule("imagesc")
def imagesc(c: Call, *args: Code) -> Code:
    data, _, _ = _split(c, prepare(c, args), range(1, 4, 2))
    look = {"aspect": '"auto"'}
    if len(data) == 3:
        x, y = (c.cx.named(as_1d(each), name).atom for each, name in zip(data, "xy", strict=False))
        look["extent"] = f"({x}[0], {x}[-1], {y}[-1], {y}[0])"
    return drawn(c, "image", "plt.imshow", as_2d(data[-1]), **look)


def _coordinates(c: Call, data: list[Code]) -> list[Code]:
    if len(data) == 3:
        return data
    z = c.cx.named(as_2d(data[0]), "heights")
    return [_counting(extent(z, 1)), _counting(extent(z, 0)), z]


@rule("contour contourf contour3", outputs=2)
def contour(c: Call, *args: Code) -> Code:
    data, spec, options = _split(c, prepare(c, args, solid=c.name == "contour3"), range(1, 5))
    levels = data.pop() if len(data) % 2 == 0 else integer(10)
    return _contours(c, c.name, _coordinates(c, data), levels, spec, options)


def _contours(
    c: Call, name: str, data: list[Code], levels: Code, spec: str, options: list[Code]
) -> Code:
    look: dict[str, Any] = {
        f"{key}s": value for key, value in styles.spec_keywords(spec).items() if key != "marker"
    }
    words = [each.word for each in options]
    is_labelled = "showtext" in words
    if is_labelled:
        del options[words.index("showtext") : words.index("showtext") + 2]
    look |= styles.keywords(c, options, _CONTOUR if name != "contourf" else {"levellist": "levels"})
    if "levellist" in words:
        levels = options[[each.word for each in options].index("levellist") + 1]
        levels = as_1d(levels)
        del look["levels"]
    if "colors" in look and not look["colors"].startswith('"'):
        look["colors"] = f"[{look['colors']}]"
    if is_solid(c) and name != "contour3":
        look["offset"] = 0
    function = "plt.contourf" if name == "contourf" else "plt.contour"
    code = drawn(c, "contour", function, *data, _levels(levels), **look)
    if is_labelled and not c.nargout:
        return call(Type(), "plt.clabel", code)
    if c.nargout == 2:  # matplotlib's one object does the work of both
        both = c.cx.named(code, "contours")
        return several(both, both)
    return code


def _levels(levels: Code) -> str:
    """matplotlib wants them rising."""
    if levels.is_scalar:
        return str(as_count(levels))
    if levels.items and all(each.literal is not None for each in levels.items):
        spellings = {each.literal: each for each in levels.items}
        return f"[{listed(spellings[level] for level in sorted(spellings))}]"
    return (
        str(levels) if str(levels).startswith("np.logspace(") else f"np.unique({levels.sequence})"
    )


@rule("clabel", outputs=0)
def clabel(c: Call, contours: Code, *_: Code) -> Code:
    if contours.type.graphics != {"contour"}:
        raise c.unclear()
    return drawn(c, "", "plt.clabel", contours)


@rule("surf surfc surface mesh meshc pcolor")
def surf(c: Call, *args: Code) -> Code:
    data, _, options = _split(c, prepare(c, args, solid=c.name != "pcolor"), range(1, 5))
    if len(data) % 2 == 0:
        c.cx.leave_out("a surface's own colours")
        data.pop()
    return _surface(c, c.name, _coordinates(c, data), options)


def _surface(c: Call, name: str, data: list[Code], options: list[Code]) -> Code:
    if name == "pcolor":
        return drawn(c, "surface", "plt.pcolormesh", *data)
    has_floor = name in ("surfc", "meshc")
    x, y, z = (
        (c.cx.named(each, wish) for each, wish in zip(data, "XYZ", strict=True))
        if has_floor
        else data
    )
    grid = (
        [x, y] if x.form is MATRIX else [replace(call(_GRID, "np.meshgrid", x, y), is_spread=True)]
    )
    look = styles.keywords(
        c, options, {"facealpha": "alpha", "edgecolor": "edgecolor", "linewidth": "linewidth"}
    )
    if name.startswith("surf"):
        code = drawn(c, "surface", f"{current(c)}.plot_surface", *grid, z, cmap='"viridis"', **look)
    else:
        code = drawn(
            c, "surface", f"{current(c)}.plot_wireframe", *grid, z, **{"linewidth": 0.5} | look
        )
    if not has_floor:
        return code
    return c.statement(code, f"{current(c)}.contour({x}, {y}, {z}, 10, offset=np.nanmin({z}))")


@rule(
    "fplot ezplot fsurf ezsurf fmesh ezmesh fcontour ezcontour ezcontourf fimplicit ezsurfc ezmeshc"
)
def of_formula(c: Call, *args: Code) -> Code:
    kind = c.name.removeprefix("ez").removeprefix("f")
    function, *rest = prepare(c, args, solid=kind[:4] in ("surf", "mesh"))
    if not function.form & (FUNCTION | TEXT) or (rest and rest[0].form is FUNCTION):
        raise c.unclear()
    spans, spec, options = _split(c, tuple(rest), range(3))
    reach = Code("2 * np.pi", NUMBER, Binding.PRODUCT) if c.name.startswith("ez") else integer(5)
    ends = [end for each in spans if not each.is_scalar for end in _entries(c, each)] or [
        Code(f"-{reach}"),
        reach,
    ]
    if kind == "plot" and any(len(each.parameters) == 2 for each in function.type.callees):
        kind = "implicit"
    if kind == "plot":
        points = c.cx.named(
            call(Type(ROW, FLOAT), "np.linspace", *ends[:2], _POINTS["curve"]), "points"
        )
        entry = Code(c.cx.fresh("point"), NUMBER)
        heights = f"[{call_value(c.cx, id(c.node), function, [entry], 1)} for {entry} in {points}]"
        style = [quoted(spec)] * bool(spec)
        code = drawn(
            c,
            "line",
            "plt.plot",
            points,
            heights,
            *style,
            **styles.keywords(c, options, styles.LINE),
        )
        return code.then("[0]", code.type) if c.nargout else code
    count = next(n for name, n in _POINTS.items() if kind.startswith(name))
    x, y = (Code(c.cx.fresh(name, f"{name}_grid"), _GRID) for name in "XY")
    lines = (f"np.linspace({listed(span)}, {count})" for span in (ends[:2], ends[-2:]))
    c._replace(nargout=0).statement(f"{x}, {y} = np.meshgrid({listed(lines)})", "")
    call_value(c.cx, id(c.node), function, [Code("", NUMBER)] * 2, 1)
    z = call(_GRID, f"np.vectorize({function}, otypes=[float])", x, y)
    if kind[:4] in ("surf", "mesh"):
        return _surface(c, kind, [x, y, z], options)
    levels = (
        Code("[0]", Type(ROW, FLOAT), items=(integer(0),)) if kind == "implicit" else integer(10)
    )
    return _contours(c, kind, [x, y, z], levels, spec, options)


def _entries(c: Call, vector: Code) -> list[Code]:
    if vector.items:
        return list(vector.items)
    count = max((max(shape) for shape in vector.seen.shapes), default=2)
    flat = c.cx.named(as_1d(numeric(vector)), "span")
    return [flat.then(f"[{i}]", NUMBER) for i in range(count)]

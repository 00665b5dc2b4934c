"""Figures, axes and labels."""

from pyport.matlab.syntax import nodes
from pyport.migration.emit import styles
from pyport.migration.emit.code import Code, Slot, call, listed, quoted, text
from pyport.migration.emit.conversions import as_count
from pyport.migration.emit.library.canvas import current, drawn, handle, is_solid, prepare
from pyport.migration.emit.operators import binary
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import CELL, MATRIX, NUMERIC, ROW, SCALAR, TEXT, Form
from pyport.migration.infer.types import FLOAT, NUMBER, Type

_CORNERS = {
    **{"north": "upper center", "south": "lower center", "east": "center right"},
    **{"west": "center left", "northeast": "upper right", "northwest": "upper left"},
    **{"southeast": "lower right", "southwest": "lower left", "best": "best"},
}
_AXIS_WORDS = {
    "equal": "equal",
    "tight": "tight",
    "off": "off",
    "on": "on",
    "auto": "auto",
    "image": "scaled",
}
_COLORMAPS = (
    "autumn bone cool copper gray hot hsv jet parula pink spring summer turbo viridis winter"
)


def plain_options(c: Call) -> tuple[Code, ...]:
    """The arguments, with no look at the values of options that are left out anyway."""
    places = [nodes.String(name) for name in ("position", "outerposition")]
    names = [nodes.String(str(getattr(each, "value", "")).lower()) for each in c.args]
    return tuple(
        Code("None") if i and names[i - 1] in places else c.cx.value(each)
        for i, each in enumerate(c.args)
    )


@rule("figure", raw=True)
def figure(c: Call) -> Code:
    args = plain_options(c)
    c.cx.axes = None
    which = list(args[: len(args) % 2])
    if options := args[len(which) :]:
        styles.keywords(c, options, {})
    numbers = [each if each.form is Form.GRAPHIC else as_count(each) for each in which]
    return drawn(c, "figure", "plt.figure", *numbers)


@rule("gcf gca groot")
def gcf(c: Call) -> Code:
    if c.name == "groot":
        return Code("None", handle("root"))
    return Code(f"plt.{c.name}()", handle("figure" if c.name == "gcf" else "axes"))


@rule("close", outputs=0)
def close(c: Call, *args: Code) -> Code:
    cx = c.cx
    if args and args[0].type.graphics == {"nothing"}:
        return NO_CODE
    cx.axes = None
    is_opening = cx.routine.is_script and not cx.spot.loops and not cx.has_drawn()
    if is_opening or not cx.found.drawing:
        return NO_CODE
    which = [
        '"all"' if x.form is TEXT else as_count(x) if x.form is SCALAR else x for x in args[:1]
    ]
    return call(Type(), "plt.close", *which)


@rule("clf cla", outputs=0)
def clf(c: Call, *_: Code) -> Code:
    c.cx.axes = None
    return drawn(c, "", f"plt.{c.name}")


@rule("subplot")
def subplot(c: Call, *place: Code) -> Code:
    if len(place) not in (1, 3):
        raise c.unclear()
    numbers = [
        str(as_count(x)) if x.is_scalar else f"({listed(as_count(n) for n in _ends(x))})"
        for x in place
    ]
    c.cx.axes = None
    if not is_solid(c):
        return drawn(c, "axes", "plt.subplot", *numbers)
    code = drawn(c, "axes", "plt.subplot", *numbers, projection='"3d"')
    if c.nargout or c.cx.before is None:
        return code
    c.cx.axes = c.cx.fresh("ax", "axes")
    return Code(f"{c.cx.axes} = {code}")


def _ends(vector: Code) -> tuple[Code, Code]:
    if vector.items:
        return vector.items[0], vector.items[-1]
    one = vector.type.of(SCALAR)
    return vector.then("[0]", one), vector.then("[-1]", one)


@rule("tiledlayout")
def tiledlayout(c: Call, rows: Code, cols: Code, *options: Code) -> Code:
    styles.keywords(c, options, {})
    c.cx.found.drawing.add(c.cx.routine)
    grid = f"plt.gcf().add_gridspec({as_count(rows)}, {as_count(cols)})"
    c._replace(nargout=0).statement(f"{c.cx.fresh('tiles')} = iter({grid})", "")
    return Code("plt.gcf()", handle("figure")) if c.nargout else NO_CODE


@rule("nexttile")
def nexttile(c: Call) -> Code:
    c.cx.axes = None
    solid = {"projection": '"3d"'} if is_solid(c) else {}
    return drawn(c, "axes", "plt.subplot", f"next({c.cx.fresh('tiles')})", **solid)


@rule("yyaxis", outputs=0)
def yyaxis(c: Call, side: Code) -> Code:
    if side.word not in ("left", "right"):
        raise c.unclear()
    return drawn(c, "", "yyaxis", side)


@rule("axes")
def axes_(c: Call, *args: Code) -> Code:
    c.cx.axes = None
    if len(args) == 1 and args[0].type.graphics == {"axes"}:
        return drawn(c._replace(nargout=0), "", "plt.sca", args[0])
    given = {name.word: value for name, value in zip(args[::2], args[1::2], strict=False)}
    rest = [each for i, each in enumerate(args) if args[i - i % 2].word != "position"]
    box = [styles.numbers(given["position"])] if "position" in given else []
    solid = {"projection": '"3d"'} if is_solid(c) else {}
    styles.keywords(c, rest, {})
    return drawn(c, "axes", "plt.axes", *box, **solid)


@rule("hold box shading", outputs=0)
def hold(c: Call, *args: Code) -> Code:
    """matplotlib always holds, and always has a box."""
    prepare(c, args)
    return NO_CODE


@rule("drawnow shg refresh zoom pan rotate3d datacursormode hidden", outputs=0, raw=True)
def drawnow(c: Call) -> Code:
    return NO_CODE


@rule(
    "camlight light lighting material brighten alpha linkaxes pbaspect daspect annotation "
    "xtickformat ytickformat camproj movegui orient uistack xregion yregion",
    outputs=0,
    raw=True,
)
def decoration(c: Call) -> Code:
    c.cx.leave_out(c.name)
    return NO_CODE


@rule("grid", outputs=0)
def grid(c: Call, *args: Code) -> Code:
    words = [each.word for each in prepare(c, args)]
    if "minor" in words:
        return c.statement("plt.minorticks_on()", 'plt.grid(True, which="both")')
    return drawn(c, "", "plt.grid", "off" not in words)


@rule("title xlabel ylabel zlabel sgtitle suptitle")
def title(c: Call, *args: Code) -> Code:
    is_over_all = c.name in ("sgtitle", "suptitle")
    if args and args[0].type.graphics == {"figure"}:
        args, is_over_all = args[1:], True
    args = args if is_over_all else prepare(c, args)
    if not args:
        raise c.unclear()
    words, options = styles.label(c, args[0], styles.interpreter(args[1:])), args[1:]
    if len(options) % 2:  # a subtitle
        words, options = text(Slot(words), "\n", Slot(styles.label(c, options[0]))), options[1:]
    if c.name == "zlabel" and not is_solid(c):
        c.cx.leave_out("zlabel on a flat plot")
        return NO_CODE
    function = (
        "plt.suptitle"
        if is_over_all
        else f"{current(c)}.set_zlabel"
        if c.name == "zlabel"
        else f"plt.{c.name}"
    )
    return drawn(c, "text", function, words, **styles.keywords(c, options, styles.WRITING))


@rule("legend")
def legend(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    chosen = []
    if args and args[0].type.graphics:
        chosen, args = [args[0] if args[0].form is CELL else f"[{args[0]}]"], args[1:]
    known = (
        "location",
        "interpreter",
        "fontsize",
        "orientation",
        "numcolumns",
        "box",
        "fontname",
        "fontweight",
        "autoupdate",
    )
    at = next((i for i, each in enumerate(args[:-1]) if each.word in known), len(args))
    names, options = list(args[:at]), args[at:]
    if len(names) == 1 and names[0].word in ("off", "hide", "boxoff", "boxon", "toggle"):
        c.cx.leave_out("switching a legend off")
        return NO_CODE
    names = [each for each in names if each.word != "show" or len(names) > 1]
    keywords = styles.keywords(
        c, options, {"location": "loc", "fontsize": "fontsize", "numcolumns": "ncols"}
    )
    if "loc" in keywords:
        keywords["loc"] = quoted(
            _CORNERS.get(keywords["loc"].strip('"').removesuffix("outside"), "best")
        )
    has_contours = any("contour" in kinds for kinds in c.seen.legends)
    function = "legend_with_contours" if has_contours and names and not chosen else "plt.legend"
    if len(names) == 1 and names[0].form in CELL | Form.LINES:
        if names[0].items is None:
            return drawn(c, "legend", function, *chosen, names[0], **keywords)
        names = list(names[0].items)
    markup = styles.interpreter(options)
    labels = [
        f"[{listed(x if x.is_spread else styles.label(c, x, markup) for x in names)}]"
    ] * bool(names)
    if chosen and not labels:
        return drawn(c, "legend", "plt.legend", handles=chosen[0], **keywords)
    return drawn(c, "legend", function, *chosen, *labels, **keywords)


@rule("axis")
def axis(c: Call, *args: Code) -> Code:
    if c.nargout and not args:
        spans = [read_limits(c, f"{name}lim") for name in ("xyz" if is_solid(c) else "xy")]
        return call(Type(ROW, FLOAT), "np.concatenate", f"[{listed(spans)}]")
    lines = []
    for each in prepare(c, args):
        if each.word == "square":
            lines.append(f"{current(c)}.set_box_aspect({'(1, 1, 1)' if is_solid(c) else 1})")
        elif each.form is TEXT:
            lines += (
                [f"plt.axis({quoted(_AXIS_WORDS[each.word])})"] if each.word in _AXIS_WORDS else []
            )
        elif (
            each.items and any(x.literal in (float("inf"), float("-inf")) for x in each.items)
        ) or (each.items and len(each.items) != (6 if is_solid(c) else 4)):
            pairs = zip(
                "xyz" if is_solid(c) else "xy", each.items[::2], each.items[1::2], strict=False
            )
            ends = listed(f"{name}lim=({_limit(a)}, {_limit(b)})" for name, a, b in pairs)
            lines.append(f"{current(c)}.set({ends})")
        else:
            lines.append(f"plt.axis({styles.numbers(each)})")
    return c.statement(*lines)


def _limit(code: Code) -> str:
    return "None" if code.literal in (float("inf"), float("-inf")) else str(code)


def read_limits(c: Call, name: str) -> Code:
    if name in ("xlim", "ylim") and not is_solid(c):
        return call(Type(ROW, FLOAT), "axis_limits", quoted(name[0]))
    return call(Type(ROW, FLOAT), "np.array", f"{current(c)}.get_{name}()")


@rule("xlim ylim zlim caxis clim")
def limits(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    if not args:
        return read_limits(c, c.name)
    if args[0].form is TEXT or (c.name == "zlim" and not is_solid(c)):
        return NO_CODE
    function = {"zlim": f"{current(c)}.set_zlim", "caxis": "plt.clim"}.get(c.name, f"plt.{c.name}")
    ends = map(_limit, args[0].items) if args[0].items else [f"*{args[0].atom}"]
    return drawn(c._replace(nargout=0), "", function, *ends)


@rule("xticks yticks zticks xticklabels yticklabels zticklabels xtickangle ytickangle", outputs=0)
def ticks(c: Call, *args: Code) -> Code:
    (value, *_) = prepare(c, args) or (text("auto"),)
    if value.form is TEXT:
        return NO_CODE
    if c.name.endswith("angle"):
        return drawn(c, "", f"plt.{c.name[0]}ticks", rotation=value)
    function = f"plt.{c.name}" if c.name in ("xticks", "yticks") else f"{current(c)}.set_{c.name}"
    return drawn(c, "", function, styles.numbers(value) if value.form in NUMERIC else value)


@rule("view", outputs=0)
def view(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    angles = args[0].items or args if len(args) == 1 else args
    if not is_solid(c) or (len(angles) == 1 and angles[0].constant == 3):
        return NO_CODE
    if len(angles) == 1 and angles[0].constant == 2:
        return drawn(c, "", f"{current(c)}.view_init", elev=90, azim=-90)
    if len(angles) != 2:
        c.cx.leave_out("this view")
        return NO_CODE
    azimuth = (
        Code(str(angles[0].literal - 90))
        if angles[0].literal is not None
        else binary("-", angles[0], Code("90", NUMBER))
    )
    return drawn(c, "", f"{current(c)}.view_init", elev=angles[1], azim=azimuth)


@rule("colorbar")
def colorbar(c: Call, *args: Code) -> Code:
    prepare(c, args)
    if is_solid(c):
        return drawn(c, "colorbar", "plt.colorbar", f"{current(c)}.collections[-1]", ax=current(c))
    return drawn(c, "colorbar", "plt.colorbar")


@rule(_COLORMAPS + " lines")
def colors(c: Call, count: Code | None = None) -> Code:
    name = {"parula": "viridis", "lines": "tab10"}.get(c.name, c.name)
    n = "64" if count is None else as_count(count)
    at = f"np.arange({n}) % 10" if c.name == "lines" else f"np.linspace(0, 1, {n})"
    return Code(f"plt.cm.{name}({at})[:, :3]", Type(MATRIX, FLOAT))


@rule("colormap", outputs=0, raw=True)
def colormap(c: Call) -> Code:
    last = c.args[-1] if c.args else None
    name = getattr(last, "value", None) or getattr(getattr(last, "owner", last), "name", "")
    if name.lower() not in _COLORMAPS.split():
        c.cx.leave_out("a colour map of the program's own")
        return NO_CODE
    name = quoted(name.lower().replace("parula", "viridis"))
    if is_solid(c):
        return Code(f"plt.setp({current(c)}.collections, cmap={name})")
    return drawn(c, "", "plt.set_cmap", name)

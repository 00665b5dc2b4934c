"""Polar curves, graphs, twin axes and scales; and the parts of plots that are left out."""

from pyport.migration.emit import styles
from pyport.migration.emit.code import Code, call, quoted
from pyport.migration.emit.conversions import as_2d
from pyport.migration.emit.library.canvas import current, drawn, handle, prepare
from pyport.migration.emit.library.marks import split_arguments
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import VECTOR
from pyport.migration.infer.types import Type


@rule("polarplot polar", outputs=0)
def polarplot(c: Call, *args: Code) -> Code:
    (angle, radius), spec, options = split_arguments(c, prepare(c, args), range(2, 3))
    if angle.form is not radius.form or angle.form not in VECTOR:
        raise c.unclear()
    angle, radius = c.cx.named(angle, "angle"), c.cx.named(radius, "radius")
    sides = (f"{radius.atom} * np.{f}({angle})" for f in ("cos", "sin"))
    look = styles.keywords(c, options, styles.LINE)
    curve = drawn(c, "", "plt.plot", *sides, *[quoted(spec)] * bool(spec), **look)
    return c.statement(curve, 'plt.axis("equal")')


@rule("gplot", outputs=0)
def gplot(c: Call, *args: Code) -> Code:
    data, spec, options = split_arguments(c, prepare(c, args), range(2, 3))
    path = call(Type(), "graph_path", *map(as_2d, data))
    look = styles.keywords(c, options, styles.LINE)
    return drawn(c, "", "plt.plot", f"*{path}", *[quoted(spec)] * bool(spec), **look)


@rule("plotyy", outputs=0)
def plotyy(c: Call, x1: Code, y1: Code, x2: Code, y2: Code) -> Code:
    prepare(c, ())
    left, right = drawn(c, "", "plt.plot", x1, y1, '"b"'), drawn(c, "", "plt.plot", x2, y2, '"r"')
    return c.statement(left, 'yyaxis("right")', right, 'yyaxis("left")')


@rule("xscale yscale zscale", outputs=0)
def scale(c: Call, *args: Code) -> Code:
    args = prepare(c, args)
    return drawn(c, "", f"{current(c)}.set_zscale" if c.name[0] == "z" else f"plt.{c.name}", *args)


@rule("findobj findall VideoWriter getframe", raw=True)
def unseen(c: Call) -> Code:
    c.cx.leave_out(c.name)
    return Code("None", handle("nothing")) if c.nargout else NO_CODE


@rule("open writeVideo movie", outputs=0, raw=True)
def film(c: Call) -> Code:
    return NO_CODE

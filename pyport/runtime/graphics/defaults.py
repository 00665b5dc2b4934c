"""The properties of each kind of graphics object."""

from typing import Any, Final

COLOR_ORDER: Final = (
    (0.0, 0.447, 0.741),
    (0.85, 0.325, 0.098),
    (0.929, 0.694, 0.125),
    (0.494, 0.184, 0.556),
    (0.466, 0.674, 0.188),
    (0.301, 0.745, 0.933),
    (0.635, 0.078, 0.184),
)
BLACK: Final = (0.0, 0.0, 0.0)
WHITE: Final = (1.0, 1.0, 1.0)

_SHOWN = {"visible": "on", "tag": "", "handlevisibility": "on"}
_STROKE = {**_SHOWN, "linestyle": "-", "linewidth": 0.5, "displayname": ""}
_MARKED = {
    **_STROKE,
    "color": BLACK,
    "marker": "none",
    "markersize": 6.0,
    "markeredgecolor": "auto",
    "markerfacecolor": "none",
}
_FACED = {**_STROKE, "edgecolor": BLACK}
_EACH_AXIS = {"grid": "off", "minorgrid": "off", "scale": "linear", "dir": "normal"}

# What ``get`` answers for a property that was never set. Each value is Octave's, or MATLAB's for
# the kinds that Octave lacks; ``get`` refuses a property that is neither here nor set.
DEFAULTS: Final[dict[str, dict[str, Any]]] = {
    "root": {"screensize": (1.0, 1.0, 1.0, 1.0), "units": "pixels"},
    "figure": {
        "name": "",
        "tag": "",
        "color": WHITE,
        "position": (300.0, 200.0, 560.0, 420.0),
        "units": "pixels",
        "numbertitle": "on",
    },
    "axes": {
        **_SHOWN,
        **{axis + name: value for axis in "xyz" for name, value in _EACH_AXIS.items()},
        "box": "off",
        "color": WHITE,
        "colororderindex": 1.0,
        "fontsize": 10.0,
        "linewidth": 0.5,
        "nextplot": "replace",
        "units": "normalized",
        "view": (0.0, 90.0),
        "xaxislocation": "bottom",
        "yaxislocation": "left",
    },
    "text": {**_SHOWN, "string": "", "interpreter": "tex"},
    "legend": {"location": "northeast", "orientation": "vertical", "box": "on", "visible": "on"},
    "colorbar": {"location": "eastoutside", "visible": "on"},
    "line": _MARKED,
    "stair": _MARKED,
    "stem": {**_MARKED, "marker": "o"},
    "errorbar": _MARKED,
    "constantline": {**_STROKE, "color": (0.15, 0.15, 0.15)},
    "quiver": _STROKE,
    "scatter": {**_SHOWN, "displayname": "", "marker": "o", "linewidth": 0.5},
    "bar": _FACED,
    "area": _FACED,
    "patch": _FACED,
    "rectangle": {**_FACED, "facecolor": "none"},
    "surface": {**_FACED, "facecolor": "flat"},
    "contour": {**_STROKE, "showtext": "off", "fill": "off"},
    "image": _SHOWN,
    "ignored": {},
}

_DRAWN = """
    barwidth basevalue cdata clim colormap colororder dataaspectratio edgealpha facealpha
    fontangle fontweight gridalpha gridlinestyle horizontalalignment label levellist linecolor
    markerfacealpha numcolumns parent rotation sizedata textcolor udata vdata verticalalignment
    wdata backgroundcolor autoscalefactor autoscale curvature ticklabelinterpreter value
    currentaxes currentfigure
"""
# Nothing is lost in a picture by leaving these out, so they earn no notice.
_HARMLESS = """
    autoupdate clipping doublebuffer erasemode fontname hittest inverthardcopy layer menubar
    meshdensity outerposition paperposition paperpositionmode papersize paperunits renderer
    resize toolbar userdata windowstate windowstyle
"""
_DRAWN_EACH_AXIS = ("color", "data", "lim", "limmode", "tick", "ticklabel", "ticklabelrotation")

KNOWN: Final = frozenset(
    {name for table in DEFAULTS.values() for name in table}
    | {axis + name for axis in "xyz" for name in _DRAWN_EACH_AXIS}
    | set((_DRAWN + _HARMLESS).split())
)

"""Drawing whole figures, into a file's bytes or into windows."""

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from pyport.runtime.graphics.model import Node, is_3d
from pyport.runtime.graphics.render.axes import draw_axes, sparing_the_program
from pyport.runtime.graphics.render.labels import Notice, caption

_SETTINGS: Any = {
    "mathtext.default": "regular",
    "text.usetex": False,
    "text.parse_math": True,
    "axes.formatter.useoffset": False,
    "agg.path.chunksize": 10_000,
    "figure.max_open_warning": 0,
}
_USUAL_INCHES = (6.4, 4.8)
_WHOLE_SCREEN_INCHES = (12.8, 7.2)
_PIXELS_PER_INCH = 87.5  # makes MATLAB's usual window matplotlib's
_WINDOWLESS = {"agg", "cairo", "pdf", "pgf", "ps", "svg", "template"}


@contextmanager
def _drawing(figure: Node, notice: Notice) -> Iterator[None]:
    """Our settings, and silence on missing glyphs and the like; all undone afterwards."""
    logger = logging.getLogger("matplotlib")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        with (
            sparing_the_program(f"figure {figure.number:.0f}", notice),
            warnings.catch_warnings(action="ignore"),
            matplotlib.rc_context(_SETTINGS),
        ):
            yield
    finally:
        logger.setLevel(level)


def _inches(figure: Node) -> tuple[float, float]:
    position = figure.props.get("position")
    if type(position) is not tuple or len(position) != 4:
        return _USUAL_INCHES
    scale = {"inches": 1, "centimeters": 1 / 2.54}.get(figure["units"], 1 / _PIXELS_PER_INCH)
    width, height = (side * scale for side in position[2:])
    # A tiny size is a share of the screen, or comes from the ScreenSize of no screen.
    return (width, height) if 1 < width < 40 and 1 < height < 40 else _WHOLE_SCREEN_INCHES


def _draw(sheet: Any, figure: Node, notice: Notice) -> None:
    sheet.clear()
    sheet.set_facecolor(figure["color"])
    grids = {axes["grid cell"][:2] for axes in figure.children if axes["grid cell"]}
    # matplotlib's layout can only line up axes that lie in one grid.
    sheet.set_layout_engine("constrained" if len(grids) <= 1 else "tight")
    specs = {shape: sheet.add_gridspec(*shape) for shape in grids}
    placed: dict[Node, Any] = {}
    for axes in figure.children:
        style = {"projection": "3d", "computed_zorder": False} if is_3d(axes) else {}
        if axes["twin of"] in placed:
            ax = placed[axes["twin of"]].twinx()
        elif axes["position"]:
            ax = sheet.add_axes(axes["position"], **style)
        elif axes["grid cell"]:
            rows, cols, top, left, bottom, right = axes["grid cell"]
            ax = sheet.add_subplot(specs[rows, cols][top:bottom, left:right], **style)
        else:
            ax = sheet.add_subplot(**style)
        placed[axes] = ax
        draw_axes(ax, axes, notice)
    if "title" in figure.parts:
        string, keywords = caption(figure.parts["title"], 13.0, notice)
        sheet.suptitle(string, **keywords)


def picture(figure: Node, file_format: str, dpi: float | None, notice: Notice) -> bytes | None:
    with _drawing(figure, notice):
        sheet = Figure(figsize=_inches(figure))
        _draw(sheet, figure, notice)
        content = io.BytesIO()
        sheet.savefig(content, format=file_format, dpi=dpi or 120)
        return content.getvalue()
    return None


class Windows:
    def __init__(self, pyplot: Any, notice: Notice) -> None:
        self._pyplot = pyplot
        self._notice = notice
        self._sheets: dict[Node, Any] = {}

    def update(self, figures: Sequence[Node]) -> None:
        for figure in figures:
            with _drawing(figure, self._notice):
                if figure not in self._sheets:
                    self._sheets[figure] = self._open(figure)
                sheet = self._sheets[figure]
                if self._pyplot.fignum_exists(sheet.number):  # or else the user has closed it
                    if figure.stale:
                        figure.stale = False
                        _draw(sheet, figure, self._notice)
                        sheet.canvas.draw()
                        self._pyplot.figure(sheet)
                    sheet.canvas.flush_events()

    def _open(self, figure: Node) -> Any:
        sheet = self._pyplot.figure(figsize=_inches(figure))
        title = f"Figure {figure.number:.0f}" + (f": {figure['name']}" if figure["name"] else "")
        sheet.canvas.manager.set_window_title(title)
        sheet.show(warn=False)
        return sheet

    def close(self, figure: Node) -> None:
        if figure in self._sheets:
            self._pyplot.close(self._sheets.pop(figure))

    def wait(self) -> None:
        """Stay until the user has closed the windows."""
        for figure, sheet in self._sheets.items():
            if self._pyplot.fignum_exists(sheet.number):
                with _drawing(figure, self._notice):
                    self._pyplot.show()
                return


def open_screen(notice: Notice) -> Windows | None:
    """None if matplotlib has no way to open a window."""
    from matplotlib import pyplot

    return None if pyplot.get_backend().lower() in _WINDOWLESS else Windows(pyplot, notice)

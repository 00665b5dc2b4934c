"""Where figures go: to files, to the screen, or nowhere."""

import atexit
import importlib.util
import os
import sys
import time
from contextvars import Context
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import Any

from pyport.errors import MatlabError, missing_extra
from pyport.runtime.graphics.model import Node
from pyport.runtime.session import Session, current

_NO_SCREEN = "note: there is no screen to show plots on; use --plot DIR to save them as pictures"


class Output:
    def __init__(self, session: Session, figures: list[Node]) -> None:
        self.ignored: set[str] = set()  # options and commands that pictures leave out
        self._session = session
        self._figures = figures
        self._windows: Any = None
        self._redraw_after = 0.0
        self._lacks_matplotlib = False
        self._has_drawn = False
        self._handed_over: Any = None
        session.on_pause.append(self.refresh)
        session.on_pyplot.append(self._hand_over)
        if session is Context().run(current):  # the default session, which lasts until Python ends
            atexit.register(self._finish)
        else:
            session.at_end.push(self._finish)

    def refresh(self, *, hurried: bool = False) -> None:
        """Bring the windows up to date. When hurried, spend at most half the time on that."""
        if self._session.plot_folder is not None or not self._session.plots:
            return
        started = time.monotonic()
        shown = [figure for figure in self._figures if _is_shown(figure)]
        if shown and not (hurried and started < self._redraw_after) and self._open_screen():
            self._windows.update(shown)
            self._redraw_after = 2 * time.monotonic() - started

    def _hand_over(self) -> None:
        """Draw the figures in pyplot, where a user's own ``plt.savefig`` looks for them."""
        pyplot = sys.modules.get("matplotlib.pyplot")
        if pyplot and self._session.plots and (render := self._renderer()):
            self._handed_over = self._handed_over or render.Windows(pyplot, self._session.notice)
            (self._windows or self._handed_over).update([f for f in self._figures if f.children])

    def release(self, figure: Node) -> None:
        """A figure is closing: this is the last chance to save it."""
        if self._session.plot_folder is not None:
            if figure.children:
                self.save(figure, Path(f"figure{figure.number:.0f}.png"))
        elif self._windows:
            self._windows.close(figure)
        elif (
            _is_shown(figure)
            and self._session.plots
            and self._has_matplotlib()
            and not _has_screen()
        ):
            self._session.notice(_NO_SCREEN)

    def save(self, figure: Node, path: Path, dpi: float | None = None) -> None:
        """Write a picture, in the format of the path's suffix, under a name that is still free."""
        session = self._session
        render = self._renderer() if session.plots else None
        if render is None:
            return
        picture = render.picture(figure, path.suffix[1:].lower(), dpi, session.notice)
        if picture is None:
            return
        self._has_drawn = True
        try:
            if session.plot_folder is not None:
                session.plot_folder.mkdir(parents=True, exist_ok=True)
                path = session.plot_folder / path.name
            elif session.folder is not None:
                path = session.folder / path
            path = _write_new(path, picture)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise MatlabError(
                f"cannot save figure {figure.number:.0f} as {path}: {reason}"
            ) from None
        session.warn(f"figure {figure.number:.0f} saved as {path}")

    def _finish(self, failure: type[BaseException] | None = None, *_: object) -> None:
        if failure is KeyboardInterrupt:
            return
        if self._session.plot_folder is not None:
            for figure in sorted(self._figures, key=lambda figure: figure.number or 0):
                self.release(figure)
        elif failure is None:
            self.refresh()
        if failure is None and not self._windows:
            self._hand_over()
        if self.ignored and (self._has_drawn or self._windows):
            self._session.notice(f"note: the plots leave out {', '.join(sorted(self.ignored))}")
        if self._windows and failure is None:  # waiting would hold back an error's message
            (self._session.output or sys.stdout).flush()
            self._windows.wait()

    def _open_screen(self) -> bool:
        if self._windows is None:
            self._windows = False
            if _has_screen() and (render := self._renderer()) is not None:
                self._windows = render.open_screen(self._session.notice) or False
            if not self._windows and self._has_matplotlib():
                self._session.notice(_NO_SCREEN)
        return bool(self._windows)

    def _has_matplotlib(self) -> bool:
        """Find out without importing it, which takes about half a second."""
        try:
            self._lacks_matplotlib |= importlib.util.find_spec("matplotlib") is None
        except (ImportError, ValueError):
            self._lacks_matplotlib = True
        if self._lacks_matplotlib:
            self._session.notice(f"note: {missing_extra('plots need matplotlib', 'plot')}")
        return not self._lacks_matplotlib

    def _renderer(self) -> ModuleType | None:
        if self._has_matplotlib():
            try:
                return importlib.import_module("pyport.runtime.graphics.render.targets")
            except ImportError:
                self._lacks_matplotlib = True
                self._has_matplotlib()
        return None


def _is_shown(figure: Node) -> bool:
    return bool(figure.children) and figure["visible"] != "off"


def _has_screen() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    # A notebook names its own backend.
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "MPLBACKEND"))


def _write_new(path: Path, content: bytes) -> Path:
    candidate, attempts = path, count(2)
    while True:
        try:
            with candidate.open("xb") as file:
                file.write(content)
            return candidate
        except FileExistsError:
            candidate = path.with_stem(f"{path.stem}-{next(attempts)}")

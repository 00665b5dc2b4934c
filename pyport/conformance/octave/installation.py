"""Finding Octave, and the functions that stand in for a screen and a keyboard there."""

import glob
import os
import re
import shlex
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from pyport.checking.octave.values import FROM_A_PLOT
from pyport.errors import MissingDependencyError, missing_extra
from pyport.runtime.registry import builtins

OPTIONS = ("--quiet", "--norc", "--no-history", "--no-window-system")
START_SECONDS = 120

_INSTALL_OCTAVE = (
    "GNU Octave is not installed, or not in a usual place: set OCTAVE_EXECUTABLE to its program, "
    "or get it from https://octave.org/download, "
    "or with  apt install --no-install-recommends octave"
)
# Where the installers for Windows and macOS put it, leaving it off the PATH.
_USUAL_FOLDERS = (
    "${ProgramFiles}/GNU Octave/Octave-*/mingw*/bin",
    "${LOCALAPPDATA}/Programs/GNU Octave/Octave-*/mingw*/bin",
    "${SystemDrive}/Octave/Octave-*/mingw*/bin",
    "/Applications/Octave*.app/Contents/Resources/usr/bin",
    "${HOME}/Applications/Octave*.app/Contents/Resources/usr/bin",
    "/opt/homebrew/bin",
    "/opt/local/bin",
    "/usr/local/opt/octave/bin",
)
_PLOTS_THAT_COMPUTE = {"contourc", "hist"}
_LIMITS = ("axis", "caxis", "clim", "get", "xlim", "ylim", "zlim")  # programs index these
_KEYBOARD = ("ginput", "input", "kbhit", "keyboard", "menu", "yes_or_no")


def octave_command() -> list[str]:
    """The words that start Octave: OCTAVE_EXECUTABLE, as for oct2py, or else the one found."""
    chosen = os.environ.get("OCTAVE_EXECUTABLE", "").strip()
    if not chosen:
        program = shutil.which("octave-cli") or shutil.which("octave") or _in_a_usual_place()
        if program is None:
            raise MissingDependencyError(_INSTALL_OCTAVE)
        return [os.path.abspath(program)]
    try:
        first, *rest = [chosen] if shutil.which(chosen) else shlex.split(chosen)
    except ValueError:
        first, rest = chosen, []
    if (program := shutil.which(first)) is None:
        raise MissingDependencyError(
            f"OCTAVE_EXECUTABLE is {chosen!r}, which is no program: install GNU Octave, or unset it"
        )
    return [os.path.abspath(program), *rest]


def _in_a_usual_place() -> str | None:
    """The newest there."""
    for pattern in _USUAL_FOLDERS:
        folders = glob.glob(os.path.expandvars(pattern))
        folders.sort(key=lambda folder: list(map(int, re.findall(r"\d+", folder))), reverse=True)
        for folder in folders:
            for name in ("octave-cli.exe", "octave-cli", "octave"):
                if os.path.isfile(program := os.path.join(folder, name)):
                    return program
    return None


def environment_for(command: Sequence[str]) -> dict[str, str]:
    """The variables that make oct2py start this command.

    On Windows, the quotes that a path needs are left on it, and no such program is found. So its
    folder goes on the PATH, with the tools that oct2py would have looked for beside it.
    """
    program, *options = command
    if shlex.quote(program) == program:
        return {"OCTAVE_EXECUTABLE": shlex.join(command)}
    folder, name = os.path.split(program)
    tools = glob.glob(os.path.join(glob.escape(folder), os.pardir, os.pardir, "usr", "bin"))
    search = os.pathsep.join([folder, *tools, os.environ.get("PATH", os.defpath)])
    return {"OCTAVE_EXECUTABLE": shlex.join([name, *options]), "PATH": search}


def missing_oct2py() -> MissingDependencyError:
    return missing_extra("talking to Octave needs oct2py", "octave")


def copy_drivers(folder: Path) -> None:
    """Put pyport's own functions in the folder where Octave starts."""
    for driver in Path(__file__).with_name("m").glob("*.m"):
        shutil.copyfile(driver, folder / driver.name)


def write_stand_ins(folder: Path, source: str = "") -> None:
    """Make plots and pauses do nothing, and make a wait for the keyboard an error.

    Where the source sets a property as in ``ax = gca; ax.FontSize = 9``, the handle is a struct.
    """
    plots = {name for name, builtin in builtins().items() if ".plots." in builtin.module}
    idle = plots - _PLOTS_THAT_COMPUTE | {"clc", "home", "pause"}
    write_functions(folder, idle, f"varargout(1:nargout) = {{{FROM_A_PLOT}}};")
    owners = set(re.findall(r"\b(\w+)(?:\(\w+\))?\.[A-Za-z]", source))
    assignments = re.findall(r"\b(\w+)(?:\(\w+\))? *= *(\w+)", source)
    dotted = {name for variable, name in assignments if variable in owners} & idle
    write_functions(folder, dotted, f"varargout(1:nargout) = {{struct('of', {FROM_A_PLOT})}};")
    write_functions(folder, _LIMITS, f"varargout(1:nargout) = {{{[FROM_A_PLOT] * 4}}};")
    write_functions(folder, _KEYBOARD, "error('NAME: there is no keyboard here');")


def write_functions(folder: Path, names: Iterable[str], body: str) -> None:
    """One function for each name, taking and giving anything. NAME in the body is its name."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        text = f"function varargout = NAME(varargin)\n  {body}\nend\n"
        (folder / f"{name}.m").write_text(text.replace("NAME", name), encoding="utf-8")

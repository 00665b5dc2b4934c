"""``pyport conform``: every case of every program in a folder, through one Octave."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from pyport.conformance.octave.batches import Answer, Octave
from pyport.conformance.octave.outputs import has_file
from pyport.conformance.ports.programs import PROGRAMS, Case, Program
from pyport.conformance.ports.trial import Trial, judge
from pyport.errors import ArgumentError
from pyport.matlab.syntax.reading import read_source

LOSSES_IN_A_ROW = 5  # after which a file is not tried further

_PASS_ON = "global pyport_NAME; varargout{1} = pyport_NAME(varargin{:});"
_UNCHANGED = "x = varargin{1}; if ischar(x), x = str2num(x); end; varargout{1} = x;"
# Originals call these without asking whether the symbolic package is there.
_IN_DOUBLES = {"vpa": _UNCHANGED, "sym": _UNCHANGED, "digits": "varargout(1:nargout) = {30};"}


def programs_in(folder: Path | None) -> list[Program]:
    """The programs to check. A step.m is checked through a backSearch.m, the user's or ours."""
    if folder is None:
        return list(PROGRAMS)
    found = [program for program in PROGRAMS if _files(program, folder)]
    if not found:
        names = ", ".join(f"{program.name}.m" for program in PROGRAMS)
        raise ArgumentError(
            f"{folder} has none of {names} (capitals count). Other functions need --python"
        )
    return found


def has_any_program(folder: Path) -> bool:
    return any(_files(program, folder) for program in PROGRAMS)


def notes_on(folder: Path, encoding: str | None) -> Iterator[str]:
    """What a user should know of how their files are run."""
    wanted = {name.lower(): name for program in PROGRAMS for name in _file_names(program)}
    for file in sorted(folder.iterdir()):
        if wanted.get(file.name.lower(), file.name) != file.name:
            yield f"{file.name} is not run: to MATLAB it is not {wanted[file.name.lower()]}."
    for program in PROGRAMS:
        files = _files(program, folder)
        if not files:
            yield f"{program.name}.m is not there, so it is not checked."
        elif lacking := set(_file_names(program)) - {file.name for file in files}:
            yield f"{lacking.pop()} is not there, so {files[0].name} runs with matlab_ref's."
        for file in files:
            code = re.sub(r"%.*", "", read_source(file, encoding))
            if re.search(r"\bvpa\s*\(", code):
                yield f"{file.name} calls vpa, which is made to keep doubles here."
            for name in program.on_path:
                if re.search(rf"^\s*function\b[^=\n]*=\s*{name}\s*\(", code, re.MULTILINE):
                    yield f"{file.name} has its own {name} inside, which hides the cases' {name}."


def answers(
    octave: Octave, cases: Sequence[Case], folders: Sequence[Path], seconds: float
) -> Iterator[Answer]:
    """What the .m file gives for each case of one program."""
    functions = dict.fromkeys(cases[0].program.on_path, _PASS_ON) | _IN_DOUBLES
    return octave.answers([case.call for case in cases], seconds, folders, functions)


def trials(
    octave: Octave, cases: Sequence[Case], folder: Path | None, seconds: float, exact: bool
) -> Iterator[Trial]:
    """The cases of one program, judged as Octave answers them."""
    replies = answers(octave, cases, [folder] if folder else [], seconds)
    losses = 0
    for case, answer in zip(cases, replies, strict=True):
        yield judge(case, answer, exact)
        losses = losses + 1 if answer.lost else 0
        if losses == LOSSES_IN_A_ROW:
            return


def _file_names(program: Program) -> list[str]:
    return [f"{program.name}.m", *(["step.m"] if program.name == "backSearch" else [])]


def _files(program: Program, folder: Path) -> list[Path]:
    return [folder / name for name in _file_names(program) if has_file(folder, name)]

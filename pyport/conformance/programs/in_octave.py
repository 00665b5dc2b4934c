"""Octave's side of ``verify``. It runs in a worker, on copies of the user's folders.

Octave is started directly: through oct2py, what a program prints comes mixed with its warnings.
"""

import re
import subprocess
from dataclasses import replace
from pathlib import Path

from pyport import worker
from pyport.conformance.octave import installation
from pyport.conformance.octave.literals import literal
from pyport.conformance.programs import releases
from pyport.conformance.programs.outcome import Outcome, Piece
from pyport.conformance.programs.stand_ins import CLOCK_NAMES
from pyport.conformance.rules import Rule, rule_from
from pyport.conformance.values import Value, decode
from pyport.errors import OctaveError
from pyport.matlab.syntax.parser import parse

# Octave has these only in a package, and they draw there as they please.
_SAMPLE = "pyport_sample(@{}, varargin{{:}})"
_FROM_STATISTICS = {
    "unidrnd": "randi(varargin{:})",
    "unifrnd": "varargin{1} + (varargin{2} - varargin{1}) .* " + _SAMPLE.format("rand"),
    "normrnd": "varargin{1} + varargin{2} .* " + _SAMPLE.format("randn"),
}


def run(
    command: list[str], home: Path, named: set[str], main: Path, search: list[Path]
) -> tuple[Outcome, Rule]:
    """``named`` has the words in the program's files."""
    installation.copy_drivers(home)
    sources = (
        file.read_text(encoding="utf-8") for file in main.parent.glob("*.m") if file.is_file()
    )
    installation.write_stand_ins(home / "stand-ins", "\n".join(sources))
    clock = "[varargout{1:nargout}] = pyport_clock('NAME', varargin{:});"
    installation.write_functions(home / "stand-ins", CLOCK_NAMES, clock)
    for name, drawn in _FROM_STATISTICS.items():
        installation.write_functions(home / "stand-ins", [name], f"varargout = {{{drawn}}};")
    # pyport_begin puts this folder on the path if the release draws otherwise.
    installation.write_functions(
        home / "older", ["randi"], "varargout = {pyport_randi(varargin{:})};"
    )
    start, own_folders = _arrange(main, home)
    folders = [main.parent, *search, *own_folders, home / "stand-ins"]
    trials = releases.trials_for(named)
    begin = f"pyport_begin({literal(folders)}, {{{', '.join(trials.values())}}});"
    code = f"{begin}\ntry\n{start}\ncatch\npyport_fail();\nend"
    with (home / "printed").open("wb") as printed:
        process = subprocess.Popen(
            [*command, *installation.OPTIONS, "--eval", code],
            stdout=printed,
            cwd=home,
            start_new_session=True,
        )
    worker.dependants.add(process.pid)
    status = process.wait()
    worker.dependants.clear()

    probe, variables, failure = (_record(home / name) for name in ("probe", "variables", "error"))
    if probe is None:
        raise OctaveError(f"Octave does not start: {command[0]} ended with status {status}")
    error, line = None, 0
    if failure is not None:
        error, line = failure.entries[0].text().strip(), int(failure.entries[1].entries[0])
    if variables is None:
        error = f"Octave crashed, with status {status}"
    text = (home / "printed").read_bytes().decode(errors="surrogateescape")
    # pyport_begin prints a line first, which shows whether line ends are turned into Windows's.
    _, ending, text = re.split(r"pyport begins(\r?\n)|\Z", text, maxsplit=1)
    text = text.replace(ending or "\n", "\n")
    outcome = Outcome([Piece(text)], variables.members() if variables else {}, error, line)
    rule, facts = rule_from(probe), probe.members()
    if releases.is_other(rule):
        rounding = tuple(releases.failed(trials, facts["trials"]))
        rule = replace(
            rule, rounding_otherwise=rounding, draws_otherwise=bool(facts["randi"].entries[0])
        )
    return outcome, rule


def _arrange(main: Path, home: Path) -> tuple[str, list[Path]]:
    """The statement that runs the program, and the folders that it needs on the path."""
    source = main.read_text(encoding="utf-8")
    tree = parse(source, str(main))
    if not tree.functions:
        return f"source({literal(main)});", []
    folder = home / "main"
    (folder / "private").mkdir(parents=True)
    if not tree.statements:
        if re.fullmatch(r"[A-Za-z]\w*", main.stem, re.ASCII):
            return f"{main.stem}()", []
        (folder / "pyport_main.m").write_text(source, encoding="utf-8")
        return "pyport_main()", [folder]

    # Octave wants a script's functions before their use, and `clear all` then removes them. As
    # private files they outrank the folder's, for the script alone, as in MATLAB. The second
    # copy lets other files call them by name, as in Octave.
    lines = source.split("\n")
    for function in tree.functions:
        span = slice(function.line - 1, function.end_line)
        text = "\n" * span.start + "\n".join(lines[span]) + "\n"
        for place in (folder / "private", folder):
            (place / f"{function.name}.m").write_text(text, encoding="utf-8")
        lines[span] = [""] * len(lines[span])
    script = folder / "pyport_main.m"
    script.write_text("\n".join(lines), encoding="utf-8")
    return f"source({literal(script)});", [folder]


def _record(file: Path) -> Value | None:
    line = file.read_text(encoding="utf-8") if file.exists() else ""
    return decode(line) if line.endswith("\n") else None

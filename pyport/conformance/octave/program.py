"""Octave's side of ``verify``. It runs in a worker, on copies of the user's folders.

Octave is started directly: through oct2py, what a program prints comes mixed with its warnings.
"""

import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport import worker
from pyport.checking.engine.stand_ins import CLOCK_NAMES
from pyport.checking.octave import releases
from pyport.checking.octave.rules import rule_from
from pyport.checking.octave.values import Value, decode, to_python
from pyport.checking.recording import Offers, Piece, Recording
from pyport.conformance.octave import installation, redirecting
from pyport.conformance.octave.literals import literal
from pyport.errors import OctaveError
from pyport.matlab.syntax.parser import parse

_START_SECONDS = 2  # on top of the program's own time

# Octave has these only in a package, and they draw there as they please.
_SAMPLE = "pyport_sample(@{}, varargin{{:}})"
_FROM_STATISTICS = {
    "unidrnd": "randi(varargin{:})",
    "unifrnd": "varargin{1} + (varargin{2} - varargin{1}) .* " + _SAMPLE.format("rand"),
    "normrnd": "varargin{1} + varargin{2} .* " + _SAMPLE.format("randn"),
}


def run(
    command: list[str],
    copies: Path,
    main: Path,
    search: list[Path],
    named: set[str],
    watched: set[str],
    seconds: float,
) -> Recording:
    """``named`` has the words in the program's files. The answers of ``watched`` become offers."""
    home = copies.parent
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
    redirecting.write_stand_ins(home / "stand-ins")
    watching = "[varargout{1:nargout}] = pyport_watch('NAME', varargin{:});"
    installation.write_functions(home / "stand-ins", watched, watching)
    start, own_folders = _arrange(main, home)
    folders = [main.parent, *search, *own_folders, home / "stand-ins"]
    trials = releases.trials_for(named)
    begin = f"pyport_begin({literal(folders)}, {{{', '.join(trials.values())}}});"
    if watched:
        begin = f"pyport_watch('', {literal(sorted(watched))}); {begin}"
    code = f"{begin}\ntry\n{start}\ncatch\npyport_fail();\nend"
    with (home / "printed").open("wb") as printed:
        process = subprocess.Popen(
            [*command, *installation.OPTIONS, "--eval", code],
            stdout=printed,
            cwd=home,
            start_new_session=True,
        )
    worker.dependants.add(process.pid)
    recording = Recording()
    try:
        process.wait(seconds + _START_SECONDS)
    except subprocess.TimeoutExpired:
        recording.timed_out = True
        worker.kill(process.pid)
    status = process.wait()
    worker.dependants.clear()

    probe = next(_records(home / "probe"), None)
    if probe is None:
        raise OctaveError(f"Octave does not start: {command[0]} ended with status {status}")
    _read_ending(recording, home, status)
    text = (home / "printed").read_bytes().decode(errors="surrogateescape")
    # pyport_begin prints a line first, which shows whether line ends are turned into Windows's.
    _, ending, text = re.split(r"pyport begins(\r?\n)|\Z", text, maxsplit=1)
    recording.printed = [Piece(text.replace(ending or "\n", "\n"))]
    recording.offers = _offers(home / "offers")
    recording.rule, facts = rule_from(probe), probe.members()
    if releases.is_other(recording.rule):
        recording.rule = replace(
            recording.rule,
            rounding_otherwise=tuple(releases.failed(trials, facts["trials"])),
            draws_otherwise=bool(facts["randi"].entries[0]),
        )
    return recording


def _read_ending(recording: Recording, home: Path, status: int) -> None:
    for obstacle in _records(home / "obstacle"):
        recording.obstacle = obstacle.text()
    for failure in _records(home / "error"):
        message, line = failure.entries
        recording.error, recording.error_line = message.text().strip(), int(line.entries[0])
    if (variables := next(_records(home / "variables"), None)) is not None:
        recording.variables = variables.members()
    elif not recording.timed_out:
        recording.error = f"Octave crashed, with status {status}"


def _offers(journal: Path) -> Offers:
    offers: Offers = {}
    counts: Counter[str] = Counter()
    for record in _records(journal):
        name, outputs = record.entries[0].text(), record.entries[1:]
        offers[name, counts[name]] = [np.atleast_2d(to_python(each)) for each in outputs]
        counts[name] += 1
    return offers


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


def _records(file: Path) -> Iterator[Value]:
    """Those that were written to their end."""
    text = file.read_text(encoding="utf-8") if file.exists() else ""
    return map(decode, text.split("\n")[:-1])

"""``pyport conform --python``: a report on each PATH, and one table of them all."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import click

from pyport.conformance.exam import Exam
from pyport.conformance.functions.cases import NoCasesError
from pyport.conformance.octave.batches import Octave
from pyport.conformance.ports import survey
from pyport.conformance.ports.marking import AnyQuestion, Grade, Mark, marks
from pyport.conformance.ports.programs import PROGRAMS
from pyport.conformance.ports.submission import submission_at
from pyport.errors import ArgumentError
from pyport.textbook.formats import FORMATS
from pyport.textbook.grid import plain
from pyport.textbook.table import Cell, Table

_BRIEF = {Grade.IDENTICAL: "bit-identical", Grade.ROUNDING: "rounding", Grade.WRONG: "wrong"}
_OWN_COLUMNS = ("path", "verdict", "difference", "call")


def check(paths: Sequence[Path], exam: Exam, style: str) -> bool:
    """Print the report, and say whether no port is wrong."""
    submissions = [submission_at(path, exam.names) for path in paths]
    defined = [name for name in exam.names if any(name in each.files for each in submissions)]
    if not (defined or exam.required):
        raise ArgumentError(f"{paths[0]}: {_nothing(exam.names)}")
    aside = style != "text"  # then the table alone goes to a file
    rows = []
    with closing(Octave(exam.encoding)) as octave:
        questions, problems = _questions(octave, exam, defined)
        names = [name for name in exam.names if name not in problems]
        title = _title(exam, defined, octave.rule.version)
        click.echo(f"{title}." if octave.rule.exact else f"{title}.\n{octave.rule}", err=aside)
        for problem in problems.values():
            click.echo(plain(f"Not checked: {problem}."), err=aside)
        for submission in submissions:
            found = dict(marks(submission, questions, exam.seconds))
            for name in (each for each in exam.required if each not in found):
                found[name] = Mark(Grade.WRONG, differences=[f"{name} is not defined"])
            click.echo("\n".join(map(plain, _report(submission.path, found, names))), err=aside)
            rows.append(_row(submission.path, found, names))
    if aside or len(rows) > 1:
        keys = ["path", *map(_column, names), "verdict"]
        keys += ["difference", "call"] if style in ("csv", "json") else []
        table = Table("ports", title if aside else "", {key: key for key in keys}, rows)
        click.echo(FORMATS[style]([table]))
    return all(row["verdict"] != _BRIEF[Grade.WRONG] for row in rows)


def _questions(
    octave: Octave, exam: Exam, names: Sequence[str]
) -> tuple[dict[str, Sequence[AnyQuestion]], dict[str, str]]:
    """For each function its questions, or else why it has none."""
    questions: dict[str, Sequence[AnyQuestion]] = {}
    problems: dict[str, str] = {}
    for name in names:
        if sys.stderr.isatty():
            click.echo(f"running {name}.m in Octave", err=True)
        try:
            questions[name] = exam.questions(octave, name)
        except NoCasesError as problem:
            if name in exam.required or len(problems) == len(names) - 1:
                raise
            problems[name] = str(problem)
    return questions, problems


def _title(exam: Exam, defined: Sequence[str], version: str) -> str:
    folder = exam.folder
    if not all(map(exam.is_port, defined or exam.names)):
        calls = f"up to {exam.count} calls of each function"
        return f"Against {folder} in Octave {version}: {calls}, seed {exam.seed}"
    own = survey.programs_in(folder) if folder and survey.has_any_program(folder) else []
    sources = [f"{each.name}.m in {folder}" for each in own]
    sources += ["matlab_ref"] if len(own) < len(PROGRAMS) else []
    return (
        f"Against {', '.join(sources)} in Octave {version}: "
        f"the printed examples, exact ties and {exam.count} random problems, seed {exam.seed}"
    )


def _nothing(names: Sequence[str]) -> str:
    return f"it defines none of {', '.join(names)} (capitals count)"


def _column(name: str) -> str:
    return f"{name}.m" if name in _OWN_COLUMNS else name


def _report(path: Path, found: dict[str, Mark], names: Sequence[str]) -> Iterator[str]:
    yield from ("", f"{path}: {_grade(found)!s}")
    if not found:
        yield f"  {_nothing(names)}"
    for name, mark in found.items():
        cases = f" in {mark.counts[mark.grade]} of {mark.counts.total()} cases"
        yield f"  {name}: {mark.grade!s}{cases if mark.counts else ''}"
        if mark.differences:
            yield f"    {_first(mark)}"
        if mark.grade == Grade.WRONG:
            yield from (f"    also: {other}" for other in mark.differences[1:])
        if mark.case:
            yield f"    Python: {mark.call}"
            yield f"    Octave: {mark.case.in_octave()}"
        yield from (f"    {note}" for note in mark.notes)


def _row(path: Path, found: dict[str, Mark], names: Sequence[str]) -> dict[str, Cell]:
    row: dict[str, Cell] = {"path": str(path), "verdict": _BRIEF[_grade(found)]}
    row |= {_column(x): _BRIEF[found[x].grade] if x in found else "absent" for x in names}
    if not found:
        return row | {"difference": _nothing(names)}
    name, worst = max(found.items(), key=lambda pair: pair[1].grade)
    if worst.differences:
        row["difference"] = "; ".join([f"{name}, {_first(worst)}", *worst.differences[1:]])
        row["call"] = worst.call
    return row


def _grade(found: dict[str, Mark]) -> Grade:
    return max((mark.grade for mark in found.values()), default=Grade.WRONG)


def _first(mark: Mark) -> str:
    return f"{mark.case.label}: {mark.differences[0]}" if mark.case else mark.differences[0]

"""``pyport conform --python``: a report on each PATH, and one table of them all."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import click

from pyport.conformance.octave.batches import Octave
from pyport.conformance.ports import survey
from pyport.conformance.ports.marking import Grade, Mark, Question, marks
from pyport.conformance.ports.programs import PROGRAMS, Program
from pyport.conformance.ports.rounding import Leeway
from pyport.conformance.ports.submission import submission_at
from pyport.errors import ArgumentError, OctaveError
from pyport.textbook.formats import FORMATS
from pyport.textbook.grid import plain
from pyport.textbook.table import Cell, Table

_NAMES = [program.name for program in PROGRAMS]
_NOTHING = f"it defines none of {', '.join(_NAMES)} (capitals count)"
_BRIEF = {Grade.IDENTICAL: "bit-identical", Grade.ROUNDING: "rounding", Grade.WRONG: "wrong"}


def check(
    paths: Sequence[Path],
    folder: Path | None,
    count: int,
    seed: int,
    seconds: int,
    encoding: str | None,
    style: str,
) -> bool:
    """Print the report, and say whether no port is wrong."""
    submissions = list(map(submission_at, paths))
    programs = [p for p in PROGRAMS if any(p.name in each.files for each in submissions)]
    if not programs:
        raise ArgumentError(f"{paths[0]}: {_NOTHING}")
    own = survey.programs_in(folder) if folder else []
    with closing(Octave(encoding)) as octave:
        rule = octave.rule
        questions = {p.name: _questions(octave, p, folder, count, seed, seconds) for p in programs}
    sources = [f"{p.name}.m in {folder}" for p in own] + ["matlab_ref"] * (len(own) < len(PROGRAMS))
    title = (
        f"Against {', '.join(sources)} in Octave {rule.version}: "
        f"the printed examples, exact ties and {count} random problems, seed {seed}"
    )
    aside = style != "text"  # then the table alone goes to a file
    click.echo(f"{title}." + f"\n{rule}" * (not rule.exact), err=aside)
    rows = []
    for submission in submissions:
        found = dict(marks(submission, questions, seconds))
        click.echo("\n".join(map(plain, _report(submission.path, found))), err=aside)
        rows.append(_row(submission.path, found))
    if aside or len(rows) > 1:
        keys = ["path", *_NAMES, "verdict"] + ["difference", "call"] * (style in ("csv", "json"))
        table = Table("ports", title if aside else "", {key: key for key in keys}, rows)
        click.echo(FORMATS[style]([table]))
    return all(row["verdict"] != _BRIEF[Grade.WRONG] for row in rows)


def _questions(
    octave: Octave, program: Program, folder: Path | None, count: int, seed: int, seconds: int
) -> list[Question]:
    if sys.stderr.isatty():
        click.echo(f"running {program.name}.m in Octave", err=True)
    cases, questions = program.cases(count, seed), []
    # The timeout is meant for the ports: a short one must not fail the originals.
    answers = survey.answers(octave, cases, [folder] if folder else [], seconds + 30)
    for case, answer in zip(cases, answers, strict=True):
        if answer.lost:
            raise OctaveError(f"{program.name}.m gives no answer to {case.label}: {answer.error}")
        questions.append(Question(case, answer, Leeway(case)))
    return questions


def _report(path: Path, found: dict[str, Mark]) -> Iterator[str]:
    yield from ("", f"{path}: {_grade(found)!s}")
    if not found:
        yield f"  {_NOTHING}"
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


def _row(path: Path, found: dict[str, Mark]) -> dict[str, Cell]:
    row: dict[str, Cell] = {"path": str(path), "verdict": _BRIEF[_grade(found)]}
    row |= {name: _BRIEF[found[name].grade] if name in found else "absent" for name in _NAMES}
    if not found:
        return row | {"difference": _NOTHING}
    name, worst = max(found.items(), key=lambda pair: pair[1].grade)
    if worst.differences:
        row["difference"] = "; ".join([f"{name}, {_first(worst)}", *worst.differences[1:]])
        row["call"] = worst.call
    return row


def _grade(found: dict[str, Mark]) -> Grade:
    return max((mark.grade for mark in found.values()), default=Grade.WRONG)


def _first(mark: Mark) -> str:
    return f"{mark.case.label}: {mark.differences[0]}" if mark.case else mark.differences[0]

"""``pyport verify``: one program run here and in Octave, and what the two runs have in common."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pyport.conformance.comparison import Comparison
from pyport.conformance.octave.installation import FROM_A_PLOT, octave_command
from pyport.conformance.programs import in_octave, in_pyport, transcripts
from pyport.conformance.programs.outcome import Outcome
from pyport.conformance.rules import Rule
from pyport.conformance.values import Value
from pyport.errors import ArgumentError, PyportError
from pyport.matlab.mirror import Mirror, existing_folder
from pyport.matlab.reference import reference_folder
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.worker import Worker


@dataclass(frozen=True)
class Verdict:
    ours: Outcome
    theirs: Outcome
    rule: Rule
    printed: str | None  # the first difference in the printed text
    variables: dict[str, Comparison]  # empty unless both sides ran to the end
    skipped: dict[str, str]  # what each variable is that cannot be compared

    @property
    def differences(self) -> dict[str, str]:
        """The first difference in each variable that has one."""
        return {name: c.difference for name, c in self.variables.items() if c.difference}

    @property
    def finished(self) -> bool:
        return self.ours.error is None and self.theirs.error is None

    @property
    def agrees(self) -> bool:
        return self.finished and self.printed is None and not self.differences


def verify(main: Path, search: Sequence[Path], encoding: str | None, seconds: float) -> Verdict:
    """Each side has ``seconds``. pyport goes first, so Octave never runs what pyport refuses."""
    parse(read_source(main, encoding), str(main))
    if main.suffix != ".m":
        raise ArgumentError(f"{main} is not a .m file")
    folders = [existing_folder(folder) for folder in (main.parent, *search)]
    command = octave_command()
    with Worker() as worker:
        root = worker.folder / "copies"
        unmasked = Mirror(root).unmasked

        def run(side: str, function: Callable[..., Any], *args: Any) -> Any:
            shutil.rmtree(root, ignore_errors=True)  # with whatever the other side wrote
            home, *others = map(Mirror(root, encoding).add, folders)
            reference = Mirror(root).add(reference_folder())
            worker.submit(function, *args, home / main.name, [*others, reference])
            try:
                return worker.reply(seconds)
            except TimeoutError:
                problem = f"{main} was still running in {side} after {seconds:g} s; see --timeout"
            except PyportError as error:
                problem = unmasked(str(error))
            raise PyportError(problem)

        ours = run("pyport", in_pyport.run, root)
        theirs, rule = run("Octave", in_octave.run, command, worker.folder)
    ours, theirs = (replace(o, error=o.error and unmasked(o.error)) for o in (ours, theirs))
    return judge(ours, theirs, rule)


def judge(ours: Outcome, theirs: Outcome, rule: Rule) -> Verdict:
    if rule.exact and ours.inexact:
        excuse = f"pyport's last bits may differ in {', '.join(ours.inexact)}"
        rule = replace(rule, excuse=excuse)
    printed = transcripts.first_difference(ours.printed, theirs.printed, rule.exact)
    verdict = Verdict(ours, theirs, rule, printed, {}, {})
    # pyport's order is that of first assignment, so the first difference is near its cause.
    for name in ours.variables | theirs.variables if verdict.finished else ():
        mine, other = ours.variables.get(name), theirs.variables.get(name)
        comparison = Comparison(rule.exact, "pyport", classes=True)
        if mine is None or other is None:
            comparison.difference = f"{name} exists only in {'pyport' if mine else 'Octave'}"
        elif reason := _why_not_comparable(mine, other):
            verdict.skipped[name] = reason
            continue
        else:
            comparison.add(name, mine, other)
        verdict.variables[name] = comparison
    return verdict


def _why_not_comparable(ours: Value, theirs: Value) -> str | None:
    # Octave 7 catches an error as a struct, with a stack that pyport does not keep.
    if ours.kind == "MException" and (theirs.kind == ours.kind or "stack" in theirs.fields):
        return "a caught error"
    return "from a plot" if FROM_A_PLOT in _numbers(theirs) else None


def _numbers(value: Value) -> Iterator[float]:
    if value.kind in ("cell", "struct"):
        for entry in value.entries:
            yield from _numbers(entry)
    else:
        yield from value.entries

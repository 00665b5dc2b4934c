"""One program run here and in Octave, and the cause of each difference between the two runs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pyport.conformance.comparison import Comparison
from pyport.conformance.octave.installation import FROM_A_PLOT, octave_command
from pyport.conformance.programs import leeway, releases, transcripts
from pyport.conformance.programs.copies import Subject
from pyport.conformance.programs.influence import Influence, influence_of
from pyport.conformance.programs.outcome import Doubt, Extent, Mark, Outcome, Reason, Standing
from pyport.conformance.rules import Rule
from pyport.conformance.values import Value
from pyport.runtime.registry import builtins

_SEEDING = {"rng", "seed", "state", "twister"}  # without these, no numbers were promised
_UNDEFINED = re.compile(r"'(\w+)' undefined|function '(\w+)' not found")
_LACKING = re.compile(
    r"^((parse|syntax) error|Invalid call to |invalid call to script )"
    r"|not (yet )?implemented|not supported"
)
# What a built-in says of its data, where pyport should have stopped too.
_OF_THE_DATA = re.compile(
    r"nonconformant|out of bound|singular|definite|square|mismatch|can't reshape|same (size|length)"
)


@dataclass
class Verdict:
    ours: Outcome
    theirs: Outcome
    rule: Rule
    printed: str | None = None  # the first difference in the text that has no excuse
    excused_text: str | None = None  # the first of any kind, if all have one
    variables: dict[str, Comparison] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)  # what each is that cannot be compared
    excused: dict[str, Doubt] = field(default_factory=dict)  # by variable
    excuses: set[Doubt] = field(default_factory=set)  # all that were needed
    has_unexplained_stop: bool = False
    has_answers: bool = False  # whether anything that came from a solver could be compared

    @property
    def differences(self) -> dict[str, str]:
        """The first difference in each variable that has one, and no excuse."""
        found = {name: c.difference for name, c in self.variables.items() if c.difference}
        return {name: text for name, text in found.items() if name not in self.excused}

    @property
    def standing(self) -> Standing | Reason:
        if self.ours.error is not None and self.theirs.error is not None:
            return Standing.NOT_VERIFIED
        if self.printed or self.differences or self.has_unexplained_stop:
            return Standing.MISMATCH
        reason = max((doubt.reason for doubt in self.excuses), default=None)
        if reason is Reason.SOLVER and not self.has_answers:
            return Standing.NOT_VERIFIED
        return reason or Standing.AGREES


def verify(subject: Subject) -> Verdict:
    ours, theirs, rule = subject.on_both_sides(octave_command())
    if rule.exact and ours.inexact:
        rule = replace(rule, excuse=f"pyport's last bits may differ in {', '.join(ours.inexact)}")
    release = None
    if rule.exact and rule.rounding_otherwise:
        release = releases.doubt(f"it rounds otherwise in {', '.join(rule.rounding_otherwise)}")
        rule = replace(rule, excuse=release.cause)
    marks = {mark: at for mark, at in ours.marks.items() if mark.reason is not Reason.CLOCK}
    ours = replace(ours, marks=marks)

    verdict = _judged(subject, Verdict(ours, theirs, rule), [])
    is_close_call = verdict.standing is Standing.MISMATCH and not verdict.has_unexplained_stop
    if is_close_call and not rule.exact:
        others = list(subject.rounded_otherwise(ours))
        verdict = _judged(subject, Verdict(ours, theirs, rule), others)
    is_moved = any(each.worst_ulps for each in verdict.variables.values())
    if release and (is_moved or ours.printed != theirs.printed):
        verdict.excuses.add(release)
    if rule.draws_otherwise and "randi" in subject.named and subject.named & _SEEDING:
        verdict.excuses.add(releases.DRAWING)
    return verdict


def _judged(subject: Subject, verdict: Verdict, others: list[tuple[Outcome, bool]]) -> Verdict:
    ours, theirs = verdict.ours, verdict.theirs
    influence = influence_of(ours.marks, subject.tree, subject.scripts)
    doubts = [*influence.variables.values(), *influence.lines.values()]
    verdict.has_answers = any(doubt and doubt.extent < Extent.ALL for doubt in doubts)
    stop = _why_one_stopped(ours, theirs, influence)
    verdict.has_unexplained_stop = stop is None and (ours.error is None) != (theirs.error is None)
    verdict.excuses |= {stop} if stop else set()

    if first := transcripts.first_difference(ours.printed, theirs.printed, verdict.rule.exact):
        verdict.printed, excuses = transcripts.explained(
            ours, theirs, verdict.rule, influence, others, stop
        )
        if not (verdict.printed or excuses or stop):  # only spaces differ
            verdict.printed = first
        verdict.excused_text = first if excuses and not verdict.printed else None
        verdict.excuses |= excuses

    verdict.skipped |= _options(subject.tree.source.text, ours, theirs)
    if ours.error is None and theirs.error is None:
        _compare_variables(verdict, influence, others)
    elif ours.error is None and stop and theirs.error_line and subject.tree.statements:
        marks = [*ours.marks, Mark(Reason.STOP, stop.cause, theirs.error_line)]
        _compare_variables(verdict, influence_of(marks, subject.tree, subject.scripts), others)
    return verdict


def _options(source: str, ours: Outcome, theirs: Outcome) -> dict[str, str]:
    """Variables that hold no result, and that MATLAB and Octave each make in their own way."""
    named = re.findall(r"[(,]\s*(\w+) *=(?!=)", source)  # Octave assigns in plot(x, LineWidth=2)
    found = {name: "the name of an option" for name in named if name not in ours.variables}
    for name in re.findall(r"(\w+) *= *(?:optimset|odeset)\b", source):
        if ours.variables.get(name) != theirs.variables.get(name):
            found[name] = "a solver's options"
    return {name: what for name, what in found.items() if name in theirs.variables}


def _why_one_stopped(ours: Outcome, theirs: Outcome, influence: Influence) -> Doubt | None:
    if (ours.error is None) == (theirs.error is None):
        return None
    line = ours.error_line or theirs.error_line
    doubt = influence.on_line(line)
    if theirs.error is None:
        return doubt if doubt and doubt.extent is Extent.ALL else None
    message = re.split(r"\.? +Correct usage|\n", theirs.error)[0]
    undefined = _UNDEFINED.search(message)
    if undefined and (name := undefined[1] or undefined[2]) in builtins():
        return Doubt(Extent.ALL, Reason.STOP, f"it has no {name}")
    is_refusal = message.partition(":")[0] in builtins() and not _OF_THE_DATA.search(message)
    if doubt and doubt.reason is Reason.DIALECT:
        return doubt._replace(reason=Reason.STOP, cause=f"it differs from MATLAB in {doubt.cause}")
    is_lacking = _LACKING.search(message) or message.startswith("Octave crashed")
    return Doubt(Extent.ALL, Reason.STOP, message) if doubt or is_refusal or is_lacking else None


def _compare_variables(
    verdict: Verdict, influence: Influence, others: list[tuple[Outcome, bool]]
) -> None:
    ours, theirs = verdict.ours.variables, verdict.theirs.variables
    has_stopped = verdict.theirs.error is not None
    # pyport's order is that of first assignment, so the first difference is near its cause.
    for name in ours | theirs:
        mine, other, doubt = ours.get(name), theirs.get(name), influence.on_variable(name)
        if name in verdict.skipped:
            continue
        if has_stopped and (not mine or (doubt and doubt.extent is Extent.ALL)):
            continue
        comparison = Comparison(verdict.rule.exact, "pyport", classes=True)
        if mine is None or other is None:
            comparison.difference = f"{name} exists only in {'pyport' if mine else 'Octave'}"
        elif reason := _why_not_comparable(mine, other):
            verdict.skipped[name] = reason
            continue
        else:
            mine, other = (releases.alike_in(verdict.rule, each) for each in (mine, other))
            comparison.add(name, mine, other)
        verdict.variables[name] = comparison
        if comparison.difference is None:
            continue
        samples = [(run.variables.get(name), is_precise) for run, is_precise in others]
        if excuse := _excuse(doubt, mine, other, samples):
            verdict.excused[name] = excuse
            verdict.excuses.add(excuse)


def _excuse(
    doubt: Doubt | None,
    ours: Value | None,
    theirs: Value | None,
    others: list[tuple[Value | None, bool]],
) -> Doubt | None:
    if doubt and (doubt.extent is Extent.ALL or not (ours and theirs)):
        return doubt._replace(extent=Extent.ALL)
    if doubt and ours and theirs and leeway.solver_explains(doubt, ours, theirs):
        return doubt
    return leeway.ROUNDING if others and leeway.rounding_explains(ours, theirs, others) else None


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

"""One program run here and in Octave, and the cause of each difference between the two runs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from pyport.checking.answers.solvers import INTEGRALS
from pyport.checking.causes import ROUNDING, VERDICTS, Doubt, Extent, Mark, Reason
from pyport.checking.engine.subject import Reruns, Subject
from pyport.checking.octave import leeway, releases, text
from pyport.checking.octave.comparison import Comparison
from pyport.checking.octave.rules import Rule
from pyport.checking.octave.values import FROM_A_PLOT, Value
from pyport.checking.printed.influence import Influence, influence_of
from pyport.checking.recording import Recording
from pyport.checking.verdicts import Verdict
from pyport.runtime.registry import builtins
from pyport.runtime.solvers.names import ODE_METHODS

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
class OctaveFinding:
    ours: Recording
    theirs: Recording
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
    def verdict(self) -> Verdict:
        if self.ours.error is not None and self.theirs.error is not None:
            return Verdict.UNCHECKED
        if self.printed or self.differences or self.has_unexplained_stop:
            return Verdict.DIFFERENT
        verdicts = [VERDICTS[doubt.reason] for doubt in self.excuses]
        worst = max([Verdict.SAME, *verdicts, *(each.verdict for each in self.ours.reviews)])
        if worst is Verdict.SOLVER_TOLERANCE and not self.has_answers:
            return Verdict.UNCHECKED
        return worst


def verify(subject: Subject, in_octave: Callable[..., Recording]) -> OctaveFinding:
    """pyport goes first, so Octave never runs what pyport refuses.

    ``in_octave`` is for `Subject.run`. It also takes the words in the program's files, and the
    functions whose answers it is to keep as offers.
    """
    ours = subject.in_pyport()
    theirs = subject.run("Octave", in_octave, subject.named, set())
    rule: Rule = theirs.rule
    if rule.exact and ours.inexact:
        rule = replace(rule, excuse=f"pyport's last bits may differ in {', '.join(ours.inexact)}")
    release = None
    if rule.exact and rule.rounding_otherwise:
        release = releases.doubt(f"it rounds otherwise in {', '.join(rule.rounding_otherwise)}")
        rule = replace(rule, excuse=release.cause)

    finding, reruns = _with_counts_excused(subject, ours, theirs, rule)
    watched = ours.watched - {*INTEGRALS, *ODE_METHODS}
    if finding.verdict is Verdict.DIFFERENT and watched:
        watching = subject.run("Octave", in_octave, subject.named, watched)
        if watching.error != theirs.error:
            return finding  # without its answers, rounding could not be told from a new basis
        offered = subject.offered(watching.offers)
        # Even equal answers are kept, or a rerun that rounds otherwise could choose a new basis.
        if other := offered.again():
            subject, ours = offered, other
            finding, reruns = _with_counts_excused(subject, ours, theirs, rule)
    is_close_call = finding.verdict is Verdict.DIFFERENT and not finding.has_unexplained_stop
    if is_close_call and not rule.exact:
        reruns = reruns._replace(rounded=subject.rounded_otherwise(ours))
        finding = _judged(subject, ours, theirs, rule, reruns)
    is_moved = any(each.worst_ulps for each in finding.variables.values())
    if release and (is_moved or finding.ours.text != finding.theirs.text):
        finding.excuses.add(release)
    if rule.draws_otherwise and "randi" in subject.named and subject.named & _SEEDING:
        finding.excuses.add(releases.DRAWING)
    return finding


def _with_counts_excused(
    subject: Subject, ours: Recording, theirs: Recording, rule: Rule
) -> tuple[OctaveFinding, Reruns]:
    finding = _judged(subject, ours, theirs, rule, Reruns())
    if finding.verdict is not Verdict.DIFFERENT or not ours.has_solved:
        return finding, Reruns()
    reruns = Reruns(altered=subject.with_solvers_altered(ours))
    return _judged(subject, ours, theirs, rule, reruns), reruns


def _judged(
    subject: Subject, ours: Recording, theirs: Recording, rule: Rule, reruns: Reruns
) -> OctaveFinding:
    marks = {mark: at for mark, at in ours.marks.items() if mark.reason is not Reason.CLOCK}
    ours, theirs = text.as_far_as_both_got(replace(ours, marks=marks), theirs)
    finding = OctaveFinding(ours, theirs, rule)
    influence = influence_of(marks, subject.tree, subject.scripts)
    doubts = [*influence.variables.values(), *influence.lines.values()]
    finding.has_answers = any(doubt and doubt.extent < Extent.ALL for doubt in doubts)
    if ours.timed_out or theirs.timed_out:
        sides = [side for side, run in (("pyport", ours), ("Octave", theirs)) if run.timed_out]
        stop: Doubt | None = Doubt(
            Extent.ALL, Reason.TIME, subject.out_of_time(" and ".join(sides))
        )
    else:
        stop = _why_one_stopped(ours, theirs, influence)
    finding.has_unexplained_stop = stop is None and ours.is_cut != theirs.is_cut
    if stop:
        finding.excuses.add(stop)

    if first := text.first_difference(ours.text, theirs.text, rule.exact):
        finding.printed, excuses = text.explained(ours, theirs, rule, influence, reruns, stop)
        if not (finding.printed or excuses or stop):  # only spaces differ
            finding.printed = first
        finding.excused_text = first if excuses and not finding.printed else None
        finding.excuses |= excuses

    finding.skipped |= _options(subject.tree.source.text, ours, theirs)
    if not (ours.is_cut or theirs.is_cut):
        _compare_variables(finding, influence, reruns)
    elif not ours.is_cut and stop and theirs.error_line and subject.tree.statements:
        to_the_stop = [*marks, Mark(Reason.STOP, stop.cause, theirs.error_line)]
        _compare_variables(
            finding, influence_of(to_the_stop, subject.tree, subject.scripts), reruns
        )
    return finding


def _options(source: str, ours: Recording, theirs: Recording) -> dict[str, str]:
    """Variables that hold no result, and that MATLAB and Octave each make in their own way."""
    named = re.findall(r"[(,]\s*(\w+) *=(?!=)", source)  # Octave assigns in plot(x, LineWidth=2)
    found = {name: "the name of an option" for name in named if name not in ours.variables}
    for name in re.findall(r"(\w+) *= *(?:optimset|odeset)\b", source):
        if ours.variables.get(name) != theirs.variables.get(name):
            found[name] = "a solver's options"
    return {name: what for name, what in found.items() if name in theirs.variables}


def _why_one_stopped(ours: Recording, theirs: Recording, influence: Influence) -> Doubt | None:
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


def _compare_variables(finding: OctaveFinding, influence: Influence, reruns: Reruns) -> None:
    ours, theirs = finding.ours.variables, finding.theirs.variables
    has_stopped = finding.theirs.error is not None
    # pyport's order is that of first assignment, so the first difference is near its cause.
    for name in ours | theirs:
        mine, other, doubt = ours.get(name), theirs.get(name), influence.on_variable(name)
        if name in finding.skipped:
            continue
        if has_stopped and (not mine or (doubt and doubt.extent is Extent.ALL)):
            continue
        comparison = Comparison(finding.rule.exact, "pyport", classes=True)
        if mine is None or other is None:
            comparison.difference = f"{name} exists only in {'pyport' if mine else 'Octave'}"
        elif reason := _why_not_comparable(mine, other):
            finding.skipped[name] = reason
            continue
        else:
            mine, other = (releases.alike_in(finding.rule, each) for each in (mine, other))
            comparison.add(name, mine, other)
        finding.variables[name] = comparison
        if comparison.difference is None:
            continue
        rounded = [(run.variables.get(name), is_precise) for run, is_precise in reruns.rounded]
        altered = [run.variables.get(name) for run in reruns.altered]
        if excuse := _excuse(doubt, mine, other, rounded, altered):
            finding.excused[name] = excuse
            finding.excuses.add(excuse)


def _excuse(
    doubt: Doubt | None,
    ours: Value | None,
    theirs: Value | None,
    rounded: list[tuple[Value | None, bool]],
    altered: list[Value | None],
) -> Doubt | None:
    if doubt and (doubt.extent is Extent.ALL or not (ours and theirs)):
        return doubt._replace(extent=Extent.ALL)
    if doubt and ours and theirs and leeway.solver_explains(doubt, ours, theirs, altered):
        return doubt
    return ROUNDING if rounded and leeway.rounding_explains(ours, theirs, rounded) else None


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

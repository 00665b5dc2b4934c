"""Finding every type, by writing the program over and over until none changes.

A line whose types are not known yet is passed over, and tried again in the next pass. Only when
nothing more follows from the runs is anything assumed: first what a marked line assigns, and then
the arguments of functions that nothing calls.
"""

from collections.abc import Iterator
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.emit.context import Findings
from pyport.migration.emit.definitions import Writer
from pyport.migration.emit.names import Names
from pyport.migration.infer.counting import choose_counting
from pyport.migration.infer.evidence import assumed_type
from pyport.migration.infer.inputs import mark_counts
from pyport.migration.infer.program import Callee, Program, Routine
from pyport.migration.infer.types import UNKNOWN

_MOST_PASSES = 40


def outermost(program: Program) -> Iterator[Routine]:
    """A nested function is written with its parent."""
    return (each for each in program.routines() if each.parent is None)


def draft(program: Program, routine: Routine, found: Findings) -> list[str]:
    return Writer(program, routine, Names(), found, []).lines


class Solver:
    def __init__(self, program: Program, found: Findings) -> None:
        self._program = program
        self._found = found
        self._tried: dict[Routine, list[Any]] = {}  # the states that each was written in

    def solve(self) -> None:
        for _ in range(2):
            self._settle()
            self._choose()
            self._forget()
        self._settle()
        while self._lifted():
            self._forget()
            self._settle()
        self._found.assumes = 1
        self._settle()
        while self._assume_arguments():
            self._settle()
            self._choose()
            self._settle()
        self._found.assumes = 2
        self._settle()

    def _choose(self) -> None:
        for each in self._program.routines():
            choose_counting(each)
            mark_counts(each)

    def _settle(self) -> None:
        """A function is not written twice in the same state, which also ends any see-saw."""
        program = self._program
        for _ in range(_MOST_PASSES):
            named, is_done = len(program.named_functions), True
            for routine in outermost(program):
                state, tried = self._state(routine), self._tried.setdefault(routine, [])
                if routine.is_called and state not in tried:
                    tried.append(state)
                    draft(program, routine, self._found)
                    is_done = False
            if len(program.named_functions) != named:
                self._forget()
            elif is_done:
                return

    def _state(self, routine: Routine) -> list[Any]:
        """All that its Python depends on."""
        found, family = self._found, [routine, *routine.nested.values()]
        others = [
            x for each in family for x in (*found.calls.get(each, ()), *found.handles.get(each, ()))
        ]
        variables = [
            (
                x.type,
                x.listed,
                x.is_borrowed,
                x.needs_floats,
                x.from_zero,
                x.is_size,
                x.is_count,
                x.is_2d,
                x.may_be_none,
                len(x.given),
            )
            for each in family
            for x in each.flow.variables
        ]
        return [found.assumes, variables, {each: _told(each) for each in (*family, *others)}]

    def _forget(self) -> None:
        """Early passes leave types that later ones would not give, and loops keep those alive."""
        self._tried.clear()
        for each in self._program.variables():
            each.given.clear()
            each.is_borrowed = False
            each.type = UNKNOWN
        for callee in (*self._program.routines(), *self._program.handles.values()):
            callee.arguments.clear()
            callee.results = []

    def _lifted(self) -> bool:
        def count() -> int:
            return sum(each.is_2d for each in self._program.variables())

        before, self._found.lifts = count(), True
        for routine in outermost(self._program):
            if routine.is_called:
                draft(self._program, routine, self._found)
        self._found.lifts = False
        return count() > before

    def _assume_arguments(self) -> bool:
        """For what nothing calls, and callers first, so that they can tell the rest."""
        program = self._program
        if waiting := [each for each in program.routines() if not each.is_called]:
            named = set().union(*(_names(each) - {each.name} for each in waiting))
            for routine in [each for each in waiting if each.name not in named] or waiting:
                routine.assumed = [
                    UNKNOWN
                    if each.name in routine.optionals.defaults
                    else assumed_type(each, routine.body, is_asserted=True)
                    for each in routine.parameters
                ]
            return True
        if handles := [x for x in program.handles.values() if not (x.is_called or x.target)]:
            for handle in handles:
                handle.assumed = [assumed_type(each, handle.node) for each in handle.parameters]
            return True
        never_given = [
            (routine, each)
            for routine in program.routines()
            for each in routine.parameters
            if not each.type and each.uses and "assumed" not in each.given
        ]
        for routine, each in never_given:
            each.given["assumed"] = assumed_type(each, routine.body)
        return bool(never_given)


def _told(callee: Callee) -> tuple[Any, ...]:
    """What its callers and its own body have to agree on."""
    arguments = [callee.argument(i) for i in range(len(callee.parameters))]
    outputs = callee.flow.outputs if isinstance(callee, Routine) else []
    borrows = [each and each.is_borrowed for each in outputs] or getattr(callee, "borrows", None)
    return arguments, list(callee.results), set(callee.asked.values()), borrows


def _names(routine: Routine) -> set[str]:
    """Of the functions that it may call, by name or in quotes."""
    return {
        node.value if isinstance(node, nodes.String) else node.name
        for node in nodes.walk(routine.body)
        if isinstance(node, nodes.Name | nodes.HandleTo | nodes.String)
    }

"""The four programs: how each is called on either side, and what it is tried on."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

import pyport
from pyport.conformance.octave.batches import Call
from pyport.conformance.octave.literals import literal
from pyport.conformance.ports import printed, problems, ties
from pyport.conformance.ports.problems import Arguments, Formula


@dataclass(frozen=True)
class Program:
    name: str
    outputs: tuple[str, ...]
    answer: str  # the output that two precisions should agree on
    random_problem: Callable[[Random], Arguments]
    on_path: tuple[str, ...] = ()  # the port's last arguments, which the .m file finds by name

    def port(self, *args: Any, digits: int | None) -> dict[str, Any]:
        result = getattr(pyport, self.name)(*args, digits=digits)
        return dict(
            zip(self.outputs, result if isinstance(result, tuple) else [result], strict=True)
        )

    def cases(self, count: int, seed: int) -> list["Case"]:
        """The printed examples, the ties, and then ``count`` random problems."""
        random = Random(f"{self.name} {seed}")
        examples = enumerate(printed.EXAMPLES[self.name], 1)
        return [
            *(Case(self, f"printed example {i}", arguments) for i, arguments in examples),
            *(Case(self, f"tie in {test}", args) for test, args in ties.TIES[self.name].items()),
            *(
                Case(self, f"random case {i + 1}", self.random_problem(random))
                for i in range(count)
            ),
        ]


@dataclass(frozen=True)
class Case:
    """One problem for one of the programs, with its arguments in the port's order."""

    program: Program
    label: str
    arguments: Arguments

    def __repr__(self) -> str:
        return f"{self.program.name} {self.label}"

    __name__ = property(__repr__)  # pytest's name for a parameter

    @property
    def name(self) -> str:
        return self.program.name

    @property
    def passed(self) -> Arguments:
        """The arguments that the .m file takes too."""
        return self.arguments[: len(self.arguments) - len(self.program.on_path)]

    @property
    def on_path(self) -> dict[str, Formula]:
        return dict(zip(self.program.on_path, self.arguments[len(self.passed) :], strict=True))

    @property
    def call(self) -> Call:
        texts = (
            item.matlab if isinstance(item, Formula) else literal(item) for item in self.passed
        )
        setup = "".join(
            f"global pyport_{name}; pyport_{name} = {formula.matlab}; "
            for name, formula in self.on_path.items()
        )
        return Call(f"{self.program.name}({', '.join(texts)})", len(self.program.outputs), setup)

    def in_python(self, digits: int | None) -> str:
        """One line that repeats the port's run."""
        texts = (
            item.python if isinstance(item, Formula) else repr(item) for item in self.arguments
        )
        call = f"pyport.{self.program.name}({', '.join(texts)}, digits={digits})"
        return f"import pyport; from {'mpmath' if digits else 'math'} import *; print({call})"

    def in_octave(self) -> str:
        """One line that repeats the .m file's run. Typed functions outrank files."""
        definitions = "".join(
            f"function y = {name}(x), y = {formula.matlab_body}; end; "
            for name, formula in self.on_path.items()
        )
        return f"{definitions}[{', '.join(self.program.outputs)}] = {self.call.expression}"


PROGRAMS = (
    Program("golds", ("s", "phis", "k", "G", "E"), "s", problems.golds_problem),
    Program("qmin", ("s", "phis", "k", "ds", "dphi", "S"), "s", problems.qmin_problem),
    Program("armijo", ("mk",), "mk", problems.armijo_problem, ("fun", "gfun")),
    Program(
        "backSearch",
        ("xProcess", "xSolved", "count"),
        "xSolved",
        problems.back_search_problem,
        ("f", "gf"),
    ),
)

"""Whole modules: types found by writing everything until none changes, then names and imports."""

import ast
import builtins
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from pyport.matlab.migration.emit import helpers
from pyport.matlab.migration.emit.assignments import empty_for
from pyport.matlab.migration.emit.code import listed
from pyport.matlab.migration.emit.comments import docstring
from pyport.matlab.migration.emit.context import Findings
from pyport.matlab.migration.emit.definitions import Writer
from pyport.matlab.migration.emit.names import HELPERS, Names, field_name, module_for
from pyport.matlab.migration.infer.counting import choose_counting
from pyport.matlab.migration.infer.evidence import assumed_type
from pyport.matlab.migration.infer.extra_nodes import mentions
from pyport.matlab.migration.infer.program import Callee, File, Program, Routine
from pyport.matlab.migration.infer.types import UNKNOWN
from pyport.matlab.syntax import nodes

_MOST_PASSES = 40
_IMPORTS = {
    **{
        name: f"import {name}"
        for name in (
            "copy",
            "itertools",
            "math",
            "os",
            "re",
            "sys",
            "time",
            "warnings",
            "ast",
            "operator",
        )
    },
    "np": "import numpy as np",
    "plt": "import matplotlib.pyplot as plt",
    "SimpleNamespace": "from types import SimpleNamespace",
    "Path": "from pathlib import Path",
}
_PACKAGES = {"np": "numpy", "plt": "matplotlib", "scipy": "scipy"}
_SCIPY = re.compile(r"\bscipy(?:\.sparse\.linalg|\.\w+)")


@dataclass
class Modules:
    names: dict[File, str] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)  # by module
    packages: set[str] = field(default_factory=set)
    found: Findings = field(default_factory=Findings)
    spellings: dict[Routine, Names] = field(default_factory=dict)


def emit(program: Program, *, plain_answers: bool = True) -> Modules:
    found = Findings(plain_answers=plain_answers)
    _infer(program, found)
    found.is_final = True
    drafts = _pass(program, found)
    found.has_marks = bool(found.marked)
    drafts = _pass(program, found)
    return _assembled(program, found, {each: _names_in(lines) for each, lines in drafts.items()})


def _tops(program: Program) -> Iterable[Routine]:
    return (each for each in program.routines() if each.parent is None)


def _pass(program: Program, found: Findings) -> dict[Routine, list[str]]:
    found.marked.clear()
    found.left_out.clear()
    return {
        each: Writer(program, each, Names(), found, []).lines
        for each in _tops(program)
        if each.is_called or found.is_final
    }


def _state(program: Program) -> list[object]:
    callees: list[Callee] = [*program.routines(), *program.handles.values()]
    variables = [
        (each.type, each.listed, each.is_borrowed, each.needs_floats)
        for each in program.variables()
    ]
    calls = [(list(each.results), dict(each.arguments), dict(each.asked)) for each in callees]
    return [variables, calls, len(program.named_functions)]


def _settle(program: Program, found: Findings) -> None:
    for _ in range(_MOST_PASSES):
        before, named = _state(program), len(program.named_functions)
        _pass(program, found)
        if len(program.named_functions) != named:
            _forget(program)
        elif _state(program) == before:
            return


def _forget(program: Program) -> None:
    """Early passes leave types that later ones would not give, and loops keep those alive."""
    for each in program.variables():
        each.given.clear()
        each.is_borrowed = False
        each.type = UNKNOWN
    for callee in (*program.routines(), *program.handles.values()):
        callee.arguments.clear()
        callee.results = []


def _infer(program: Program, found: Findings) -> None:
    for _ in range(2):
        _settle(program, found)
        for each in program.routines():
            choose_counting(each)
        _forget(program)
    _settle(program, found)
    while _lifted(program, found):
        _forget(program)
        _settle(program, found)
    for found.assumes in (1, 2):
        _settle(program, found)
        while found.assumes == 1 and _assume_arguments(program):
            _settle(program, found)
            for each in program.routines():
                choose_counting(each)
            _settle(program, found)


def _lifted(program: Program, found: Findings) -> bool:
    def lifted() -> int:
        return sum(each.is_2d for each in program.variables())

    before, found.lifts = lifted(), True
    _pass(program, found)
    found.lifts = False
    return lifted() > before


def _assume_arguments(program: Program) -> bool:
    """For what nothing calls, and callers first, so that they can tell the rest."""
    waiting = [each for each in program.routines() if not each.is_called]
    first = [
        each
        for each in waiting
        if not any(other is not each and _names(other, each.name) for other in waiting)
    ]
    for routine in first or waiting:
        defaults = routine.optionals.defaults
        routine.assumed = [
            UNKNOWN if x.name in defaults else assumed_type(x, routine.body)
            for x in routine.parameters
        ]
    if waiting:
        return True
    handles = [each for each in program.handles.values() if not each.is_called and not each.target]
    for handle in handles:
        handle.assumed = [assumed_type(each, handle.node) for each in handle.parameters]
    left_out = [
        (r, x)
        for r in program.routines()
        for x in r.parameters
        if not x.type and x.uses and "assumed" not in x.given
    ]
    for routine, each in left_out * (not handles):
        each.given["assumed"] = assumed_type(each, routine.body)
    return bool(handles or left_out)


def _names(routine: Routine, name: str) -> bool:
    named = (
        getattr(each, "name", getattr(each, "value", None)) for each in nodes.walk(routine.body)
    )
    return mentions(routine.body, name) or any(
        isinstance(each, str) and each == name for each in named
    )


def _names_in(lines: list[str]) -> set[str]:
    """Those that are not the user's."""
    known = {*vars(builtins), *_IMPORTS, *helpers.NAMES, "scipy"}
    return {
        node.id for node in ast.walk(ast.parse("\n".join(lines))) if isinstance(node, ast.Name)
    } & known


def _module_names(files: Iterable[File]) -> dict[File, str]:
    """``a b.m`` and ``a_b.m`` must not share a module, and nor must ``A.m`` and ``a.m``."""
    names: dict[File, str] = {}
    for file in sorted(files, key=lambda each: not each.path.stem.isidentifier()):
        name = module_for(file.path.stem)
        while name.lower() in map(str.lower, names.values()):
            name += "_copy"
        names[file] = name
    return names


def _assembled(program: Program, found: Findings, needs: dict[Routine, set[str]]) -> Modules:
    modules = Modules(_module_names(program.files.values()), found=found)
    everywhere = Names(set().union(*needs.values()))
    found.marked.clear()
    for file, name in modules.names.items():
        modules.texts[name] = _module(program, file, modules, everywhere, needs)
    used = set().union(*needs.values()) & helpers.NAMES
    if used:
        starts = {field_name(name): empty_for(each.type) for name, each in program.globals.items()}
        body = helpers.source_of(used, listed(f"{name}={start}" for name, start in starts.items()))
        outside = _names_in([body]) - helpers.NAMES
        modules.texts[HELPERS] = "\n".join(
            [helpers.DOCSTRING, "", *_imports(outside, body), "", body, ""]
        )
        modules.packages |= {_PACKAGES[name] for name in outside & _PACKAGES.keys()}
    modules.packages |= {_PACKAGES[x] for each in needs.values() for x in each & _PACKAGES.keys()}
    return modules


def _imports(names: set[str], source: str) -> list[str]:
    lines = [_IMPORTS[name] for name in sorted(names & _IMPORTS.keys())]
    return lines + [
        f"import {each}" for each in sorted(set(_SCIPY.findall(source))) if "scipy" in names
    ]


def _module(
    program: Program,
    file: File,
    modules: Modules,
    everywhere: Names,
    needs: dict[Routine, set[str]],
) -> str:
    found = modules.found

    def called(routine: Routine) -> set[Routine]:
        return set().union(
            *(found.named.get(each, set()) for each in (routine, *routine.nested.values()))
        )

    def import_of(routine: Routine) -> str:
        return f"from {modules.names[routine.file]} import {everywhere.function(routine)}"

    outside = set().union(*(needs[each] for each in file.routines))
    own: set[str] = set()
    parts: list[str] = []
    heading: list[str] = []
    for routine in sorted(file.routines, key=lambda each: each.is_script):
        users = file.routines if routine.is_script else [routine]
        functions = set().union(*map(called, users)) | ({*users} - {routine})
        in_use = {everywhere.function(each) for each in functions} | (
            outside if routine.is_script else needs[routine]
        )
        modules.spellings[routine] = names = everywhere.beside(in_use)
        others = [each for each in called(routine) if each.file is not file]
        late = [
            each for each in others if not routine.is_script and _leads_back(found, each.file, file)
        ]
        own |= {import_of(each) for each in others if each not in late}
        writer = Writer(program, routine, names, found, sorted(map(import_of, late)))
        parts.append("\n".join(writer.lines))
        heading = writer.heading if routine.is_script else heading
    main = file.routines[0]
    if not main.is_script and not main.parameters and not main.arguments and file.problem is None:
        start = f"{everywhere.function(main)}()"
        if main.node.outputs and main.flow.outputs[0] is not None:
            start = f'print("ans =", {start}{"[0]" * (len(main.node.outputs) > 1)})'
        parts.append(
            f'if __name__ == "__main__":\n    {start}' + "\n    plt.show()" * found.draws(main)
        )
        outside |= {"plt"} if found.draws(main) else set()
    if main.is_script and found.prints_long_arrays:
        parts.insert(0, "np.set_printoptions(threshold=sys.maxsize)")
        outside |= {"np", "sys"}
    body = "\n\n\n".join(parts)
    own |= (
        {f"from {HELPERS} import {listed(sorted(outside & helpers.NAMES))}"}
        if outside & helpers.NAMES
        else set()
    )
    libraries = _imports(outside, body)
    # A linter cannot tell these from libraries unless it starts in their folder.
    split = ["", "# isort: split"] * bool(libraries and own)
    top = [docstring(heading), ""] * bool(heading)
    return "\n".join([*top, *libraries, *split, *sorted(own), "", body, ""])


def _leads_back(found: Findings, start: File, goal: File) -> bool:
    """Whether importing one would import the other."""
    seen, pending = {start}, [start]
    while pending:
        file = pending.pop()
        callers = [each for each in found.named if each.file is file]
        new = {each.file for caller in callers for each in found.named[caller]} - seen
        seen |= new
        pending += new
    return goal in seen

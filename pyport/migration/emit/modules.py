"""Whole modules: their names, their imports, and the helpers that they use."""

import ast
import builtins
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from pyport.migration.emit import helpers
from pyport.migration.emit.assignments import empty_for
from pyport.migration.emit.code import listed
from pyport.migration.emit.comments import docstring
from pyport.migration.emit.context import Findings
from pyport.migration.emit.definitions import Writer
from pyport.migration.emit.names import HELPERS, Names, field_name, module_for
from pyport.migration.emit.solving import Solver, draft, outermost
from pyport.migration.infer.program import File, Program, Routine, python_name
from pyport.migration.uses import uses_in

_STANDARD = (
    "copy itertools math os re sys time warnings ast operator tempfile glob csv io ntpath uuid"
    " timeit"
)
_FROM_SCIPY = {
    "optimize": "Bounds LinearConstraint NonlinearConstraint OptimizeResult brentq least_squares "
    "linprog milp minimize minimize_scalar nnls root_scalar",
    "integrate": "dblquad quad quad_vec solve_ivp tplquad",
    "interpolate": "Akima1DInterpolator CubicHermiteSpline CubicSpline PchipInterpolator PPoly "
    "RegularGridInterpolator griddata interp1d",
    "spatial": "ConvexHull Delaunay",
}
_IMPORTS = {
    **{
        name: f"from scipy.{module} import {name}"
        for module, names in _FROM_SCIPY.items()
        for name in names.split()
    },
    **{name: f"import {name}" for name in _STANDARD.split()},
    "np": "import numpy as np",
    "plt": "import matplotlib.pyplot as plt",
    "sp": "import sympy as sp",
    "pd": "import pandas as pd",
    "SimpleNamespace": "from types import SimpleNamespace",
    "spsolve": "from scipy.sparse.linalg import spsolve",
    "Path": "from pathlib import Path",
}
_PACKAGES = {"np": "numpy", "plt": "matplotlib", "scipy": "scipy", "sp": "sympy", "pd": "pandas"}
_PACKAGES |= {name: "scipy" for name, line in _IMPORTS.items() if line.startswith("from scipy")}
_GO_HOME = """if "__file__" in globals():  # its data files lie beside this script
    os.chdir(Path(__file__).parent)"""
_SUPPLIED = """try:
    from NAME import NAME
except ModuleNotFoundError:
    NAME = not_supplied("NAME")"""
_SCIPY = re.compile(r"\bscipy(?:\.sparse\.linalg|\.\w+)")


@dataclass
class Modules:
    names: dict[File, str] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)  # by module
    packages: set[str] = field(default_factory=set)
    found: Findings = field(default_factory=Findings)
    spellings: dict[Routine, Names] = field(default_factory=dict)


def emit(program: Program, *, plain_answers: bool, hidden: Collection[Path]) -> Modules:
    """The ``hidden`` scripts only tell what their functions are called with, and get no module."""
    found = Findings(plain_answers=plain_answers)
    Solver(program, found).solve()
    found.is_final = True
    for path in hidden:
        del program.files[path]
    for _ in range(2):  # the first finds out about marks, and which handles are printed
        found.marked.clear()
        drafts = {each: draft(program, each, found) for each in outermost(program)}
        found.has_marks = bool(found.marked)
    found.left_out.clear()
    needs = {each: _names_in(lines) for each, lines in drafts.items()}
    for file in found.supplied.keys() & program.files.values():
        needs[file.routines[0]].add("not_supplied")
    return _assembled(program, found, needs)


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
        name = module_for(python_name(file.path))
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
    reached = [main, *found.reached_from(main)]
    if main.is_script and any(use.copies for use in uses_in([each.body for each in reached])):
        parts.insert(0, _GO_HOME)
        outside |= {"os", "Path"}
    parts[:0] = [_SUPPLIED.replace("NAME", name) for name in sorted(found.supplied.get(file, ()))]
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

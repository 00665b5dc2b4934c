"""One run of migrated Python. It belongs in a worker, on a copy of its folder."""

import ast
import builtins
import io
import operator
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from traceback import walk_stack, walk_tb
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from pyport.migration.check import exact_numpy, solvers
from pyport.migration.check.chance import chance_and_clock
from pyport.migration.check.frames import noting_tables
from pyport.migration.check.pictures import noting_plots
from pyport.migration.comparable import converter
from pyport.migration.recording import (
    MOST_ASSIGNED,
    MOST_TRACED_ENTRIES,
    Event,
    Place,
    Recording,
)
from pyport.migration.stand_ins import StandIns, limited, noting_files
from pyport.runtime import session

_WATCHED = ("numpy", "scipy", "time", "timeit")
_OPERATORS = {ast.MatMult: "__matmul", ast.Pow: "__power"}
_OF_COMPLEX = {ast.Mult: "__times", ast.Div: "__divide"}  # NumPy rounds these otherwise too
_COMPLEX = re.compile(rb"\dj\b|complex|conj|emath|fft")
_DEEPEST = 12
MISSING_PACKAGE = "needs the package"


def run_python(main: Path, answers: Sequence[str], seconds: float, is_exact: bool) -> Recording:
    """``is_exact`` gives it the engine's rounding. Chance and the clock are the original's."""
    os.chdir(main.parent)
    recording = Recording()
    with ExitStack() as stack:
        stack.enter_context(noting_files(recording, main.parent))
        stack.enter_context(session.running(session.Session(output=io.StringIO())))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.printoptions())
        stack.enter_context(limited(recording, seconds))
        run = _Run(main.parent, recording, StandIns(recording, answers), stack, is_exact)
        module = ModuleType("__main__")
        try:
            with suppress(SystemExit):
                run.execute(main, module)
            shared = getattr(run.modules.get("matlab_helpers"), "shared", SimpleNamespace())
            names = vars(module) | {f"shared.{name}": value for name, value in vars(shared).items()}
            recording.variables = {
                name: plain(value) for name, value in names.items() if name[:2] != "__"
            }
        except Exception as error:
            message = f"{type(error).__name__}: {error}"
            if isinstance(error, ModuleNotFoundError):
                message = f"{MISSING_PACKAGE} {str(error.name).partition('.')[0]}"
            place = run.place(reversed(list(walk_tb(error.__traceback__))))
            if isinstance(error, SyntaxError):
                place = Place(Path(error.filename or main).name, error.lineno or 0)
            recording.error = Event(message, place)
    return recording


def plain(value: Any, depth: int = _DEEPEST) -> Any:
    """As a `Recording` holds it."""
    if isinstance(value, str):
        return getattr(value, "table", value)
    if type(value).__name__ == "OptimizeResult":
        return None  # it stands for a solver's output, whose fields are others
    if (convert := converter(type(value).__module__.partition(".")[0], "python")) is not None:
        return convert(value)
    if isinstance(value, SimpleNamespace | dict) and depth:
        fields = value if isinstance(value, dict) else vars(value)
        return {str(name): plain(item, depth - 1) for name, item in fields.items()}
    if isinstance(value, list | tuple | range) and depth:
        return [plain(item, depth - 1) for item in value]
    if value is None:
        return np.empty((0, 0))
    if isinstance(value, int) and abs(value) > 2**62:
        return np.array(float(value) if abs(value) < 2**1024 else np.inf)
    if hasattr(value, "toarray"):
        return value
    is_numeric = isinstance(value, int | float | complex | np.generic | np.ndarray)
    return np.array(value) if is_numeric and np.asarray(value).dtype.kind in "biufc" else None


class _Stand(ModuleType):
    """A module, some of whose functions are replaced."""

    def __init__(self, real: ModuleType, replace: Callable[[str, Any], Any]) -> None:
        super().__init__(real.__name__)
        self.__real, self.__replace = real, replace

    def __getattr__(self, name: str) -> Any:
        found = getattr(self.__real, name)
        if isinstance(found, ModuleType):
            found = _Stand(found, self.__replace)
        setattr(self, name, found := self.__replace(f"{self.__name__}.{name}", found))
        return found


class _Run:
    def __init__(
        self,
        folder: Path,
        recording: Recording,
        stand_ins: StandIns,
        stack: ExitStack,
        is_exact: bool,
    ) -> None:
        self._folder = folder
        self._recording = recording
        self._stand_ins = stand_ins
        self._stack = stack
        self._is_exact = is_exact
        self._order = count(1)
        self._is_drawing = self._is_symbolic = False
        self.modules: dict[str, ModuleType] = {}
        self._files: set[str] = set()
        self._replaced = chance_and_clock(stand_ins) | (
            exact_numpy.replacements() if is_exact else {}
        )
        self._builtins = vars(builtins) | {
            "__import__": self._import,
            "print": self._print,
            "input": self._input,
            "open": self._open,
            "__matmul": exact_numpy.matmul,
            "__power": exact_numpy.power,
            "__times": exact_numpy.where_complex(operator.mul, "times"),
            "__divide": exact_numpy.where_complex(operator.truediv, "rdivide"),
            "__trace": self._trace,
        }

    def execute(self, path: Path, module: ModuleType) -> None:
        tree = ast.parse(path.read_bytes(), str(path))
        if self._is_exact:
            tree = ast.fix_missing_locations(_Exact(path).visit(tree))
        self._files.add(str(path))
        vars(module).update(__builtins__=self._builtins, __file__=str(path))
        exec(compile(tree, str(path), "exec"), vars(module))

    def _import(self, name: str, *args: Any) -> Any:
        top = name.partition(".")[0]
        if (self._folder / f"{name}.py").is_file():
            if name not in self.modules:
                self.modules[name] = ModuleType(name)
                self.execute(self._folder / f"{name}.py", self.modules[name])
                if name == "matlab_helpers" and self._is_exact:
                    names = vars(self.modules[name])
                    names |= exact_numpy.helper_replacements(names) | solvers.replacements(names)
            return self.modules[name]
        if top == "matplotlib" and not self._is_drawing:
            self._is_drawing = True
            self._stack.enter_context(
                noting_plots(self._recording, self.place, renders=not self._is_exact)
            )
        if top == "sympy" and not self._is_symbolic:
            from pyport.migration.check import exact_sympy  # SymPy is slow to import

            self._is_symbolic = True
            self._stack.enter_context(exact_sympy.as_the_engine(self._is_exact))
        if top == "pandas":
            self._stack.enter_context(noting_tables())
        real = builtins.__import__(name, *args)
        return _Stand(real, self._replace) if top in _WATCHED else real

    def _replace(self, name: str, real: Any) -> Any:
        if name.startswith("scipy.") and self._is_exact:
            return exact_numpy.scipy_replacement(name, real)
        return self._replaced.get(name, real)

    def place(self, frames: Any = None) -> Place:
        """The innermost line that is the user's own."""
        for frame, line in frames or walk_stack(sys._getframe()):
            name = frame.f_code.co_filename
            if name in self._files and not name.endswith("matlab_helpers.py"):
                return Place(Path(name).name, line)
        return Place("", 0)

    def _print(
        self, *values: Any, sep: str = " ", end: str = "\n", file: Any = None, flush: bool = False
    ) -> None:
        if file is None or file is sys.stdout:
            place = self.place()
            for i, value in enumerate(values):
                shown = str(value) if isinstance(value, BaseException) else plain(value)
                self._recording.printed += [Event(sep, place)] * bool(i) + [Event(shown, place)]
            self._recording.printed.append(Event(end, place))
        elif file is not sys.stderr:
            print(*values, sep=sep, end=end, file=file)

    def _input(self, prompt: str = "") -> str:
        self._print(prompt, end="")
        return self._stand_ins.readline().removesuffix("\n")

    def _open(self, *args: Any, **keywords: Any) -> Any:
        return self._stack.enter_context(open(*args, **keywords))

    def _trace(self, stem: str, name: str, value: Any, line: int) -> None:
        events = self._recording.assigned.setdefault((stem, name), [])
        if len(events) < MOST_ASSIGNED:
            is_small = (
                isinstance(value, float | int | np.generic | np.ndarray)
                and np.size(value) <= MOST_TRACED_ENTRIES
            )
            events.append(
                Event(
                    plain(value) if is_small else None, Place(f"{stem}.py", line), next(self._order)
                )
            )


class _Exact(ast.NodeTransformer):
    """``a @ b`` and ``a ** b`` become calls, and each assignment reports its value."""

    def __init__(self, path: Path) -> None:
        self._stem = path.stem
        self._calls = _OPERATORS | (_OF_COMPLEX if _COMPLEX.search(path.read_bytes()) else {})

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if type(node.op) not in self._calls:
            return node
        function = ast.Name(self._calls[type(node.op)], ast.Load())
        return ast.copy_location(ast.Call(function, [node.left, node.right], []), node)

    def visit_Assign(self, node: ast.Assign) -> Any:
        source = ast.unparse(node.value)
        self.generic_visit(node)
        names = [each.id for each in node.targets if isinstance(each, ast.Name)]
        # These are assignments to a part in MATLAB, or no assignment at all.
        respellings = (
            "np.append({},",
            "put({},",
            "np.delete({},",
            "{}.copy()",
            "np.array({})",
            "{}[",
        )
        return self._reporting(
            node,
            [
                x
                for x in names
                if not source.startswith(tuple(each.format(x) for each in respellings))
            ],
        )

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        self.generic_visit(node)
        return self._reporting(node, [node.target.id] if isinstance(node.target, ast.Name) else [])

    def _reporting(self, node: ast.stmt, names: list[str]) -> list[ast.stmt]:
        reports = [
            ast.parse(f"__trace({self._stem!r}, {name!r}, {name}, {node.lineno})").body[0]
            for name in names
        ]
        for each in (part for report in reports for part in ast.walk(report)):
            ast.copy_location(each, node)
        return [node, *reports]

"""What the emitter can tell about the names in one function or script.

Only `Flow.certain` and `is_scalar` bear on results. The rest chooses between spellings, such as
``x[i]`` and ``x(i)``, that mean the same.
"""

from collections import defaultdict
from collections.abc import Iterable

from pyport.matlab.syntax import nodes

_HANDLE_MAKERS = {"inline", "str2func", "matlabFunction"}
_USUAL_COUNTERS = {"i", "j", "k", "m", "n", "end", "iter", "idx", "index"}
_ALWAYS_SCALAR = {"norm", "numel", "length", "isempty", "det", "nargin", "nargout"}
_SHAPE_KEEPING = {"abs", "sqrt", "exp", "log", "sin", "cos", "mod", "floor", "round", "isnan"}
_OPENERS = {"eval", "load", "run", "syms"}


def called_name(node: nodes.Node) -> str | None:
    match node:
        case nodes.Index(nodes.Name(name), _, False) | nodes.Name(name):
            return name
    return None


def is_script(file: nodes.File, stem: str) -> bool:
    if not file.functions or not file.statements:
        return not file.functions
    first = file.functions[0]
    return file.statements[0].line <= first.line or first.name != stem


def clears(code: object) -> bool:
    return any(called_name(node) in ("clear", "clearvars") for node in nodes.walk(code))


class Flow:
    """
    Attributes
    ----------
    variables
        Every name that is assigned somewhere.
    certain
        Those that are surely assigned at the statement being emitted, so cannot mean a function.
    touched
        Those that may be assigned by then.
    """

    def __init__(self, body: list[nodes.Statement], parameters: Iterable[str]) -> None:
        self.parameters = set(parameters)
        self.certain = set(self.parameters)
        self.touched = set(self.parameters)
        self.global_names: list[str] = []
        self._values: dict[str, list[nodes.Expression | None]] = defaultdict(list)
        self._arrays: set[str] = set()
        self._counters = set(_USUAL_COUNTERS)
        self._fed_to_feval: set[str] = set()
        self.is_open = False  # whether other code may set its variables
        for node in nodes.walk(body):
            self._note(node)
        self.variables = self.parameters | self._values.keys()
        self._scalars: set[str] = set()

    def _note(self, node: nodes.Node) -> None:
        match node:
            case nodes.Assign(_, [nodes.Name(name)], value):
                self._values[name].append(value)
            case nodes.Assign(_, targets):
                for target in targets:
                    if root := nodes.root_name(target):
                        self._values[root].append(None)
                        self._arrays |= {root} if isinstance(target, nodes.Index) else set()
            case nodes.For(_, name, clause):
                is_range = isinstance(clause.test, nodes.Range)
                self._values[name].append(nodes.Number("1") if is_range else None)
                self._counters.add(name)
            case nodes.Try(variable=str(name)):
                self._values[name].append(None)
            case nodes.Declare(_, keyword, names):
                for name in names:
                    self._values[name].append(None)
                    if keyword == "global" and name not in self.global_names:
                        self.global_names.append(name)
            case nodes.Index(nodes.Name("feval"), [nodes.Name(name), *_]):
                self._fed_to_feval.add(name)
            case nodes.Name(name) if name in _OPENERS:
                self.is_open = True

    def include(self, names: set[str]) -> None:
        """Variables that other code assigns."""
        self.variables |= names
        self.touched |= names

    def assign(self, name: str) -> None:
        self.certain.add(name)
        self.touched.add(name)

    def reads_as_subscript(self, owner: nodes.Expression, args: list[nodes.Expression]) -> bool:
        if isinstance(owner, nodes.Name):
            values = self._values.get(owner.name, [])
            if owner.name in self._fed_to_feval or any(map(_makes_handle, values)):
                return False
            if owner.name in self._arrays or any(map(_makes_array, values)):
                return True
        return all(map(self._counts, args))

    def _counts(self, node: nodes.Expression) -> bool:
        match nodes.ungrouped(node):
            case nodes.Number(text):
                return text.isdigit() and text != "0"
            case nodes.Name(name):
                return name in self._counters
            case nodes.Binary("+" | "-" | "*", left, right):
                return self._counts(left) and self._counts(right)
            case (
                nodes.Range() | nodes.Colon() | nodes.Binary("<" | ">" | "==" | "~=" | "<=" | ">=")
            ):
                return True
        return False

    def infer_scalars(self, builtins: set[str]) -> None:
        """``builtins`` are the names that surely mean pyport's own functions here."""
        self._builtins = builtins - self.variables
        self._scalars = set() if self.is_open else self._values.keys() - self.parameters
        while doubtful := {
            name for name in self._scalars if not all(map(self.is_scalar, self._values[name]))
        }:
            self._scalars -= doubtful

    def is_scalar(self, node: nodes.Expression | None) -> bool:
        match node:
            case nodes.Number() | nodes.Binary("&&" | "||"):
                return True
            case nodes.Group(inner) | nodes.Unary(_, inner):
                return self.is_scalar(inner)
            case nodes.Binary(_, left, right):
                return self.is_scalar(left) and self.is_scalar(right)
            case nodes.Name(name):
                return name in self._scalars
            case nodes.Index(nodes.Name(name), args, False) if name in self._builtins:
                if name in _SHAPE_KEEPING:
                    return all(map(self.is_scalar, args))
                return name in _ALWAYS_SCALAR and len(args) == 1
        return False


KNOWN_SHAPES = _ALWAYS_SCALAR | _SHAPE_KEEPING


def _makes_handle(value: nodes.Expression | None) -> bool:
    if isinstance(value, nodes.Index):
        return called_name(value) in _HANDLE_MAKERS
    return isinstance(value, nodes.Anonymous | nodes.HandleTo)


def _makes_array(value: nodes.Expression | None) -> bool:
    return isinstance(
        value, nodes.Brackets | nodes.Range | nodes.Binary | nodes.Transpose | nodes.String
    )

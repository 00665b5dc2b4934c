"""Parsing a function's inputs"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import truth
from pyport.runtime.calls.functions import Handle
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Cell,
    Object,
    Struct,
    Value,
    as_text,
    described,
    is_text,
    text,
    unquoted,
)

_REQUIRED, _OPTIONAL, _NAMED = range(3)


class _Input(NamedTuple):
    kind: int
    default: Value
    validator: Handle | None


def _is_name(value: Value) -> bool:
    return is_text(name := unquoted(value)) and name.rows == 1


def _names(names: Sequence[str]) -> Cell:
    return Cell(list(map(text, names)), min(len(names), 1), len(names))


class InputParser(Object):
    """Unlike any other value it changes in place, as MATLAB's handle classes do."""

    class_name = "inputParser"

    def __init__(self) -> None:
        self._inputs: dict[str, _Input] = {}
        self._options: dict[str, Value] = {
            "FunctionName": text(""),
            "CaseSensitive": False,
            "KeepUnmatched": False,
            "PartialMatching": True,
            "StructExpand": True,
        }
        self._given: dict[str, Value] | None = None
        self._unmatched: dict[str, Value] = {}

    def get_field(self, name: str) -> Value:
        names = sorted(self._inputs, key=str.lower)
        if name in _METHODS:
            return Handle(lambda nargout, *args: _METHODS[name](self, *args), name)
        if name in self._options:
            return self._options[name]
        if name == "Parameters":
            return _names(names)
        if name not in ("Results", "UsingDefaults", "Unmatched"):
            raise MatlabError(f"an inputParser has no property or method {name}")
        if (given := self._given) is None:
            raise MatlabError(f"inputParser: call parse(p, ...) before reading {name}")
        if name == "Results":
            return Struct({each: given.get(each, self._inputs[each].default) for each in names})
        if name == "Unmatched":
            return Struct(dict(self._unmatched))
        return _names([each for each in names if each not in given])

    def with_field(self, name: str, value: Value) -> Value:
        if name not in self._options:
            raise MatlabError(f"cannot set {name} in an inputParser")
        self._options[name] = unquoted(value)
        return self

    def add(self, kind: int, name: Value, default: Value, validator: Value) -> None:
        key = as_text(name, "inputParser: the input's name")
        if key in self._inputs:
            raise MatlabError(f"inputParser: the input '{key}' has been added already")
        if validator is not None and not isinstance(validator, Handle):
            raise MatlabError(f"inputParser: the validator of '{key}' must be a function handle")
        self._inputs[key] = _Input(kind, default, validator)

    def _fail(self, message: str, identifier: str) -> MatlabError:
        caller = as_text(self._options["FunctionName"], "FunctionName")
        return MatlabError(
            f"{caller}: {message}" if caller else message, f"MATLAB:InputParser:{identifier}"
        )

    def _of_kind(self, kind: int) -> list[str]:
        return [name for name, each in self._inputs.items() if each.kind == kind]

    def _meant(self, word: str, *, in_part: bool = True) -> list[str]:
        """The inputs that this could name."""
        fold = str if truth(self._options["CaseSensitive"]) else str.lower
        names = self._of_kind(_NAMED) + self._of_kind(_OPTIONAL)
        exact = [name for name in names if fold(name) == fold(word)]
        if exact or not (in_part and truth(self._options["PartialMatching"])):
            return exact
        return [name for name in names if fold(name).startswith(fold(word))]

    def _complaint(self, name: str, value: Value) -> str | None:
        """A validator either gives false or raises an error."""
        if (validator := self._inputs[name].validator) is None:
            return None
        try:
            verdict = validator.call(0, value)
        except UnsupportedError:
            raise
        except MatlabError as error:
            return error.message
        if verdict is None or is_text(unquoted(verdict)) or truth(verdict):
            return None
        return f"It must satisfy the function: {(validator.text or 'its validator')}."

    def _checked(self, name: str, value: Value) -> Value:
        if (complaint := self._complaint(name, value)) is not None:
            message = f"The value of '{name}' is invalid. {complaint}"
            raise self._fail(message, "ArgumentFailedValidation")
        return value

    def _is_expanded(self, value: Value) -> bool:
        return type(value) is Struct and truth(self._options["StructExpand"])

    def _starts_pairs(self, name: str, args: Sequence[Value]) -> bool:
        """Whether the next argument is a name, and not the optional input ``name``."""
        is_validated = self._inputs[name].validator is not None
        if self._is_expanded(args[0]):
            return not is_validated or self._complaint(name, args[0]) is not None
        if not _is_name(args[0]):
            return False
        if not is_validated or (len(args) > 1 and self._meant(as_text(args[0], "a name"))):
            return True
        is_kept = truth(self._options["KeepUnmatched"]) and len(args) > 1
        return is_kept and self._complaint(name, args[0]) is not None

    def parse(self, *given: Value) -> None:
        args, found, unmatched = list(given), {}, {}
        for name in self._of_kind(_REQUIRED):
            if not args:
                raise MatlabError("Not enough input arguments.", "MATLAB:minrhs")
            found[name] = self._checked(name, args.pop(0))
        for name in self._of_kind(_OPTIONAL):
            if not args or self._starts_pairs(name, args):
                break
            found[name] = self._checked(name, args.pop(0))
        for word, value, in_part in self._pairs(args):
            names = self._meant(word, in_part=in_part)
            if len(names) > 1:
                message = f"'{word}' matches multiple parameter names: {', '.join(names)}."
                raise self._fail(message, "AmbiguousParameter")
            if names:
                found[names[0]] = self._checked(names[0], value)
            elif truth(self._options["KeepUnmatched"]):
                unmatched[word] = value
            else:
                raise self._fail(f"'{word}' is not a recognized parameter.", "UnmatchedParameter")
        self._given, self._unmatched = found, unmatched

    def _pairs(self, args: list[Value]) -> list[tuple[str, Value, bool]]:
        """Each name and value, and whether the name may be shortened."""
        pairs = []
        while args:
            first = args.pop(0)
            if self._is_expanded(first):
                pairs += [(name, value, False) for name, value in first.fields.items()]
            elif not _is_name(first):
                message = f"Expected a parameter's name, not {described(first)}."
                raise self._fail(message, "ParamMustBeChar")
            elif not args:
                message = f"No value was given for '{as_text(first, 'a name')}'."
                raise self._fail(message, "ParamMissingValue")
            else:
                pairs.append((as_text(first, "a name"), args.pop(0), True))
        return pairs


@builtin("inputParser")
def input_parser() -> Value:
    return InputParser()


_METHODS: dict[str, Callable[..., None]] = {}


def _method(*names: str) -> Callable[[Any], Any]:
    """It can be called as ``parse(p, x)`` or as ``p.parse(x)``."""

    def declare(method: Callable[..., None]) -> Any:
        _METHODS.update(dict.fromkeys(names, method))
        return builtin(*names, outputs=0, takes_strings=True)(method)

    return declare


def _parser(value: Value) -> InputParser:
    if type(value) is not InputParser:
        raise MatlabError(f"expected an inputParser, not {described(value)}")
    return value


@_method("addRequired")
def add_required(parser: Value, name: Value, validator: Value = None) -> None:
    _parser(parser).add(_REQUIRED, name, None, validator)


@_method("addOptional")
def add_optional(parser: Value, name: Value, default: Value, validator: Value = None) -> None:
    _parser(parser).add(_OPTIONAL, name, default, validator)


@_method("addParameter", "addParamValue")
def add_parameter(parser: Value, name: Value, default: Value, validator: Value = None) -> None:
    _parser(parser).add(_NAMED, name, default, validator)


@_method("parse")
def parse(parser: Value, *args: Value) -> None:
    _parser(parser).parse(*args)

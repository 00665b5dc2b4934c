"""MATLAB's names in Python. They stay as they are, or gain an underscore to avoid a clash."""

import keyword
import re
import sys

# What translated code writes for MATLAB's syntax, so users' names must keep clear of it.
SYNTAX = frozenset(
    "MatlabError by_name cells colon echo escaped handle horzcat ldivide matches matrix mldivide "  # noqa: SIM905
    "dot_transpose power rdivide run_as_main script times unsupported vertcat".split()
)
_RESERVED = SYNTAX | frozenset(keyword.kwlist)
_RESERVED_FIELDS = frozenset({"T", "contents", "field", *keyword.kwlist})
# A module with one of these names would hide the real one from the script beside it.
_RESERVED_MODULES = sys.stdlib_module_names | {
    *("pyport", "numpy", "mpmath", "gmpy2", "matplotlib", "PIL", "cycler", "dateutil"),
    *("kiwisolver", "packaging", "pyparsing", "six", "contourpy", "scipy", "sitecustomize"),
}
_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


def is_identifier(name: str) -> bool:
    return _IDENTIFIER.fullmatch(name) is not None


def _escaped(name: str, reserved: frozenset[str]) -> str:
    return f"{name}_" if name.rstrip("_") in reserved else name


def _unescaped(name: str, reserved: frozenset[str]) -> str:
    return name.removesuffix("_") if name.rstrip("_") in reserved else name


def is_function_name(name: str) -> bool:
    """A function in a package has dots in its name."""
    return all(map(is_identifier, name.split(".")))


def python_name(name: str) -> str:
    return _escaped(name.replace(".", "__"), _RESERVED)


def matlab_name(name: str) -> str:
    return _unescaped(name, _RESERVED)


def python_field(name: str) -> str:
    return _escaped(name, _RESERVED_FIELDS)


def matlab_field(name: str) -> str:
    return _unescaped(name, _RESERVED_FIELDS)


def module_name(stem: str) -> str:
    """The Python module for the file ``stem.m``."""
    name = re.sub(r"\W+", "_", stem).lstrip("_") or "script"
    return _escaped(name, _RESERVED_MODULES | frozenset(keyword.kwlist))

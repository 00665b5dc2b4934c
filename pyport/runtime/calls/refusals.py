"""What to say about a name that is neither a variable nor a function here."""

from functools import cache
from pathlib import Path

from pyport.errors import MatlabError, UnsupportedError

_OUT_OF_SCOPE = {
    "this solver is not supported; fmincon, quadprog and linprog are": (
        "ga particleswarm patternsearch simulannealbnd fgoalattain optimproblem sqp qp glpk"
    ),
    "the imaginary unit is i or j, as in MATLAB": "I J",
    "shell calls are not supported": "system unix dos popen popen2 exec fork perl python pkg",
    "network calls are not supported": "urlread urlwrite webread webwrite web ftp",
    "deleting or moving files is not supported": "delete rmdir unlink movefile rename copyfile",
}
_REASONS = {name: reason for reason, names in _OUT_OF_SCOPE.items() for name in names.split()}


@cache
def _known_functions() -> frozenset[str]:
    lines = Path(__file__).with_name("known_functions.txt").read_text("ascii").splitlines()
    return frozenset(name for line in lines if line[:1] != "#" for name in line.split())


def refusal(name: str) -> str | None:
    """Why pyport lacks a function that MATLAB or Octave has; None for any other name."""
    if name in _REASONS:
        return f"{name}: {_REASONS[name]}"
    return f"the function {name} is not supported" if name in _known_functions() else None


def undefined(name: str) -> MatlabError:
    return MatlabError(f"'{name}' undefined", "Octave:undefined-function")


def missing_function(name: str) -> MatlabError:
    reason = refusal(name)
    return UnsupportedError(reason) if reason else undefined(name)

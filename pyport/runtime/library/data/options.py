"""The name-value pairs that end a call."""

from collections.abc import Sequence

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.tables.cells import is_words, words_of
from pyport.runtime.values import (
    ESCAPED,
    Value,
    as_int,
    as_scalar,
    as_text,
    form_of,
    is_text,
    unquoted,
)


class Options(dict[str, Value]):
    """``known`` lists the names, which a call may write in any case, or shorten."""

    def __init__(self, caller: str, args: Sequence[Value], known: str) -> None:
        self.caller = caller
        if len(args) % 2:
            raise MatlabError(f"{caller}: options come in pairs of a name and a value")
        for name, value in zip(args[::2], args[1::2], strict=True):
            given = as_text(name, f"{caller}: an option's name")
            fitting = [each for each in known.split() if each.lower() == given.lower()] or [
                each for each in known.split() if each.lower().startswith(given.lower())
            ]
            if len(fitting) != 1:
                has = known.replace(" ", ", ")
                raise UnsupportedError(
                    f"{caller}'s option '{given}' is not supported; it has {has}"
                )
            self[fitting[0]] = value

    def text(self, name: str, default: str = "") -> str:
        return as_text(self[name], f"{self.caller}: {name}") if name in self else default

    def choice(self, name: str, allowed: str) -> str:
        """The first of those allowed is the default."""
        words = allowed.split()
        word = self.text(name, words[0]).lower()
        if word not in words:
            raise UnsupportedError(f"{self.caller}: {name} must be one of {', '.join(words)}")
        return word

    def words(self, name: str) -> list[str]:
        return words_of(self[name], f"{self.caller}: {name}") if name in self else []

    def flag(self, name: str, default: bool = False) -> bool:
        if name in self and is_words(self[name]):
            return self.choice(name, "on off true false") in ("on", "true")
        return bool(as_scalar(self[name], f"{self.caller}: {name}")) if name in self else default

    def count(self, name: str) -> int:
        count = as_int(self.get(name, 0.0), f"{self.caller}: {name}")
        if count < 0:
            raise MatlabError(f"{self.caller}: {name} cannot be negative")
        return count


def split_at_options(args: Sequence[Value], known: str) -> tuple[Sequence[Value], Sequence[Value]]:
    """The data, and the options after them."""
    for i, arg in enumerate(args[:-1]):
        if is_text(name := unquoted(arg)) and name.rows == 1:
            word = as_text(name, "").lower()
            may_be_short = len(word) > 2 and name is arg and form_of(arg) != ESCAPED
            names = known.lower().split()
            if word in names or (may_be_short and any(each.startswith(word) for each in names)):
                return args[:i], args[i:]
    return args, ()

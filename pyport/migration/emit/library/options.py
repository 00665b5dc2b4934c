"""Name-value pairs among the arguments of a reader, a writer or a table."""

from collections.abc import Sequence

from pyport.migration.emit.code import Code
from pyport.migration.emit.rules import Call


class Pairs(dict[str, Code]):
    """By their names in lower case. Any that ``known`` does not list has no idiom."""

    def __init__(self, c: Call, args: Sequence[Code], known: str) -> None:
        self._c = c
        if len(args) % 2 or any(each.is_spread for each in args):
            raise c.unclear()
        for name, value in zip(args[::2], args[1::2], strict=True):
            fitting = [each for each in known.split() if name.word and each.startswith(name.word)]
            if not fitting:
                raise c.unclear(f"with the option {name}")
            self[min(fitting, key=len)] = value

    def constant(self, name: str, default: object = None) -> object:
        """An option that decides which Python is written."""
        if name in self and self[name].literal is None:
            raise self._c.unclear(f"with a {name} that is worked out as it runs")
        return self[name].literal if name in self else default

"""``load`` and ``save`` name no variables, or name them in quotes. Here they are written out:

load data    ->    load('data'); A = <A in it>; b = <b in it>
save data    ->    save('data', A, b)
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.infer.extra_nodes import mentions
from pyport.migration.sightings import seen
from pyport.migration.uses import Stored, uses_of
from pyport.runtime.calls.names import is_identifier

_FEW = 8  # of a file with more variables, only those that the code names are taken


@dataclass
class Loaded(nodes.Index):
    """One variable of a file. Without arguments, of the one that was loaded last."""

    stored: Any = None


@dataclass
class Saved(nodes.Index):
    """Its last arguments are the variables."""

    count: int = 0
    is_named: bool = True  # or else it saves all that there are


def stored_at(node: nodes.Expression) -> list[Stored]:
    """The variables that every file had, with each type that they had."""
    files = [use.stored or () for use in uses_of(node)]
    return [x for file in files for x in file if all(x.name in (y.name for y in f) for f in files)]


def loads(
    call: nodes.Index, body: Any, parsed: Callable[[str], nodes.Expression]
) -> list[tuple[str, nodes.Expression]] | None:
    """Each name and its value. The file itself, where several need it, has no name."""
    if not any(use.stored is not None for use in uses_of(call)):
        file = PureWindowsPath(getattr(call.args[0], "value", ""))
        is_text = bool(uses_of(call)) or file.suffix.lower() not in ("", ".mat")
        return [(file.stem, call)] if is_text and is_identifier(file.stem) else None
    by_name: dict[str, list[Stored]] = {}
    for each in stored_at(call):
        by_name.setdefault(each.name, []).append(each)
    is_few = len(by_name) <= _FEW
    names = [
        name
        for name, (first, *_) in by_name.items()
        if mentions(body, name) or (is_few and first.type and not first.handle)
    ]
    texts = {name: {each.handle for each in by_name[name]} for name in names}
    handles = {name: min(each) for name, each in texts.items() if len(each) == 1 and all(each)}
    arrays = [name for name in names if name not in handles]
    found: list[tuple[str, nodes.Expression]] = [("", call)] * (len(arrays) > 1)
    for name in arrays:
        part = Loaded(call.owner, call.args * (len(arrays) == 1), stored=tuple(by_name[name]))
        vars(part)["seen"] = type(seen(call))(uses=seen(call).uses)
        found.append((name, part))
    return found + [(name, parsed(source)) for name, source in handles.items()]


def saving(call: nodes.Index) -> Saved | None:
    words = [arg.value for arg in call.args[1:] if isinstance(arg, nodes.String)]
    names = given = [word for word in words if not word.startswith("-")]
    is_plain = len(words) == len(call.args) - 1 and all(map(is_identifier, names))
    if "-struct" in words:
        return None
    if not (names and is_plain):
        if len({tuple(x.name for x in use.stored or ()) for use in uses_of(call)}) != 1:
            return None
        names = list(dict.fromkeys(each.name for each in stored_at(call) if each.name != "ans"))
    options = [nodes.String(word) for word in words if word.startswith("-")]
    args = [call.args[0], *options, *map(nodes.Name, names)]
    new = Saved(
        call.owner, args, count=len(names), is_named=len(words) < len(call.args) - 1 or bool(given)
    )
    vars(new)["seen"] = seen(call)
    return new

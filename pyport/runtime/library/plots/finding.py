"""Plots: finding parts, and films."""

from collections.abc import Iterator

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.graphics.arguments import leave_out, words
from pyport.runtime.graphics.defaults import DEFAULTS
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.properties import handles, nodes_of
from pyport.runtime.graphics.scene import scene
from pyport.runtime.registry import builtin
from pyport.runtime.values import Value, is_text

_WRITTEN = {"axes", "text", "legend", "colorbar"}


def _below(node: Node, with_labels: bool) -> Iterator[Node]:
    yield node
    parts = [part for part in node.parts.values() if with_labels or part.kind != "text"]
    for child in (*node.children[::-1], *parts):
        yield from _below(child, with_labels)


def _has(node: Node, name: str, word: str) -> bool:
    if name == "-property":
        return node.kind in _WRITTEN if word.startswith("font") else word in DEFAULTS[node.kind]
    return word == (node.kind if name == "type" else str(node[name]).lower())


def _declare_search(who: str) -> None:
    @builtin(who, module=__name__)
    def search(*args: Value) -> Value:
        tops = nodes_of(args[0], who) if args and not is_text(args[0]) else []
        given = words(who, args[bool(args and not is_text(args[0])) :])
        if len(given) % 2 or set(given[::2]) - {"type", "tag", "displayname", "-property"}:
            raise UnsupportedError(f"{who} is supported by Type, Tag, DisplayName or -property")
        tops = [scene().root] if len(given) == len(args) else tops
        session.current().unlike_octave.add(f"the parts that {who} finds")
        found = (node for top in tops for node in _below(top, who == "findall"))
        tests = list(zip(given[::2], given[1::2], strict=True))
        return handles(*(node for node in found if all(_has(node, *test) for test in tests)))


_declare_search("findobj")
_declare_search("findall")


@builtin("VideoWriter")
def video_writer(*args: Value) -> Value:
    leave_out("the film of", ["VideoWriter"])
    return handles(Node("ignored", None, {}))


@builtin("open", "writeVideo", outputs=0)
def use_film(film: Value, *frame: Value) -> None:
    if is_text(film) or [node.kind for node in nodes_of(film, "open")] != ["ignored"]:
        raise UnsupportedError("open and writeVideo are supported for a VideoWriter only")

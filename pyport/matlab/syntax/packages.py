"""Functions in ``+package`` folders, which parse as fields until the search path is known.

``search.golden(f)`` becomes a call of the one name "search.golden", and so does ``golden(f)``
after ``import search.*``.
"""

import re
from collections.abc import Callable, Collection
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.scopes import Flow

_DOTTED = re.compile(r"\b[A-Za-z]\w*+(?:\.[A-Za-z]\w*+){1,8}")


def resolve_packages(file: nodes.File, has_file: Callable[[str], bool]) -> None:
    """Changes the tree in place."""
    dotted = set(_DOTTED.findall(file.source.text))
    starts = {name.rsplit(".", k)[0] for name in dotted for k in range(name.count("."))}
    if "import" not in file.source.text and not any(map(has_file, starts)):
        return
    _Names(file.statements, (), has_file).rewrite(file.statements)
    for function in file.functions:
        family = [function, *function.nested]
        parameters = [name for each in family for name in each.parameters]
        bodies = [statement for each in family for statement in each.body]
        names = _Names(bodies, parameters, has_file)
        for each in family:
            names.rewrite(each.body)


def _imported(node: Any) -> list[str] | None:
    match node:
        case nodes.Evaluate(_, nodes.Index(nodes.Name("import"), [_, *_] as words)):
            return [word.value for word in words if isinstance(word, nodes.String)]
    return None


def _dotted(node: nodes.Expression) -> str:
    match node:
        case nodes.Name(name):
            return name
        case nodes.Field(owner, str(name)) if package := _dotted(owner):
            return f"{package}.{name}"
    return ""


class _Names:
    def __init__(
        self,
        body: list[nodes.Statement],
        parameters: Collection[str],
        has_file: Callable[[str], bool],
    ) -> None:
        self._variables = Flow(body, parameters).variables
        self._imports = [name for node in nodes.walk(body) for name in _imported(node) or ()]
        self._has_file = has_file

    def _meant(self, name: str) -> str | None:
        first = name.partition(".")[0]
        if not name or first in self._variables:
            return None
        candidates = [name] if "." in name else []
        for each in self._imports:
            package, _, last = each.rpartition(".")
            candidates += [f"{package}.{name}"] if last in ("*", first) else []
        return next(filter(self._has_file, candidates), None)

    def rewrite(self, node: Any) -> Any:
        if isinstance(node, list):
            node[:] = [self.rewrite(item) for item in node if _imported(item) is None]
        elif isinstance(node, nodes.HandleTo):
            node.name = self._meant(node.name) or node.name
        elif isinstance(node, nodes.Expression) and (name := self._meant(_dotted(node))):
            return nodes.Name(name)
        elif isinstance(node, nodes.Node):
            outer = self._variables
            if isinstance(node, nodes.Anonymous):
                self._variables = {*outer, *node.parameters}
            vars(node).update({key: self.rewrite(part) for key, part in vars(node).items()})
            self._variables = outer
        return node

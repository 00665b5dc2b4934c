"""The tree of graphics objects: figures, their axes, and what is drawn in those."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pyport.runtime.graphics.defaults import COLOR_ORDER, DEFAULTS

Numbers = tuple[float, ...]


class Node:
    """One graphics object.

    ``props`` has lower-case keys, and holds text as a str or a list of them, vectors as tuples
    and matrices as a Matrix of floats. A key with a space in it is our own, and no program's.
    """

    __slots__ = ("alive", "children", "kind", "number", "parent", "parts", "props", "stale")

    def __init__(self, kind: str, parent: Node | None, props: dict[str, Any]) -> None:
        self.kind = kind
        self.parent = parent
        self.props = props
        self.number: float | None = None  # given when a program first asks for its handle
        self.children: list[Node] = []
        self.parts: dict[str, Node] = {}  # at most one each: title, xlabel, legend, colorbar...
        self.alive = True
        self.stale = True

    def __getitem__(self, name: str) -> Any:
        """A property, its default, or None."""
        found = self.props.get(name)
        return DEFAULTS[self.kind].get(name) if found is None else found

    def lineage(self) -> Iterator[Node]:
        node: Node | None = self
        while node is not None:
            yield node
            node = node.parent

    def ancestor(self, kind: str) -> Node | None:
        return next((node for node in self.lineage() if node.kind == kind), None)

    def touch(self) -> None:
        """Note that its window is out of date."""
        node: Node | None = self
        while node is not None:
            node.stale, node = True, node.parent

    def update(self, props: dict[str, Any]) -> None:
        self.props.update(props)
        self.touch()

    def add(self, kind: str, props: dict[str, Any]) -> Node:
        child = Node(kind, self, props)
        self.children.append(child)
        self.touch()
        return child

    def part(self, name: str, kind: str = "text") -> Node:
        if name not in self.parts:
            self.parts[name] = Node(kind, self, {})
        self.touch()
        return self.parts[name]

    def remove(self) -> None:
        if self.parent is not None:
            if self in self.parent.children:
                self.parent.children.remove(self)
            self.parent.parts = {k: v for k, v in self.parent.parts.items() if v is not self}
        self.touch()
        self._bury()

    def clear(self, *, reset: bool) -> None:
        """Remove its children; ``reset`` also drops its labels and settings, but not its place."""
        for child in self.children:
            child._bury()
        self.children = []
        self.props.pop("colororderindex", None)
        for name in list(self.parts) if reset else self.parts.keys() & {"legend"}:
            self.parts.pop(name)._bury()
        if reset:
            self.props = {k: v for k, v in self.props.items() if k in _KEPT_ON_RESET}
        self.touch()

    def _bury(self) -> None:
        self.alive = False
        for node in (*self.children, *self.parts.values()):
            node._bury()

    def color(self, skip: int | None = None) -> Numbers:
        """Take the next colour of these axes, or with ``skip`` just look at one that is to come."""
        index = int(self["colororderindex"]) - 1 + (skip or 0)
        order = self.props.get("colororder", COLOR_ORDER)
        if skip is None:
            self.props["colororderindex"] = (index + 1) % len(order) + 1.0
        return order[index % len(order)]


_KEPT_ON_RESET = {"position", "units", "grid cell", "twin of", "name", "tile grid"}


def is_3d(axes: Node) -> bool:
    return axes["view"] != (0.0, 90.0)

"""One run's figures: which exist, which is current, and the numbers that name them."""

from itertools import count
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.output import Output

# As in Octave, only figures have whole numbers. The others must be unlike anyone's data, since
# plot(a, b) reads a as axes if it can; and few bits keep them exact at any number of digits.
_FIRST_HANDLE = -1 - 648_055 / 2**20


class Scene:
    def __init__(self) -> None:
        self.root = Node("root", None, {})
        self.root.number = 0.0
        self.figures = self.root.children  # the current one is last
        self.output = Output(session.current(), self.figures)
        self._numbered = {0.0: self.root}
        self._unused = count(_FIRST_HANDLE, -1.0)
        self._sweep_at = 1000

    def number(self, node: Node) -> float:
        if node.number is None:
            node.number = next(self._unused)
            self._numbered[node.number] = node
            if len(self._numbered) > self._sweep_at:
                self._numbered = {k: v for k, v in self._numbered.items() if v.alive}
                self._sweep_at = 1000 + 2 * len(self._numbered)
        return node.number

    def lookup(self, number: float) -> Node | None:
        node = self._numbered.get(number)
        return node if node is not None and node.alive else None

    def find(self, number: float, who: str) -> Node:
        node = self.lookup(number)
        if node is None:
            raise MatlabError(f"{who}: invalid handle (= {number:g})")
        return node

    def open(self, number: float | None = None) -> Node:
        """Make the figure of this number current, or a new one with the lowest free number."""
        if number is None:
            number = next(n for n in count(1.0) if self.lookup(n) is None)
        figure = self.lookup(number)
        if figure is None:
            figure = self._numbered[number] = self.root.add("figure", {})
            figure.number = number
        self.select(figure)
        return figure

    def select(self, node: Node) -> None:
        """Make a figure, or axes and their figure, current."""
        figure = node.ancestor("figure")
        if figure is not None:
            self.figures.remove(figure)
            self.figures.append(figure)
            if node.kind == "axes":
                figure.props["current axes"] = node

    def figure(self) -> Node:
        return self.figures[-1] if self.figures else self.open()

    def axes(self) -> Node:
        figure = self.figure()
        return current_axes(figure) or self.new_axes(figure, {})

    def new_axes(self, figure: Node, props: dict[str, Any]) -> Node:
        axes = figure.props["current axes"] = figure.add("axes", props)
        return axes

    def fresh(self, axes: Node | None, **settings: Any) -> Node:
        """Axes for a new plot. Unless they are held, they are emptied and given the settings."""
        axes = axes or self.axes()
        if axes["nextplot"] != "add":
            axes.clear(reset=axes["nextplot"] == "replace")
            axes.update(settings)
        return axes

    def delete(self, node: Node) -> None:
        if node.kind == "root":
            raise MatlabError("delete: the root object cannot be deleted")
        if node.kind == "figure":
            self.output.release(node)
        node.remove()


def current_axes(figure: Node) -> Node | None:
    chosen = figure.props.get("current axes")
    if chosen is not None and chosen.alive:
        return chosen
    return next((child for child in reversed(figure.children) if child.kind == "axes"), None)


def scene() -> Scene:
    return session.current().state(Scene)

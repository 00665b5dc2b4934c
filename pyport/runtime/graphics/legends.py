"""Which plots a legend lists, and under what names."""

from pyport.runtime.graphics.model import Node

_UNLISTED = {"text", "image", "rectangle"}
_MOST_ENTRIES = 50


def listable(axes: Node) -> list[Node]:
    """The plots in these axes, and on the other side of a ``yyaxis``, oldest first."""
    first = axes["twin of"] or axes
    siblings = first.parent.children if first.parent else []
    sides = [first, *(other for other in siblings if other["twin of"] is first)]
    return [
        node
        for side in sides
        for node in side.children
        if node.kind not in _UNLISTED and node["handlevisibility"] == "on"
    ]


def legend_entries(legend: Node) -> list[tuple[Node, str]]:
    assert legend.parent is not None
    if legend["chosen plots"] is not None:
        return [
            (n, n["displayname"]) for n in legend["chosen plots"] if n.alive and n["displayname"]
        ]
    plots = listable(legend.parent)
    named = [(node, node["displayname"]) for node in plots if node["displayname"]]
    return (named or [(node, f"data{k}") for k, node in enumerate(plots, 1)])[:_MOST_ENTRIES]

"""Colours by name, and line specifications such as ``'r--o'``."""

import re
from functools import lru_cache
from typing import Any, Final

from pyport.runtime.graphics.model import Numbers

_NAMED: Final = {
    "red": (1.0, 0.0, 0.0),
    "green": (0.0, 1.0, 0.0),
    "blue": (0.0, 0.0, 1.0),
    "cyan": (0.0, 1.0, 1.0),
    "magenta": (1.0, 0.0, 1.0),
    "yellow": (1.0, 1.0, 0.0),
    "black": (0.0, 0.0, 0.0),
    "white": (1.0, 1.0, 1.0),
    "k": (0.0, 0.0, 0.0),
}
LINE_STYLES: Final = ("--", "-.", "-", ":", "none")
MARKERS: Final = ("square", "diamond", "pentagram", "hexagram", "none", *"+o*.xsd^v><ph_|")

_PIECES = {
    "color": (*_NAMED, *"rgbcmyw"),
    "linestyle": LINE_STYLES[:-1],
    "marker": tuple(marker for marker in MARKERS if marker != "none"),
}


def named_color(name: str) -> Numbers | None:
    """A colour from its name, the start of its name, or ``#RRGGBB``."""
    if re.fullmatch("#([0-9a-f]{3}){1,2}", name):
        digits = name[1:] if len(name) == 7 else "".join(2 * digit for digit in name[1:])
        return tuple(byte / 255 for byte in bytes.fromhex(digits))
    return next((rgb for full, rgb in _NAMED.items() if name and full.startswith(name)), None)


@lru_cache(maxsize=256)
def line_spec(spec: str) -> dict[str, Any] | None:
    """The properties that a specification stands for, or None if it is not one."""
    props: dict[str, Any] = {}
    if keyed := re.fullmatch("([^;]*);([^;]*);(.*)", spec):
        spec, props["displayname"] = keyed[1] + keyed[3], keyed[2]
    spec = spec.replace(" ", "").lower()
    while spec:
        matches = [
            (len(piece), name, piece)
            for name, pieces in _PIECES.items()
            for piece in pieces
            if spec.startswith(piece)
        ]
        if not matches:
            return None
        length, name, piece = max(matches)
        props[name] = named_color(piece) if name == "color" else piece
        spec = spec[length:]
    if "marker" in props:
        props.setdefault("linestyle", "none")
    return props

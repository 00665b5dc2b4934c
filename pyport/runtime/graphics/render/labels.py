"""Text in pictures: its markup, its font, and a plain fallback for what cannot be typeset."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any
from unicodedata import east_asian_width

from matplotlib import font_manager
from matplotlib.mathtext import MathTextParser

from pyport.runtime.graphics import tex
from pyport.runtime.graphics.model import Node

Notice = Callable[[str], None]

_CHINESE_FONTS = (
    "Microsoft YaHei|SimHei|PingFang SC|Hiragino Sans GB|Heiti (SC|TC)|Noto (Sans|Serif) CJK .*|"
    "Noto Sans SC|Source Han Sans.*|WenQuanYi .*|Droid Sans Fallback|Arial Unicode MS|"
    "SimSun|AR PL .*"
)
_LATEX_SPELLINGS = {
    r"\\(le|ge)(?![a-z])": r"\\\1q",
    r"\\[lr]Vert": r"\\Vert",
    r"\\(displaystyle|limits)": "",
    r"\$\$|\\[()]": "$",
}


def typeset(string: str | list[str], interpreter: str | None) -> str:
    if isinstance(string, list):
        string = "\n".join(string)
    printable = "".join(c if c.isprintable() or c == "\n" else " " for c in string)
    return "\n".join(_line(line, interpreter) for line in printable.split("\n"))


@lru_cache(maxsize=1024)
def _line(line: str, interpreter: str | None) -> str:
    if interpreter == "none":
        return tex.literal(line)
    marked = line
    if interpreter == "latex":
        for pattern, spelling in _LATEX_SPELLINGS.items():
            marked = re.sub(pattern, spelling, marked)
    else:
        marked = tex.from_tex(line)
    try:
        for part in marked.split("\n"):
            if re.search(r"(?<!\\)\$", part):
                MathTextParser("path").parse(part)
    except (ValueError, RecursionError):
        return tex.literal(line)
    return marked


@cache
def _chinese_font() -> str | None:
    names = sorted({font.name for font in font_manager.fontManager.ttflist})
    return next((name for name in names if re.fullmatch(_CHINESE_FONTS, name)), None)


def families(string: str, notice: Notice) -> list[str]:
    """Mathtext uses only the first font, so a Chinese one must lead where it is needed."""
    if not any(east_asian_width(c) in "WF" for c in string):
        return ["sans-serif"]
    font = _chinese_font()
    if font is None:
        notice(
            "note: matplotlib knows no Chinese font here, so such characters in plots show as "
            "boxes; install one, such as Noto Sans CJK, and clear matplotlib's cache"
        )
        return ["sans-serif"]
    return [font, "sans-serif"]


def caption(node: Node, size: float, notice: Notice) -> tuple[str, dict[str, Any]]:
    """A text object's string and its keywords for matplotlib."""
    string = typeset(node["string"], node["interpreter"])
    style = {
        "fontsize": node["fontsize"] or size,
        "fontfamily": families(string, notice),
        "fontweight": "bold" if node["fontweight"] == "bold" else "normal",
        "fontstyle": "italic" if node["fontangle"] == "italic" else "normal",
        "visible": node["visible"] == "on",
    }
    if type(node["color"]) is tuple:
        style["color"] = node["color"]
    if type(node["rotation"]) is float:
        style["rotation"] = node["rotation"]
    return string, style

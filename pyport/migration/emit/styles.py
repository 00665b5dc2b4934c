"""A plot's options and labels, in matplotlib's words."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pyport.migration.emit.code import Code, Slot, call, listed, quoted, text
from pyport.migration.emit.conversions import as_1d
from pyport.migration.emit.formats import number_text
from pyport.migration.emit.rules import Call
from pyport.migration.forms import CELL, NUMERIC, TEXT, Form
from pyport.migration.infer.types import STRING
from pyport.runtime.graphics.tex import from_tex, literal

_COLORS = {
    **{name: name[0] for name in ("red", "green", "blue", "cyan", "magenta", "yellow", "white")},
    "black": "k",
}
_MARKERS = {"square": "s", "diamond": "d", "pentagram": "*", "hexagram": "h", "p": "*"}
_SPEC_PART = re.compile("|".join([*_COLORS, *_MARKERS, r"--|-\.|[-:rgbcmykw+o*.xsd^v><h_|]"]))
_FACES = {"markerfacecolor": "markerfacecolor", "markeredgecolor": "markeredgecolor"}
LINE = {
    **{name: name for name in ("linewidth", "linestyle", "color", "marker", "markersize")},
    **_FACES,
    "displayname": "label",
}
WRITING = {
    **{name: name for name in ("fontsize", "fontweight", "color", "rotation")},
    "horizontalalignment": "ha",
    "verticalalignment": "va",
}
FACE = {
    **{name: name for name in ("facecolor", "edgecolor", "linewidth", "linestyle")},
    "facealpha": "alpha",
    "displayname": "label",
}
_WORDS = {"middle": "center", "cap": "top", "demi": "bold", **_COLORS, **_MARKERS}
_NO_COLORS = ("flat", "interp", "auto")


def line_spec(code: Code) -> str | None:
    """``'r--o'`` and the like; matplotlib reads nearly the same."""
    spec = code.literal
    if not isinstance(spec, str) or _SPEC_PART.sub("", spec.lower()).strip():
        return None
    parts = [_WORDS.get(each, each) for each in _SPEC_PART.findall(spec.lower())]
    kinds = {("c" if x in "rgbcmykw" else "l" if x[0] in "-:" else "m"): x for x in parts}
    spec = "".join(kinds.values())
    return spec if "-." not in spec or "-." in parts else spec.replace("-.", ".-")


def spec_keywords(spec: str) -> dict[str, str]:
    found = {}
    for each in _SPEC_PART.findall(spec):
        kind = "color" if each in "rgbcmykw" else "linestyle" if each[0] in "-:" else "marker"
        found[kind] = quoted(each)
    return found


def keywords(c: Call, pairs: Sequence[Code], known: Mapping[str, str]) -> dict[str, Any]:
    """Options that only change the look, and that ``known`` lacks, are left out and reported."""
    if len(pairs) % 2 or any(each.is_spread for each in pairs):
        c.cx.leave_out(f"some options of {c.name}")
        return {}
    found = {}
    markup = interpreter(pairs)
    for name, value in zip(pairs[::2], pairs[1::2], strict=True):
        matches = [each for each in known if each.startswith(name.word or "?")]
        key = known.get(name.word or "") or (known[matches[0]] if len(matches) == 1 else None)
        if name.word == "handlevisibility" and "displayname" in known:
            found["label"] = '"_nolegend_"'
        elif key is None or value.word in _NO_COLORS:
            if name.word != "interpreter":
                c.cx.leave_out(f"the option {name.literal or name}")
        elif key == "label":
            found[key] = str(label(c, value, markup))
        elif value.word is not None:
            found[key] = quoted(_WORDS.get(value.word, value.word))
        else:
            found[key] = f"({listed(value.items)})" if value.items else str(value)
    return found


def interpreter(pairs: Sequence[Code]) -> str:
    words = [each.word for each in pairs]
    return (
        (words[words.index("interpreter") + 1 :] or ["tex"])[0] or "tex"
        if "interpreter" in words
        else "tex"
    )


def label(c: Call, code: Code, markup: str = "tex") -> Code:
    """Text for a title or the like, with TeX's marks as mathtext."""
    if code.form in NUMERIC:
        return number_text(code)
    if code.form in CELL | Form.LINES | Form.STRINGS:
        if code.items is None:
            return call(STRING, '"\\n".join', code)
        lines = [Slot(label(c, each, markup)) for each in code.items]
        return text(*[part for line in lines for part in ("\n", line)][1:])
    if code.form is not TEXT:
        raise c.unclear(f"of {code.form.described()}")
    if code.parts is None:
        return code
    slots = [each for each in code.parts if isinstance(each, Slot)]
    template = "".join(
        "\ue000" if isinstance(x, Slot) else x.replace("\ue000", "") for x in code.parts
    )
    first, *rest = _mathtext(template, markup).split("\ue000")
    if len(rest) != len(slots):
        return code
    return text(first, *(part for pair in zip(slots, rest, strict=True) for part in pair))


def _mathtext(string: str, markup: str) -> str:
    if markup == "none":
        return literal(string)
    if markup == "latex":
        string = re.sub(r"\\(le|ge)\b", r"\\\1q", string.replace("$$", "$"))
        string = re.sub(r"\\(displaystyle|limits|big+|Big+)\b", "", string)
        return string if _is_drawable(string) else literal(string)
    converted = re.sub(r"(?<!\\)\{([\w\ue000])\}", r"\1", from_tex(string))
    converted = re.sub(r"([_^])\{(\w)\}", r"\1\2", converted)
    converted = re.sub(r"(?<![\w$\\])([A-Za-z])\$([_^])", r"$\1\2", converted)
    return converted if _is_drawable(converted) else literal(string)


def _is_drawable(string: str) -> bool:
    if "$" not in string:
        return True
    try:
        from matplotlib.mathtext import MathTextParser
    except ImportError:
        return True
    try:
        for line in string.replace("\ue000", "1").split("\n"):
            MathTextParser("path").parse(line.encode("ascii", "replace").decode())
    except ValueError:
        return False
    return True


def numbers(code: Code) -> str:
    """Limits and ticks read best as a plain list."""
    return as_1d(code).sequence

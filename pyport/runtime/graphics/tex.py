"""MATLAB's TeX markup, rewritten as Unicode and matplotlib's mathtext."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress

_SYMBOL_TABLE = """
    approx ≈ ast ∗ bullet • cap ∩ cdot ⋅ circ ∘ cong ≅ copyright © cup ∪ deg ° div ÷ downarrow ↓
    ell ℓ epsilon ϵ equiv ≡ exists ∃ forall ∀ ge ≥ geq ≥ Im ℑ in ∈ infty ∞ int ∫ lambda λ Lambda Λ
    langle ⟨ lceil ⌈ ldots … le ≤ leftarrow ← Leftarrow ⇐ leftrightarrow ↔ Leftrightarrow ⇔ leq ≤
    lfloor ⌊ mid ∣ nabla ∇ ne ≠ neg ¬ neq ≠ notin ∉ oplus ⊕ otimes ⊗ partial ∂ perp ⊥ phi ϕ pm ±
    prime ′ prod ∏ propto ∝ rangle ⟩ rceil ⌉ Re ℜ rfloor ⌋ rightarrow → Rightarrow ⇒ sim ∼ sqrt √
    star ⋆ subset ⊂ subseteq ⊆ sum ∑ supset ⊃ supseteq ⊇ surd √ times × to → uparrow ↑
    varepsilon ε varphi φ varpi ϖ varsigma ς vartheta ϑ vee ∨ Vert ‖ wedge ∧
"""
_SYMBOLS = dict(re.findall(r"(\S+) (\S)", _SYMBOL_TABLE))
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa mu nu xi pi rho sigma tau
    upsilon phi chi psi omega"""
for _name in _GREEK.split():
    _SYMBOLS.setdefault(_name, unicodedata.lookup(f"GREEK SMALL LETTER {_name}"))
    _SYMBOLS[_name.title()] = unicodedata.lookup(f"GREEK CAPITAL LETTER {_name}")
_SYMBOLS |= {"newline": "\n", **dict.fromkeys(("bf", "it", "rm", "sl"), "")}

# As in MATLAB, a command needs no space after it: \alphax is αx.
_TOKEN = re.compile(
    r"\\(?:color|fontsize|fontname)(?:\[\w*\])?\{[^}]*\}"
    rf"|\\(?:{'|'.join(sorted(_SYMBOLS, key=len, reverse=True))})|\\[\\{{}}_^]|.",
    re.DOTALL,
)
_DEEPEST = 20


def literal(string: str) -> str:
    """The text that matplotlib shows as exactly this."""
    return string.replace("$", r"\$")


def from_tex(string: str) -> str:
    pieces = _group(iter(_TOKEN.findall(string)), 0, in_script=False)
    return re.sub(r"(?<!\\)\$\$", "", pieces)  # so that x_1^2 stacks its scripts


def _group(tokens: Iterator[str], depth: int, *, in_script: bool) -> str:
    pieces = []
    for token in tokens:
        if token == "}" and depth:
            break
        pieces.append(_piece(token, tokens, depth, in_script=in_script))
    return "".join(pieces)


def _piece(token: str, tokens: Iterator[str], depth: int, *, in_script: bool) -> str:
    if token == "{" and depth < _DEEPEST:
        return _group(tokens, depth + 1, in_script=in_script)
    if token in "^_" and depth < _DEEPEST:
        with suppress(StopIteration):
            script = token + "{" + _piece(next(tokens), tokens, depth + 1, in_script=True) + "}"
            return "{}" + script if in_script else f"${script}$"
    if len(token) > 1:
        token = token[1] if token[1] in "\\{}_^" else _SYMBOLS.get(token[1:], "")
    if not in_script:
        return r"\$" if token == "$" else token
    if token == "\\":
        return r"\backslash "
    return "\\" + token if token and token in "{}$%#_ " else "{" + token + "}"

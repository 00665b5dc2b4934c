"""Tables as LaTeX that needs no package, and fits the page of ``article`` at 10, 11 or 12 points.

LaTeX breaks a tabular in neither direction. So a wide table becomes blocks of columns, each led by
the first column; a cell that is wider than the page runs on in further lines; and the blocks are
cut into floats of at most a page.
"""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import TypeAlias

from pyport.textbook.grid import footer, grid, padded, plain
from pyport.textbook.table import Table

_Column: TypeAlias = list[list[str]]  # the lines of each cell, the heading first

# Widths are counted in digits of \footnotesize, and heights in its lines.
_WIDTH, _GAP, _WIDEST_KEY = 77, 2, 36
_HEIGHT, _CAPTION_WIDTH = 40, 45
_LONGEST_WORD = 24  # characters, in a caption or a note
_FLOATS_IN_WAITING = 16  # LaTeX stops with an error when too many are unplaced
_WORDS = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",  # these two would be read as part of the \\ before them
    "*": "{*}",
    "-": "-{}",  # two in a row would make a dash
}


def as_latex(tables: list[Table]) -> str:
    blocks = []
    for count, text in enumerate((text for table in tables for text in _floats(table)), 1):
        blocks += [text, r"\clearpage"] if count % _FLOATS_IN_WAITING == 0 else [text]
    notes = [rf"{{\raggedright {_prose(line)}\par}}" for line in footer(tables)]
    return "\n\n".join([*blocks, *notes])


def _floats(table: Table) -> Iterator[str]:
    room = _HEIGHT - 1.3 * (len(table.title) // _CAPTION_WIDTH)
    pages: list[list[list[str]]] = [[]]
    for tabular in _tabulars(table, max(int(room) - 2, 5)):
        if pages[-1] and sum(len(rows) + 1 for rows in [*pages[-1], tabular]) > room + 4:
            pages.append([])
        pages[-1].append(tabular)
    for number, page in enumerate(pages):
        caption = rf"\caption{{{_prose(table.title)}{' (continued)' * bool(number)}}}"
        lines = [
            r"\begin{table}[!htbp]",
            r"\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            r"\addtocounter{table}{-1}" * bool(number) + caption,
            "\n\\par\\medskip\n".join("\n".join(tabular) for tabular in page),
            r"\end{table}",
        ]
        yield "\n".join(lines)


def _tabulars(table: Table, height: int) -> Iterator[list[str]]:
    """The lines of each tabular: two more than it has rows."""
    first, *others = zip(*grid(table), strict=True)
    key = [_wrapped(text, _WIDEST_KEY) for text in first]
    room = _WIDTH - _column_width(key)
    columns = [[_wrapped(text, room - _GAP) for text in column] for column in others]
    for block in _balanced(columns, room):
        lines = [
            [_escaped(text) for text in line]
            for cells in zip(key, *block, strict=True)
            for line in zip_longest(*cells, fillvalue="")
        ]
        heading, *rows = (" & ".join(line) + r" \\" for line in padded(lines))
        begin = rf"\begin{{tabular}}{{{'l' * (len(block) + 1)}}}\hline"
        for top in range(0, max(len(rows), 1), height):
            yield [begin, rf"{heading} \hline", *rows[top : top + height], r"\hline\end{tabular}"]


def _balanced(columns: list[_Column], room: float) -> list[list[_Column]]:
    """The fewest blocks that fit, and of those the narrowest."""
    widths = list(map(_column_width, columns))

    def blocks(most: float) -> list[list[_Column]]:
        found: list[list[_Column]] = [[]]
        used = 0.0
        for column, width in zip(columns, widths, strict=True):
            if found[-1] and used + width > most:
                found.append([])
                used = 0
            found[-1].append(column)
            used += width
        return found

    return min((blocks(room - less) for less in range(int(room), -1, -1)), key=len)


def _wrapped(text: str, width: float) -> list[str]:
    lines, used = [""], 0.0
    for sign in text:
        if used + _width(sign) > width:
            lines.append("")
            used = 0
        lines[-1] += sign
        used += _width(sign)
    return lines


def _column_width(column: _Column) -> float:
    return _GAP + max(sum(map(_width, line)) for lines in column for line in lines)


def _width(sign: str) -> float:
    """No less than its width in Computer Modern."""
    if sign.isdigit() or sign in "ecsaog":
        return 1
    if sign in " .,()-ijlft":
        return 0.8
    return 1.15 if sign.islower() and sign not in "mw" else 2.1


def _escaped(text: str) -> str:
    return re.sub(
        r"[\\^~|<>&%$#_{}]|^[\[*]|-(?=-)", lambda sign: _WORDS.get(sign[0], f"\\{sign[0]}"), text
    )


def _prose(text: str) -> str:
    """Running text, in which a long formula may break."""
    words = (
        r"\allowbreak{}".join(map(_escaped, re.findall(r".{1,3}-*", word)))
        if len(word) > _LONGEST_WORD
        else _escaped(word)
        for word in plain(text).split()
    )
    return " ".join(words)

"""Tables as text, Markdown, LaTeX, CSV and JSON. No format cuts a number short."""

import csv
import io
import json
import re
from collections.abc import Callable

from pyport.textbook.table import Cell, Table, verdicts

_LATEX_WORDS = {
    "\\": "textbackslash",
    "^": "textasciicircum",
    "~": "textasciitilde",
    "|": "textbar",
    "<": "textless",
    ">": "textgreater",
}


def as_text(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        lines = ["  " + "  ".join(row).rstrip() for row in _padded(_grid(table))]
        blocks.append("\n".join([table.title, *lines]))
    return "\n\n".join([*blocks, "\n".join(_footer(tables))])


def as_markdown(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        grid = _padded([[_markdown(text) for text in row] for row in _grid(table)])
        grid.insert(1, ["-" * len(heading) for heading in grid[0]])
        lines = [f"| {' | '.join(row)} |" for row in grid]
        blocks += [f"### {_markdown(table.title)}", "\n".join(lines)]
    return "\n\n".join([*blocks, *map(_markdown, _footer(tables))])


def as_latex(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        grid = _padded([[_latex(text) for text in row] for row in _grid(table)])
        heading, *rows = (" & ".join(row) + r" \\" for row in grid)
        lines = [
            r"\begin{table}[!htbp]",
            r"\centering\footnotesize",
            rf"\caption{{{_latex(table.title)}}}",
            rf"\begin{{tabular}}{{{'l' * len(table.columns)}}}",
            *(r"\hline", heading, r"\hline", *rows, r"\hline"),
            r"\end{tabular}",
            r"\end{table}",
        ]
        blocks.append("\n".join(lines))
    return "\n\n".join([*blocks, *map(_latex, _footer(tables))])


def as_csv(tables: list[Table]) -> str:
    """One header for all the tables, so that any CSV reader takes the whole."""
    keys = dict.fromkeys(key for table in tables for key in table.columns)
    text = io.StringIO()
    writer = csv.DictWriter(text, ["table", *keys], lineterminator="\n")
    writer.writeheader()
    for table in tables:
        for row in table.rows:
            cells = {key: _shown(row.get(key)) for key in table.columns}
            writer.writerow({"table": table.name, **cells})
    return text.getvalue().removesuffix("\n")


def as_json(tables: list[Table]) -> str:
    matches, checks = verdicts(tables), verdicts(tables, "agrees")
    records = [
        table._asdict() | {"rows": [{k: row.get(k) for k in table.columns} for row in table.rows]}
        for table in tables
    ]
    totals = {"figures": len(matches), "matched": sum(matches)}
    totals |= {"checks": len(checks), "agreed": sum(checks)}
    return json.dumps({**totals, "tables": records}, indent=2)


FORMATS: dict[str, Callable[[list[Table]], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "latex": as_latex,
    "csv": as_csv,
    "json": as_json,
}


def _footer(tables: list[Table]) -> list[str]:
    """The notes, each line once, and then the verdicts."""
    lines = list(dict.fromkeys(line for table in tables for line in table.note.splitlines()))
    for key, things, verb in (
        ("agrees", "further checks", "agree"),
        ("match", "printed figures", "match"),
    ):
        passed = verdicts(tables, key)
        if not all(passed):
            lines.append(f"MISMATCH: {passed.count(False)} of {len(passed)} {things}.")
        elif passed:
            lines.append(f"{len(passed)} of {len(passed)} {things} {verb}.")
    return lines


def _shown(value: Cell) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return "" if value is None else str(value)


def _grid(table: Table) -> list[list[str]]:
    rows = [[_shown(row.get(key)) for key in table.columns] for row in table.rows]
    return [list(table.columns.values()), *rows]


def _padded(grid: list[list[str]]) -> list[list[str]]:
    """Columns of one width each, with a place for the sign where some numbers have one."""
    columns = []
    for column in zip(*grid, strict=True):
        if any(text.startswith("-") for text in column):
            column = tuple(text if text.startswith("-") else f" {text}" for text in column)
        width = max(map(len, column))
        columns.append([text.ljust(width) for text in column])
    return [list(row) for row in zip(*columns, strict=True)]


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_|<\[\]$]", r"\\\g<0>", text)


def _latex(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        sign = match[0]
        return f"\\{_LATEX_WORDS[sign]}{{}}" if sign in _LATEX_WORDS else f"\\{sign}"

    return re.sub(r"[\\^~|<>&%$#_{}]", escaped, text)

"""Tables as text, Markdown, LaTeX, CSV, JSON and HTML. No format cuts a number short."""

import csv
import html
import io
import json
import re
from collections.abc import Callable

from pyport.textbook.grid import footer, grid, padded, plain, shown
from pyport.textbook.latex import as_latex
from pyport.textbook.table import Table, verdicts


def as_text(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        lines = ["  " + "  ".join(row).rstrip() for row in padded(grid(table))]
        blocks.append("\n".join([plain(table.title), *lines]))
    return "\n\n".join([*blocks, "\n".join(footer(tables))]).rstrip("\n")


def as_markdown(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        cells = padded([[_markdown(text) for text in row] for row in grid(table)])
        cells.insert(1, ["-" * len(heading) for heading in cells[0]])
        lines = [f"| {' | '.join(row)} |" for row in cells]
        blocks += [f"### {_markdown(table.title)}", "\n".join(lines)]
    return "\n\n".join([*blocks, *map(_markdown, footer(tables))])


def as_html(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        heading, *rows = ([html.escape(text) for text in row] for row in grid(table))
        lines = [
            f"<table><caption>{html.escape(table.title)}</caption>",
            f"<thead><tr><th>{'</th><th>'.join(heading)}</th></tr></thead><tbody>",
            *(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows),
            "</tbody></table>",
        ]
        blocks.append("\n".join(lines))
    return "\n".join([*blocks, *(f"<p>{html.escape(line)}</p>" for line in footer(tables))])


def as_csv(tables: list[Table]) -> str:
    """One header for all the tables, so that any CSV reader takes the whole."""
    keys = dict.fromkeys(key for table in tables for key in table.columns)
    text = io.StringIO()
    writer = csv.DictWriter(text, ["table", *keys], lineterminator="\n")
    writer.writeheader()
    for table in tables:
        for row in table.rows:
            cells = {key: _inert(shown(row.get(key))) for key in table.columns}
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
    if not any({"match", "agrees"} & table.columns.keys() for table in tables):
        totals = {}
    return json.dumps({**totals, "tables": records}, indent=2)


FORMATS: dict[str, Callable[[list[Table]], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "latex": as_latex,
    "csv": as_csv,
    "json": as_json,
}


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_|<\[\]$~]|&(?=#?\w+;)", r"\\\g<0>", plain(text))


def _inert(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless a quote comes first."""
    is_numbers = all(re.fullmatch(r"-?(Inf|[\d.]+(e[-+]?\d+)?)", x) for x in text.split(", "))
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) and not is_numbers else text

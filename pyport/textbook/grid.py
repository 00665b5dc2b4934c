"""What the formats share: a table's cells as text, and the lines below the tables."""

from pyport.textbook.table import Cell, Table, verdicts


def plain(text: str) -> str:
    """One line, with nothing in it that a terminal would act on."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def footer(tables: list[Table]) -> list[str]:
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


def shown(value: Cell) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    return "" if value is None else plain(str(value))


def grid(table: Table) -> list[list[str]]:
    rows = [[shown(row.get(key)) for key in table.columns] for row in table.rows]
    return [list(table.columns.values()), *rows]


def padded(grid: list[list[str]]) -> list[list[str]]:
    """Columns of one width each, with a place for the sign where some numbers have one."""
    columns = []
    for column in zip(*grid, strict=True):
        if any(text.startswith("-") for text in column):
            column = tuple(text if text.startswith("-") else f" {text}" for text in column)
        width = max(map(len, column))
        columns.append([text.ljust(width) for text in column])
    return [list(row) for row in zip(*columns, strict=True)]

"""The files that a migration writes."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from pyport.matlab.exact.translation import Output
from pyport.migration.emit.names import HELPERS
from pyport.migration.migrating import Migration

REQUIREMENTS = Path("requirements.txt")


def outputs(migration: Migration, place: Path, *, notebooks: bool) -> Iterator[Output]:
    """``place`` is their folder within the output folder."""
    for file in migration.files():
        name = migration.modules.names[file]
        python = migration.texts[name]
        yield Output(file.path, place / f"{name}.py", python.encode())
        if notebooks and file.is_script:
            yield Output(file.path, place / f"{name}.ipynb", _notebook(python).encode())
    if any(
        f"from {HELPERS} import" in migration.texts[migration.modules.names[x]]
        for x in migration.files()
    ):
        yield Output(migration.home, place / f"{HELPERS}.py", migration.texts[HELPERS].encode())
    for to, data in migration.written.data_files.items():
        yield Output(data, place / to, data.read_bytes())


def requirements(migrations: list[Migration]) -> Output:
    packages = {"numpy"}.union(*(each.modules.packages for each in migrations))
    texts = "".join(text for each in migrations for text in each.texts.values())
    if re.search(r"\b(read_excel|to_excel|ExcelFile)\(", texts):  # pandas loads these itself
        is_old = any(
            x.suffix.lower() == ".xls" for each in migrations for x in each.written.data_files
        )
        packages |= {"openpyxl", *["xlrd"] * is_old}
    return Output(
        migrations[0].home, REQUIREMENTS, "".join(f"{x}\n" for x in sorted(packages)).encode()
    )


def _notebook(python: str) -> str:
    from pyport.migration.notebook import notebook  # nbformat is slow to import

    tree = ast.parse(python)
    heading = ast.get_docstring(tree) or ""
    rest = python.split("\n")[tree.body[0].end_lineno if heading else 0 :]
    return notebook("\n".join(rest), heading)

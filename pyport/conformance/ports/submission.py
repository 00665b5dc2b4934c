"""Finding the ports in someone's Python file or folder, without running any of it."""

import ast
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pyport.errors import ArgumentError

_DEEPEST = 3  # an archive often unpacks into a folder or two


@dataclass(frozen=True)
class Submission:
    """``files`` has, for each port that is there, the file that defines it, or several rivals."""

    path: Path
    files: dict[str, list[Path]] = field(default_factory=dict)


def submission_at(path: Path, names: Sequence[str]) -> Submission:
    if not path.exists():
        raise ArgumentError(f"there is no file or folder {path}")
    claims: dict[str, list[tuple[tuple[bool, ...] | tuple[int, ...], Path]]] = {
        name: [] for name in names
    }
    for depth, file in _sources(path):
        for name, defined in _bound_in(file, names).items():
            # A definition outranks an import; then a nearer file, one named after the port, and a
            # module before a notebook.
            claims[name].append(
                (
                    (
                        not defined,
                        depth,
                        file.stem.lower() not in map(str.lower, spellings(name)),
                        file.suffix != ".py",
                    ),
                    file,
                )
            )
    files = {
        name: [file for rank, file in rivals if rank == min(rivals)[0]]
        for name, rivals in claims.items()
        if rivals
    }
    return Submission(path, files)


def _sources(path: Path, depth: int = 0) -> Iterator[tuple[int, Path]]:
    if path.is_file() and (depth == 0 or path.suffix in (".py", ".ipynb")):
        yield depth, path
    elif path.is_dir() and depth <= _DEEPEST and not (path / "pyvenv.cfg").exists():
        for entry in sorted(path.iterdir()):
            if not entry.name.startswith((".", "__MACOSX")):
                yield from _sources(entry, depth + 1)


def spellings(name: str) -> list[str]:
    """``backSearch`` may be ``back_search`` in Python."""
    snake_case = re.sub(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()
    return list(dict.fromkeys([name, snake_case]))


def cells_of(notebook: Path) -> list[str]:
    """Its code, without IPython's own commands. A file that is no notebook has none."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, LookupError, TypeError):
        return []
    return [re.sub(r"(?m)^(\s*)(?:%%?[a-z]|![a-z]).*", r"\1pass", each) for each in sources]


def _bound_in(file: Path, names: Sequence[str]) -> dict[str, bool]:
    """The ports that the file names at its top level: True if defined, False if imported."""
    source = "\n".join(cells_of(file)).encode() if file.suffix == ".ipynb" else file.read_bytes()
    try:
        statements: list[ast.AST] = list(ast.parse(source).body)
    except (SyntaxError, ValueError, RecursionError):  # loading it will tell what is wrong
        text = source.decode("latin-1")
        return {
            name: True
            for name in names
            if re.search(rf"\bdef\s+({'|'.join(spellings(name))})\b", text)
        }
    bound: dict[str, bool] = {}
    for node in statements:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound[node.name] = True
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            bound[node.id] = True
        elif isinstance(node, ast.ImportFrom):
            bound |= {alias.asname or alias.name: False for alias in node.names}
        else:
            statements += ast.iter_child_nodes(node)
    return {name: bound[x] for name in names for x in reversed(spellings(name)) if x in bound}

"""Finding the ports in someone's Python file or folder, without running any of it."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pyport.conformance.ports.programs import PROGRAMS
from pyport.errors import ArgumentError

_NAMES = [program.name for program in PROGRAMS]
_DEEPEST = 3  # an archive often unpacks into a folder or two


@dataclass(frozen=True)
class Submission:
    """``files`` has, for each port that is there, the file that defines it, or several rivals."""

    path: Path
    files: dict[str, list[Path]] = field(default_factory=dict)


def submission_at(path: Path) -> Submission:
    if not path.exists():
        raise ArgumentError(f"there is no file or folder {path}")
    claims: dict[str, list[tuple[tuple[bool, int, bool], Path]]] = {name: [] for name in _NAMES}
    for depth, file in _sources(path):
        for name, defined in _bound_in(file).items():
            # A definition outranks an import; then a nearer file, then one named after the port.
            claims[name].append(((not defined, depth, file.stem.lower() != name.lower()), file))
    files = {
        name: [file for rank, file in rivals if rank == min(rivals)[0]]
        for name, rivals in claims.items()
        if rivals
    }
    return Submission(path, files)


def _sources(path: Path, depth: int = 0) -> Iterator[tuple[int, Path]]:
    if path.is_file() and (depth == 0 or path.suffix == ".py"):
        yield depth, path
    elif path.is_dir() and depth <= _DEEPEST and not (path / "pyvenv.cfg").exists():
        for entry in sorted(path.iterdir()):
            if not entry.name.startswith((".", "__MACOSX")):
                yield from _sources(entry, depth + 1)


def _bound_in(file: Path) -> dict[str, bool]:
    """The ports that the file names at its top level: True if defined, False if imported."""
    source = file.read_bytes()
    try:
        statements: list[ast.AST] = list(ast.parse(source).body)
    except (SyntaxError, ValueError, RecursionError):  # loading it will tell what is wrong
        text = source.decode("latin-1")
        return {name: True for name in _NAMES if re.search(rf"\bdef\s+{name}\b", text)}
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
    return {name: bound[name] for name in _NAMES if name in bound}

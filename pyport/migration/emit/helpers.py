"""The module of helpers that a migration gets: those of `helper_source` that it uses."""

import ast
from collections.abc import Iterable
from pathlib import Path

DOCSTRING = '"""What MATLAB does in one word and NumPy does not."""'
_SHARED = "shared"


class _Unannotated(ast.NodeTransformer):
    """Annotations are for pyport's own checks, and would need imports of their own."""

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        assert node.value is not None
        return ast.copy_location(ast.Assign([node.target], node.value), node)


_DEFINITIONS = {
    node.name: node
    for file in sorted(Path(__file__).with_name("helper_source").glob("*.py"))
    for node in _Unannotated().visit(ast.parse(file.read_text("utf-8"))).body
    if isinstance(node, ast.FunctionDef | ast.ClassDef)
}
NAMES = {*_DEFINITIONS, _SHARED}


def source_of(names: Iterable[str], globals_: str) -> str:
    """``globals_`` has the first values of MATLAB's global variables, as keyword arguments."""
    wanted, pending = set(), list(names)
    while pending:
        name = pending.pop()
        if name not in wanted and name in NAMES:
            wanted.add(name)
            inside = ast.walk(_DEFINITIONS[name]) if name != _SHARED else ()
            pending += [node.id for node in inside if isinstance(node, ast.Name)]
    parts = [ast.unparse(node) for name, node in _DEFINITIONS.items() if name in wanted]
    if _SHARED in wanted:
        parts.insert(0, f"# MATLAB's global variables.\n{_SHARED} = SimpleNamespace({globals_})")
    return "\n\n\n".join(parts)

"""Rewriting Python for the run with the engine's rounding.

>>> print(ast.unparse(instrumented(b"y = A @ x.sum()", "main")))
y = _pyport_matmul(A, _pyport_method(x, 'sum')())
_pyport_trace('main', 'y', y, 1)
"""

import ast
import re

METHODS = ("sum", "prod", "mean", "std", "var", "dot", "trace")  # that arrays share with np
_OPERATORS = {ast.MatMult: "_pyport_matmul", ast.Pow: "_pyport_power"}
_OF_COMPLEX = {
    ast.Mult: "_pyport_times",
    ast.Div: "_pyport_divide",
}  # NumPy rounds these otherwise too
_COMPLEX = re.compile(rb"\dj\b|complex|conj|emath|fft")
# These are assignments to a part in MATLAB, or no assignment at all.
_RESPELLINGS = ("np.append({},", "put({},", "np.delete({},", "{}.copy()", "np.array({})", "{}[")


def instrumented(source: bytes, stem: str) -> ast.Module:
    """Operators that round become calls, and each assignment reports its value."""
    calls = _OPERATORS | (_OF_COMPLEX if _COMPLEX.search(source) else {})
    tree = _Rewriter(stem, calls).visit(ast.parse(source, f"{stem}.py"))
    return ast.fix_missing_locations(tree)


def _call(name: str, args: list[ast.expr], place: ast.AST) -> ast.Call:
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), args, []), place)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, stem: str, calls: dict[type[ast.operator], str]) -> None:
        self._stem, self._calls = stem, calls

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if type(node.op) not in self._calls:
            return node
        return _call(self._calls[type(node.op)], [node.left, node.right], node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Attribute) and node.func.attr in METHODS:
            node.func = _call(
                "_pyport_method", [node.func.value, ast.Constant(node.func.attr)], node
            )
        return node

    def visit_Assign(self, node: ast.Assign) -> list[ast.stmt]:
        source = ast.unparse(node.value)
        self.generic_visit(node)
        names = [
            target.id
            for target in node.targets
            if isinstance(target, ast.Name)
            and not source.startswith(tuple(each.format(target.id) for each in _RESPELLINGS))
        ]
        return self._reporting(node, names)

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        self.generic_visit(node)
        return self._reporting(node, [node.target.id] if isinstance(node.target, ast.Name) else [])

    def _reporting(self, node: ast.stmt, names: list[str]) -> list[ast.stmt]:
        reports = [
            ast.parse(f"_pyport_trace({self._stem!r}, {name!r}, {name}, {node.lineno})").body[0]
            for name in names
        ]
        for each in (part for report in reports for part in ast.walk(report)):
            ast.copy_location(each, node)
        return [node, *reports]

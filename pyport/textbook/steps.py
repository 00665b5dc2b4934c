"""The iteration tables that students hand in: G, S and the paths of descent."""

from collections.abc import Iterable
from typing import Any

from pyport.arithmetic import arithmetic
from pyport.textbook import paper, printed, problems
from pyport.textbook.table import Table, cell


def golds_steps(digits: int | None) -> list[Table]:
    columns = {name: name for name in ("a", "p", "q", "b")}
    G = printed.GOLDS.run(digits).G
    return [_numbered("golds-G", "golds: G, the intervals and their probes", columns, G, 1, digits)]


def qmin_steps(digits: int | None) -> list[Table]:
    S = printed.QMIN.run(digits).S
    with arithmetic(digits) as ar:
        rows = ar.results([[s, problems.phi(s)] for s in S])
    columns = {"s": "s", "phi": "phi(s)"}
    return [_numbered("qmin-S", "qmin: S, the points visited", columns, rows, 1, digits)]


def study_steps(study: printed.Study, digits: int | None) -> list[Table]:
    columns = {"x1": "x(1)", "x2": "x(2)", "f": "f", "gradient": "sum(abs(gf))"}
    tables = []
    for number, descent in enumerate(study.descents, 1):
        path = descent.run(digits).xProcess.T
        with arithmetic(digits) as ar:
            rows = ar.results([_path_row([ar.convert(x1), ar.convert(x2)]) for x1, x2 in path])
        title = f"backSearch: the path for {descent.label}"
        tables.append(_numbered(f"{study.name}-path-{number}", title, columns, rows, 0, digits))
    return tables


def experiment_steps(experiment: paper.Experiment, digits: int | None) -> list[Table]:
    trace = experiment.trace(digits)
    rows = zip(trace.alpha, trace.fun[1:], trace.grad_norm[1:], strict=True)
    columns = {"alpha": "alpha", "f": "f", "gradient": "|g|"}
    title = f"Curve search on {experiment.subject}: each step, and where it leads"
    return [_numbered(f"{experiment.name}-steps", title, columns, rows, 1, digits)]


def _path_row(x: list[Any]) -> list[Any]:
    g1, g2 = problems.exponentials_gradient(x)
    return [*x, problems.exponentials(x), abs(g1) + abs(g2)]


def _numbered(
    name: str,
    title: str,
    columns: dict[str, str],
    rows: Iterable[Any],
    first: int,
    digits: int | None,
) -> Table:
    precision = "in doubles" if digits is None else f"at {digits} digits"
    cells = [
        {"k": k, **dict(zip(columns, map(cell, row), strict=True))}
        for k, row in enumerate(rows, first)
    ]
    return Table(name, f"{title}, {precision}", {"k": "k"} | columns, cells)

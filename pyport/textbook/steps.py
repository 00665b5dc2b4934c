"""The iteration tables that students hand in: G, S and the paths of descent."""

from pyport.textbook import paper, printed
from pyport.textbook.runs import iterations_table
from pyport.textbook.table import Cell, Table, cell, precision


def golds_steps(digits: int | None) -> list[Table]:
    return [iterations_table(printed.GOLDS.run(digits))._replace(name="golds-G")]


def qmin_steps(digits: int | None) -> list[Table]:
    return [iterations_table(printed.QMIN.run(digits))._replace(name="qmin-S")]


def study_steps(study: printed.Study, digits: int | None) -> list[Table]:
    return [
        iterations_table(descent.run(digits))._replace(
            name=f"{study.name}-path-{number}",
            title=f"backSearch: the path for {descent.label}, {precision(digits)}",
        )
        for number, descent in enumerate(study.descents, 1)
    ]


def experiment_steps(experiment: paper.Experiment, digits: int | None) -> list[Table]:
    trace = experiment.trace(digits)
    steps = zip(trace.alpha, trace.fun[1:], trace.grad_norm[1:], strict=True)
    rows: list[dict[str, Cell]] = [
        {"k": k, "alpha": cell(alpha), "f": cell(f), "gradient": cell(size)}
        for k, (alpha, f, size) in enumerate(steps, 1)
    ]
    columns = {"k": "k", "alpha": "alpha", "f": "f", "gradient": "|g|"}
    title = f"Curve search on {experiment.subject}: each step, and where it leads"
    return [Table(f"{experiment.name}-steps", f"{title}, {precision(digits)}", columns, rows)]

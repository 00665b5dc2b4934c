"""Every name that ``pyport tables`` takes. A new table is one more entry here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pyport.textbook import orders, paper, plots, printed, steps
from pyport.textbook.comparison import example_table, study_table
from pyport.textbook.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Entry(NamedTuple):
    """What one name shows: its table, what ``--steps`` adds, and its plots by file name."""

    table: Callable[[int], Table]
    steps: Callable[[int | None], list[Table]] = lambda digits: []
    plots: Mapping[str, Callable[[Figure], None]] = {}


def _study(study: printed.Study) -> Entry:
    return Entry(
        partial(study_table, study),
        partial(steps.study_steps, study),
        {"surface": plots.surface, study.name: partial(plots.paths, study)},
    )


def _experiment(experiment: paper.Experiment) -> Entry:
    return Entry(
        partial(paper.experiment_table, experiment),
        partial(steps.experiment_steps, experiment),
        {experiment.name: partial(plots.gradient_norms, experiment)},
    )


ENTRIES = {
    "golds": Entry(
        partial(example_table, printed.GOLDS), steps.golds_steps, {"golds": plots.golds_intervals}
    ),
    "qmin": Entry(
        partial(example_table, printed.QMIN), steps.qmin_steps, {"qmin": plots.qmin_intervals}
    ),
    "armijo": Entry(partial(example_table, printed.ARMIJO)),
    "starts": _study(printed.STARTS),
    "alpha": _study(printed.ALPHA),
    "beta": _study(printed.BETA),
    "himmelblau": _experiment(paper.HIMMELBLAU),
    "quartic": _experiment(paper.QUARTIC),
    "orders": Entry(orders.orders_table, plots={"orders": plots.errors_by_method}),
}
GROUPS = {
    "textbook": ["golds", "qmin", "armijo"],
    "report": ["starts", "alpha", "beta"],
    "paper": ["himmelblau", "quartic"],
}


def select(name: str | None) -> list[Entry]:
    names = list(ENTRIES) if name is None else GROUPS.get(name, [name])
    return [ENTRIES[each] for each in names]

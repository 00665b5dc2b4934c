"""The two experiments of Chen, Zhang and Fang (2008), ours beside theirs.

The paper does not say how it finds a step, so only what does not depend on that is checked.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from mpmath import nstr

from pyport.arithmetic import Real, arithmetic
from pyport.methods import Wolfe, minimize
from pyport.methods.result import MinimizeResult, Trace
from pyport.textbook import problems
from pyport.textbook.comparison import reproduces
from pyport.textbook.table import Cell, Table

_PRINTED_DIGITS, _GLANCE_DIGITS = 15, 6
_NOTE = (
    "The paper does not say how it finds a step (we double and bisect), so its path and counts\n"
    "are not comparable with ours. Our figures beside the paper's are rounded."
)


class Experiment(NamedTuple):
    """One problem and its printed figures. ``end`` is the paper's last point."""

    name: str
    subject: str
    fun: Callable[[Any], Real]
    gfun: Callable[[Any], list[Real]]
    start: tuple[int, ...]
    mu: tuple[float, float]
    tol: str
    iterations: str
    evaluations: str | None
    rivals: dict[str, str]
    end: tuple[str, ...]
    gradient_norm: str
    end_is_rounded: bool

    def run(self, digits: int | None) -> MinimizeResult:
        search = Wolfe(*self.mu)
        return minimize(
            self.fun, self.start, self.gfun, "memory", search=search, tol=self.tol, digits=digits
        )

    def trace(self, digits: int | None) -> Trace:
        trace = self.run(digits).trace
        assert trace is not None
        return trace


HIMMELBLAU = Experiment(
    name="himmelblau",
    subject="Himmelblau's function",
    fun=problems.himmelblau,
    gfun=problems.himmelblau_gradient,
    start=(1, 1),
    mu=(0.38, 0.85),
    tol="1e-10",
    iterations="32",
    evaluations=None,
    rivals={"iter.": "20, 60"},
    end=("3", "2"),
    gradient_norm="6.76296293952309e-11",
    end_is_rounded=True,
)
QUARTIC = Experiment(
    name="quartic",
    subject="the quartic",
    fun=problems.quartic,
    gfun=problems.quartic_gradient,
    start=(2, 2, -2, -2),
    mu=(0.2, 0.85),
    tol="1e-8",
    iterations="117",
    evaluations="214",
    rivals={"iter.": "16, 42", "eval.": "227, 1856"},
    end=(
        "-3.97010779258422e-4",
        "8.97477835860773e-5",
        "1.25822239892798e-4",
        "-6.34594952893687e-5",
    ),
    gradient_norm="5.27111866022469e-9",
    end_is_rounded=False,
)


def experiment_table(experiment: Experiment, digits: int) -> Table:
    runs = [experiment.run(n) for n in (None, digits)]
    rows = [
        _row("iterations", experiment.iterations, [run.nit for run in runs]),
        _row("evaluations", experiment.evaluations, [run.nfev for run in runs]),
        *(_row(f"rivals' {what}", text, [None] * 2) for what, text in experiment.rivals.items()),
    ]
    for axis, text in enumerate(experiment.end):
        ends = [run.x[axis] for run in runs]
        agrees = all(abs(x - int(text)) < 1e-6 for x in ends) if experiment.end_is_rounded else None
        rows.append(_row(f"x({axis + 1})", text, ends, agrees))
    norm = experiment.gradient_norm
    ours = [
        _gradient_norm(experiment, runs[0].x, None),
        _gradient_norm(experiment, runs[1].x, digits),
    ]
    rows.append(_row("last |g|", norm, ours))
    if not experiment.end_is_rounded:
        norms = [_gradient_norm(experiment, experiment.end, n) for n in (None, digits)]
        rows.append(_row("|g| at its x", norm, norms, all(reproduces(norm, x) for x in norms)))
    title = (
        f"Paper: curve search on {experiment.subject} from {experiment.start}, "
        f"mu = {experiment.mu}, to |g| < {experiment.tol}"
    )
    columns = {"figure": "figure", "printed": "printed", "doubles": "doubles"}
    columns |= {"precise": f"{digits} digits", "agrees": "agrees"}
    return Table(experiment.name, title, columns, rows, _NOTE)


def _gradient_norm(experiment: Experiment, x: Any, digits: int | None) -> Real:
    with arithmetic(digits) as ar:
        gradient = experiment.gfun(ar.vector(x, "x"))
        return ar.result(ar.sqrt(sum(slope * slope for slope in gradient)))


def _row(
    figure: str, printed: str | None, ours: list[Any], agrees: bool | None = None
) -> dict[str, Cell]:
    double, precise = (
        _rounded(x, _GLANCE_DIGITS if agrees is None else _PRINTED_DIGITS) for x in ours
    )
    unchecked = None if printed is None or double is None else "not comparable"
    verdict = unchecked if agrees is None else agrees
    return {
        "figure": figure,
        "printed": printed,
        "doubles": double,
        "precise": precise,
        "agrees": verdict,
    }


def _rounded(value: Any, digits: int) -> Cell:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, float):
        return float(f"{value:.{digits}g}")
    return nstr(value, min(value.digits, digits), strip_zeros=False, min_fixed=-3)

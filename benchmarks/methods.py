"""The step rules and descent methods beside SciPy:  python -m benchmarks.methods

Counts of evaluations do not depend on the machine's speed. Times are given as ratios.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from scipy import optimize
from scipy.optimize._dcsrch import DCSRCH  # Moré and Thuente's own search has no public name

import pyport
from benchmarks.timing import Row, at_least, race, show, timer, within
from tests.methods.lines import FIRST_STEPS, MORE_THUENTE, random_lines
from tests.methods.problems import PROBLEMS, Problem

OTHER_STARTS = 10
ITERATIONS = 20


def print_table(*rows: Iterable[object]) -> None:
    table = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, ["-" * width for width in widths])
    print(*("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in table), "", sep="\n")


def ours(phi, dphi, rho, sigma, alpha0) -> float:
    return pyport.StrongWolfe(rho, sigma, alpha0)(phi, dphi).alpha


def more_thuente(phi, dphi, rho, sigma, alpha0) -> float | None:
    return DCSRCH(phi, dphi, rho, sigma, 1e-14, 0, 1e100)(alpha0)[0]


def search_counts(search: Callable, cases: list[tuple]) -> tuple[int, int]:
    """Evaluations away from 0, and how many searches ended on a strong Wolfe step."""
    steps, passed = [], 0
    for phi, dphi, rho, sigma, alpha0 in cases:
        alpha = search(lambda a, phi=phi: steps.append(a) or phi(a), dphi, rho, sigma, alpha0)
        passed += bool(
            alpha
            and phi(alpha) <= phi(0) + rho * alpha * dphi(0)
            and abs(dphi(alpha)) <= -sigma * dphi(0)
        )
    return np.count_nonzero(steps), passed


def line_searches() -> None:
    classic = [[(*line, alpha0) for alpha0 in FIRST_STEPS] for line in MORE_THUENTE]
    sets = {f"Moré-Thuente function {k}": cases for k, cases in enumerate(classic, 1)}
    sets["All six"] = [case for cases in classic for case in cases]
    # DCSRCH cannot back away from NaN, so the barrier would only count its failures.
    wider = random_lines(1600, seed=2)
    sets["Random lines"] = [tuple(case) for name, *case in wider if name != "barrier"]
    print_table(
        ["Set", "Cases", "StrongWolfe nfev", "Passed", "DCSRCH nfev", "Passed"],
        *(
            [name, len(cases), *search_counts(ours, cases), *search_counts(more_thuente, cases)]
            for name, cases in sets.items()
        ),
    )


def bfgs_counts(problem: Problem, x0: np.ndarray) -> np.ndarray:
    """nfev, njev and success for pyport and then for SciPy, both to a 2-norm of 1e-5."""
    limit = 200 * len(x0)  # SciPy's default
    results = (
        pyport.minimize(problem.fun, x0, problem.gfun, max_iter=limit),
        optimize.minimize(problem.fun, x0, jac=problem.gfun, method="BFGS", options={"norm": 2}),
    )
    return np.array([count for r in results for count in (r.nfev, r.njev, r.success)])


def bfgs() -> None:
    rng = np.random.default_rng(2)
    standard, others = {}, []
    for name, problem in PROBLEMS.items():
        x0 = np.array(problem.x0, dtype=float)
        standard[name] = bfgs_counts(problem, x0)
        shape = OTHER_STARTS, len(x0)
        starts = x0 * rng.uniform(0.5, 2, shape) + rng.normal(0, 0.5, shape)
        others += [bfgs_counts(problem, start) for start in starts]
    both_solved = [counts for counts in others if counts[2] and counts[5]]
    print_table(
        ["Problem", "nfev", "njev", "Solved", "SciPy nfev", "SciPy njev", "SciPy solved"],
        *([name, *counts] for name, counts in standard.items()),
        [f"All {len(standard)}", *sum(standard.values())],
        [f"{len(others)} other starts", *sum(others)],
        ["Those that both solved", *sum(both_solved)],
    )


def bowl(n: int) -> tuple[Callable, np.ndarray, Callable]:
    scales = np.linspace(1, 1000, n)
    return (lambda x: np.sum(scales * x * x)), np.ones(n), (lambda x: 2 * scales * x)


def iterations(method: str, n: int) -> Callable[[], object]:
    problem = bowl(n)
    return lambda: pyport.minimize(*problem, method, max_iter=ITERATIONS, trace=False)


def scaling() -> Iterator[Row]:
    # The targets allow twice the ideal ratio, since the larger problem leaves the cache.
    for method, small, large, ideal in ("bfgs", 500, 2000, 16), ("steepest", 10**5, 10**6, 10):
        names = {f"n = {n:,}": n for n in (large, small)}
        best = race({name: timer(iterations(method, n)) for name, n in names.items()}, rounds=3)
        yield within(f"{ITERATIONS} of {method}, n = {large:,}", best, *names, 2 * ideal)

    fun, x0, gfun = bowl(1000)
    options = {"maxiter": ITERATIONS}
    rival = timer(lambda: optimize.minimize(fun, x0, jac=gfun, method="BFGS", options=options))
    best = race({"pyport": timer(iterations("bfgs", 1000)), "SciPy": rival}, rounds=3)
    yield at_least(f"{ITERATIONS} of bfgs, n = 1,000", best, "pyport", "SciPy", 1)


def main() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # SciPy's trial steps overflow
        line_searches()
        bfgs()
    show(scaling())


if __name__ == "__main__":
    main()

"""Counterparts of the calls that have several right answers: factorisations and estimates.

Each judge takes a call, Python's answer and the engine's. It gives its verdict, and the engine's
answer in the form of Python's.
"""

from typing import Any

import numpy as np

from pyport.checking.answers.bounds import LibraryCall, dense, gaps, of_condition, sizes
from pyport.checking.answers.factors import judge_factors, order_of_nearest
from pyport.checking.python.swapping import Counterpart, in_engine, like, with_parts
from pyport.checking.verdicts import Verdict

_Judged = tuple[Verdict, Any]
_NEAR = 1e-8  # for eigs
_ESTIMATE = 1e-3  # the power method stops on a small step, which may be far from its limit
_MOST_ROWS_MADE_FULL = 2000


def _counterpart(answer: Any, judge: Any) -> Counterpart:
    return Counterpart(answer, judge, has_parts=True)


def _in_pythons_order(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    """For eigenvalues and roots. An order is no matter of rounding, so Python keeps its own."""
    engines = np.ravel(engines)
    if engines.shape != pythons.shape:
        return Verdict.DIFFERENT, pythons

    def ordered(*args: Any, **keywords: Any) -> Any:
        others = np.ravel(call.engine(*args, **keywords))
        return others[order_of_nearest(pythons, others)]

    engines = like(pythons, engines[order_of_nearest(pythons, engines)])
    return of_condition(call._replace(engine=ordered), pythons, engines), engines


def _eigenpairs(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    if not isinstance(pythons, tuple) or len(pythons) != 2:
        return Verdict.DIFFERENT, pythons
    vectors, values = np.atleast_2d(engines[0]), np.diag(np.atleast_2d(engines[1]))
    order = order_of_nearest(pythons[0], values)
    if gaps(pythons[0], values).max() <= gaps(pythons[0], values[order]).max() * 2 + _noise(values):
        order = list(range(len(values)))  # equal eigenvalues keep their places
    values, vectors = values[order], vectors[:, order]
    verdict = judge_factors("eig", call.args[:1], pythons[::-1], [vectors, values])
    return verdict, with_parts(pythons, [like(pythons[0], values), like(pythons[1], vectors)])


def _noise(values: Any) -> float:
    return float(100 * len(values) * np.finfo(float).eps * sizes(values).max())


def _svd(a: Any, full_matrices: bool = True, compute_uv: bool = True) -> Any:
    if not compute_uv:
        return in_engine("svd", a)
    return in_engine("svd", a, nargout=3) if full_matrices else in_engine("svd", a, 0, nargout=3)


def _singular(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    if not isinstance(pythons, tuple):
        engines = like(pythons, engines)
        return of_condition(call, pythons, engines), engines
    u, s, v = engines = list(map(np.atleast_2d, engines))
    middle = np.zeros(s.shape)
    np.fill_diagonal(middle, pythons[1])
    verdict = judge_factors(
        "svd", call.args[:1], [pythons[0], middle, pythons[2].conj().T], engines
    )
    return verdict, with_parts(pythons, list(map(like, pythons, [u, np.diag(s), v.conj().T])))


def _qr(a: Any, mode: str = "") -> Any:
    """Both sizes, since NumPy and SciPy have different defaults."""
    return in_engine("qr", a, 0, nargout=2), in_engine("qr", a, nargout=2)


def _orthogonal(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    reduced, complete = (list(map(np.atleast_2d, each)) for each in engines)
    factors = reduced if reduced[0].shape == np.shape(pythons[0]) else complete
    verdict = judge_factors("qr", call.args[:1], pythons, factors)
    return verdict, with_parts(pythons, list(map(like, pythons, factors)))


def _subspace(name: str) -> Counterpart:
    def judge(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
        verdict = judge_factors(name, call.args[:1], [pythons], [np.atleast_2d(engines)])
        return verdict, like(pythons, engines)

    return _counterpart(lambda a: in_engine(name, a), judge)


def _norm_estimate(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    is_near = gaps(pythons, engines).max() <= _ESTIMATE * sizes(engines).max()
    return Verdict.SOLVER_TOLERANCE if is_near else Verdict.DIFFERENT, like(pythons, engines)


def _condition_estimate(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    """Such an estimate is never too large, and seldom more than three times too small."""
    engines, matrix = like(pythons, engines), call.args[0]
    if abs(pythons - engines) <= _NEAR * engines:
        return Verdict.SOLVER_TOLERANCE, engines
    if matrix.shape[0] > _MOST_ROWS_MADE_FULL:
        return Verdict.DIFFERENT, pythons
    share = pythons / np.linalg.cond(dense(matrix), 1)
    return Verdict.OTHER_ANSWER if 1 / 3 <= share <= 1 + _NEAR else Verdict.DIFFERENT, engines


def _eigs(a: Any, *args: Any, vectors: bool = False) -> Any:
    return in_engine("eigs", a, *args, nargout=2 if vectors else 1)


def _some_eigenpairs(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    has_vectors = isinstance(pythons, tuple)
    engines = tuple(map(like, pythons, engines)) if has_vectors else like(pythons, engines)
    values, known = (side[1] if has_vectors else side for side in (pythons, engines))
    noise = _NEAR * abs(call.args[0]).sum(axis=1).max()
    if gaps(values, known).max() > _NEAR * sizes(known).max() + noise * _NEAR:
        return Verdict.DIFFERENT, pythons
    if not has_vectors or gaps(pythons[0], engines[0]).max() <= _NEAR:
        return Verdict.ROUNDING, engines
    vectors = pythons[0]
    has_unit_columns = np.abs(np.linalg.norm(vectors, axis=0) - 1).max() <= _NEAR
    is_valid = has_unit_columns and np.abs(call.args[0] @ vectors - vectors @ values).max() <= noise
    return Verdict.OTHER_ANSWER if is_valid else Verdict.DIFFERENT, engines


def _gmres(a: Any, b: Any, x0: Any = None, **options: Any) -> Any:
    nothing = np.empty((0, 0))
    given = [options.get(name, nothing) for name in ("restart", "tol", "maxit")]
    start = [] if x0 is None else [nothing, nothing, x0]
    return in_engine("gmres", a, b, *given, *start, nargout=5)


def _iterated_solution(call: LibraryCall, pythons: Any, engines: Any) -> _Judged:
    """After the solution and the flag come the solver's own counts, which may be any."""
    (a, b), x = call.args[:2], pythons[0]
    parts = [like(x, engines[0]), pythons[1], like(pythons[2], engines[2])]
    parts += [np.ravel(each) for each in engines[3:]]
    is_near = gaps(x, parts[0]).max() <= 1e-6 * sizes(parts[0]).max()
    is_solved = np.linalg.norm(b - a @ x) <= call.keywords.get("tol", 1e-6) * np.linalg.norm(b)
    return Verdict.SOLVER_TOLERANCE if is_near or is_solved else Verdict.DIFFERENT, tuple(parts)


_EIGENVALUES = _counterpart(lambda a, *_: in_engine("eig", a), _in_pythons_order)
_EIGENPAIRS = _counterpart(lambda a, *_: in_engine("eig", a, nargout=2), _eigenpairs)
ROOTS = _counterpart(lambda p: in_engine("roots", p), _in_pythons_order)
COUNTERPARTS = {
    **dict.fromkeys(("eigvals", "eigvalsh"), _EIGENVALUES),
    **dict.fromkeys(("eig", "eigh"), _EIGENPAIRS),
    "svd": _counterpart(_svd, _singular),
    "qr": _counterpart(_qr, _orthogonal),
    "null_space": _subspace("null"),
    "orth": _subspace("orth"),
}
OF_HELPERS = {
    "normest": _counterpart(lambda *args: in_engine("normest", *args), _norm_estimate),
    "condest": _counterpart(lambda a: in_engine("condest", a), _condition_estimate),
    "eigs": _counterpart(_eigs, _some_eigenpairs),
    "gmres": _counterpart(_gmres, _iterated_solution),
}

"""Linear and quadratic programs, against known optima and the KKT conditions."""

import numpy as np
import pytest

from pyport import MatlabError

OUTPUTS = "[x, v, flag, output, lambda]"


def written(array):
    return "[" + "; ".join(" ".join(map(repr, row)) for row in np.atleast_2d(array).tolist()) + "]"


def test_a_linear_program_has_its_vertex_and_prices(ran):
    r = ran(
        f"{OUTPUTS} = linprog([-5 -4 -6], [1 -1 1; 3 2 4; 3 2 0], [20 42 30], [], [], [0 0 0]);"
    )
    r.near("x", [[0], [15], [3]], 1e-12)
    r.near("v", -78, 1e-12)
    r.near("lambda.ineqlin", [[0], [1.5], [0.5]], 1e-12)
    r.near("lambda.lower", [[1], [0], [0]], 1e-12)
    assert r["flag"] == 1 and r["lambda.eqlin"].size == 0
    assert not np.signbit(r["lambda.upper"]).any()
    assert r.notes == ""


def test_variables_are_free_unless_bounded(ran):
    ran("x = linprog(1, -1, 3);").near("x", -3)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("solver", ["linprog", "quadprog", "sparse", "fmincon"])
def test_random_problems_meet_the_kkt_conditions(ran, solver, seed):
    rng = np.random.default_rng(seed)
    n = 3 + seed
    root, f, inner = rng.normal(size=(n - seed % 3, n)), 5 * rng.normal(size=n), rng.normal(size=n)
    H = root.T @ root * (solver != "linprog")
    A, Aeq = rng.normal(size=(n, n)), rng.normal(size=(1 + seed % 2, n))
    b, beq, lb, ub = A @ inner + rng.random(n), Aeq @ inner, inner - 1, inner + 0.5
    given = {"H": H, "f": f, "A": A, "b": b, "Aeq": Aeq, "beq": beq, "lb": lb, "ub": ub}
    call = {
        "linprog": "linprog(f, A",
        "quadprog": "quadprog(H, f, A",
        "sparse": "quadprog(sparse(H), f, sparse(A)",
        "fmincon": "fmincon(@(x) x' * H * x / 2 + f * x, 0 * f', A",
    }[solver]
    data = "".join(f"{name} = {written(value)};\n" for name, value in given.items())
    r = ran(f"{data}{OUTPUTS} = {call}, b, Aeq, beq, lb, ub);")
    x = r["x"][:, 0]
    mu, nu, low, up = (r[f"lambda.{k}"][:, 0] for k in ("ineqlin", "eqlin", "lower", "upper"))
    assert r["flag"] == 1
    r.near("v", x @ H @ x / 2 + f @ x, 1e-10)
    assert abs(H @ x + f + A.T @ mu + Aeq.T @ nu - low + up).max() < 2e-5
    assert abs(Aeq @ x - beq).max() < 1e-7
    for price, slack in ((mu, b - A @ x), (low, x - lb), (up, ub - x)):
        assert price.min() >= 0 and slack.min() > -1e-7 and abs(price * slack).max() < 1e-6


@pytest.mark.parametrize(
    ("call", "flag"),
    [
        ("linprog([1 1], [1 1; -1 -1], [1 -2])", -2),
        ("linprog([1 1], [], [], [], [], [1 1], [0 2])", -2),
        ("linprog([-1 -1], [1 -1; -1 1], [-1 -1], [], [], [0 0])", -2),  # its dual is too
        ("linprog([-1 0], [1 -1], 1)", -3),
        ("linprog([1 1])", -3),
        ("linprog([1 1], [1 1], -Inf)", -2),
        ("intlinprog(1, 1, [], [], [], [], 0.2, 0.8)", -2),
        ("intlinprog([-1 0], 1, [1 -1], 1)", -3),
        ("quadprog(eye(2), [1 1], [1 1; -1 -1], [1 -2])", -2),
        ("quadprog(eye(2), [1 1], [1 1; -1 -1], [1 -1.0001])", -2),
        ("quadprog(eye(2), [0 0], [], [], [1 1; 1 1], [1 2])", -2),
        ("quadprog([1 0; 0 0], [0 -1], [], [], [], [], [0 0])", -3),
        ("quadprog([1 0; 0 0], [1 1e-4])", -3),
        ("quadprog([1 -1; -1 1], [-1 -1], [1 -1], 1)", -3),
        ("quadprog([1 0; 0 -1], [1 1])", -6),
        ("quadprog(sparse([1 2; 2 1]), [1 0])", -6),
    ],
)
def test_a_problem_without_a_solution_says_why_and_gives_none(ran, call, flag):
    r = ran(f"[x, v, flag] = {call};")
    assert r["flag"] == flag
    assert r["x"].size == r["v"].size == 0
    assert call.partition("(")[0] in r.notes


@pytest.mark.parametrize(
    ("call", "x"),
    [
        ("quadprog([1 -1; -1 2], [-2 -6], [1 1; -1 2; 2 1], [2 2 3])", [2 / 3, 4 / 3]),
        ("quadprog(1e-9 * eye(2), -1e-9 * [1 2], [1 1], 1)", [0, 1]),
        ("quadprog(1e9 * eye(2), -1e9 * [1 2], [1 1], 1)", [0, 1]),
        ("quadprog(eye(2), [-1e7 1])", [1e7, -1]),
        ("quadprog(eye(2), [], [], [], [1 1; 2 2], [2 4])", [1, 1]),
        ("quadprog([], [1 1], [], [], [], [], [2 3])", [2, 3]),
        ("quadprog(eye(2), [1 1], [1 0; 0 -1], [Inf 0], [], [], [3 -Inf], [3 Inf])", [3, 0]),
        ("quadprog([1 0; 0 -1], [-1 0], [], [], [0 1], 2)", [1, 2]),  # convex where it is feasible
        ("intlinprog([8 1], 2, [-1 -2; -4 -1; 2 1], [14 -33 20])", [6.5, 7]),
        ("lsqlin([1 0; 0 1; 1 1], [1 2 3], [0 1], 1)", [1.5, 1]),
        ("lsqnonneg([1 0; 0 1], [2; -1])", [2, 0]),
        ("linprog(struct('f', [1 1], 'lb', [2 3], 'solver', 'linprog'))", [2, 3]),
    ],
)
def test_known_optima(ran, call, x):
    r = ran(f"x = {call};")
    r.near("x", np.transpose([x]), 1e-5)
    assert r.notes == ""


def test_a_solution_lies_on_its_constraints_even_where_they_cost_nothing(ran):
    r = ran("x = quadprog(eye(3), [0 1 -2], [0 0 1], 2, [], [], [0 0 0]);")
    r.near("x", [[0], [0], [2]], 1e-15)


def test_an_indefinite_hessian_keeps_the_multipliers_of_its_equalities(ran):
    ran(f"{OUTPUTS} = quadprog([1 0; 0 -1], [-1 0], [], [], [0 1], 2);").near("lambda.eqlin", 2)


@pytest.mark.parametrize(("algorithm", "flag"), [("interior-point-convex", -6), ("active-set", 1)])
def test_a_local_solution_is_a_success_only_for_a_local_method(ran, algorithm, flag):
    r = ran(
        f"o = optimoptions('quadprog', 'Algorithm', '{algorithm}');"
        f"{OUTPUTS} = quadprog([1 0; 0 -1], [-1 -1], [], [], [], [], [0 0], [2 2], [0 0], o);"
    )
    r.near("x", [[1], [2]])
    r.near("lambda.upper", [[0], [3]])
    assert r["flag"] == flag


def test_an_iteration_limit_is_no_success(ran):
    r = ran(
        "o = optimset('MaxIter', 1);"
        f"{OUTPUTS} = quadprog(eye(2), [-1 -2], [1 1], 1, [], [], [0 0], [], [], o);"
    )
    assert r["flag"] == 0 and r["x"].shape == (2, 1) and r.usage.shows_iterates


def test_a_lopsided_hessian_and_short_bounds_are_mended_aloud(ran):
    r = ran("x = quadprog([2 2; 0 2], [0 0], [], [], [], [], 1);")
    r.near("x", [[1], [-0.5]])
    assert "not symmetric" in r.notes and "1 lower bounds for 2 variables" in r.notes


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("linprog([1 1], [1 1 1], 1)", "a column for each of the 2 variables"),
        ("linprog([1 1], [1 1], [1 2])", "A has 1 rows, and b has 2"),
        ("linprog([1 NaN], [1 1], 1)", "f must not hold Inf or NaN"),
        ("linprog([1 1], [1 1], 1, [1 1])", "Aeq has 1 rows, and beq has 0"),
        ("linprog([1 1i])", "must be real"),
        ("linprog()", "f is missing"),
        ("quadprog(eye(3), [1 1])", "H must be 2x2"),
        ("intlinprog([1 1], 3)", "from 1 to 2"),
        ("linprog(1, -1, 1, [], [], [], [], [], 5)", "options must be a struct"),
    ],
)
def test_bad_input_is_named(ran, call, cause):
    with pytest.raises(MatlabError, match=cause):
        ran(f"x = {call};")

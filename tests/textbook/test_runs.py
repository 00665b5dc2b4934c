"""``pyport.table``, and the ports' results in the methods' tools."""

import json
import math
import pickle

import pytest

import pyport
from pyport import ArgumentError, convergence_order, table
from pyport.textbook import problems
from pyport.textbook.printed import ARMIJO, BETA, GOLDS, QMIN

phi, dphi, d2phi = problems.phi, problems.dphi, problems.d2phi
LEAST = "0.450183611294873573036538696763"


def rows(result, **options):
    return json.loads(table(result, **options).to_json())["tables"][1]["rows"]


@pytest.mark.parametrize(
    ("result", "at", "value", "function"),
    [
        (QMIN.run(None), "s", "phi", phi),
        (pyport.bracket(phi), "x", "fun", phi),
        (pyport.golden(phi, 0, 1), "x", "fun", phi),
        (pyport.parabolic(phi, 0, 1), "x", "fun", phi),
        (pyport.newton(dphi, d2phi, 1), "x", "slope", dphi),
        (pyport.secant(dphi, 0, 1), "x", "slope", dphi),
        (pyport.Armijo()(phi, dphi), "alpha", "fun", phi),
        (pyport.Wolfe()(phi, dphi), "alpha", "fun", phi),
        (pyport.minimize(lambda x: phi(x[0]), [1]), "x1", "f", phi),
    ],
)
def test_each_row_has_a_point_and_the_value_there(result, at, value, function):
    found = rows(pickle.loads(pickle.dumps(result)))
    assert len(found) > 1
    assert [row[value] for row in found] == [function(row[at]) for row in found]


def test_armijos_trials_end_at_the_first_that_passes():
    assert [list(row.values()) for row in rows(ARMIJO.run(None))] == [
        [0, 1, 101, 3.2],
        [1, 0.5, 8.5, 3.6],
        [2, 0.25, 3.453125, 3.8],
    ]


def test_show_never_adds_digits():
    assert rows(GOLDS.run(None), show=4)[0]["p"] == 0.382
    assert " 0.3820 " in str(table(GOLDS.run(None), show=4))
    assert rows(GOLDS.run(None), show=40) == rows(GOLDS.run(None))
    assert rows(GOLDS.run(8), show=40)[0]["p"] == "0.38196601"


def test_jupyter_gets_html():
    page = table(ARMIJO.run(None))._repr_html_()
    assert "<tr><td>mk</td><td>2</td></tr>" in page
    assert "f &lt;= bound" in page


def test_a_run_with_no_trace_has_its_outputs():
    text = str(table(pyport.minimize(lambda x: phi(x[0]), [1], trace=False)))
    assert "x(1)" in text and "cos(theta)" not in text


@pytest.mark.parametrize(("given", "cause"), [(2, "full_output"), ("golds", "result of a port")])
def test_anything_else_is_refused(given, cause):
    with pytest.raises(ArgumentError, match=cause):
        table(given)


def test_the_ports_orders_of_convergence():
    golds = pyport.golds(phi, 0, 1, 1e-25, 1, digits=30)
    assert convergence_order(golds) == pytest.approx((1, 0.618034), abs=1e-6)
    assert convergence_order(golds, LEAST) == pytest.approx((1, 0.618), abs=0.01)
    qmin = pyport.qmin(phi, 0, 1, 1e-200, 1e-200, digits=100)
    assert convergence_order(qmin) == convergence_order(qmin.S)
    steepest = pyport.backSearch([1, 2], 0.25, 0.3, 1e-9, lambda x: x @ x, lambda x: 2 * x)
    assert convergence_order(steepest, [0, 0]) == pytest.approx((1, 0.4))


def test_the_ports_results_are_drawn():
    figure = pytest.importorskip("matplotlib.figure")

    def last_line(draw, *arguments):
        return draw(*arguments, ax=figure.Figure().subplots()).lines[-1].get_xydata().tolist()

    golds, qmin, path = GOLDS.run(None), QMIN.run(30), BETA.descents[0].run(None)
    lengths = [y for _, y in last_line(pyport.plot_convergence, golds)]
    assert lengths == pytest.approx(golds.G[:, 3] - golds.G[:, 0])
    assert len(last_line(pyport.plot_convergence, {"a": qmin, "b": path})) == path.count
    assert last_line(pyport.plot_path, problems.exponentials, path) == path.xProcess.T.tolist()
    assert last_line(pyport.plot_path, problems.rosenbrock, ARMIJO.run(5)) == [
        [-1, 1],
        [-0.75, 0.5],
    ]
    on_curve = last_line(pyport.plot_path, phi, golds)
    assert on_curve[-1] == [golds.s, golds.phis]
    assert all(
        math.isclose(y, min(v for _, v in on_curve[: k + 1])) for k, (_, y) in enumerate(on_curve)
    )

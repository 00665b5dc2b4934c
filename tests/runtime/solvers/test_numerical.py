"""Integrals, differential equations, interpolation and hulls."""

import math

import numpy as np
import pytest

from pyport import MatlabError
from tests.octave_cases import FAILED, in_octave, in_pyport


@pytest.mark.parametrize(
    ("call", "value"),
    [
        ("integral(@(x) exp(-x.^2), -Inf, Inf)", math.sqrt(math.pi)),
        ("integral(@(x) exp(-x.^2), 0, 1e4)", math.sqrt(math.pi) / 2),
        ("integral(@(x) exp(-(x - 50).^2), 0, Inf)", math.sqrt(math.pi)),
        ("integral(@(x) sin(x) ./ x, -1, 1)", 1.892166140734366),
        ("integral(@log, 1, 0)", 1),
        ("integral(@sin, 2, 2)", 0),
        ("integral(@(x) 1 ./ sqrt(x), 0, 1, 'RelTol', 1e-12, 'AbsTol', 0)", 2),
        ("integral(@(x) abs(x - 0.3), 0, 1, 'Waypoints', 0.3)", 0.29),
        ("integral(@(x) exp(1i * x), 0, pi)", 2j),
        ("integral(@(x) [1, x; x^2, 0], 0, 1, 'ArrayValued', true)", [[1, 1 / 2], [1 / 3, 0]]),
        ("quad('x.^2', 0, 3)", 9),
        ("quadl(@(x, a) a * x, 0, 1, [], [], 4)", 2),
        ("quadgk(@(x) 1 ./ x.^2, 1, Inf)", 1),
        ("integral2(@(x, y) x .* y.^2, 0, 1, 0, @(x) 2 * x)", 8 / 15),
        ("integral3(@(x, y, z) x, 0, 1, 0, 2, 0, @(x, y) x + 0 * y)", 2 / 3),
        ("dblquad(@(x, y) x .* y.^2, 0, 1, 0, 3)", 4.5),
    ],
)
def test_integrals(ran, call, value):
    r = ran(f"q = {call};")
    r.near("q", value, 1e-9)
    assert r.notes == ""


@pytest.mark.parametrize("call", ["@(x) 1 ./ x.^2, 0, 1", "@(x) 1 ./ x, 1, Inf", "@(x) NaN, 0, 1"])
def test_an_integral_that_does_not_exist_warns(ran, call):
    r = ran(f"q = integral({call});")
    assert "may not exist" in r.notes and not r["q"] < 10


@pytest.mark.parametrize("solver", ["ode45", "ode23", "ode113", "ode15s", "ode23s", "ode89"])
def test_an_oscillator_is_followed_to_the_tolerance(ran, solver):
    r = ran(f"""o = odeset('RelTol', 1e-7, 'AbsTol', [1e-9 1e-9]); f = @(t, y) [y(2); -y(1)];
        [t, y] = {solver}(f, [0 3], [0 1], o); [s, z] = {solver}(f, 2:-1:0, [sin(2); cos(2)], o);
        sol = {solver}(f, [0 3], [0 1], o); w = deval(sol, [1 2], 2);""")
    r.near("y", np.hstack([np.sin(r["t"]), np.cos(r["t"])]), 1e-5)
    assert r["t"][[0, -1], 0].tolist() == [0, 3]
    r.near("s", [[2], [1], [0]], 0)
    r.near("z", np.hstack([np.sin(r["s"]), np.cos(r["s"])]), 1e-5)
    r.near("w", np.cos([1, 2]), 1e-5)
    assert r["sol.y"].shape == (2, r["sol.x"].size)


def test_an_event_ends_the_flight_but_not_at_its_start(ran):
    r = ran("""o = odeset('Events', @(t, y) deal([y(1); y(2)], [1; 0], [0; -1]));
        [t, y, te, ye, ie] = ode45(@(t, y) [y(2); -10], [0 9], [0 20], o);""")
    r.near("te", [[2], [4]])
    r.near("ye", [[20, 0], [0, -20]])
    r.near("ie", [[2], [1]])
    assert r["t"][-1, 0] == pytest.approx(4)


def test_steps_that_add_up_to_nearly_the_end_leave_no_repeated_time(ran):
    r = ran("[t, y] = ode45(@(t, y) -y, [0 1], 1); z = interp1(t, y, 0.5);")
    assert r["t"].shape == (41, 1)
    r.near("z", math.exp(-0.5))


def test_a_solution_that_blows_up_stops_with_a_warning(ran):
    r = ran("[t, y] = ode45(@(t, y) y^2, [0 2], 1);")
    assert "failure at t" in r.notes and r["t"][-1, 0] == pytest.approx(1, 1e-3)


DATA = """x = [0 1 2.5 3 5]; y = [1 3 2 -1 4]; q = [0.3 2.5 4.9; 1.7 0 5];
V = magic(5); V = V(1:4, :); P = [0 0; 2 0.1; 1 1; 2.2 2; 0.1 1.9; 0.5 0.7];"""
SAME_IN_OCTAVE = [
    *(f"interp1(x, y, q, '{how}')" for how in ("spline", "pchip", "previous", "next")),
    "interp1(x, [y; 2 * x]', [0.5 6 4])",
    "interp1(fliplr(x), y, [-1; 6], 'pchip', 'extrap')",
    "interp1(x, y, [-1 2], 'spline', 7)",
    "interp1(y, [1.5 4.25])",
    "spline(x, y, [q - 1, q + 1])",
    "spline(x, [2 y -1], q)",
    "spline(x, [y; x.^2], [0.5 4])",
    "spline(x(1:3), y(1:3), 7)",
    "pchip(x, y', [1.5; 6])",
    "getfield(spline(x, y), 'coefs')",
    "getfield(pchip(x, [y; x.^2]), 'coefs')",
    "ppval(mkpp([0 1 3], [1 0 2; 0 -1 3]), q)",
    "ppval(spline(x, [y; x]), [1.1 2.2 3.3])",
    "interp2(x, 1:4, V, q, 1 + q / 2)",
    "interp2(x, 1:4, V, [0.4 2.9], [1.2; 3.6], 'spline')",
    "interp2(x, 1:4, V, [0.4 2.9], [1.2 3.6], 'nearest')",
    "interp2(V, [1.5 2 9], [1.25; 3])",
    "interp2(V, [1.5 9], [2 2], 'linear', -1)",
    "interp2(V, 2)",
    "unique(convhull(P(:, 1), P(:, 2)))",
    "sortrows(sort(delaunay(P(:, 1), P(:, 2)), 2))",
    "polyarea([0 3 3; 0 1 0]', [0 0 2; 0 0 1]')",
    "inpolygon([0.5 1 2 0 1], [0.5 0.5 0.5 0 1.5], [0 1 1 0], [0 0 1 1])",
    "fminbnd(@(x) x^4 - x, 0, 2, optimset('TolX', 1e-10))",
    "fzero(@(x) cos(x) - x, [0 1])",
    "lsqnonneg(V', [3; -1; 2; 0; 5])",
]


def test_octave_gives_the_same_shapes_and_numbers(octave_program):
    cases = [
        f"{DATA} r = {x}; r(isnan(r)) = 99; printf('%.17g ', size(r), r)" for x in SAME_IN_OCTAVE
    ]
    for call, case, theirs in zip(
        SAME_IN_OCTAVE, cases, in_octave(octave_program, cases), strict=True
    ):
        assert FAILED not in theirs, call
        numbers = [np.array(text.split(), float) for text in (in_pyport(case), theirs)]
        np.testing.assert_allclose(
            *numbers, 1e-7 if "fminbnd" in call else 1e-12, 1e-12, err_msg=call
        )


def test_scattered_data_is_a_plane_in_each_triangle_and_nan_outside(ran):
    r = ran("z = griddata([0 2 0 2 1], [0 0 2 2 1], [0 0 0 0 4], [0.5 1 9], [0.25; 1]);")
    r.near("z", [[1, 1, np.nan], [2, 4, np.nan]], 1e-14)


def test_matlabs_meaning_where_octave_has_another(ran):
    r = ran("""beyond = interp1(1:4, (1:4).^3, 5, 'spline');
        keys = interp1(1:4, [0 0 1 0], 2.5, 'cubic'); flat = makima(1:6, [0 0 0 1 1 1], [2.5 3.5]);
        bowl = interp2((1:4)'.^2 + (1:5).^2, 1.5, 3.25, 'cubic');
        [k, area] = convhull([1 1; 2 2; 0 2; 0 0; 1 0; 2 0]);
        corners = convhull([1 2 0 0 1 2], [1 2 2 0 0 0], 'Simplify', true);
        xv = [0 4 4 0 NaN 1.5 1.5 3 3]; yv = [0 0 4 4 NaN 1.5 3 3 1.5];
        [in, on] = inpolygon([1 2 0], [1 2 2], xv, yv);""")
    r.near("beyond", 125)
    r.near("keys", 9 / 16)
    r.near("flat", [0, 0.5])
    r.near("bowl", 1.5**2 + 3.25**2)
    r.near("k", np.transpose([[2, 3, 4, 5, 6, 2]]))
    r.near("corners", np.transpose([[2, 3, 4, 6, 2]]))
    r.near("area", 4)
    assert r["in"].tolist() == [[True, False, True]] and r["on"].tolist() == [[False, False, True]]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("integral(@(x) [x; x], 0, 1)", "ArrayValued"),
        ("integral(@sin, 0, [1 2])", "one number"),
        ("integral(@sin, 0, 1, 'Tol', 1)", "'Tol' is not the name"),
        ("ode45(@(t, y) [y; y], [0 1], 1)", "2 derivatives for 1"),
        ("ode45(@(t, y) NaN, [0 1], 1)", "undefined at the initial point"),
        ("ode45(@(t, y) y, [0 1 1], 1)", "all rising or all falling"),
        ("ode45(@(t, y) y, [0 1], 1, odeset('Mass', 2))", "Mass is not supported"),
        ("deval(ode45(@(t, y) y, [0 1], 1), 2)", "from 0 to 1 only"),
        ("spline([1 1 2], 1:3, 1)", "distinct"),
        ("ppval(1, 2)", "piecewise polynomial"),
        ("interp2(1:2, 1:2, eye(3), 1, 1)", "fit V"),
        ("convhull(1:3, 1:3)", "on one line"),
    ],
)
def test_bad_input_is_named(ran, call, cause):
    with pytest.raises(MatlabError, match=cause):
        ran(f"x = {call};")

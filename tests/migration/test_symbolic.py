"""Symbolic programs become SymPy, and the check tells a wrong formula from a right one."""

from pathlib import Path

import pytest

from pyport.checking.verdicts import Verdict

PROGRAMS = Path(__file__).with_name("symbolic_programs")


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        (
            "descent",
            [
                'x1, x2, t = sp.symbols("x1 x2 t")',
                "f = sp.Rational(1, 2) * x1**2 + 2 * x2**2 - x1 * x2 - x1",
                "J = sp.Matrix([r]).jacobian([x1, x2])",
                "    step = sp.solve(sp.diff(phi, t), t)[0]",
                "    if sp.Eq(step, 0):",
                "    values.append(float(r.subs({x1: p[0], x2: p[1]})))",
                "value = sp.lambdify([[x1, x2]], r)",
            ],
        ),
        (
            "calculus",
            ["f = sp.Lambda(x, x**3 - 2 * x - 5)", "    root = root - f(root) / df(root)"],
        ),
        ("systems", ["H = g.jacobian(x)", "minors = sp.zeros(1, n)"]),
    ],
)
def test_program(migrated, name, lines):
    made = migrated((PROGRAMS / f"{name}.m").read_text())
    assert not set(lines) - set(made.texts["main"].splitlines()), made.texts["main"]
    assert "NOT MIGRATED" not in made.texts["main"]
    made.assert_passes()


def test_a_function_serves_other_formulas_than_the_one_it_was_seen_with(migrated):
    made = migrated(
        {
            "newton.m": "function p = newton(f, p)\nv = symvar(f);\n"
            "p = p - double(subs(hessian(f), v, p') \\ subs(gradient(f), v, p'));\nend\n",
            "main.m": "syms x y\ndisp(newton((x - 1)^2 + (y - 2)^2, [0; 0]))",
        }
    )
    ran = made.python(
        "import sympy as sp; from newton import newton; a, b, c = sp.symbols('a b c')\n"
        "print(newton((a - 3)**2 + (b + 1)**2 + (c - 0.5)**2, np.zeros(3)).tolist())"
    )
    assert ran.stdout == "[3.0, -1.0, 0.5]\n", ran.stderr


def test_a_wrong_formula_is_caught_though_it_is_never_evaluated(migrated):
    made = migrated("syms x y\ng = diff(x^2*y + abs(y), x);")
    right = made.texts["main"]
    assert "abs(y), x)" in right
    made.texts["main"] = right.replace("x**2 * y", "x**2 * abs(y)")
    (run,) = made.migration.runs
    assert made.migration.check(run).verdict is Verdict.DIFFERENT

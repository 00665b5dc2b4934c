import signal
import subprocess
import sys
import time

import pytest

from pyport import MatlabError, UnsupportedError
from pyport.matlab.exact.program import Program
from tests.octave_cases import in_pyport


def shown(code, **options):
    *before, last = code.split(" | ")
    return in_pyport(f"syms a x y t\n{';'.join(before)};\ndisp(char({last}))", **options).strip()


@pytest.mark.parametrize(
    ("code", "text"),
    [
        # A double becomes exact by MATLAB's rule.
        (
            "sym([0.1, 1/3, 3*0.1, 1e-8, -2.5, 1e20])",
            f"[1/10, 1/3, 3/10, 1/{10**8}, -5/2, {10**20}]",
        ),
        ("sym([pi/2, 2*pi, sqrt(2), Inf, NaN])", "[pi/2, 2*pi, 2^(1/2), Inf, NaN]"),
        ("sym(1 + eps)", "4503599627370497/4503599627370496"),
        ("sym(0.1, 'f')", "3602879701896397/36028797018963968"),
        ("sym('12345678901234567890123') + sym('0.25')", "49382715604938271560493/4"),
        # MATLAB's syntax
        ("1.5*x^2 - sqrt(y)", "(3*x^2)/2 - y^(1/2)"),
        ("exp(sym(1))*abs(x)/(2*y)", "(exp(1)*abs(x))/(2*y)"),
        ("(1 + 2i)*sym(1) - 1/x^2", "1 + 2i - 1/x^2"),
        ("[x == 1; x ~= y; x >= 2]", "[x == 1; x ~= y; 2 <= x]"),
        ("[x y]'", "[conj(x); conj(y)]"),
        ("assume(x, 'real') | x'", "x"),
        ("vpa(sym(pi))", "3.1415926535897932384626433832795"),
        ("vpa(x^2/3 - x, 4)", "0.3333*x^2 - x"),
        ("piecewise(x < 0, -x, x^2)", "piecewise(x < 0, -x, symtrue, x^2)"),
        # Making symbols
        ("sym('A', [2 2])", "[A1_1, A1_2; A2_1, A2_2]"),
        ("syms('v', [1 3]) | v - v2", "[v1 - v2, 0, v3 - v2]"),
        ("syms w [2 1] real | w'", "[w1, w2]"),
        ("syms g(x, y) | diff(g, y)", "diff(g(x, y), y)"),
        ("str2sym('x^2/3 + sin(1) = 0.5')", "x^2/3 + sin(1) == 1/2"),
        ("[symvar(a*y + x + t), symvar(a*y + t, 1)]", "[a, t, x, y, y]"),
        ("g(y, x) = x - y | [argnames(g), g(1, 3), g(x, y)]", "[y, x, 2, y - x]"),
        # Substitution
        ("subs(a*x, 2)", "2*a"),
        ("a = 3 | subs(sym('a')*x)", "3*x"),
        ("subs(x*y + 1, x*y, t)", "t + 1"),
        ("subs(x + y, {x, y}, {[1 2], 10})", "[11, 12]"),
        ("subs(x - y, num2cell([x y]), {[5 1]})", "4"),
        ("subs(x - y, solve([x + y == 3, x - y == 1]))", "1"),
        ("f = x*y | x = 2 | eval(f)", "2*y"),
        # Calculus
        ("diff(abs(log(x)))", "sign(log(x))/x"),
        ("gradient([x y]*[x y]', [x y])", "[2*x; 2*y]"),
        ("hessian(norm([x y])^2)", "[2, 0; 0, 2]"),
        ("limit(1/x, x, 0)", "NaN"),
        ("syms u(t) | dsolve(diff(u) == 2*u, u(0) == 3)", "3*exp(2*t)"),
        # Equations
        ("solve(x^2*(x - 3)*(x + 1))", "[-1; 0; 0; 3]"),
        ("solve(x^2 + 1)", "[-1i; 1i]"),
        ("solve(x^3 == 1, 'Real', true)", "1"),
        ("assume(x > 0) | solve(x^2 == 4)", "2"),
        ("solve(a*x == y, a)", "y/x"),
        ("solve(cos(x))", "pi/2"),
        ("solve(diff(abs(x - 1) + x^2))", "1/2"),
        ("solve(abs(x - 1) == 2)", "[-1; 3]"),
        ("s = solve([(2*x - 1)*(x - 1), y - x]) | s.x", "[1; 1/2]"),
        ("[q, p] = solve(x^2 == 4, y == x + 1, [y x]) | [p q]", "[-2, -1; 2, 3]"),
        ("vpa(vpasolve(sin(x) == x/2, x, [1 3]), 6)", "1.89549"),
        ("vpa(vpasolve((x - 1)^2*(x^2 - 2)), 4)", "[-1.414; 1.0; 1.0; 1.414]"),
        (
            "[A, b] = equationsToMatrix([x + 2*y == 1, x == y], [x y]) | [A b]",
            "[1, 2, 1; 1, -1, 0]",
        ),
        # Rewriting
        ("collect((x + a)*(x + 1), x)", "a + x^2 + x*(a + 1)"),
        ("factor(2*x^2 - 2)", "[2, x - 1, x + 1]"),
        ("partfrac(1/(x^2 - x))", "1/(x - 1) - 1/x"),
        ("latex(x^2/2)", r"\frac{x^{2}}{2}"),
        ("poly2sym([1 0 -2], t)", "t^2 - 2"),
        ("[charpoly([2 1; 1 2], t), has(a*x, a), heaviside(sym(0))]", "[t^2 - 4*t + 3, 1, 1/2]"),
        ("g(x) = x^2 | feval(g, 3)", "9"),
        # Arrays
        ("g(3) = x | g(1) = [] | g", "[0, x]"),
        ("reshape([x y 1 2], 2, 2) + diag([a t])", "[a + x, 1; y, t + 2]"),
        ("[x y] .* [1; 2]", "[x, y; 2*x, 2*y]"),
        ("arrayfun(@(v) diff(x*y^2, v), [x y])", "[y^2, 2*x*y]"),
        ("[m, k] = min(sym([3 sqrt(2) 2])) | [m k]", "[2^(1/2), 2]"),
        ("[V, D] = eig(sym([2 1; 1 2])) | [V D]", "[-1, 1, 1, 0; 1, 1, 0, 3]"),
    ],
)
def test_value(code, text):
    assert shown(code) == text


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("v = zeros(1, 2); v(2) = sym(1)/4; fprintf('%s %g', class(v), v(2))", "double 0.25"),
        ("fprintf('%s at %d is %.2f', x^2, 3, subs(x^2, 3))", "x^2 at 3 is 9.00"),
        ("f(x, y) = x*y", "f(x, y) = x*y\n"),
        ("disp([x 1; 10 y^2])", "[ x,   1]\n[10, y^2]\n"),
        ("if sqrt(sym(2))*sqrt(sym(3)) > 2.4 && sym(1)/3 == 1/3, disp(1), end", "1\n"),
        ("fprintf('%d', isAlways((x + 1)^2 == x^2 + 2*x + 1), logical(x == y))", "10"),
        ("g = [x*y; 1/y]; x = 2; y = 0; fprintf('%g ', eval(g))", "0 Inf "),
        ("h = matlabFunction([x - y; 1], 'Vars', {[y; x]}); fprintf('%g ', h([1; 5]))", "4 1 "),
        ("h = matlabFunction(hessian(x^2*y)); disp(mat2str(h(1, 2)))", "[4 2;2 0]\n"),
        ("h = inline(diff(x^3)); disp(mat2str(h([1 2])))", "[3 12]\n"),
        ("r = double(solve(x^3 + x + 1)); fprintf('%.5f', r(1))", "-0.68233"),
        ("[n, d] = numden(x/3 + 1/x); fprintf('%s over %s', n, d)", "x^2 + 3 over 3*x"),
        ("disp(class(eval(sym(1)/3)))", "double\n"),
        ("for v = [x y], disp(v), end", "x\ny\n"),
    ],
)
def test_meeting_numbers(code, printed):
    assert in_pyport(f"syms x y\n{code}") == printed


def test_a_run_at_digits_keeps_them_through_a_formula():
    code = "syms x\nfprintf('%.30f', double(subs(diff(x^2*exp(x)), x, 0.1)))"
    assert in_pyport(code, digits=40) == "0.232085892795886001210458643563"


def test_exact_iterates_that_nest_stay_cheap():
    code = (
        "syms x\nf(x) = exp(-x) - x; d = diff(f); r = sym(1);\n"
        "for k = 1:12, r = r - f(r)/d(r); end\nfprintf('%.16f', double(r))"
    )
    assert in_pyport(code) == "0.5671432904097838"


@pytest.mark.parametrize(
    ("code", "kind", "message"),
    [
        ("double(x + y)", MatlabError, "give x, y a value with subs"),
        ("if x > 1, end", MatlabError, "cannot tell whether 1 < x is true"),
        ("v = [1 2]; v(1) = x;", MatlabError, "x is not a number"),
        ("subs(x + y, [x y], [1 2 3])", MatlabError, "2 things to replace"),
        ("double(subs(1/x, x, 0))", MatlabError, "Division by zero"),
        ("diff(x, x + 1)", MatlabError, "expected symbolic variables, not x"),
        ("matlabFunction(x*y, 'Vars', x)", MatlabError, "must include the variable y"),
        ("fplot(x*y)", MatlabError, "give y a value"),
        ("inv([x y])", MatlabError, "must be square"),
        ("syms('1x')", MatlabError, "cannot be a variable's name"),
        ("str2sym('__import__(\"os\")')", MatlabError, "__import__"),
        ("solve(x > 1)", UnsupportedError, "inequalities"),
        ("solve([x + y == 9, x > 3, y > 3])", UnsupportedError, "no explicit solution"),
        ("r = sym(3); while true, r = r^2; end", UnsupportedError, "past a million digits"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, code, kind, message):
    (tmp_path / "main.m").write_text(f"syms x y\n{code}\n")
    with pytest.raises(kind, match=message) as caught:
        Program(tmp_path / "main.m", plots=False).run()
    assert caught.value.line == 2


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_an_interrupt_inside_sympy_names_the_line(tmp_path):
    (tmp_path / "main.m").write_text(
        "syms x y z\nfprintf(2, 'started\\n');\nf = expand((x + y + z + sin(x) + 1)^60);\n"
    )
    command = [sys.executable, "-m", "pyport", "run", tmp_path / "main.m"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        try:
            assert run.stderr.readline() == "started\n"
            time.sleep(0.5)
            run.send_signal(signal.SIGINT)
            assert run.wait(30) == 130
        finally:
            run.kill()
        assert "main.m:3" in run.stderr.read()

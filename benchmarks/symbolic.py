"""``double(subs(g, x, xk))`` in a loop, beside Octave's symbolic package:

    python -m benchmarks.symbolic

Each call has a new point with all its bits, as an iteration's has, so no cache can answer.
"""

import io
import subprocess

from benchmarks.timing import Timer, at_least, octave_program, octave_timer, race, show
from pyport.matlab.exact.program import Program

FORMULAS = {
    "Rosenbrock's gradient": "gradient(100*(y - x^2)^2 + (1 - x)^2, [x y])",
    "a gradient with exp": "gradient(exp(x + 3*y - 0.1) + exp(x - 3*y - 0.1) + exp(-x), [x y])",
    "one value, with exp and sin": "x^3*exp(-x^2 - y^4) + sin(x*y)",
}
STEP = "xk = xk + [sqrt(2), sqrt(3)]/997; v = double(subs(g, [x y], xk));"
_CALLS = 500


def setup(formula: str) -> str:
    return f"syms x y\ng = {formula}; xk = [-1.2, 1]; {STEP}"


def ours(formula: str) -> Timer:
    starts = iter(range(1000))

    def run() -> float:
        output = io.StringIO()
        loop = f"tic; for k = 1:{_CALLS}, {STEP} end; fprintf('%.17g', toc / {_CALLS})"
        code = f"{setup(formula)} xk = xk + {next(starts)}/1009; {loop}"
        Program(None, code=code, output=output).run()
        return float(output.getvalue())

    return run


def has_package() -> bool:
    command = [octave_program() or "", "--quiet", "--norc", "--eval", "pkg load symbolic; sym(1);"]
    return bool(command[0]) and not subprocess.run(command, capture_output=True).returncode


def main() -> None:
    if not has_package():
        print("Octave's symbolic package is not installed, or finds no SymPy (set PYTHON).")
        return
    rows = []
    for name, formula in FORMULAS.items():
        start = f"pkg load symbolic; warning('off', 'all'); {setup(formula)}"
        theirs = octave_timer(STEP, setup=start, calls=5, batches=2)
        best = race({"ours": ours(formula), "Octave": theirs}, rounds=3)
        rows.append(at_least(name, best, "ours", "Octave", 100))
    show(rows)


if __name__ == "__main__":
    main()

"""A script is migrated with one value of P, and then P is edited on both sides."""

import json
import random
import re

import numpy as np
import pytest

from pyport.checking.comparable.values import entries
from pyport.errors import PyportError
from pyport.matlab.exact.program import Program

# The value that is seen, the later one, the program, and what Octave prints with the later one.
CASES = {
    "more rows than columns": (
        2,
        5,
        "t = (1:P)'; fprintf('%g ', [ones(P, 1) t] \\ t.^2)",
        "-7 6",
    ),
    "a fraction in whole numbers": (
        2,
        0.5,
        "d = 1:2; for i = 1:2, d(i) = d(i) + P; end; fprintf('%g ', d)",
        "1.5 2.5",
    ),
    "nothing is found": (
        -1,
        1,
        "j = find([P 2] < 0, 1); if isempty(j), disp('none'), else, disp(j), end",
        "none",
    ),
    "a fractional step": (
        1,
        0.5,
        "s = 0; for x = 0:P:3, s = s + x; end; fprintf('%g %d', s, length(0:P:3))",
        "10.5 7",
    ),
    "a negative end": (8, 3, "f = [9 7 6 5 4]; fprintf('%g', sum(f(1:P - 5)))", "0"),
    "a slice past the end": (2, 7, "h = zeros(1, 5); h(1:P) = 1; fprintf('%g', sum(h))", "7"),
    "a history past its room": (
        3,
        9,
        "h = zeros(1, 5); k = 0; while k^2 < P^2, k = k + 1; h(k) = k; end; fprintf('%g', sum(h))",
        "45",
    ),
    "one row and then many": (
        1,
        3,
        "H = []; for k = 1:P, H = [H; k k^2]; end; fprintf('%g ', sum(H))",
        "6 14",
    ),
    "an empty block": (
        1,
        0,
        "C = [1 1; 1 -1]; W = C([P; 0] == 1, :); fprintf('%d', size([C, W'; W, zeros(P)], 1))",
        "2",
    ),
}
STEPS = [
    *("v = v(1:end - P);", "v(P + 3) = 0.5;", "v = [v, 1:P];", "v = v(v > P);", "v(1:P) = 2;"),
    *("v = cumsum(v) / P;", "v = v(P:end);", "v = [P, v];", "s = s + sum(v);", "s = s / P;"),
    *("s = s + numel(v);", "s = s + sum(v(2:P - 2));", "s = s + mod(s, P);", "s = s * P^3;"),
    *("for i = 1:P, v(i) = s / i; end", "for i = P:-2:1, s = s + i; end"),
    "if isempty(find(v > P, 1)), s = -s; end",
    "A = ones(P, 2); s = s + numel(sum(A));",
    "while s < P, s = abs(s) + 1; v(end + 1) = s; end",
]


def edited(result, old, new):
    """The Python, with P's line changed."""
    text, count = re.subn(rf"^P = {old}(\.0)?$", f"P = {new}", result.texts["main"], flags=re.M)
    assert count == 1
    (result.out / "main.py").write_text(text)


@pytest.mark.parametrize("case", CASES)
def test_a_run_is_no_proof_of_facts(migrated, case):
    seen, later, code, printed = CASES[case]
    result = migrated(f"P = {seen};\n{code}\n")
    edited(result, seen, later)
    done = result.python("import runpy; runpy.run_path('main.py', run_name='__main__')")
    assert done.stdout.strip() == printed, done.stderr + result.texts["main"]


def in_matlab(code):
    """The values of v and s, in one list. None if it stops."""
    try:
        function = f"r = both(); function r = both(), {code} r = [v(:)', s]; end"
        return np.ravel(entries(Program(None, code=function).run()["r"])).tolist()
    except PyportError:
        return None


CALLING = """
import json, main
def outcome(case):
    try:
        v, s = case({later})
    except (IndexError, ValueError):
        return None
    return [*map(float, np.ravel(v)), float(s)]
print(json.dumps([outcome(getattr(main, f"case{{i}}")) for i in range({count})]))
"""


@pytest.mark.parametrize(("seen", "later"), [(2, 7), (3, 1), (6, 2), (1, 4), (4, 0)])
def test_random_programs_under_other_constants(migrated, seen, later):
    """Some stop with an error, most of all where the run saw 1:1. None gives another number."""
    rng = random.Random(seen)
    bodies = [f"v = [3 1 4 1 5]; s = 1; {' '.join(rng.choices(STEPS, k=4))}" for _ in range(80)]
    if later == 0:
        bodies = [each for each in bodies if "/ P" not in each and "mod(" not in each]
    wanted = {x: in_matlab(f"P = {later}; {x}") for x in bodies if in_matlab(f"P = {seen}; {x}")}
    bodies = [body for body, values in wanted.items() if values]
    assert len(bodies) > 20
    code = "".join(f"[v{i}, s{i}] = case{i}({seen});\n" for i in range(len(bodies)))
    code += "".join(f"function [v, s] = case{i}(P)\n{x}\nend\n" for i, x in enumerate(bodies))
    done = migrated(code).python(CALLING.format(later=later, count=len(bodies)))
    outcomes = dict(zip(bodies, json.loads(done.stdout or done.stderr), strict=True))
    answered = {body: values for body, values in outcomes.items() if values is not None}
    wrong = [x for x, values in answered.items() if values != pytest.approx(wanted[x], rel=1e-12)]
    assert wrong == []
    assert len(answered) >= (0.6 if seen == 1 else 0.7) * len(bodies)

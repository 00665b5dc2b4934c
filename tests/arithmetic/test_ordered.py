"""Sums, dot products and norms have Octave's bits."""

import math
import random
import subprocess

from pyport.arithmetic.ordered import dot, norm, total


def test_terms_are_added_in_order():
    assert total([1e16, 1.0, -1e16]) == dot([1e8, 1.0, -1e8], [1e8, 1.0, 1e8]) == 0


def test_a_norm_neither_overflows_nor_hides_a_nan():
    assert norm([3 * 2.0**600, 0, -4 * 2.0**600]) == 5 * 2.0**600
    assert (norm([]), norm([0.0, 0.0]), norm([math.inf, 1, math.inf])) == (0, 0, math.inf)
    assert math.isnan(norm([1, math.nan, math.inf]))


def test_sums_and_norms_equal_octaves(octave_program):
    draw = random.Random(1)
    vectors = [[draw.uniform(-9, 9) for _ in range(n)] for n in range(2, 60)]
    code = "".join(f"v = {v}; fprintf('%.17g %.17g\\n', sum(v), norm(v));\n" for v in vectors)
    done = subprocess.run([octave_program, "-qf"], input=code, capture_output=True, text=True)
    found = [tuple(map(float, line.split())) for line in done.stdout.splitlines()]
    assert found == [(total(v), norm(v)) for v in vectors]

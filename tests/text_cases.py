"""Seeded MATLAB literals, for the tests of printing and strings."""

import math
import os
import random

# TEXT_CASES=50 pytest ... tries fifty times as many random cases.
_SCALE = int(os.environ.get("TEXT_CASES", "1"))


def drawn(make, count):
    """``count`` snippets, each made by ``make`` from a seeded generator."""
    chance = random.Random(make.__name__)
    return [make(chance) for _ in range(count * _SCALE)]


def listed(block):
    """The cases of a block of text: one a line, or several with " ## " between them."""
    return [case for line in block.strip().splitlines() for case in line.strip().split(" ## ")]


def shown(block):
    """Snippets that print every bit of each listed expression."""
    return [f"bits({case})" for case in listed(block)]


def numbers(chance, count):
    """Literals of about one size, which lean to the edges where a layout changes."""
    scale = chance.choice(
        [chance.randint(-3, 3), chance.randint(-3, 8), chance.randint(-20, 20)] * 3
        + [chance.choice([-300, -101, -100, -99, 98, 99, 100, 300])]
    )
    whole = chance.random() < 0.4

    def number():
        if chance.random() < 0.1:
            return chance.choice(["0", "0", "-0", "NaN", "Inf", "-Inf"])
        mantissa = chance.choice([chance.uniform(1, 10)] * 3 + [1, 2.5, 9.99999, 10 - 2e-15])
        x = mantissa * 10.0 ** (scale + chance.choice([0, 0, 0, 1, -1, -2]))
        return repr(math.copysign(round(x) if whole else x, chance.choice([1, 1, -1])))

    return [number() for _ in range(count)]


def numeric_matrix(chance, most_rows=3, most_cols=3):
    rows, cols = chance.randint(1, most_rows), chance.randint(1, most_cols)
    entries = numbers(chance, rows * cols)
    return "[" + "; ".join(", ".join(entries[i::rows]) for i in range(rows)) + "]"


def word(chance, letters="aAb ,", longest=6):
    return "'" + "".join(chance.choices(letters, k=chance.randint(0, longest))) + "'"

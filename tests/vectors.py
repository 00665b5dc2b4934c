"""The cases in data/vectors: what the printed programs return in Octave."""

import json
import math
from pathlib import Path

import numpy as np

PROGRAMS = ("golds", "qmin", "armijo", "backSearch")


def cases(program):
    lines = (Path(__file__).parent / "data" / "vectors" / f"{program}.jsonl").read_text()
    return [json.loads(line) for line in lines.splitlines()]


def python_arguments(case):
    """A case's arguments by name, its functions as Python lambdas over math's functions."""
    variable = "s" if "phi" in case["in"] else "x"
    return {
        name: eval(f"lambda {variable}: {value['python']}", dict(vars(math)))
        if isinstance(value, dict)
        else value
        for name, value in case["in"].items()
    }


def bits(value):
    """Nested lists that are equal only if every bit is, the sign of zero too."""
    return np.vectorize(float.hex)(np.asarray(value, dtype=float)).tolist()

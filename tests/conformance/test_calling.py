"""The ways in which people write a port, and return its outputs."""

import types

import mpmath
import numpy as np
import pytest

from pyport.conformance import cases
from pyport.conformance.ports.calling import PortCall, attempt
from pyport.conformance.ports.submission import submission_at

(ARMIJO,), (GOLDS,) = cases("armijo", 0), cases("golds", 0)


def reply(port, case):
    return attempt(PortCall(port, case), case)


@pytest.mark.parametrize(
    "port",
    [
        lambda xk, dk, fun, gfun: fun(xk),
        lambda fun, gfun, xk, dk: fun(xk),
        lambda xk, dk, objective, gradient: objective(list(xk)),
        lambda xk, dk, beta=0.5, fun=None, gfun=None: fun(xk.reshape(2, 1)),
        lambda xk, dk, *, gfun, fun: (fun(xk), "more"),
        lambda xk, dk, beta=0.5, sigma=0.2: fun(xk),  # noqa: F821
        lambda *arguments: arguments[2](arguments[0]),
    ],
)
def test_the_objective_arrives(port):
    assert reply(port, ARMIJO).outputs == [4]


@pytest.mark.parametrize(
    ("returned", "problem"),
    [
        (None, "is a return missing?"),
        ((1, 2, 3, [[4]]), "returns 4 of the 5 outputs"),
        ((1, None, 3, 4, 5), "phis is None"),
        ((1, 2, "3", 4, 5), "k is '3'"),
        ((1, 2, 3, [[1], [2, 3]], 5), "G is [[1], [2, 3]]"),
        ((1j, 2, 3, 4, 5), "s is the complex number"),
    ],
)
def test_bad_outputs_are_named(returned, problem):
    assert problem in reply(lambda *arguments: returned, GOLDS).problem


def test_outputs_may_be_named_and_of_any_real_type():
    found = types.SimpleNamespace(s=mpmath.mpf(1), phis=np.float32(2), k=3, G=[(4, 4)], E=(5, 5))
    assert [x.sum() for x in reply(lambda *arguments: found, GOLDS).outputs] == [1, 2, 3, 8, 10]


def test_which_file_defines_a_port(tmp_path):
    for name, text in {
        "main.py": "from lib.golds import golds\ndef qmin(): pass",
        "copy.py": "if True:\n  def qmin(): armijo = 1",
        "lib/golds.py": "def golds(): pass",
        "lib/old.py": "def golds(): pass",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    assert submission_at(tmp_path, ["golds", "qmin", "armijo"]).files == {
        "golds": [tmp_path / "lib/golds.py"],
        "qmin": [tmp_path / "copy.py", tmp_path / "main.py"],
    }

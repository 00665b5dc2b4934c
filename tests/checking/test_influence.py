"""Which variables a marked statement leaves in doubt."""

import pytest

from pyport.checking.causes import Extent, Mark, Reason
from pyport.checking.printed.influence import influence_of
from pyport.matlab.syntax.parser import parse


def extents(source, mark):
    found = influence_of([mark], parse(source, "main.m"), {"helper"})
    return {name: doubt.extent for name, doubt in found.variables.items() if doubt}


@pytest.mark.parametrize(
    ("rest", "doubted"),
    [
        ("a = s + 1; b = 2;", "s a"),
        ("a = s; s = 1; b = s;", "a"),
        ("a = 0; a(s) = 1; b = 1;", "s a"),
        ("f = @(x) x * s; a = f(1);", "s f a"),
        ("if s, a = 1; else, b = 1; end, c = 1;", "s a b"),
        ("for k = 1:3, a = b; b = s; c = k; end", "s a b"),
        ("for k = 1:3, a = k; if s, break, end, end, c = 1;", "s k a"),
        ("if s, return, end, a = 1;", "s a"),
        ("try, a = s(2); catch, b = 1; end", "s a b"),
        ("helper; a = 1;", "s ans a"),
        ("global g; a = g; b = 1;", "s g a"),
    ],
)
def test_what_follows_from_a_mark(rest, doubted):
    mark = Mark(Reason.DIALECT, "strings", 1, frozenset("s"))
    assert set(extents(f"s = 1; beside = 2;\n{rest}", mark)) == set(doubted.split())


def test_a_mark_in_an_echo_leaves_the_variable_alone():
    assert not extents("s = 1", Mark(Reason.DIALECT, "layout", 1, is_in_echo=True))


def test_what_a_solver_gives_is_compared_but_for_an_integrators_steps():
    found = extents("[x, v, flag] = fminunc(f, 0);\ny = x;", Mark(Reason.SOLVER, "fminunc", 1))
    assert found == dict.fromkeys(["x", "v", "flag", "y"], Extent.ANSWER)
    found = extents("[t, y] = ode45(f);\na = y(end); b = y(2);", Mark(Reason.SOLVER, "ode45", 1))
    assert found == {"t": Extent.PATH, "y": Extent.PATH, "a": Extent.ANSWER, "b": Extent.ALL}

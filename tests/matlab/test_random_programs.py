"""Seeded random expressions, subscripts and aliasing, against Octave."""

import pytest

from tests.octave_cases import disagreements

VARIABLES = (
    "a=1.7; b=-0.3; n=3; z=0; t=true; r=[0.1 -2.5 3.3]; c=[1.1;0.7;-4]; "
    "A=[2.1 -1 0.3;0.4 3.7 1.9;-2 0.6 5.3]; D=eye(3); s='abc'; E=[];"
)
ATOMS = [*"aabbnztrrccAADsE", "2", "3", "0.1", "1e200", "Inf", "r(2)", "A(end,:)", "(0:0.3:0.6)"]
OPERATORS = [*"++--**/^<>&|", ".*", "./", ".^", "\\", "==", "~=", "<=", "&&", "||"]
FUNCTIONS = ["abs", "exp", "sin", "sum", "floor", "max", "numel"]
ARRAYS = [
    "[]",
    "7",
    "1:4",
    "(1:4)'",
    "[1 2 3;4 5 6]",
    "magic(3)",
    "zeros(0,3)",
    "{1,2;3,4}",
    "'abc'",
]
SUBSCRIPTS = [
    *(":", ":", "1", "2", "3", "5", "end", "end+1", "[]", "1:2", "2:end", "[2 1]", "[1;2]"),
    *("[1 2;2 1]", "true", "false", "[true false]", "[false;true]", "[true true;false true]", "0"),
]
COPIES = ["{}", "same({})", "[{}]", "{}(:).'"]
SOURCES = ["9", "9", "[]", "[]", "[8 9]", "[8;9]", "[7 8 9]", "[6 7;8 9]", "zeros(1,0)"]


def expression(rng, depth):
    if depth == 0:
        return rng.choice(ATOMS)
    left, right = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    space = rng.choice(["", " "])
    binary = f"{left}{space}{rng.choice(OPERATORS)}{space}{right}"
    return rng.choice(
        [
            *(binary, binary, binary, f"({binary})", f"({binary})'"),
            *(f"(-{left})", f"~{left}", f"{rng.choice(FUNCTIONS)}(+({left})+0)"),
            *(f"[{left},{right}]", f"[{left};{right}]", f"[{left} -{right}]"),
        ]
    )


def random_expression(rng):
    return f"{VARIABLES}\nbits({expression(rng, rng.randint(1, 3))})"


def random_subscript(rng):
    start = f"x={rng.choice(ARRAYS)};"
    part = f"x({','.join(rng.choices(SUBSCRIPTS, k=rng.randint(1, 2)))})"
    if rng.random() < 0.4:
        return f"{start} bits({part})"
    return f"{start} {part}={rng.choice(SOURCES)}; bits(x)"


def random_range(rng):
    start, step = (
        round(rng.uniform(-3, 3), rng.randint(0, 2)),
        rng.choice([0.1, 0.05, 0.3, -0.1, 1]),
    )
    limit = round(start + step * rng.randint(0, 12) + rng.choice([0, 0, 0.01]), 2)
    span = f"{start}:{step}:{limit}"
    return f"bits({span}, 1.5.^({span}), ({span}).^2); for k={span}, bits(k), end"


def random_aliasing(rng):
    arrays = ["x", "y", "s.f", "t.f", "c{1}", "d{1}", "q(2).f", "G"]
    moves = [
        lambda: f"{rng.choice(arrays)}({rng.choice(['1', '2', 'end+1'])})={rng.randint(3, 99)};",
        lambda: f"{rng.choice(arrays)}(1)={rng.randint(3, 99)};",
        lambda: f"{rng.choice(arrays)}={rng.choice(COPIES).format(rng.choice(arrays))};",
        lambda: rng.choice(
            ["s=t;", "t=s;", "c=d;", "d=c(1);", "q(2)=s;", "t=q(2);", "c={x};", "d=[c,d];"]
        ),
        lambda: rng.choice(
            ["f=@() x;", "y=f();", "poke;", "eval('y=x;');", "eval('x(1)=0;');", "d(2:end)=[];"]
        ),
    ]
    return (
        "function v=same(v), end; function poke, global G; G(1)=G(1)+1; end; global G; G=[1 2]; "
        "x=G; y=x; s.f=x; t=s; c={x}; d=c; q=[s s]; f=@() x; "
        + " ".join(rng.choice(moves)() for _ in range(25))
        + " bits(x,y,s,t,c,d,q,G,f())"
    )


@pytest.mark.parametrize(
    ("make", "count"),
    [(random_expression, 400), (random_subscript, 400), (random_range, 80), (random_aliasing, 80)],
)
def test_random_programs_agree_with_octave(octave_program, make, count):
    differing, agreeing = disagreements(octave_program, make, count)
    assert differing == []
    assert agreeing > count / 3

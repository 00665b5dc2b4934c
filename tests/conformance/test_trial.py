import math

import numpy as np
import pytest

import pyport
from pyport.checking.octave.values import from_python, to_python
from pyport.conformance import cases
from pyport.conformance.octave.batches import Answer
from pyport.conformance.ports.printed import EXAMPLES
from pyport.conformance.ports.problems import Formula
from pyport.conformance.ports.programs import PROGRAMS, Case
from pyport.conformance.ports.trial import judge
from pyport.textbook import printed

GOLDS, QMIN, ARMIJO, BACK_SEARCH = PROGRAMS


def in_doubles(case):
    arguments = (item.function() if isinstance(item, Formula) else item for item in case.arguments)
    return case.program.port(*arguments, digits=None)


def own_answer(case):
    """What a faithful .m file would answer."""
    return Answer(tuple(from_python(np.atleast_2d(item)) for item in in_doubles(case).values()))


def test_the_printed_cases_are_those_of_the_tables():
    golds, qmin, armijo = (in_doubles(p.cases(0, 0)[0]) for p in (GOLDS, QMIN, ARMIJO))
    assert golds["G"].tolist() == printed.GOLDS.run(None).G.tolist()
    assert qmin["S"].tolist() == printed.QMIN.run(None).S.tolist()
    assert armijo["mk"] == printed.ARMIJO.run(None).mk
    runs = [run for s in (printed.STARTS, printed.ALPHA, printed.BETA) for run in s.descents]
    assert [in_doubles(case)["count"] for case in cases("backSearch", 0)] == [
        run.steps for run in runs
    ]


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.name)
def test_a_seed_fixes_the_cases_and_more_only_adds(program):
    assert program.cases(9, 1)[:-4] == program.cases(5, 1)
    assert program.cases(5, 2) != program.cases(5, 1)
    assert len(cases(program.name, 5, 1)) == len(EXAMPLES[program.name]) + 5


def test_a_formula_in_matlab():
    assert Formula("x", "[x[0]**2,-x[10]]").matlab == "@(x) [x(1)^2;-x(11)]"


def test_another_branch_at_30_digits_is_no_failure():
    # Doubles cannot see s**2 beside 1e20, so every comparison there is a tie.
    case = Case(GOLDS, "", (Formula("s", "1e20+s**2"), -1, 2, 1e-3, 1))
    trial = judge(case, own_answer(case), exact=True)
    assert trial.agreement is None
    assert trial.failures == []


def test_a_wrong_30_digit_answer_on_the_same_branches_fails(monkeypatch):
    case = BACK_SEARCH.cases(0, 0)[0]
    answer = own_answer(case)
    assert judge(case, answer, exact=True).agreement >= 15
    true = pyport.backSearch

    def spoiled(*args, digits):
        result = true(*args, digits=digits)
        return result._replace(xSolved=result.xSolved + 0.005) if digits else result

    monkeypatch.setattr(pyport, "backSearch", spoiled)
    assert "xSolved has only 2 digits" in judge(case, answer, exact=True).failures[0]


def test_an_error_matches_only_an_error():
    passes = ARMIJO.cases(0, 0)[0]
    fails = Case(ARMIJO, "", ([-1, 1], [-1, 2], *passes.arguments[2:]))
    error, number = Answer(error="'mk' undefined"), Answer((from_python(2),))
    assert judge(fails, error, exact=True).identical
    assert "port stops" in judge(fails, number, exact=True).failures[0]
    assert "'mk' undefined" in judge(passes, error, exact=True).failures[0]
    assert judge(fails, Answer(error="hung", lost=True), exact=True).failures == ["hung"]


def test_what_another_c_library_decides_is_branched_and_a_fault_is_not():
    # The probes tie on paper, so a cosh that is one ulp lower at the left one keeps the other part.
    case = Case(GOLDS, "", (Formula("s", "cosh(s-0.3)"), -0.7, 1.3, 1e-4, 1e-5))

    def answer(phi):
        outputs = GOLDS.port(phi, *case.arguments[1:], digits=None).values()
        return Answer(tuple(from_python(np.atleast_2d(item)) for item in outputs))

    others = [
        answer(lambda s, side=side: math.cosh(s - 0.3) * (1 + side * math.copysign(3e-16, s - 0.3)))
        for side in (1, -1)
    ]
    other = next(each for each in others if judge(case, each, exact=False).parted)
    trial = judge(case, other, exact=False)
    assert (trial.failures, trial.agreement, trial.identical) == ([], None, False)
    assert judge(case, other, exact=True).failures
    assert judge(case, answer(lambda s: math.cosh(s - 0.31)), exact=False).failures
    plain = GOLDS.cases(0, 0)[0]
    s, *rest = own_answer(plain).outputs
    planted = Answer((from_python(to_python(s) + 1e-7), *rest))
    assert "s is" in judge(plain, planted, exact=False).failures[0]

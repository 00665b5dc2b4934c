import io
import re
import time

import pytest

from pyport import UnsupportedError
from pyport.runtime import session
from pyport.runtime.registry import builtins
from tests.octave_cases import FAILED, assert_same_as_octave, in_pyport
from tests.text_cases import drawn, listed


class Terminal(io.StringIO):
    def isatty(self):
        return True


def random_date(chance):
    def moment():
        limits = [(1990, 2040), (1, 12), (1, 28), (0, 23), (0, 59)]
        return [*(chance.randint(*limit) for limit in limits), round(chance.uniform(0, 59), 2)]

    forms = [0, 1, 2, 13, 14, 15, 16, 23, 26, 29, 30, 31, "dddd ddd mmmm m yy QQ HH:MM:SS.FFF AM"]
    day = chance.randint(700000, 750000) + chance.choice([0, 0.25, 0.7])
    return (
        f"disp(datestr({moment()}, {chance.choice(forms)!r})); disp(datestr({day}));"
        f"bits(etime({moment()}, {moment()}))"
    )


def test_dates_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_date, 30))


def test_small_printers_equal_octave(octave_program):
    cases = r"""
    puts('a\n') ## fputs(stdout, "a\n"); ## fputs(1, 5) ## fdisp(1, [1 2]) ## fflush(stdout) ## clc
    printf('%d\n', 1, 2) ## fprintf(1) ## fprintf(7, 'a') ## fprintf(1, 5) ## more off ## pause(0)
    """
    assert_same_as_octave(octave_program, listed(cases))


def test_the_clocks_agree():
    printed = in_pyport(
        "t = tic; c = clock; disp([toc(t) >= 0, cputime > 0, etime(clock, c) >= 0, "
        "abs(time - (now - 719529) * 86400) <= 86400, numel(date)])"
    )
    assert printed.split() == ["1", "1", "1", "1", "11"]
    assert re.fullmatch(r"Elapsed time is \S+ seconds\.\n", in_pyport("tic; toc"))
    assert in_pyport("toc") == FAILED


@pytest.mark.parametrize("name", ["tic", "cputime", "clock", "now", "date", "time"])
def test_reading_the_clock_is_recorded(name):
    with session.running(session.Session()) as run:
        builtins()[name].call(1)
    assert run.unrepeatable == {name}


def test_input_reads_lines(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("2 * 3;\n hi \r\n\n"))
    printed = in_pyport("a = input('a? '), b = input('b? ', 's'), c = input('')")
    assert printed == "a? a = 6\nb? b =  hi \nc = [](0x0)\n"


@pytest.mark.parametrize(("typed", "cause"), [("", "no line left"), ("1 +\n", "cannot evaluate")])
def test_input_fails_clearly_even_in_try(monkeypatch, typed, cause):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    with pytest.raises(UnsupportedError, match=cause):
        in_pyport("try, input('? '); end")


@pytest.mark.parametrize(("output", "expected"), [(io.StringIO, []), (Terminal, [2.0])])
def test_pause_draws_and_sleeps_only_for_a_terminal(monkeypatch, output, expected):
    events = []
    monkeypatch.setattr(time, "sleep", events.append)
    monkeypatch.setattr("sys.stdin", io.StringIO("unread\n"))
    with session.running(session.Session(output=output())) as run:
        run.on_pause.append(lambda: events.append("drawn"))
        builtins()["pause"].call(0)
        builtins()["pause"].call(0, 2.0)
        assert input() == "unread"
    assert events == ["drawn", "drawn", *expected]

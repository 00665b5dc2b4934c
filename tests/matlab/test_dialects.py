"""Which dialect a program gets, and what a run says when that is left open."""

import subprocess
import sys

import pytest

import pyport
from pyport.errors import ArgumentError
from pyport.matlab.exact.translation import translate
from pyport.matlab.exact.translation import write as write_modules

PROBE = '\nfprintf(class("probe"))'


@pytest.mark.parametrize(
    "evidence",
    [
        'x = "k = " + 3;',
        "x = 'a' == \"a\";",
        'x = ["a", "b"];',
        'x = ["a"; "b"];',
        'x = "a"; y = x; z = y + 1;',
        's.name = "a"; z = s.name ~= 1i * 0 + s.name;',
        'c = {"a", "b"}; z = c{1} + 1;',
        'z = sprintf("%d", 1) + 2;',
        r'x = "C:\Users\me";',
        r'f = @() load("data\new.txt");',
        "x = string(3);",
        "x = contains('ab', 'a');",
        r'x = "C:\data\";',
    ],
)
def test_a_program_shows_that_it_means_strings(run, evidence):
    assert run(evidence + PROBE) == "string"


@pytest.mark.parametrize(
    "code",
    [
        'x = ["k = " num2str(3)];',
        'name = "a"; x = ["hello " name];',
        'x = "a"; x = 3; y = x + 1;',
        'c = {"a", 2}; y = c{2} + 1;',
        r'x = "H:\n"; f = @() load("data\\new.txt");',
        "split = [4 5]; y = split(1);",
        '% x = "a" + 1',
        r'x = "say \"a\"";',
        'x = strcmp("a", "b") + 1;',
    ],
)
def test_other_programs_keep_their_characters(run, code):
    assert run(code + PROBE) == "char"


def test_the_evidence_may_be_in_a_file_that_is_called(run):
    files = {
        "main.m": 'm = "newton"; disp(numel(m)); label(m, 2)',
        "label.m": "function label(method, k)\ndisp(method + k)",
    }
    assert run(files) == "1\nnewton2\n"


def test_a_file_that_is_not_called_has_no_say(run):
    assert run({"main.m": PROBE, "other.m": 'x = "a" + 1;'}) == "char"


def test_a_users_own_function_is_no_string_function(run):
    assert run({"main.m": "join(1);" + PROBE, "join.m": "function join(x)\nend"}) == "char"


def test_the_flag_overrules_the_evidence(run, capsys):
    assert run('fprintf("%d ", "ab" + 1)', dialect="octave") == "98 99 "
    assert run('disp(numel(["x = " num2str(2)]))', dialect="matlab") == "     2\n\n"
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("use", "printed"),
    [
        ('disp(["x = " num2str(2)])', "x = 2\n"),
        ('c = {s, "d"}; disp([c{:}, c{end}(1)])', "abcdd\n"),
        ("t(1).a = s; t(2).a = s; disp([t.a, 33])", "abcabc!\n"),
        ("disp(length(s))", "3\n"),
        ("disp(s(2))", "b\n"),
        ("disp(ischar(s))", "1\n"),
        (r'disp("a\tb")', "a\tb\n"),
        ("fprintf('%d', 3.7)", "3.7"),
    ],
)
def test_a_difference_is_noted_once_with_its_line(run, capsys, use, printed):
    assert run(f's = "abc";\nfor k = 1:2\n{use}\nend\n{use}') == printed * 3
    (note,) = capsys.readouterr().err.splitlines()
    assert "main.m:3: " in note
    assert "--dialect matlab" in note


def test_nothing_is_noted_where_the_dialects_agree(run, capsys):
    run(r"""
        s = "abc"; fprintf("%s %d\n", s, 3); disp(s); t = strcmp(s, "abc");
        if false, length(s), end
        switch s, case "abc", end
        s = [1 2]; n = length(s); c = {"a", "b"}; n = numel(c); d = c(1);
    """)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("dialect", "printed"),
    [
        (None, "4.500000e-01|3.7|A|4.5e+00"),
        ("matlab", "4.500000e-01|3.700000e+00|A|4.5e+00"),
        ("octave", "|3.7|A|"),
    ],
)
def test_numbers_that_do_not_fit_their_conversion(run, dialect, printed):
    assert run("fprintf('%s|%d|%s|%.1s', 0.45, 3.7, 65, 4.5)", dialect=dialect) == printed


def test_a_stray_percent_sign_ends_the_text(run):
    code = r"fprintf('%.1f%% or %.1f%\n', 5, 6); disp(sprintf(' value = %z'))"
    assert run(code) == "5.0% or 6.0 value = \n"
    with pytest.raises(pyport.MatlabError, match="invalid format"):
        run(code, dialect="octave")
    with pytest.raises(pyport.UnsupportedError, match="write %%"):
        run("fprintf('%d%', 1:3)")


def test_load_takes_a_dialect(write):
    file = write(
        {"count.m": 'function [n, t] = count()\nn = numel("abc"); t = sprintf("%d", 0.5);'}
    )
    assert pyport.load(file, dialect="matlab")() == (1, "5.000000e-01")
    assert pyport.load(file, dialect="octave")() == (3, "0.5")
    with pytest.raises(ArgumentError, match="'matlab' or 'octave'"):
        pyport.load(file, dialect="scilab")


@pytest.mark.parametrize(
    ("dialect", "printed"), [(None, "a2\nn = 1\n"), ("matlab", "a2\n\nn =\n\n     1\n\n")]
)
def test_a_translation_keeps_its_dialect_and_its_packages(write, tmp_path, dialect, printed):
    main = write(
        {
            "main.m": 'string = 2; disp(tools.label() + string); n = numel(feval("tools.label"))',
            "+tools/label.m": 'function s = label()\ns = "a";',
        }
    )
    write_modules(translate(main.parent, dialect=dialect), tmp_path / "out", force=False)
    command = [sys.executable, str(tmp_path / "out" / "main.py")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == printed

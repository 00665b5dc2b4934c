"""Characters beyond ASCII: UTF-16 units under MATLAB's meaning, and bytes under Octave's."""

import pytest

import pyport
from pyport.checking.verdicts import Verdict
from pyport.errors import UnsupportedError
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings

START = "s = 'αβ'; c = {'中', 'a'}; p.name = ['é' num2str(1)];\n"
# What each prints in MATLAB, by its documentation, and in Octave.
COUNTED = [
    ("fprintf('%d', length(s))", "2", "4"),
    ("fprintf('%d', numel(c{1}))", "1", "3"),
    ("fprintf('%d', size(p.name, 2))", "2", "3"),
    ("fprintf('%d', s(1))", "945", "206"),
    ("fprintf('%d ', double(c{1}))", "20013 ", "228 184 173 "),
    ("fprintf('%d', strfind([s 'x'], 'x'))", "3", "5"),
    ("fprintf('%d', regexp([s 'x'], 'x'))", "3", "5"),
    ("fprintf('%5s|', s)", "   αβ|", " αβ|"),
    ("fprintf('%.2s', s)", "αβ", "α"),
    ("n = 0; for k = s, n = n + 1; end, fprintf('%d', n)", "2", "4"),
    ("t = 'ab'; t(1:2) = char([195 169]); fprintf(t)", "Ã©", "é"),
    ("s(1:2) = 'xy'; fprintf(s)", "xy", "xyβ"),
    ("fprintf('%d', length('😀'))", "2", "4"),
]


@pytest.mark.parametrize(("use", "in_matlab", "in_octave"), COUNTED)
def test_each_dialect_counts_its_own_way(run, capsys, use, in_matlab, in_octave):
    assert run(START + use, dialect="matlab") == in_matlab
    assert run(START + use + ';\nx = "a" + 1;') == in_matlab
    assert run(START + use, dialect="octave") == in_octave
    assert capsys.readouterr().err == ""
    assert run(START + use) == in_octave
    (note,) = capsys.readouterr().err.splitlines()
    assert "main.m:2: a character beyond ASCII" in note


@pytest.mark.parametrize("dialect", [None, "matlab"])
def test_text_that_is_only_passed_on_earns_no_note(run, capsys, dialect):
    code = """
        parts = strsplit([s ',😀'], ',');
        fprintf('%s %s %d %d %d', upper(s), parts{2}, numel(c), numel(parts), length(c{2}));
    """
    assert run(START + code, dialect=dialect) == "ΑΒ 😀 2 2 1"
    assert capsys.readouterr().err == ""


FILES = r"""
f = fopen('t.txt', 'w'); n = fprintf(f, '%s\n', 'αβ'); fwrite(f, [206 179]); fclose(f);
f = fopen('t.txt'); line = fgetl(f); at = ftell(f); fclose(f);
fprintf('%s %d %d %d %s', line, length(line), n, at, fileread('t.txt'));
"""


def test_files_hold_utf8_in_either_dialect(run, capsys, tmp_path):
    assert run(FILES, dialect="matlab") == "αβ 2 5 5 αβ\nγ"
    assert run(FILES.replace("t.txt", "u.txt")) == "αβ 4 5 5 αβ\nγ"
    assert "beyond ASCII" in capsys.readouterr().err


def test_codes_past_a_byte_need_matlabs_meaning(run):
    assert run("fprintf(['25' char(176) char(945)])", dialect="matlab") == "25°α"
    with pytest.raises(UnsupportedError, match="without --dialect matlab"):
        run("char(945)")


def test_text_from_python_is_counted_likewise(write):
    file = write({"turn.m": "function [n, t] = turn(s)\nn = numel(s); t = [s 'é'];"})
    assert pyport.load(file, dialect="matlab")("αβ") == (2, "αβé")
    assert pyport.load(file, dialect="octave")("αβ") == (4, "αβé")


def test_a_migration_counts_as_matlab_does(tmp_path):
    main = tmp_path / "main.m"
    main.write_text(START + "n = length(s), t = fliplr(s), fprintf('%6s|\\n', c{1})", "utf-8")
    chosen, left_open = (Migration([main], [], Settings(dialect=d)) for d in ("matlab", None))
    assert chosen.check(chosen.runs[0]).verdict is Verdict.SAME
    assert "try --dialect matlab" in str(left_open.check(left_open.runs[0]))

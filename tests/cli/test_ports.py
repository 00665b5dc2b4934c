"""``pyport golds`` and the other three, as a lecturer calls them."""

import csv
import io
import json
import math
import os

import click
import pytest
from click.testing import CliRunner

import pyport
from pyport.cli.main import main
from pyport.textbook.formats import FORMATS

COSINE = ("golds", "cos(s)", 0, "2*pi", 1e-6, 1e-8)
BOWL = ("x(1)^2 + 3*x(2)^2", "[2*x(1); 6*x(2)]")
CALLS = [
    COSINE,
    ("qmin", "-cosh(1)*s + s^2", -1, 2, 1e-4, 1e-8),
    ("armijo", "[-1; 1]", "-[-2; 6]", *BOWL),
    ("backSearch", "[-1, 1]", 0.25, "3/10", 1e-3, *BOWL),
]


def run(*words, code=0):
    result = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def tables(*words):
    first, second = json.loads(run(*words, "--format", "json").stdout)["tables"]
    return {row["output"]: row for row in first["rows"]}, second["rows"]


def test_the_outputs_and_rows_have_the_ports_bits():
    outputs, rows = tables(*COSINE)
    found = pyport.golds(math.cos, 0, 2 * math.pi, 1e-6, 1e-8)
    assert [row["value"] for row in outputs.values()] == [*found[:3], *found.E]
    assert [[row[key] for key in "apqb"] for row in rows] == found.G.tolist()


@pytest.mark.parametrize("words", CALLS, ids=lambda words: words[0])
def test_python_gives_the_same_iterations(words):
    name, *arguments = words
    options = {"full_output": True} if name == "armijo" else {}
    table = pyport.table(getattr(pyport, name)(*arguments, **options))
    assert json.loads(table.to_json())["tables"][1]["rows"] == tables(*words)[1]


@pytest.mark.parametrize("style", FORMATS)
def test_show_rounds_what_was_computed_in_every_format(style):
    text = run(*COSINE, "--digits", 50, "--show", 12, "--format", style).stdout
    assert "6.28318530718" in text
    assert "6.283185307179" not in text


def test_digits_are_all_shown_beside_the_doubles():
    outputs, rows = tables(*COSINE, "--digits", 50)
    assert rows[0]["b"] == "6.2831853071795864769252867665590057683943387987502"
    assert len(outputs["s"]["value"]) == 51
    assert [outputs[name]["right_digits"] for name in ("s", "k", "E(1)")] == [16, "all", 10]
    assert tables(*COSINE, "--digits", 3)[0]["E(1)"]["right_digits"] == 10


def test_doubles_that_go_astray_or_cannot_finish_are_reported():
    outputs, _ = tables("golds", "1e20 + (s-1)^2", 0, 3, 1e-6, 1, "--digits", 30)
    assert outputs["s"]["right_digits"] == 0
    text = run("golds", "(s-1)^2", 0, 3, 1e-20, 1e-20, "--digits", 30).stdout
    assert "no run in doubles to compare: golds cannot meet delta" in text


def test_backsearch_is_at_30_digits_unless_told():
    assert "at 30 digits" in run(*CALLS[3]).stdout
    assert "digits" not in run(*CALLS[3], "--doubles").stdout


def test_files_and_what_they_print(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fun.m").write_text("function y = fun(x)\ny = x' * x\n")
    (tmp_path / "gfun.m").write_text("function g = gfun(x)\ng = 2 * x;\n")
    for functions in ([], [tmp_path / "fun.m", "gfun"]):
        outputs, rows = tables("armijo", "[1 1]", "[-8 -8]", *functions, "--digits", 20)
        assert (outputs["mk"]["value"], len(rows)) == (3, 4)
    assert tables("armijo", 1, -8, "--beta", "1/8")[0]["mk"]["value"] == 1


def test_a_warning_is_one_line_and_nan_is_valid_json():
    result = run("qmin", "(s-5)^2", 0, 1, 1e-4, 1e-6, "--format", "csv")
    assert result.stderr.startswith("warning: qmin: s = 5 lies outside")
    assert next(csv.DictReader(io.StringIO(result.stdout)))["value"] == "5.0"
    assert tables("golds", "NaN*s", 0, 1, 0.1, 1, "--digits", 20)[0]["phis"]["value"] == "NaN"


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (("golds", "s^2", 0, "2*pie", 1, 1), 2, "b must be a real number"),
        (("golds", "s^", 0, 1, 1, 1), 1, "error: "),
        (("golds", "missing.m", 0, 1, 1, 1), 2, "there is no file"),
        (("golds", "s^2", 0, 1), 2, "Missing argument"),
        ((*COSINE, "--digit", 3), 2, "No such option"),
        ((*COSINE, "--digits", -3), 2, "digits must be between"),
        (("armijo", "[1; 1]", "[1; 1]", *BOWL), 1, "uphill"),
        (("armijo", "eye(2)", "[1; 1]", *BOWL), 2, "xk must be a vector"),
    ],
)
def test_bad_input_is_named(words, code, message):
    assert message in run(*words, code=code).stderr


@pytest.mark.parametrize(
    "words",
    [
        *CALLS,
        ("qmin", "-s % $", 0, 1, 1e-4, 1e-6),
        ("golds", "s - sqrt(s)", 0, 1, 0.1, 1, "--digits", 20),
        ("backSearch", "[1 2 3]", 0.25, 0.3, 0.1, "@(x) x'*x", "@(x) 2*x"),
        ("backSearch", 1, 0.25, 0.3, 0.1, "x^2", "2*x"),
    ],
)
def test_each_draws_its_plot(words, tmp_path):
    pytest.importorskip("matplotlib")
    run(*words, "--plot", tmp_path)
    assert (tmp_path / f"{words[0]}.png").read_bytes().startswith(b"\x89PNG")


def test_windows_does_not_expand_matlab_text(monkeypatch, capsys):
    class Windows:
        name = "nt"

        def __getattr__(self, attribute):
            return getattr(os, attribute)

    monkeypatch.setattr(click.core, "os", Windows())
    monkeypatch.setattr(os.path, "expanduser", lambda word: word.replace("~", "C:/Users/"))
    monkeypatch.setattr("sys.argv", ["pyport", "run", "-e", "~isempty(1)"])
    main(standalone_mode=False)
    assert capsys.readouterr().out == "ans = 1\n"

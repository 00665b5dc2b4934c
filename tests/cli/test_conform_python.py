"""``pyport conform --python``, as a teaching assistant calls it."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from pyport.cli.main import main
from pyport.matlab.reference import reference_folder

STUDENT = (Path(__file__).parents[1] / "conformance" / "student_ports.py").read_text()
FAULTY = """
import os, sys, pyport

def golds(phi, a, b, delta, epsilon):
    print("thinking")
    CALLS.append(a)
    if (a, b, delta) == (0, 1, 1e-4):
        while True:
            pass
    if len(CALLS) == 4:
        os._exit(0)
    return pyport.golds(phi, a, b, delta, epsilon)

def qmin(phi, a, b, delta, epsilon):
    while a == 0:
        phi(a)
    pyport.qmin(phi, a, b, delta, epsilon)

def armijo(xk, dk):
    sys.exit("no")

CALLS = []
input("a demonstration")
"""
BACK_SEARCH = """
import numpy
from .step import step

def backSearch(x, a, b, e):
    path = [x]
    while sum(abs(gf(path[-1]))) > e:
        path.append(step(path[-1], a, b))
    return {"xProcess": numpy.array(path).T, "xSolved": path[-1], "count": len(path) - 1}
"""
STEP = "import pyport\nstep = lambda x, a, b: pyport.step(x, a, b, f, gf, digits=None)"


@pytest.fixture
def hand_in(tmp_path, monkeypatch, octave_program):
    monkeypatch.chdir(tmp_path)

    def write(files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)

    return write


def conform(*words, code):
    result = CliRunner().invoke(main, ["conform", *map(str, words)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def test_a_class_ends_in_one_table(hand_in, tmp_path):
    hand_in(
        {
            "same.py": "from pyport import golds, backSearch",
            "own/unzipped/my ports.py": STUDENT,
            "ties.py": STUDENT.replace("phip < phiq", "phip <= phiq"),
            "=typo/golds.py": "def golds(:",
            "empty/notes.txt": "",
            "package/__init__.py": "",
            "package/step.py": STEP,
            "package/descent.py": BACK_SEARCH,
        }
    )
    before = sorted(tmp_path.rglob("*"))
    paths = ["same.py", "own", "ties.py", "=typo", "empty", "package"]
    result = conform("--python", *paths, "--cases", 20, "--format", "csv", code=1)
    same, own, ties, typo, empty, package = csv.DictReader(io.StringIO(result.stdout))
    assert {same["verdict"], package["verdict"]} <= {"bit-identical", "rounding"}
    if "tolerance" not in result.stderr:
        assert same["verdict"] == package["verdict"] == "bit-identical"
    assert (same["qmin"], own["golds"], own["verdict"]) == ("absent", "rounding", "rounding")
    assert (ties["golds"], ties["qmin"], ties["verdict"]) == ("wrong", "rounding", "wrong")
    assert "G, row 2, column 1, is" in ties["difference"]
    assert (typo["path"], typo["verdict"], empty["verdict"]) == ("'=typo", "wrong", "wrong")
    assert "SyntaxError" in typo["difference"]
    assert sorted(tmp_path.rglob("*")) == before
    ours = ties["difference"].partition("s is ")[2].split()[0]
    assert subprocess.check_output([sys.executable, "-c", ties["call"]], text=True).startswith(
        f"[{ours},"
    )


def test_a_hang_a_crash_or_a_missing_return_costs_one_case(hand_in):
    hand_in({"faulty.py": FAULTY})
    text = conform("--python", "faulty.py", "--cases", 3, "--timeout", 3, code=1).stdout
    assert (
        "golds: wrong in 2 of 7 cases\n    printed example 1: it was still running after 3" in text
    )
    assert (
        "qmin: wrong in 14 of 14 cases\n    printed example 1: it was still running after 20,"
        in text
    )
    assert "it stops with SystemExit: no (faulty.py, line 20)" in text
    assert "Loading faulty.py ended early, with EOFError" in text
    assert "thinking" not in text


def test_a_lecturers_own_m_file_and_the_call_for_globals(hand_in):
    armijo = (reference_folder() / "armijo.m").read_text().replace("sigma = 0.2", "sigma = 0.6")
    hand_in({"m/armijo.m": armijo, "hw.py": STUDENT, "new.py": STUDENT.replace("=0.2", "=0.6")})
    result = conform("m", "--cases", 0, "--format", "json", "--python", "hw.py", "new.py", code=1)
    old, new = json.loads(result.stdout)["tables"][0]["rows"]
    assert (old["armijo"], new["armijo"]) == ("wrong", "bit-identical")
    assert subprocess.check_output([sys.executable, "-c", old["call"]], text=True) == "2\n"


def test_rounding_is_no_failure(hand_in):
    hand_in({"hw.py": STUDENT})
    assert (
        "hw.py: the same but for rounding"
        in conform("hw.py", "--python", "--cases", 2, code=0).stdout
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--python"], "at least one PATH"),
        (["--python", "missing.py"], "no file or folder"),
        (["--python", "Golds.py"], "capitals count"),
        (["a", "b"], "at most one DIR"),
        (["--format", "csv"], "goes with --python"),
    ],
)
def test_bad_usage(hand_in, words, message):
    hand_in({"Golds.py": "def Golds(): pass"})
    assert message in conform(*words, code=2).stderr


def test_translations_are_marked_by_what_they_compute(hand_in):
    originals = ("armijo.m", "backSearch.m", "step.m")
    hand_in({f"m/{name}": (reference_folder() / name).read_text() for name in originals})
    assert CliRunner().invoke(main, ["translate", "m", "-o", "out"]).exit_code == 0
    report = conform("--python", "out", "--cases", 2, code=0).output
    assert "armijo: " in report and "backSearch: " in report

    step = Path("out/step.py")
    step.write_text(step.read_text().replace("t = t * b", "t = t * b * b"))
    report = conform("--python", "out", "--cases", 0, code=1).output
    assert "backSearch: wrong" in report and "armijo: wrong" not in report
    call = report.partition("Python: ")[2].splitlines()[0]
    assert subprocess.run([sys.executable, "-c", call], capture_output=True).returncode == 0

import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from pyport.cli.main import main
from pyport.matlab.reference import reference_folder

# As students have it: GBK, CRLF, | in a condition, an echo, and vpa with no question asked.
STUDENT_STEP = """function xUpdated=step(x,a,b) % 回溯步长，誠
digits(30);
t=vpa(1);
d=-gf(x);
while f(x+t*d)>f(x)-a*t*(gf(x)'*gf(x)) | 0
    t=vpa(t*b,30)
end
xUpdated=vpa(x+t*d,30);"""


def conform(*arguments):
    return CliRunner().invoke(main, ["conform", *map(str, arguments)], catch_exceptions=False)


def rows(result):
    """Cases, bit-identical, worst ulps and mismatches, by function."""
    lines = map(str.split, result.output.splitlines())
    names = ("golds", "qmin", "armijo", "backSearch")
    return {line[0]: line[1:5] for line in lines if line and line[0] in names}


def altered(folder, name, old, new):
    source = (reference_folder() / name).read_text()
    assert old in source
    (folder / name).write_text(source.replace(old, new, 1))


def test_the_reference_files_conform(octave_program):
    result = conform("--cases", 40, "--seed", 3)
    assert result.exit_code == 0
    assert {name: (row[0], row[3]) for name, row in rows(result).items()} == {
        "golds": ("44", "0"),
        "qmin": ("51", "0"),
        "armijo": ("43", "0"),
        "backSearch": ("61", "0"),
    }
    if "equal bits are demanded" in result.output:
        assert all(row[:3] == [row[0], row[0], "0"] for row in rows(result).values())
    assert "checking qmin" in result.output
    assert max(map(len, result.output.splitlines())) <= 100


def test_a_students_folder_conforms_and_is_untouched(octave_program, tmp_path):
    folder = tmp_path / 'it\'s "线搜索" + 1 & [2]'
    folder.mkdir()
    altered(folder, "golds.m", "||", "|")
    altered(folder, "armijo.m", "beta = 0.5;", "beta = 0.5, figure, plot(xk), pause")
    (folder / "step.m").write_bytes(STUDENT_STEP.replace("\n", "\r\n").encode("gbk"))
    for name in ("fun", "gfun", "f", "gf"):
        (folder / f"{name}.m").write_text(f"function y = {name}(x)\nerror('their own');")
    (folder / "junk.m").write_bytes(bytes(range(256)))
    before = {file: file.read_bytes() for file in folder.iterdir()}
    result = conform(folder, "--cases", 5)
    assert result.exit_code == 0, result.output
    assert list(rows(result)) == ["golds", "armijo", "backSearch"]
    assert "qmin.m is not there" in result.output
    assert "step.m calls vpa" in result.output
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_one_ulp_in_G_is_caught_and_the_calls_shown_reproduce_it(octave_program, tmp_path):
    altered(tmp_path, "golds.m", "\nE = [", "\nG(end, 3) += eps(G(end, 3));\nE = [")
    altered(tmp_path, "armijo.m", "mk = m;", "mk = m + 1;")
    result = conform(tmp_path, "--cases", 0)
    assert result.exit_code == 1
    assert rows(result)["golds"][:3] == ["4", "0", "1"]
    if "equal bits are demanded" in result.output:
        assert "golds, printed example 1: G, row 21, column 3, is" in result.output
    assert "armijo, printed example 1: mk is 2 in Python but 3 in Octave" in result.output
    python, octave = (
        result.output.rpartition(f"  {side}: ")[2].splitlines()[0] for side in ("Python", "Octave")
    )
    assert subprocess.check_output([sys.executable, "-c", python], text=True) == "2\n"
    command = [octave_program, "--norc", "--no-history", "--eval", octave]
    assert subprocess.check_output(command, cwd=tmp_path, text=True).endswith("mk = 3\n")


def test_a_hang_or_a_death_costs_one_case(octave_program, tmp_path):
    printed = "if a == 0 && b == 1 && delta == 1e-4"
    altered(tmp_path, "golds.m", "\nt = ", f"\n{printed}, while true, end, end\nt = ")
    altered(tmp_path, "qmin.m", "\nfar = ", f"\n{printed}, exit(1); end\nfar = ")
    result = conform(tmp_path, "--cases", 6, "--timeout", 2)
    assert result.exit_code == 1
    assert "golds, printed example 1: Octave was still running after 2 s" in result.output
    assert "qmin, printed example 1: Octave quit or crashed" in result.output
    assert "MISMATCH in 2 of 27 cases" in result.output


def test_a_file_that_always_kills_octave_is_given_up(octave_program, tmp_path):
    (tmp_path / "qmin.m").write_text("function varargout = qmin(varargin)\nexit\n")
    result = conform(tmp_path)
    assert result.exit_code == 1
    assert "the last 106 cases were not run" in result.output


def test_bad_folders(tmp_path):
    for folder, message in ((tmp_path, "has none of golds.m"), (tmp_path / "x", "not a folder")):
        result = conform(folder)
        assert result.exit_code == 2
        assert message in result.output


@pytest.mark.parametrize("missing", ["Octave", "oct2py"])
def test_one_line_says_what_to_install(monkeypatch, tmp_path, missing):
    if missing == "Octave":
        monkeypatch.setenv("PATH", str(tmp_path))
        monkeypatch.delenv("OCTAVE_EXECUTABLE", raising=False)
    else:
        monkeypatch.setenv("OCTAVE_EXECUTABLE", sys.executable)
        monkeypatch.setitem(sys.modules, "oct2py", None)
    result = conform()
    assert result.exit_code == 2
    (line,) = result.output.splitlines()
    assert missing in line
    assert "install" in line


def test_a_file_in_other_capitals_does_not_pass_where_names_ignore_case(
    octave_program, tmp_path, monkeypatch
):
    is_file = Path.is_file
    monkeypatch.setattr(
        Path,
        "is_file",
        lambda path: is_file(path) or is_file(path.with_name(path.name.capitalize())),
    )
    (tmp_path / "Armijo.m").write_text("function mk = Armijo(xk, dk)\nmk = -1;\n")
    assert "capitals count" in conform(tmp_path).output
    altered(tmp_path, "golds.m", "||", "|")
    result = conform(tmp_path, "--cases", 0)
    assert list(rows(result)) == ["golds"]
    assert "Armijo.m is not run" in result.output

import math
import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
import pytest

import pyport
from pyport import ArgumentError, OctaveError
from pyport.conformance import Handle, OctaveSession


@pytest.fixture(scope="module")
def octave(octave_program):
    with OctaveSession() as session:
        yield session


def function(folder, body, name="fun", header="y = NAME(x)"):
    folder.mkdir(exist_ok=True)
    file = folder / f"{name}.m"
    file.write_text(f"function {header.replace('NAME', name)}\n{body}\nend\n", encoding="utf-8")
    return file


def alive(process):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process)], capture_output=True).stdout
    return bool(state.strip()) and not state.strip().startswith(b"Z")


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def test_every_bit_goes_there_and_back(octave):
    random = np.random.default_rng(0).integers(0, 2**64, 594, dtype=np.uint64).view(float)
    edges = [0.0, -0.0, math.inf, -math.inf, 5e-324, 1e22]
    sent = np.append(np.nan_to_num(random), edges).reshape(30, 20)
    assert octave.call("double", sent).tobytes() == sent.tobytes()


def test_values_keep_their_kind(octave):
    text = "it's \"%d\" \\n\n'); error('x'); % 步长"
    sent = {"text": text, "flag": True, "cell": ["a", -1.5, {"nested": []}], "z": 1 - 2j}
    back = octave.call("deal", sent)
    assert back["cell"].pop()["nested"].size == 0
    assert back == sent | {"cell": ["a", -1.5]}
    assert back["flag"] is True


def test_vectors_are_columns_and_integers_are_doubles(octave):
    assert octave.call("size", np.array([1, 2, 3]), nargout=2) == (3, 1)
    assert octave.call("rdivide", np.int64(1), 2) == 0.5


def test_a_port_matches_its_reference(octave):
    phi = Handle("@(s) s^2 - sin(s)", lambda s: s**2 - math.sin(s))
    octave.assert_matches(pyport.golds, "golds", phi, 0, 1, 1e-4, 1e-5)

    def spoiled(*args):
        result = pyport.golds(*args)
        result.G[6, 2] = np.nextafter(result.G[6, 2], 1)
        return result

    with pytest.raises(AssertionError, match=r"G, row 7, column 3, .*1 ulp") as caught:
        octave.assert_matches(spoiled, "golds", phi, 0, 1, 1e-4, 1e-5, exact=True)
    assert "golds(@(s) s^2 - sin(s), 0, 1, 0.0001, 1e-05)" in str(caught.value)
    octave.assert_matches(spoiled, "golds", phi, 0, 1, 1e-4, 1e-5, exact=False)
    octave.assert_matches(spoiled, "golds", phi, 0, 1, 1e-4, 1e-5, exact=True, nargout=3)


def test_octave_gets_the_arguments_as_they_were(octave, tmp_path):
    def doubles_in_place(x):
        x *= 2
        return x

    with pytest.raises(AssertionError, match="output 1"):
        octave.assert_matches(doubles_in_place, function(tmp_path, "y = x;"), np.ones(2))


def test_files_of_one_name_and_edits_are_told_apart(octave, tmp_path):
    first = function(tmp_path / "a", "y = x + helper(0);")
    function(tmp_path / "a", "y = 1;", "helper")
    second = function(tmp_path / 'it\'s "b": 二', "y = x + 2;")
    assert [octave.call(file, 0) for file in (first, second, first)] == [1, 2, 1]
    function(tmp_path / "a", "y = 5;", "helper")
    assert octave.call(first, 0) == 5


def test_a_function_reads_its_data_but_writes_only_to_a_copy(octave, tmp_path):
    (tmp_path / "data.txt").write_text("1 2\n")
    file = function(tmp_path, "y = sum(load('data.txt')); save('data.txt', 'y'); save('new', 'y');")
    assert octave.call(file, 0) == 3
    assert (tmp_path / "data.txt").read_text() == "1 2\n"
    assert sorted(os.listdir(tmp_path)) == ["data.txt", "fun.m"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("error('own words');", "own words"),
        ("y = (;", "(parse|syntax) error"),
        ("y = input('x? ');", "no keyboard"),
        ("exit(0);", "quit or crashed"),
        ("kill(getpid(), 9);", "quit or crashed"),
    ],
)
def test_a_failure_costs_that_call_only(octave, tmp_path, body, message):
    with pytest.raises(OctaveError, match=message):
        octave.call(function(tmp_path, body), 0)
    assert octave.call("plus", 1, 2) == 3


def test_an_octave_killed_while_idle_is_replaced(octave):
    process = int(octave.call("getpid"))
    os.kill(process, signal.SIGKILL)
    assert eventually(lambda: not alive(process))
    assert octave.call("plus", 1, 2) == 3


def test_a_loop_that_prints_times_out_and_nothing_is_left(octave_program, tmp_path):
    file = function(tmp_path, "while true, disp(x); end")
    with OctaveSession(tmp_path, timeout=2) as session:
        first = int(session.call("getpid"))
        with pytest.raises(OctaveError, match="still running after 2 s"):
            session.call(file.name, 1)
        assert not alive(first)
        second, scratch = int(session.call("getpid")), session.call("pyport_home")
        assert os.path.isdir(scratch)
    assert not alive(second)
    assert not os.path.exists(scratch)
    with pytest.raises(OctaveError, match="closed"):
        session.call("pi")


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_a_python_that_is_stopped(octave_program, tmp_path, sent):
    scratch, mark = tmp_path / "scratch", tmp_path / "process"
    scratch.mkdir()
    (tmp_path / "octave-workspace").write_text("the user's own")
    function(tmp_path, "f = fopen(x, 'w'); fprintf(f, '%d', getpid()); fclose(f); while 1, end")
    code = f"""
        import signal
        from pyport.conformance import OctaveSession
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with OctaveSession(".") as octave:
            octave.call("fun", {str(mark)!r})
    """
    with subprocess.Popen(
        [sys.executable, "-c", textwrap.dedent(code)],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.DEVNULL,
    ) as python:
        started = eventually(lambda: mark.exists() and mark.read_text())
        python.send_signal(sent)
    assert started
    assert eventually(lambda: not alive(mark.read_text()) and not os.listdir(scratch))
    assert (tmp_path / "octave-workspace").read_text() == "the user's own"


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda octave: OctaveSession("no such folder"), "not a folder"),
        (lambda octave: OctaveSession(timeout=0), "timeout"),
        (lambda octave: octave.call("pi; exit"), "name or a .m file"),
        (lambda octave: octave.call(Path("missing.m")), "no file missing.m"),
        (lambda octave: octave.call("sin", math.sin), "Handle"),
        (lambda octave: octave.call("sin", None), "None"),
        (lambda octave: octave.call("sin", 1, nargout=-1), "nargout"),
        (lambda octave: octave.call("str2func", "sin"), "function_handle"),
        (lambda octave: Handle("s^2"), "start with @"),
        (lambda octave: octave.assert_matches("sin", math.sin, 1), "python must be a function"),
    ],
)
def test_bad_arguments(octave, attempt, message):
    with pytest.raises(ArgumentError, match=message):
        attempt(octave)


def test_the_fixture_serves_a_suite_that_never_imports_oct2py(octave_program, tmp_path):
    function(tmp_path, "y = x' * x;")
    suite = """
        import sys
        from pyport.conformance import octave_session

        def test_right(octave_session):
            octave_session.assert_matches(lambda x: x[0] ** 2 + x[1] ** 2, "fun.m", [3, 4])
            assert "oct2py" not in sys.modules

        def test_wrong(octave_session):
            octave_session.assert_matches(lambda x: 24, "fun.m", [3, 4])
    """
    (tmp_path / "test_own.py").write_text(textwrap.dedent(suite))
    command = [sys.executable, "-m", "pytest", "-q"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in output
    assert "output 1 is 24 in Python but 25 in Octave" in output


def test_the_command_needs_no_pytest():
    code = "import sys, pyport.cli.conform; sys.exit(bool({'pytest', 'oct2py'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

"""Which file a name means, in a run and in a translation."""

import subprocess
import sys

import pytest

from pyport import MatlabError, UnsupportedError
from pyport.matlab.exact import translation


def function(name, value):
    return f"function y = {name}(x)\ny = {value};\nend"


@pytest.fixture
def translated(write, tmp_path):
    def run_translation(files):
        outputs = translation.translate(write(files).parent)
        translation.write(outputs, tmp_path / "out", force=False)
        command = [sys.executable, tmp_path / "out" / "main.py"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return run_translation


PRIVATE = {
    "main.m": "fprintf('%d ', outer(4))",
    "outer.m": function("outer", "[fun(x), feval('fun', x), feval(@fun, x)]"),
    "fun.m": function("fun", "-1"),
    "private/fun.m": function("fun", "half(x)"),
    "private/half.m": function("half", "x / 2"),
}


def test_a_private_function_comes_first(run, translated):
    assert run(PRIVATE) == translated(PRIVATE) == "2 2 2 "


def test_a_private_function_is_its_own_folders_alone(run, write):
    files = {
        "main.m": "addpath lib\nfprintf('%d ', fun(0), other(0))",
        "fun.m": function("fun", "1"),
        "lib/other.m": function("other", "fun(x)"),
        "lib/private/fun.m": function("fun", "2"),
        "lib/private/secret.m": function("secret", "3"),
    }
    assert run(files) == "1 2 "
    with pytest.raises(UnsupportedError, match="under one name"):
        translation.translate(write(files))
    with pytest.raises(MatlabError, match="'secret' undefined"):
        run(files | {"main.m": "addpath lib\nsecret(1)"})


def test_modules_differ_in_more_than_capitals(write):
    main = write({"Golds.m": "s = golds(@(s) s^2, -1, 1, 1e-2, 1e-2)"})
    assert {each.target.name for each in translation.translate(main)} == {
        "Golds_copy.py",
        "golds.py",
    }
    files = {"main.m": "Golds(1); golds(1)", "Golds.m": function("Golds", "1")}
    with pytest.raises(UnsupportedError, match="only in capitals"):
        translation.translate(write(files))

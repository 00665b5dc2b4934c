"""matlab_ref, translated and imported as a user would, against the vectors."""

import runpy
import sys

import pytest

from pyport import MatlabError, backSearch, inline
from pyport.matlab.exact.translation import translate
from pyport.matlab.exact.translation import write as write_modules
from pyport.matlab.reference import reference_folder
from tests.vectors import PROGRAMS, bits, cases

MODULES = ("fun", "gfun", "f", "gf", "step", "vpa", *PROGRAMS)


@pytest.fixture
def imported(tmp_path, write, monkeypatch):
    """Translate a program of matlab_ref beside these functions of x, and import it."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path / "out")

    def translate_and_import(program, functions):
        files = {
            f"{name}.m": f"function y = f(x, n)\ny = {text};" for name, text in functions.items()
        }
        main = write({"main.m": f"@{program};", **files})
        write_modules(translate(main), tmp_path / "out", force=True)
        sys.path_importer_cache.clear()
        try:
            return runpy.run_path(str(tmp_path / "out" / f"{program}.py"))[program]
        finally:
            for name in MODULES:
                sys.modules.pop(name, None)

    return translate_and_import


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_vector_bit_for_bit(imported, program):
    for case in cases(program):
        texts = {name: v["matlab"] for name, v in case["in"].items() if isinstance(v, dict)}
        args = [value for value in case["in"].values() if not isinstance(value, dict)]
        if "phi" in texts:
            args.insert(0, inline(texts.pop("phi"), "s"))
        # The vectors are in doubles, which is what a vpa that does nothing gives.
        function = imported(program, texts | {"vpa": "x"})
        if case["out"] == "error":
            with pytest.raises(MatlabError, match="'mk' undefined"):
                function(*args)
            continue
        outputs = function(*args)
        outputs = outputs if len(case["out"]) > 1 else [outputs]
        for actual, (name, expected) in zip(outputs, case["out"].items(), strict=True):
            assert _flat(bits(actual)) == _flat(bits(expected)), (name, case["in"])


def _flat(nested):
    return [x for item in nested for x in _flat(item)] if isinstance(nested, list) else [nested]


def test_with_vpa_the_reports_run_has_the_ports_30_digits(imported, monkeypatch):
    monkeypatch.chdir(reference_folder() / "examples" / "backSearch")
    expected = backSearch([-0.47, 0.1], 0.25, 0.5, 1e-2)
    functions = {
        "f": "exp(x(1)+3*x(2)-0.1) + exp(x(1)-3*x(2)-0.1) + exp(-x(1)-0.1)",
        "gf": "[1 1 -1; 3 -3 0] * exp([x(1)+3*x(2); x(1)-3*x(2); -x(1)] - 0.1)",
    }
    _, solved, count = imported("backSearch", functions)([-0.47, 0.1], 0.25, 0.5, 1e-2)
    assert count == expected.count
    assert list(map(str, solved)) == list(map(str, expected.xSolved))

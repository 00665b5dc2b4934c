import subprocess

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from scipy.io.matlab import MatlabObject

from pyport import MatlabError, UnsupportedError

VALUES = [
    "pi",
    "[1 2 3; 4 NaN -Inf]",
    "zeros(0, 3)",
    "[]",
    "true",
    "[1 0 2] > 0",
    "int8([1 -2])",
    "single(0.1)",
    "[1+2i 3]",
    "reshape(1:12, 2, 3, 2)",
    "'text'",
    "''",
    "['ab'; 'cd']",
    "{1, 'two'; [3 4], {5}}",
    "{}",
    "struct('a', 1, 'b', struct('c', 'deep'))",
    "struct('a', {1, 'x', []})",
    "sparse([1 3], [2 2], [4.5 6], 3, 4)",
]
MADE = "".join(f"v{i} = {value};\n" for i, value in enumerate(VALUES))
SAME = "".join(
    f"a = s.v{i}; b = {value}; if ~isequaln(a, b) || ~strcmp(class(a), class(b))"
    f" || issparse(a) ~= issparse(b), disp({i}), end\n"
    for i, value in enumerate(VALUES)
)


def test_every_kind_of_value_comes_back(run):
    assert run(f"{MADE}save all\nclear\ns = load('all');\n{SAME}disp('end')") == "end\n"


def test_octave_reads_our_files_and_we_read_its(run, tmp_path, octave_program):
    run(f"{MADE}save('ours.mat')")
    code = f"{MADE}save -v7 its.mat\nsave -v4 old.mat v1\ns = load('ours.mat');\n{SAME}disp('end')"
    done = subprocess.run(
        [octave_program, "-fq", "--eval", code], cwd=tmp_path, capture_output=True, timeout=120
    )
    assert done.stdout == b"end\n"
    assert run(f"s = load('its.mat');\n{SAME}load old.mat\ndisp(isequaln(v1, s.v1))") == "1\n"


def test_a_handle_keeps_what_it_captured(run):
    run(
        "eval('b = 2;'); a = [1 10]; lambda = 5; g = @(t) t + lambda; h = @sin;\n"
        "q = inline('x^2'); f = @(x, c) a(2) * g(x) + abs(b) * c; save fs f h q"
    )
    assert run("b = 7; load fs; fprintf('%g ', f(1, 3), h(0), q(3))") == "66 0 9 "


def test_stored_text_is_only_ever_parsed_as_a_function(run, tmp_path, capsys):
    fields = {"pyport_class": "function_handle", "text": "@(x) 1; disp(2)", "workspace": {}}
    savemat(tmp_path / "odd.mat", {"f": fields, "x": 3.0})
    assert run("load odd; disp(x)") == "3\n"
    assert "cannot read" in capsys.readouterr().err


def test_an_object_of_another_class_spoils_only_itself(run, tmp_path):
    model = MatlabObject(np.array([[(1.0,)]], [("gain", object)]), "tf")
    savemat(tmp_path / "model.mat", {"model": model, "x": 3.0})
    assert run("load model; disp(x)") == "3\n"
    with pytest.raises(UnsupportedError, match="class tf"):
        run("load model; model.gain")


def test_choosing_and_adding_variables(run, tmp_path):
    run("a1 = 1; a2 = 2; b = 3; save d a*; save d b -append; s.c = 4; save('e', '-struct', 's')")
    assert {"a1", "a2", "b"} < loadmat(tmp_path / "d.mat").keys()
    assert run("load d b; load e; fprintf('%g', exist('a1'), b, c)") == "034"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"MATLAB 7.3 MAT-file" + bytes(600), "version 7.3"),
        (b"# Created by Octave 9\n# name: x\n", "Octave's own text"),
        (b"MATLAB 5.0 MAT-file", "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(run, tmp_path, content, cause):
    (tmp_path / "d.mat").write_bytes(content)
    with pytest.raises(MatlabError, match=cause):
        run("load d")


def test_an_older_file_is_replaced_only_when_forced(run, tmp_path):
    run("x = 1; save d")
    for source in ("x = 2; save d", "y = 2; save d y -append"):
        with pytest.raises(UnsupportedError, match="--force"):
            run(source)
    assert run("load d; disp(x)") == "1\n"
    assert run("x = 2; save d; x = 0; load d; disp(x)", may_overwrite=bool) == "2\n"


def test_a_function_saves_and_loads_its_own_variables(run):
    source = "put(4); disp(get())\nfunction put(x)\nsave own x\nend\n"
    assert run(source + "function x = get()\nload own\nend") == "4\n"

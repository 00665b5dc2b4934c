"""What arrays cost, when NumPy is loaded, and how they cross into Python."""

import math
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import pyport
from pyport import UnsupportedError, inline
from pyport.matlab.exact.program import Program
from pyport.runtime.algebra import libm, products
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import in_pyport


def run(code):
    return {name: as_ndarray(x) for name, x in Program(None, code=code).run().items()}


def peak_bytes(code):
    run(code)  # so that imports are left out
    tracemalloc.start()
    try:
        Program(None, code=code).run()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def in_fresh_python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


RUN = "from pyport.matlab.exact.program import Program; import sys; Program(None, code={!r}).run()"


def test_a_scalar_program_never_imports_numpy():
    code = (
        "tic; s = 0; for k = 1:99, s = s + max(sqrt(k), mod(k, 3)) / abs(-k)^2; end, x = [s; pi];"
        "x(2) = norm(x); c = {'a', num2str(s)}; fprintf('%s %g\\n', c{2}, x' * x); x, t = toc;"
    )
    done = in_fresh_python(RUN.format(code) + "; print('numpy' in sys.modules)")
    assert done.stdout.endswith("False\n"), done.stderr


def test_numpy_loaded_halfway_is_silent_and_is_left_as_it_was():
    code = "x = (0:99) / 0; y = median(x * 0); disp(x(2))"
    done = in_fresh_python(RUN.format(code) + "; print(sys.modules['numpy'].geterr()['divide'])")
    assert (done.stdout, done.stderr) == ("Inf\nwarn\n", "")


def test_sparse_without_scipy_says_what_to_install():
    done = in_fresh_python("import sys; sys.modules['scipy'] = None; " + RUN.format("speye(2)"))
    assert 'speye needs SciPy: install the "course" extra' in done.stderr


def test_a_double_takes_eight_bytes():
    assert peak_bytes("x = ones(1000); x(5) = 2;") < 2.1 * 8e6  # and one copy, to write in


def test_the_limit_admits_a_matrix_of_order_ten_thousand():
    assert in_pyport("x = zeros(10001); fprintf('%d\\n', numel(x))") == "100020001\n"
    with pytest.raises(UnsupportedError, match="past the limit of 250,000,000"):
        run("x = zeros(15812);")


def test_a_sparse_matrix_is_never_made_full():
    code = (
        "n = 30000; e = ones(n, 1); A = spdiags([-e 3*e -e], -1:1, n, n); A(1, n) = 1; A(n, 1) = 1;"
        "B = (A' * A + 2 * speye(n)) .* A / 2; B(2, :) = 0; C = [abs(B), tril(A)]; C = C(:, 2:n);"
        "x = A \\ e; r = norm(A * x - e); s = full(sum(sum(A > 0))); R = chol(A); d = diag(R);"
    )
    tracemalloc.start()
    try:
        variables = Program(None, code=code).run()
        assert tracemalloc.get_traced_memory()[1] < 100e6  # where full would be 7,200e6
    finally:
        tracemalloc.stop()
    assert variables["r"] < 1e-12
    assert variables["s"] == 30002


@pytest.mark.parametrize("call", ["svd(A)", "pinv(A)", "rank(A)", "cumsum(A)", "expm(A)"])
def test_what_would_make_it_full_is_refused(call):
    with pytest.raises(UnsupportedError, match=r"3x3 sparse double .* use full\(\)"):
        run(f"A = speye(3); {call};")


@pytest.mark.parametrize(("which", "modes"), [("lm", [3000, 2999]), ("sa", [1, 2]), ("sm", [1, 2])])
def test_eigs_parts_the_close_eigenvalues_of_a_fine_grid(which, modes):
    found = run(f"x = eigs(gallery('tridiag', 3000), 2, '{which}');")["x"].ravel()
    assert found == pytest.approx([4 * math.sin(k * math.pi / 6002) ** 2 for k in modes], rel=1e-9)


def test_random_sparse_matrices_have_the_density_asked_for():
    variables = run("A = sprandn(200, 300, 0.1); B = sprand(A);")
    assert np.count_nonzero(variables["A"]) == 6000
    assert variables["A"][variables["A"] != 0].std() == pytest.approx(1, abs=0.1)
    assert np.array_equal(variables["B"] > 0, variables["A"] != 0)


def test_arrays_leave_with_their_class_and_shape():
    variables = run("z = [1i 2]; H = ones(2, 3, 4); k = int8(3); s = single([1; 2]);")
    assert {name: (x.dtype.name, x.shape) for name, x in variables.items() if name != "ans"} == {
        "z": ("complex128", (1, 2)),
        "H": ("float64", (2, 3, 4)),
        "k": ("int8", (1, 1)),
        "s": ("float32", (2, 1)),
    }


def test_arrays_cross_from_python_and_back_as_copies():
    pages, long = np.arange(24.0).reshape(2, 3, 4), np.arange(99.0)
    assert np.array_equal(inline("@(x) x(:, :, 2)")(pages), pages[:, :, 1])
    assert not np.shares_memory(inline("@(x) x")(long), long)
    assert inline("sqrt(s)")(-4.0) == 2j == inline("2 * z")(1j)
    assert inline("@(n) 2 * speye(n)")(3).toarray().tolist() == (2 * np.eye(3)).tolist()


@pytest.mark.parametrize("digits", [None, 30])
def test_a_search_takes_a_complex_trial_point_as_nan(digits):
    result = pyport.minimize("@(x) x(1) - log(x(1))", [8.0], digits=digits)
    assert result.success
    assert abs(result.x[0] - 1) < 1e-4


def test_a_port_takes_a_complex_trial_point_as_nan():
    def in_python(x):
        return x[0] - math.log(x[0]) if x[0] > 0 else math.nan

    ours, theirs = (
        pyport.armijo([4.0], [-12.0], fun=f, gfun=lambda x: [1 - 1 / x[0]])
        for f in ("@(x) x - log(x)", in_python)
    )
    assert ours == theirs == 2


@pytest.mark.parametrize("name", ["exp", "log"])
def test_the_ways_round_vector_code_keep_the_c_librarys_bits(name):
    x = np.append(np.random.default_rng(0).normal(0, 30, 5000), [0, 705, 720, np.inf, np.nan])
    _, *others, sure = libm.ways(name)
    with np.errstate(all="ignore"):
        assert all(np.array_equal(way(x), sure(x), equal_nan=True) for way in others)


def test_products_keep_their_bits_where_numpy_fails_its_trial(monkeypatch):
    code = (
        "A = sin((1:40)' * (1:30)); B = A(1:9, 1:9); bits(A' * A, A * A(1, :)', B * B(:, 1), B * B)"
    )
    usual = in_pyport(code)
    monkeypatch.setattr(products, "_faithful_einsum", lambda: None)
    monkeypatch.setattr(products, "_is_dot_faithful", lambda: False)
    assert in_pyport(code) == usual

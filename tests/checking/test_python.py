"""``pyport verify --python`` on Python that is right, wrong, or right in another way."""

from textwrap import dedent

import pytest
from click.testing import CliRunner

from pyport.cli.main import main

EIG = "H = [3 1; 1 -2]; e = eig(H); fprintf('%.4f\\n', e(1));"
H = "H = np.array([[3.0, 1], [1, -2]]); "
ROOT = "y = fzero(@(x) x^3 - x, [0.5 2]); fprintf('%.6f\\n', y);"
ANY_ROOT = "y = fzero(@(x) x^3 - x, 0.9); fprintf('%.6f\\n', y);"
BRENT = "from scipy.optimize import brentq; y = brentq(lambda x: {}); print(f'{{y:.6f}}')"
BOWL = "[x, v] = fminunc(@(x) (x(1) - 1)^2 + (x(1) - x(2))^2, [0; 0]);"
MINIMIZE = "from scipy.optimize import minimize; r = minimize({}); x, v = r.x, r.fun"
ONE = "fprintf('%d\\n', 1);"


@pytest.fixture
def verify(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(matlab, python, *options, files=None):
        given = {"main.m": matlab, "out/main.py": f"import numpy as np\n{dedent(python)}"}
        for name, text in (given | (files or {})).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
        words = ["verify", "main.m", "--python", "out/main.py", *options]
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert {
            path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")
        } == before
        return result.exit_code, result.stdout.removeprefix("out/main.py against main.m: ")

    return run


WRONG = {
    "order": (EIG, H + "e = np.linalg.eigvals(H); print(f'{e[0]:.4f}')", "has 3.1926"),
    "half of a matrix": (
        "e = eig([3 1; 2 -2]); disp(max(e))",
        "print(np.linalg.eigvalsh([[3.0, 1], [2, -2]]).max())",
        "np.linalg.eigvalsh at main.py:2",
    ),
    "argument": (
        "c = [1 1; 1 2; 1 3] \\ [1; 3; 2]",
        "c = np.linalg.lstsq([[1.0, 1], [1, 2], [1, 3]], [1, 3, 2], rcond=0.5)[0]; print('c =', c)",
        "np.linalg.lstsq at main.py:2",
    ),
    "replacement": (
        "rng(1); k = randperm(8, 1); disp(k > 0)",
        "np.random.seed(1); print(np.random.choice(8, 1) >= 0)",
        "Python draws whole numbers",
    ),
    "distribution": ("disp(rand < 9)", "print(np.random.randn() < 9)", "draws normal numbers"),
    "seed": ("rng(1); disp(rand)", "print(np.random.rand())", "does not seed"),
    "exit status": (ONE, "print(1); raise SystemExit(3)", "SystemExit: 3"),
    "small entry": ("v = [1e6 1e-10];", "v = np.array([1e6, -5e-7])", "v has -5e-07"),
    "tiny entry": ("v = [1 1e-20];", "v = np.array([1, 2e-20])", "v has 2e-20"),
    "large count": ("n = 1e15;", "n = 10**15 + 1", "n is 1000000000000001"),
    "written": (ONE, "import sys; print(1); sys.stdout.write('2')", "the original has nothing"),
    "descriptor": (ONE, "import os; print(1); os.write(1, b'2')", "the original has nothing"),
    "at exit": (ONE, "import atexit; print(1); atexit.register(print, 2)", "has nothing more"),
    "object": (ONE, "print(1, {2})", "{2}"),
    "swallowed": (ONE, "import io, sys; sys.stdout = io.StringIO(); print(1)", "has nothing more"),
    "no root": (ANY_ROOT, BRENT.format("x**3 - x - 1, 1, 2"), "does not solve"),
    "loose root": (ROOT, BRENT.format("x**3 - x, 0.5, 2, xtol=1e-2"), "at main.m:1"),
    "other objective": (
        BOWL,
        MINIMIZE.format("lambda x: (x[0] - 1)**2 + (x[0] - x[1])**2 + 1e-7, [1, 1]"),
        "its function is not the original's",
    ),
    "saddle": (
        "[x, v] = fminunc(@(x) (x^2 - 1)^2, 2);",
        MINIMIZE.format("lambda x: (x[0]**2 - 1)**2, [0], jac='3-point'"),
        "does not solve",
    ),
    "beside a solver": (
        "[x, v] = quadprog(eye(2), [-1; -1]); third = 1 / 3;",
        "x = np.ones(2); v = -1; third = 0.333333",
        "DIFFERENT",
    ),
}
RIGHT = {
    "eigvalsh": (EIG, H + "e = np.linalg.eigvalsh(H); print(f'{e[0]:.4f}')"),
    "sorted": (EIG, H + "e = np.sort(np.linalg.eigvals(H)); print(f'{e[0]:.4f}')"),
    "written": (ONE, "import sys; sys.stdout.write('1\\n'); sys.exit(0)"),
    "bytes": (
        ONE,
        "import sys; sys.stdout.reconfigure(errors='replace'); sys.stdout.buffer.write(b'1')",
    ),
    "in order": ("disp(1:3)", "import os; print(1); os.write(1, b'2 '); print(3)"),
    "respelled": ("r = 0.1 + 0.2 - 0.3 + 1e-3;", "r = 0.1 + (0.2 - 0.3) + 1e-3"),
    "generator": (
        "rng(4); x = rand(1, 2)",
        "print('x =', x := np.random.default_rng(4).random(2))",
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_wrong_python_is_different(verify, name):
    matlab, python, said = WRONG[name]
    code, report = verify(matlab, python)
    assert (code, report[:9], said in report) == (1, "DIFFERENT", True), report


@pytest.mark.parametrize("name", RIGHT)
def test_right_python_is_the_same(verify, name):
    code, report = verify(*RIGHT[name])
    assert (code, report[:8]) == (0, "the same"), report


def test_another_root_is_confirmed_and_named(verify):
    code, report = verify(ANY_ROOT, BRENT.format("x**3 - x, -2, -0.5"))
    assert code == 0
    assert report.startswith("another valid answer, from fzero at main.m:1"), report


def test_another_basis_is_confirmed_and_named(verify):
    matlab = "[V, D] = eig([2 1 1; 1 2 1; 1 1 2]); disp(V(:, 1)')"
    python = "import scipy.linalg\nprint(scipy.linalg.eigh(np.ones((3, 3)) + np.eye(3))[1][:, 0])"
    code, report = verify(matlab, python)
    assert code == 0
    assert report.startswith("another valid answer, from scipy.linalg.eigh at main.py:3"), report


def test_the_python_reads_its_own_data(verify):
    matlab, python = "disp(sum(load('data/d.txt')))", "print(np.loadtxt('data/d.txt').sum())"
    assert "No such" in verify(matlab, "open('data/d.txt')", files={"data/d.txt": "1 2"})[1]
    assert "has 102" in verify(matlab, python, files={"out/data/d.txt": "100 2"})[1]
    assert verify(matlab, python, files={"out/data/d.txt": "1 2"})[0] == 0


@pytest.mark.parametrize(
    "writing",
    [
        "open(LOG, 'a').write('3')",
        "import pathlib; log = pathlib.Path(LOG); log.write_text(log.read_text() + '3')",
        "np.savetxt(LOG, [13], '%d')",
        "import os; os.chdir(os.path.dirname(LOG)); print(3, file=open('log.txt', 'a'))",
    ],
)
def test_a_write_to_a_real_file_goes_to_its_copy(verify, tmp_path, writing):
    log = tmp_path / "logs" / "log.txt"
    matlab = f"fid = fopen('{log}', 'a'); fprintf(fid, '3'); fclose(fid); disp(load('{log}'))"
    python = f"LOG = {str(log)!r}\n{writing}\nprint(13)"
    code, report = verify(matlab, python, files={"logs/log.txt": "1"})
    assert (code, report[:8]) == (0, "the same"), report
    other = f"LOG = {str(log)!r}\n{writing.replace('3', '4')}\nprint(13)"
    assert "log.txt has 14, where the original has 13" in verify(matlab, other)[1]


@pytest.mark.parametrize(
    "change",
    [
        "import os; os.rename(LOG, LOG + '.old')",
        "import os; os.close(os.open(LOG, os.O_WRONLY | os.O_TRUNC))",
        "import os, shutil; shutil.rmtree(os.path.dirname(LOG))",
        "import os; os.system('echo >> ' + LOG)",
    ],
)
def test_a_change_that_no_copy_can_take_stops_the_check(verify, tmp_path, change):
    log = str(tmp_path / "logs" / "log.txt")
    python = f"LOG = {log!r}\ntry:\n    {change}\nexcept Exception:\n    pass"
    code, report = verify(ONE, python, files={"logs/log.txt": "1"})
    assert code == 1
    assert report.startswith("not checked, since the Python cannot be run"), report


def test_a_program_that_is_out_of_time_is_compared_as_far_as_it_got(verify):
    matlab = "disp(1), disp(2), while true, end"
    code, report = verify(matlab, "print(1); print(2); print(3 * np.ones(99))", "--timeout", "3")
    assert code == 1
    assert report.startswith("not checked to the end, since the original ran out of time"), report
    assert "As far as it got: the same (2 printed numbers)" in report
    assert "has 5, where" in verify(matlab, "print(1); print(5)", "--timeout", "3")[1]
    assert verify(matlab, "print(1)", "--timeout", "3")[1].startswith("DIFFERENT")


def test_strict_fails_on_what_is_not_compared(verify):
    assert verify("x = 1; disp(x)", "x = 1; print(x)", "--strict")[0] == 0
    assert verify("x = 1; disp(x)", "print(1)")[0] == 0
    code, report = verify("x = 1; disp(x)", "print(1)", "--strict")
    assert (code, "Python lacks the variables x" in report) == (1, True)

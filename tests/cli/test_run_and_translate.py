import ast
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from pyport.cli.main import main

DATA = Path(__file__).parent.parent / "data"
PROGRAMS = sorted((DATA / "course").iterdir())


def pyport(*args):
    return CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)


def python(*args, **environment):
    return subprocess.run(
        [sys.executable, *map(str, args)],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONUTF8": "1"} | environment,
        timeout=120,
    )


@pytest.fixture
def translated(tmp_path):
    """Translate files; gives the command's result and the output folder."""

    def translate(files, *options):
        for name, text in files.items():
            (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "in" / name).write_text(text, encoding="utf-8")
        out = tmp_path / "out"
        return pyport("translate", tmp_path / "in" / next(iter(files)), "-o", out, *options), out

    return translate


@pytest.mark.parametrize("folder", PROGRAMS, ids=lambda folder: folder.name)
def test_course_programs_print_what_octave_printed(folder, tmp_path):
    expected = (folder / "expected.txt").read_text("utf-8")
    assert pyport("run", folder / "main.m").stdout == expected
    out = tmp_path / "a b+&'解"
    assert pyport("translate", folder, "-o", out).exit_code == 0
    assert python(out / "main.py").stdout == expected


@pytest.mark.parametrize("folder", sorted((DATA / "generated").iterdir()), ids=lambda f: f.name)
def test_python_from_earlier_releases_still_runs(folder):
    """Add to tests/data/generated when the emitter changes; never regenerate it."""
    assert python(folder / "main.py").stdout == (folder / "expected.txt").read_text("utf-8")


def test_run_takes_code_digits_and_a_path():
    assert pyport("run", "-e", "x = 1/3", "--digits", 20).stdout == f"x = 0.{'3' * 20}\n"
    assert pyport("run", "-e", "cost(2)", "--path", DATA / "course" / "names").stdout == "ans = 8\n"


@pytest.mark.parametrize(
    ("args", "code", "words"),
    [
        (["run"], 2, "either a FILE or -e"),
        (["run", "absent.m"], 2, "absent.m does not exist"),
        (["run", DATA], 2, "is not a file"),
        (["run", "-e", "1", "--digits", 0], 2, "digits must be"),
        (["run", "-e", "1;\nnope"], 1, "<code>:2: 'nope' undefined"),
        (["translate", "absent", "-o", "unused"], 2, "does not exist"),
        (["translate", DATA / "vectors", "-o", "unused"], 2, "no .m files"),
    ],
)
def test_failures_have_a_message_and_a_code(args, code, words):
    result = pyport(*args)
    assert result.exit_code == code
    assert words in result.stderr


def test_the_translation_reads_like_the_original(translated):
    source = """function [x, G] = descend(x, g, t, tol)
% Fixed steps.
k = 1;
while norm(g) > tol & k < 100   % not there yet
    x = x - t*g;  G(k,:) = x';

    k = k + 1/x(1)^2;
end
"""
    _, out = translated({"descend.m": source})
    assert """def descend(x, g, t, tol):
    # Fixed steps.
    k = 1
    G = None  # made by its first assignment
    while norm(g) > tol and k < 100:  # not there yet
        x = x - t * g
        G[k, :] = x.T

        k = k + 1 / x[1] ** 2
    return x, G
""" in (out / "descend.py").read_text()


def test_what_is_called_comes_along_and_nothing_else(translated):
    files = {
        "main.m": "disp(armijo([1; 1], [-1; -1])), disp(feval('random', 3)), disp(load('d.txt'))",
        "fun.m": "function f = fun(x)\nf = x' * x;",
        "gfun.m": "function g = gfun(x)\ng = 2 * x;",
        "random.m": "function y = random(n)\ny = 0; if n, y = 1 + other(n - 1); end",
        "other.m": "function y = other(n)\ny = random(n);",
        "unused.m": "1",
        "d.txt": "42",
    }
    _, out = translated(files)
    modules = {"main", "armijo", "fun", "gfun", "random_", "other"}
    assert {path.name for path in out.iterdir()} == {"d.txt", *(f"{name}.py" for name in modules)}
    printed = python(out / "main.py").stdout
    assert printed.endswith("0\n3\n42\n")
    assert printed == pyport("run", out.parent / "in" / "main.m").stdout


def test_nothing_is_overwritten_without_force(translated):
    files = {"main.m": "f", "f.m": "function f\ndisp(1)"}
    _, out = translated(files)
    (out / "main.py").unlink()
    (out / "f.py").write_text("mine")
    result, _ = translated(files)
    assert result.exit_code == 2 and "--force" in result.stderr
    assert [(path.name, path.read_text()) for path in out.iterdir()] == [("f.py", "mine")]
    assert translated(files, "--force")[0].exit_code == 0
    assert python(out / "main.py").stdout == "1\n"


def test_what_cannot_be_translated_is_listed_and_fails_when_reached(translated):
    files = {
        "main.m": "disp(1)\nif 0, broken, end\nz = system(1);\nurlread x",
        "broken.m": "\nx = (1",
    }
    result, out = translated(files)
    assert result.exit_code == 1
    for line in ("main.m:3: system: shell", "main.m:4: urlread: network", "broken.m:2: expected"):
        assert line in result.stdout
    ran = python(out / "main.py")
    assert (ran.stdout, ran.returncode) == ("1\n", 1)
    assert ran.stderr.startswith("error: main.m:3: system: shell")


def test_errors_name_the_m_line_until_the_python_is_edited(translated):
    _, out = translated({"main.m": "x = 1; y = 2;\n\n% gap\nx(3)"})
    assert python(out / "main.py").stderr.startswith("error: main.m:4: x(3): out of bound")
    (out / "main.py").write_text("\n" + (out / "main.py").read_text())
    assert "main.py:" in python(out / "main.py").stderr.splitlines()[0]


def test_users_text_stays_text(translated):
    hostile = '"""\\" + str(exit(9)) #{x}\u2028\f\\N \\'
    name = 'a""" + exit(9) + """.m'
    result, out = translated({name: f"% coding: rot13 {hostile}\ndisp('{hostile}') % {hostile}"})
    assert result.exit_code == 0
    (module,) = out.iterdir()
    names = {n.id for n in ast.walk(ast.parse(module.read_bytes())) if isinstance(n, ast.Name)}
    assert "exit" not in names
    assert python(module).stdout == hostile + "\n"


def test_a_string_cannot_get_other_python_run(translated):
    _, out = translated({"main.m": "feval('notes')"})
    (out / "notes.py").write_text("print('ran')")
    ran = python(out / "main.py")
    assert ran.stdout == "" and "'notes' undefined" in ran.stderr


def test_handles_print_the_same_when_translated(translated):
    files = {
        "main.m": "f = @(x) x.^2\ng = @(x) 2*x; show(g)",
        "show.m": "function show(h)\nh, h(pi)",
    }
    _, out = translated(files)
    assert (
        python(out / "main.py").stdout == pyport("run", out.parent / "in" / "main.m").stdout != ""
    )


def test_translations_can_be_imported_and_edited(translated):
    _, out = translated({"f.m": "function [y, n] = f(x)\ny = x / 3;\nn = 0;"})
    edit = "    for k in range(3):\n        n = n + np.hypot(3, 4)\n    print(f'{n:.1f}', y)\n"
    text = (out / "f.py").read_text().replace("    return", edit + "    return")
    (out / "f.py").write_text(text.replace("\n\n\n@", "\nimport numpy as np\n\n\n@"))
    ran = python("-c", "from f import f; print(f([3, 6]))", PYTHONPATH=str(out))
    assert ran.stdout == "15.0 [1. 2.]\n(array([1., 2.]), 15.0)\n"


def edited(translated, matlab, python_lines, imports="import numpy as np"):
    _, out = translated({"main.m": matlab})
    head, tail = (out / "main.py").read_text().split("\n\n\nif __name__")
    added = "".join(f"\n    {line}" for line in python_lines)
    (out / "main.py").write_text(f"{imports}\n{head}{added}\n\n\nif __name__{tail}")
    return out / "main.py"


@pytest.mark.parametrize(
    "line",
    [
        'print("-" * 10)',
        'rule = "=" * 20',
        'print("k = " + str(3) + "!")',
        "print(v[np.argmin(v)])",
        "i = np.argmax(v)",
        "w = [x for x in v]",
        "w = v @ v",
    ],
)
def test_an_edit_that_would_mislead_points_to_migrate(translated, line):
    ran = python(edited(translated, "v = [3 1 2];", [line]))
    assert (ran.returncode, ran.stdout) == (1, "") and "pyport migrate" in ran.stderr


def test_an_edit_may_shift_a_position_and_keep_matlabs_arithmetic_on_text(translated):
    lines = ["print(v[np.argmin(v) + 1], np.argmin(v), c)"]
    assert python(edited(translated, "v = [3 1 2]; c = 'a' + 1;", lines)).stdout == "1.0 1.0 98.0\n"


@pytest.mark.parametrize("after_the_run", [False, True])
def test_savefig_in_an_edit_saves_the_programs_plot(translated, tmp_path, after_the_run):
    image = pytest.importorskip("matplotlib.image")
    save = f"plt.savefig({str(tmp_path / 'plot.png')!r})"
    lines = [] if after_the_run else [save]
    main = edited(translated, "plot([1 4 2], 'r')", lines, "import matplotlib.pyplot as plt")
    main.write_text(main.read_text() + save * after_the_run)
    assert python(main, MPLBACKEND="agg").returncode == 0
    pixels = image.imread(tmp_path / "plot.png")
    assert ((pixels[..., 0] > 0.9) & (pixels[..., 1] < 0.2)).sum() > 100


def test_a_plain_function_can_replace_a_translated_one(translated):
    files = {
        "main.m": "h = @fun; fprintf('%g ', feval('fun', [1; 2]), h([2; 2]), fun([3; 2]))",
        "fun.m": "function y = fun(x)\ny = 0;",
    }
    _, out = translated(files)
    (out / "fun.py").write_text("def fun(x):\n    return x @ x\n")
    assert python(out / "main.py").stdout == "5 8 13 "


def test_a_translation_runs_at_n_digits(translated):
    _, out = translated({"main.m": "x = 0.1 + 1/3"})
    assert python(out / "main.py", "--digits", 25).stdout == f"x = 0.4{'3' * 24}\n"


def test_a_terminal_that_is_not_utf8_gets_escapes_and_no_traceback():
    ran = python("-m", "pyport", "run", "-e", "disp('解')", PYTHONIOENCODING="ascii")
    assert (ran.stdout, ran.stderr, ran.returncode) == ("\\u89e3\n", "", 0)


@pytest.mark.parametrize(("interrupt", "code"), [(True, 130), (False, 141)])
def test_ctrl_c_and_a_closed_pipe_end_quietly(interrupt, code):
    loop = "while 1, try, disp(1), catch, end, end"
    command = [sys.executable, "-m", "pyport", "run", "-e", loop]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's & ignores it
    ) as process:
        process.stdout.readline()
        if interrupt:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.wait(60) == code
        assert b"Traceback" not in process.stderr.read()


def test_a_program_overwrites_its_old_log_only_with_force(translated):
    source = "f = fopen('log.txt', 'w'); fprintf(f, 'new'); fclose(f);"
    _, out = translated({"main.m": source, "log.txt": "old"})
    folder = out.parent / "in"
    (out / "log.txt").write_text("old")
    assert "--force" in pyport("run", folder / "main.m").stderr
    assert "--force" in python(out / "main.py").stderr
    assert (folder / "log.txt").read_text() == (out / "log.txt").read_text() == "old"
    assert pyport("run", folder / "main.m", "--force").exit_code == 0
    assert python(out / "main.py", "--force").returncode == 0
    assert (folder / "log.txt").read_text() == (out / "log.txt").read_text() == "new"


def test_a_script_can_go_to_its_own_folder(translated):
    source = "dbstop if error\ncd(fileparts(mfilename('fullpath'))); disp(mfilename)"
    _, out = translated({"main.m": source})
    assert pyport("run", out.parent / "in" / "main.m").stdout == "main\n"
    assert python(out / "main.py").stdout == "main\n"

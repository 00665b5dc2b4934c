"""Where figures go, and what is said about them."""

import os
import subprocess
import sys

import pytest

from tests.octave_cases import FAILED, in_pyport

_PROGRAM = "plot(1:3, 'Sparkle', 1); drawnow; close; bar(1:2); disp(7)"


def _python(code, folder):
    screenless = {"DISPLAY": "", "WAYLAND_DISPLAY": "", "MPLBACKEND": ""}
    return subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env={**os.environ, **screenless},
        capture_output=True,
        text=True,
        check=True,
    )


def _run(program, options=""):
    return (
        "import sys, pathlib; from pyport.matlab.exact.program import Program;"
        f"Program(None, code={program!r}, {options}).run();"
    )


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_with_no_screen_one_notice_and_no_matplotlib(tmp_path):
    pytest.importorskip("matplotlib")
    done = _python(_run(_PROGRAM) + "print('matplotlib' in sys.modules)", tmp_path)
    assert done.stdout == "7\nFalse\n"
    assert done.stderr.count("\n") == 1 and "--plot DIR" in done.stderr


@pytest.mark.parametrize("options", ["", "plot_folder=pathlib.Path('out')"])
def test_without_matplotlib_the_numbers_come_with_one_notice(tmp_path, options):
    program = _run(_PROGRAM + "; saveas(gcf, 'a.png')", options)
    done = _python("import sys; sys.modules['matplotlib'] = None;" + program, tmp_path)
    assert done.stdout == "7\n"
    assert done.stderr.count("\n") == 1 and '"plot" extra' in done.stderr
    assert not list(tmp_path.iterdir())


def test_outside_any_run_figures_are_dealt_with_at_exit(tmp_path):
    code = "import sys; sys.modules['matplotlib'] = None; import pyport;"
    done = _python(code + "pyport.inline('@(y) plot(y)')([1, 2])", tmp_path)
    assert '"plot" extra' in done.stderr


def test_dropped_plots_are_silent(tmp_path, capsys):
    assert in_pyport(_PROGRAM + "; print -dpng a", plots=False, plot_folder=tmp_path) == "7\n"
    assert capsys.readouterr() == ("", "")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def draw(tmp_path):
    pytest.importorskip("matplotlib")
    return lambda code: in_pyport(code, plots=True, plot_folder=tmp_path)


def test_each_figure_is_saved_and_no_file_is_replaced(draw, tmp_path, capsys):
    (tmp_path / "figure1.png").write_text("mine")
    assert draw(_PROGRAM + "; error('late')") == "7\n" + FAILED
    assert (tmp_path / "figure1.png").read_text() == "mine"
    said = capsys.readouterr().err
    for name in ("figure1-2.png", "figure1-3.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")
        assert str(tmp_path / name) in said
    assert said.count("Sparkle") == 1


def test_saveas_and_print_stay_in_the_plot_folder(draw, tmp_path):
    draw("plot(1:2); saveas(gcf, '../a.pdf'); print -depsc b; saveas(1, 'c.fig'); clf")
    starts = {path.name: path.read_bytes()[:4] for path in tmp_path.iterdir()}
    assert starts == {"a.pdf": b"%PDF", "b.eps": b"%!PS", "c.fig.png": b"\x89PNG"}


def test_saveas_elsewhere_only_creates_files(tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "a.png").write_text("mine")
    code = f"figure('Visible', 'off'); plot(1:2); saveas(gcf, '{tmp_path / 'a.png'}');"
    assert in_pyport(code, plots=True) == ""
    assert (tmp_path / "a.png").read_text() == "mine"
    assert (tmp_path / "a-2.png").read_bytes().startswith(b"\x89PNG")
    assert in_pyport(code.replace("a.png", "absent/a.png"), plots=True) == FAILED


def test_options_that_a_picture_lacks_are_named(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    code = "tiledlayout(1, 1, 'Padding', 'tight'); plot(1:2); legend('a', 2); alpha clear"
    in_pyport(code, plots=True, plot_folder=tmp_path)
    said = capsys.readouterr().err
    assert all(each in said for each in ("Padding", "legend with a number", "alpha clear"))


def test_flowing_tiles_make_room_for_each_new_one():
    code = (
        "tiledlayout('flow'); for k = 1:5, a(k) = nexttile; plot(1:k); M(k) = getframe; end;"
        "first = a(1); first.XAxis.FontSize = 3;"
        "fprintf('%d ', ishandle(a), nexttile(2) == a(2), numel(M))"
    )
    assert in_pyport(code) == "1 1 1 1 1 1 5 "

import os
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from pyport.cli.main import main
from pyport.matlab.reference import reference_folder

COURSE = Path(__file__).parents[1] / "data" / "course"
PROGRAMS = [
    *(COURSE / name for name in ("gbk_descent", "local_functions", "quasi_newton")),
    reference_folder() / "examples" / "backSearch",
]
# The one sure way for a program to tell the two sides apart.
IN_OCTAVE = "(exist('pyport_home') > 0)"


@pytest.fixture
def verify(octave_program, tmp_path, monkeypatch):
    """Write main.m and other files, verify it, and check that nothing is changed or left."""
    folder, scratch = tmp_path / 'it\'s "第2章" a+b: [1]' / "code", tmp_path / "scratch"
    folder.mkdir(parents=True)
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.chdir(folder)

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def run(source, *options, files=None, name="main.m"):
        for path, text in {name: source, **(files or {})}.items():
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_bytes(text if isinstance(text, bytes) else text.encode())
        before = contents()
        result = CliRunner().invoke(main, ["verify", name, *options], catch_exceptions=False)
        assert contents() == before
        assert str(scratch) not in result.output
        return result

    return run


def agrees(result, *phrases):
    assert result.exit_code == 0, result.output
    assert all(phrase in result.output for phrase in ("agrees", *phrases)), result.output
    return True


def fails(result, *phrases, code=1):
    assert result.exit_code == code, result.output
    assert all(phrase in result.output for phrase in phrases), result.output
    return "agrees" not in result.output


@pytest.mark.parametrize("folder", PROGRAMS, ids=lambda folder: folder.name)
def test_course_programs(octave_program, folder):
    assert agrees(CliRunner().invoke(main, ["verify", str(folder / "main.m")]))


def test_every_kind_of_value(verify):
    source = """
        f = @(x) x.^2 + 1; g = inline('x^2+y'); h = @sin; c = {1, 'a', {true, []}};
        s(2).a = 1; s(1).b = '中文'; r = 1:3; e = zeros(0, 3); z = -0; n = NaN; m = ['ab'; 'cd'];
        global G; G = 2; size = 3; who = 4; 5;
    """
    assert agrees(verify(source), "14 bit-identical")


def test_each_difference_is_named(verify):
    source = f"""
        there = {IN_OCTAVE}; same = 1;
        G = ones(3); G(2, 3) = 1 + there / 4;
        s.c = {{1, {{2 + there}}}};
        if there, flag = 1; extra = 1; f = @sin; else, flag = true; f = @cos; end
        empty = zeros(0, 1 + there);
        disp('same'); fprintf('k = %d\\n', there);
    """
    assert fails(
        verify(source),
        "line 2 differs\n  pyport: 'k = 0\\n'\n  Octave: 'k = 1\\n'",
        "1 bit-identical, 7 different",
        "G, row 2, column 3, is 1 in pyport but 1.25 in Octave",
        "s.c{2}{1} is 2 in pyport but 3 in Octave",
        "the class of flag is logical in pyport but double in Octave",
        "f is cos in pyport but sin in Octave",
        "the size of empty is 0x1 in pyport but 0x2 in Octave",
        "extra exists only in Octave",
        "MISMATCH",
    )


def test_one_ulp_counts_unless_a_tolerance_is_stated(verify):
    source = f"x = 1 + eps * {IN_OCTAVE};"
    result = verify(source)
    assert result.exit_code == ("equal bits are demanded" in result.output)
    assert agrees(verify(source + "e = eig([2 1; 1 3]);"), "a tolerance applies")


def test_local_functions_outrank_files_for_the_script_alone(verify):
    source = (
        "clear all\nmine = phi(1)\ntheirs = other(1)\nby_handle = golds(@own, 0, 1, 1e-2, 1e-2)\n"
        "function y = phi(x)\n  y = own(x);\nend\nfunction y = own(x)\n  y = x^2;\nend"
    )
    files = {
        "phi.m": "function y = phi(x)\ny = 7;",
        "other.m": "function y = other(x)\ny = phi(x);",
    }
    assert agrees(verify(source, files=files), "3 bit-identical")


@pytest.mark.parametrize("name", ["main.m", "第1题 (2).m"])
def test_a_function_file_as_the_program(verify, name):
    source = "function r = solve\nr = twice(2);\nfunction y = twice(x)\ny = 2 * x;"
    assert agrees(verify(source, name=name), "1 line, identical", "1 bit-identical")


def test_each_file_has_its_own_encoding_and_folder(verify):
    def function(name, encoding):
        return f"function y = {name}()\r\ny = '最优化方法'; % 步长\r\n".encode(encoding)

    files = {
        "a.m": function("a", "gbk"),
        "../lib/b.m": function("b", "utf-16"),
        "../more/c.m": function("c", "utf-8-sig"),
        "../more/golds.m": "function y = golds()\ny = 1;",
    }
    source = "addpath('../lib'); disp([a() b() c() '结果']); golds()".encode("gbk")
    assert agrees(verify(source, "--path", "../more", files=files), "2 lines, identical")


def test_an_encoding_that_is_named_is_not_applied_to_matlab_ref(verify):
    source = "s = golds(@(s) s^2, -1, 2, 1e-2, 1e-2); % é".encode("utf-16-le")
    assert agrees(verify(source, "--encoding", "utf-16-le"))


def test_plots_and_pauses(verify):
    source = """
        clc; close all; h(1) = plot(1:3); hold on; [C, k] = contour(magic(3)); colormap(parula);
        xlim([0 2]); limits = xlim; xline(limits(2)); hist(1:9); counts = hist(1:9);
        ax = gca; ax.FontSize = 9; pause; pause(1000); saveas(gcf, 'picture.png');
    """
    assert agrees(verify(source), "1 bit-identical", "Not compared: h (from a plot), C")


def test_each_side_reads_and_writes_a_fresh_copy(verify):
    source = """
        x = load(sprintf('data%d.txt', 1));
        f = fopen('out/log', 'a'); fprintf(f, '1\\n'); fclose(f); lines = load('out/log');
        fprintf(2, 'not compared %d\\n', exist('pyport_home')); warning('on'); warning('nor this');
    """
    assert agrees(verify(source, files={"data1.txt": "1 2\n", "out/log": "0\n"}), "0 lines")


def test_the_clock_and_chance_are_alike_on_both_sides(verify):
    source = "tic; x = rand(2); y = randn; c = clock; clear all; t = toc, toc, z = randi(9, 2);"
    assert agrees(verify(source), "2 lines, identical", "2 bit-identical")


@pytest.mark.parametrize(
    ("source", "phrases"),
    [
        ("x = 1\nerror('own words')", ["main.m:2: own words", "on both sides", "1 line"]),
        (f"if {IN_OCTAVE}, error('own words'), end", ["own words", "in Octave only"]),
        (f"if ~{IN_OCTAVE}, error('own words'), end", ["own words", "in pyport only"]),
        (f"if {IN_OCTAVE}, kill(getpid(), 9); end", ["Octave crashed"]),
        ("x = (1", ["error: main.m:1"]),
        ("system('ls')", ["error: main.m:1: system"]),
    ],
)
def test_errors(verify, source, phrases):
    assert fails(verify(source), *phrases)


@pytest.mark.parametrize(("side", "test"), [("Octave", IN_OCTAVE), ("pyport", f"~{IN_OCTAVE}")])
def test_a_timeout_on_either_side(verify, side, test):
    assert fails(verify(f"while {test}, end", "--timeout", "4"), f"still running in {side}")


def test_bad_usage(verify, monkeypatch):
    assert fails(verify("", "--path", "nowhere"), "nowhere is not a folder", code=2)
    assert fails(verify("1", "--encoding", "nothing"), "not an encoding", code=2)
    assert fails(verify("", name="main.txt"), "not a .m file", code=2)
    monkeypatch.setenv("PATH", os.getcwd())
    monkeypatch.delenv("OCTAVE_EXECUTABLE", raising=False)
    assert fails(verify(""), "Octave is not installed", code=2)


def test_a_program_may_overwrite_the_copy_of_a_file(verify, tmp_path):
    write = "f = fopen('{0}', 'w'); fprintf(f, '7'); fclose(f); x = load('log.txt')"
    assert agrees(verify(write.format("log.txt"), files={"log.txt": "1"}))
    (tmp_path / "real.txt").write_text("1")
    assert agrees(verify(write.replace("log.txt", "{0}").format(tmp_path / "real.txt")))


def test_each_write_through_an_absolute_path_goes_to_a_copy(verify, tmp_path):
    (tmp_path / "old.txt").write_text("1\n")
    source = f"""
        there = '{tmp_path}/';
        fid = fopen([there 'old.txt'], 'a'); fprintf(fid, '2\\n'); fclose(fid);
        dlmwrite([there 'old.txt'], 3, '-append');
        both = load([there 'old.txt'])'
        mkdir([there 'new']);
        csvwrite([there 'new/a.csv'], [4 5]);
        read = csvread([there 'new/a.csv'])
        save([there 'kept.mat'], 'read');
        clear read
        load([there 'kept.mat']);
        diary([there 'diary.txt']); disp(read); diary off
        cd(there); fclose(fopen('here.txt', 'w'));
    """
    assert agrees(verify(source))


@pytest.mark.parametrize(
    "change", ["system(['echo >> ' f])", "rename(f, [f '2'])", "movefile(f, 'a')"]
)
def test_octave_is_stopped_before_a_change_that_no_copy_can_take(verify, tmp_path, change):
    (tmp_path / "old.txt").write_text("1\n")
    source = f"f = '{tmp_path}/old.txt'; if {IN_OCTAVE}, try, {change}; end, end"
    assert fails(verify(source), "could change your files")

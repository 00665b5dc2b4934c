import io
import os

import pytest

from pyport import MatlabError, UnsupportedError
from pyport.matlab.exact.program import Program
from tests.octave_cases import assert_same_as_octave
from tests.text_cases import drawn, numbers

LOG = r"""
file = fopen('log.txt', 'w');
fprintf(file, '%5s %20s\r\n', 'k', 'x^(k)');
fprintf(file, '%4.0f%15.4f\r\n', [1 2; -0.5 3]);
fclose(file);
"""


@pytest.fixture
def run(tmp_path):
    def printed(source, **options):
        (tmp_path / "main.m").write_text(source)
        output = io.StringIO()
        Program(tmp_path / "main.m", output=output, plots=False, **options).run()
        return output.getvalue()

    return printed


def written(content):
    """MATLAB that makes data.txt in the program's own folder."""
    return f"f = fopen('data.txt', 'w'); fputs(f, \"{content}\"); fclose(f);\n"


def random_table(chance):
    mark = chance.choice([" ", "   ", ",", r"\t"])
    ending = chance.choice([r"\n", r"\r\n"])
    cols = chance.randint(1, 4)
    rows = [[str(chance.randint(-9, 99)) for _ in range(cols)]]
    rows += [numbers(chance, cols) for _ in range(chance.randint(0, 3))]
    headers = chance.choice([[], [], [[f"x{j}" for j in range(cols)]], [["run 1"], ["k"] * cols]])
    margin = chance.choice(["", " "]) if " " in mark else ""
    # Octave trips on spare blanks and empty lines where there are CRs or tabs.
    spare = chance.choice(["", ending, margin]) if ending == r"\n" and mark != r"\t" else ""
    lines = [margin + mark.join(row) + spare.replace(ending, "") for row in headers + rows]
    readers = ["importdata('data.txt')", f"dlmread('data.txt', '', {len(headers)}, 0)"]
    readers += [] if headers else ["load('data.txt')"]
    readers += ["csvread('data.txt')"] if mark == "," else []
    content = ending.join(lines) + chance.choice(["", ending, ending + spare.strip()])
    return written(content) + f"bits({', '.join(readers)})"


def test_random_tables_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_table, 50))


def test_reading_and_writing_equal_octave(octave_program):
    read = "bits(fileread('out.txt'))"
    opened = written(r"1 2\r\n\n3 4\n") + "f = fopen('data.txt');\n"
    cases = [
        LOG + "bits(importdata('log.txt'))",
        opened + "while ~feof(f), bits(fgetl(f)), end; bits(fgetl(f)); fclose(f)",
        opened + "bits(fgets(f), ftell(f)); frewind(f); bits(fscanf(f, '%d', 1)); fclose(f);",
        opened + "bits(fscanf(f, '%f', [2 Inf]), feof(f), fprintf(f, 'a')); fclose('all')",
        opened + "fclose(f); fclose(f)",
        written(r"% note\n1,2 # more\n3 4;\n") + "load data.txt\nbits(data)",
        written(r"1 2\n3\n") + "bits(dlmread('data.txt')); x = load('data.txt')",
        written(r"a,1,,2\nb,3,4,5,\n") + "bits(csvread('data.txt'), csvread('data.txt', 1, 1))",
        written(r"1 2 3\n4 5 6\n") + "bits(dlmread('data.txt', ' ', [0 1 0 2]))",
        written(r"1 2\n3 4\n") + "[a, b, c] = importdata('data.txt', ' ', 1); bits(a, b, c)",
        "[f, message] = fopen('absent.txt')\nfprintf(f, 'a')",
        "x = load('absent.txt')",
        f"csvwrite('out.txt', [pi 1; NaN -1e20]); {read}",
        rf"dlmwrite('out.txt', [pi 1], '\t'); dlmwrite('out.txt', 2, '-append'); {read}",
        f"dlmwrite('out.txt', [pi 1], 'delimiter', ' ', 'precision', '%.2f'); {read}",
        f"x = [pi -1; 0 Inf]; save out.txt x -ascii\n{read}",
        f"x = pi; y = 1:2; save('out.txt', 'x', 'y', '-ascii', '-double'); {read}",
        "mkdir('a/b'); [ok, message] = mkdir('a'), bits(isfolder('a/b'), isfile('a'))",
    ]
    assert_same_as_octave(octave_program, cases)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_any_encoding_gives_the_same_numbers(run, tmp_path, encoding):
    (tmp_path / "data.txt").write_bytes("1 2 % 数据\r\n3 4 \r\n\r\n".encode(encoding))
    assert run("disp(load('data.txt'))") == "   1   2\n   3   4\n"


def test_text_that_is_read_as_zero_gets_one_notice(run, tmp_path, capsys):
    (tmp_path / "data.txt").write_text("x,y\n1,2\n")
    assert run("disp(csvread('data.txt', 1, 0))") == "   1   2\n"
    assert capsys.readouterr().err == ""
    assert run("disp(csvread('data.txt'))") == "   0   0\n   1   2\n"
    assert capsys.readouterr().err.count("read as 0") == 1


def test_a_file_keeps_all_its_digits(run, tmp_path):
    numeral = "0.1234567890123456789012345"
    (tmp_path / "data.txt").write_text(f"x\n{numeral}\n")
    assert run("t = importdata('data.txt'); disp(t.data)", digits=30) == numeral + "\n"


@pytest.mark.parametrize(
    ("content", "call", "cause"),
    [
        ("1 2\n3\n", "importdata('data.txt')", "line 2"),
        ("a,1,2\n", "importdata('data.txt')", "table of numbers"),
        ("1 2\n", "csvread('data.txt')", "delimiter"),
        ("1 2\n3 x\n", "load('data.txt')", "line 2: 'x' is not a number"),
        ("1 2\0", "load('data.txt')", "not a text file"),
        ("MATLAB\0", "load('data.txt')", "is damaged"),
    ],
)
def test_a_doubtful_file_is_an_error(run, tmp_path, content, call, cause):
    (tmp_path / "data.txt").write_text(content)
    with pytest.raises(MatlabError, match=cause):
        run(f"x = {call};")


@pytest.mark.parametrize(
    "source",
    [
        "fopen('old.txt', 'w');",
        "fopen('old.txt', 'wt+');",
        "fopen('link.txt', 'w');",
        "mkdir('new'); fopen('new/../old.txt', 'w');",
        "fclose(fopen('old.txt', 'a')); fopen('old.txt', 'w');",
        "try, csvwrite('old.txt', 1); end",
        "x = 1; save old.txt x -ascii",
    ],
)
def test_an_older_file_is_never_overwritten(run, tmp_path, source):
    (tmp_path / "old.txt").write_text("kept")
    (tmp_path / "link.txt").symlink_to("old.txt")
    with pytest.raises(UnsupportedError, match="is not overwritten"):
        run(source)
    assert (tmp_path / "old.txt").read_text() == "kept"


def test_a_run_may_append_and_rewrite_its_own_files(run, tmp_path):
    (tmp_path / "old.txt").write_text("kept")
    run(LOG + "fprintf(fopen('./log.txt', 'w'), 'again'); fprintf(fopen('old.txt', 'a'), '!');")
    assert (tmp_path / "log.txt").read_text() == "again"
    assert (tmp_path / "old.txt").read_text() == "kept!"


def test_a_pipe_is_not_waited_for(run, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert run("disp(fopen('pipe'))") == "-1\n"


def test_pwd_is_the_folder_of_the_data(run, tmp_path):
    assert run("disp(pwd)") == f"{tmp_path.resolve()}\n"

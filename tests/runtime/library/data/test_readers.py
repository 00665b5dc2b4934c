import shutil
import sys
from pathlib import Path

import openpyxl
import pytest

from pyport import MatlabError, UnsupportedError

ROWS = "[1 1234.5;2 -0.25]"
SAVED_AS = {
    "plain": "k,cost\n1,1234.5\n2,-0.25\n",
    "windows": "\ufeffk,cost\r\n1,1234.5\r\n2,-0.25\r\n\r\n",
    "semicolons and decimal commas": "k;cost\n1;1234,5\n2;-0,25\n",
    "thousands": 'k,cost\n1,"1,234.5"\n2,-0.25\n',
    "continental thousands": "k;cost\n1;1.234,5\n2;−0,25\n",
    "quoted": '"k","cost"\n"1","1234.5"\n"2","-0.25"\n',
    "a title": "Results of March, all runs\n\nk,cost\n1,1234.5\n2,-0.25\n",
    "a title in one cell": "Results;\n;\nk;cost\n1;1234.5\n2;-0.25\n",
    "units": "k,cost\n(-),(EUR)\n1,1234.5\n2,-0.25\n",
    "tabs": "k\tcost\n1\t1234.5\n2\t-0.25",
    "aligned": "% run 3 of 4\n  k     cost\n  1   1234.5\n% again\n  2    -0.25\n",
    "Excel's hint": "sep=;\nk;cost\n1;1234.5\n2;-0.25\n",
    "wide digits": "k,cost\n１,１２３４．５\n2,-0.25\n",
}
BOTH = """T = readtable('d.csv');
fprintf('%s ', T.Properties.VariableNames{:}, mat2str(T{:, :}), mat2str(readmatrix('d.csv')))"""


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_table_reads_alike_however_it_was_saved(run, tmp_path, way):
    (tmp_path / "d.csv").write_bytes(SAVED_AS[way].encode())
    assert run(BOTH) == f"k cost {ROWS} {ROWS} "


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "gbk"])
def test_text_in_any_encoding(run, tmp_path, encoding):
    (tmp_path / "d.csv").write_bytes("k,name\n1,最速下降法\n2,牛顿法\n".encode(encoding))
    assert run("T = readtable('d.csv'); disp(T.name{2})") == "牛顿法\n"


@pytest.mark.parametrize(
    ("content", "numbers", "note"),
    [
        ("#DIV/0!,2\n3,4\n5,6\n", "[NaN 2;3 4;5 6]", "#DIV/0!"),
        ("1,2\n#DIV/0!,4\n5,6\n", "[1 2;NaN 4;5 6]", "#DIV/0!"),
        ("about 1,2,3\n4,5,6\n7,8,9\n", "[4 5 6;7 8 9]", "taken for a heading"),
        ("name,a,b\nx,1,\ny,2,3\n", "[NaN 1 NaN;NaN 2 3]", ""),
        ("1,\n,4\n", "[1 NaN;NaN 4]", ""),
    ],
)
def test_no_number_is_dropped_in_silence(run, tmp_path, capsys, content, numbers, note):
    (tmp_path / "d.csv").write_text(content)
    assert run("disp(mat2str(readmatrix('d.csv')))") == f"{numbers}\n"
    assert note in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"a;b\n1,234;5\n", "decimal mark.*line 2 has 1,234"),
        (b'a,b\n1,"open\n2,3\n', "quote left open"),
        (b"a,b\n1,\0" + b"2\n", "not a text file"),
        (b"PK\3\4 cut short", "damaged"),
    ],
)
def test_a_doubtful_file_names_the_cause(run, tmp_path, content, cause):
    (tmp_path / "d.csv").write_bytes(content)
    with pytest.raises(MatlabError, match=cause):
        run("readtable('d.csv')")


def test_options_overrule_what_is_detected(run, tmp_path):
    (tmp_path / "d.txt").write_text("a;b;c\n1,234;2;3\n4;5;6\n")
    call = "readmatrix('d.txt', 'DecimalSeparator', ','"
    assert run(f"disp(mat2str({call}, 'Range', 'A2:B2')))") == "[1.234 2]\n"
    assert run(f"disp(mat2str({call}, 'NumHeaderLines', 2)))") == "[4 5 6]\n"


def test_headers_become_valid_names_unless_preserved(run, tmp_path):
    (tmp_path / "d.csv").write_text("step size,f (best),2nd\n1,2,3\n")
    source = "T = readtable('d.csv'{}); fprintf('%s|', T.Properties.VariableNames{{:}})"
    assert run(source.format("")) == "stepSize|f_best_|x2nd|"
    assert run(source.format(", 'VariableNamingRule', 'preserve'")) == "step size|f (best)|2nd|"


def test_xlsread_parts_numbers_from_text(run, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Title"], ["name", "x", "y"], ["a", 1, 2.5], ["b", None, 4]):
        book.active.append(row)
    book.create_sheet("Second").append([7])
    book.save(tmp_path / "d.xlsx")
    source = """[n, t, r] = xlsread('d'); T = readtable('d.xlsx');
        fprintf('%s ', mat2str(n), t{2, 2}, mat2str(size(r)), mat2str(T.y));
        fprintf('%g ', xlsread('d.xlsx', 'Second'), xlsread('d.xlsx', 1, 'C3:C4'))"""
    assert run(source) == "[1 2.5;NaN 4] x [4 3] [2.5;4] 7 2.5 4 "
    with pytest.raises(MatlabError, match="only Sheet, Second"):
        run("xlsread('d.xlsx', 3)")


def test_the_old_xls_format(run, tmp_path):
    shutil.copy(Path(__file__).with_name("old_format.xls"), tmp_path / "d.xls")
    source = "T = readtable('d.xls'); fprintf('%s', mat2str(xlsread('d', 'Costs')), T.name{2})"
    assert run(source) == "[2.5;4]b"


def test_importdata_takes_saved_variables_and_sheets(run):
    source = """x = [1 2]; save one x; writetable(array2table(x), 't.xlsx');
        s = importdata('t.xlsx');
        fprintf('%g ', importdata('one.mat'), s.data); disp(s.colheaders{2})"""
    assert run(source) == "1 2 1 2 x2\n"


@pytest.mark.parametrize(
    ("package", "call"), [("scipy.io", "x = 1; save d"), ("openpyxl", "writematrix(1, 'd.xlsx')")]
)
def test_a_missing_package_is_named(run, monkeypatch, package, call):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(UnsupportedError, match=f"needs {package.split('.')[0]}.*course"):
        run(call)


def test_what_is_written_is_read_back(run, tmp_path):
    source = """k = [1; 2]; f = [0.1 + 0.2; NaN]; name = {'a, "b"'; '007x'}; T = table(k, f, name);
        writetable(T, 't.csv'); writetable(T, 't.xlsx', 'Sheet', 'one');
        writematrix([1 2], 't.xlsx', 'Sheet', 'two', 'Range', 'B2');
        writematrix([1 pi], 'm.txt', 'Delimiter', 'tab');
        writematrix([3 4], 'm.txt', 'Delimiter', 'tab', 'WriteMode', 'append');
        U = readtable('t.csv');
        fprintf('%d', isequaln(readtable('t.xlsx'), T), isequal(U.name, name))"""
    assert run(source) == "11"
    assert (tmp_path / "t.csv").read_text() == 'k,f,name\n1,0.3,"a, ""b"""\n2,NaN,007x\n'
    assert (tmp_path / "m.txt").read_text() == "1\t3.14159265358979\n3\t4\n"
    assert openpyxl.load_workbook(tmp_path / "t.xlsx")["two"]["C2"].value == 2


def test_text_that_looks_like_a_formula_stays_text(run, tmp_path):
    source = """T = table({'=1+1'; '@x'}); writetable(T, 't.xlsx'); writetable(T, 't.csv');
        xlswrite('u.xlsx', {'=A2'}); disp(isequal(readtable('t.csv'), readtable('t.xlsx'), T))"""
    assert run(source) == "1\n"
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").active["A2"].data_type == "s"
    assert openpyxl.load_workbook(tmp_path / "u.xlsx").active["A1"].data_type == "s"
    assert (tmp_path / "t.csv").read_text() == "Var1\n'=1+1\n'@x\n"


@pytest.mark.parametrize(
    "call",
    ["writematrix(1, 'old.csv')", "writetable(table(1), 'old.xlsx')", "xlswrite('old.xlsx', 1)"],
)
def test_no_writer_replaces_an_older_file(run, tmp_path, call):
    olds = [tmp_path / "old.csv", tmp_path / "old.xlsx"]
    for old in olds:
        old.write_text("kept")
    with pytest.raises(UnsupportedError, match="--force"):
        run(call)
    assert [old.read_text() for old in olds] == ["kept", "kept"]

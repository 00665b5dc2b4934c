import pytest

from pyport import UnsupportedError
from pyport.matlab.exact.program import Program


def test_a_diary_holds_what_was_printed_while_it_was_on(run, tmp_path):
    source = "disp(1); diary log.txt; x = 2\ndiary off; disp(3); diary on; disp(4)"
    assert run(source) == "1\nx = 2\n3\n4\n"
    assert (tmp_path / "log.txt").read_text() == "x = 2\n4\n"
    assert run("type log.txt") == "\nx = 2\n4\n"


def test_dir_lists_by_name(run, tmp_path):
    for name in ("b.txt", "a[1].txt", "c.csv"):
        (tmp_path / name).write_text("abc")
    source = (
        "d = dir('*.txt'); fprintf('%s ', d.name); fprintf('%d', d(1).bytes, numel(dir('*.x')))"
    )
    assert run(source) == "a[1].txt b.txt 30"


def test_cd_moves_data_and_functions_but_not_the_process(run, tmp_path, monkeypatch):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "d.txt").write_text("5\n")
    (tmp_path / "sub" / "twice.m").write_text("function y = twice(x)\ny = 2 * x;\n")
    source = "old = cd('sub'); disp(twice(load('d.txt'))); cd(old); disp(isfile('d.txt'))"
    assert run(source) == "10\n0\n"
    (tmp_path / "twice.m").write_text("function y = twice(x)\ny = 0;\n")
    with pytest.raises(UnsupportedError, match=r"their own twice\.m"):
        run(source)


def test_a_run_deletes_its_own_files(run, tmp_path):
    source = (
        "t = tempname(pwd); writematrix(1, [t '.txt']); delete([t '.*']); disp(numel(dir('tp*')))"
    )
    assert run(source) == "0\n"


def test_an_older_file_is_never_deleted(run, tmp_path):
    old = tmp_path / "log.txt"
    old.write_text("kept")
    with pytest.raises(UnsupportedError, match="--force"):
        run("writematrix(1, 'a.txt'); delete *.txt")
    run("delete log.txt", may_overwrite=bool)
    assert old.read_text() == "kept"
    run("delete log.txt; diary log.txt; disp(1)", may_overwrite=bool)
    assert old.read_text() == "1\n"


def test_paths_written_on_windows(run, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "A.txt").write_text("5\n")
    source = r"""[p, n, e] = fileparts('C:\hw\data\a.txt');
        fprintf('%s|', p, n, e, fileparts('C:\a'));
        fprintf('%d', load('data\a.txt'), load(fullfile(p, 'a.txt')), isfile('.\data\a.txt'))"""
    assert run(source) == r"C:\hw\data|a|.txt|C:\|551"


def test_a_file_is_found_along_the_path(tmp_path):
    for folder in ("lib", "other", "task"):
        (tmp_path / "hw" / folder).mkdir(parents=True)
    (tmp_path / "hw" / "lib" / "a.txt").write_text("5\n")
    (tmp_path / "hw" / "other" / "b.txt").write_text("6\n")
    main = tmp_path / "hw" / "task" / "main.m"
    main.write_text(r"addpath('C:\Users\me\hw\lib'); x = load('a.txt') * readmatrix('b');")
    assert Program(main, search=[tmp_path / "hw" / "other"]).run()["x"] == 30

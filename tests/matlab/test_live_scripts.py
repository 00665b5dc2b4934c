import pytest

from pyport import MatlabError, MatlabSyntaxError, UnsupportedError
from pyport.matlab.syntax import live_scripts
from tests.live_scripts import live_script, paragraph, zipped

EQUATION = '<w:customXml w:element="equation"><w:r><w:t>x^2</w:t></w:r></w:customXml>'
PROSE = paragraph("heading", "Task") + paragraph("text", "Minimise ", EQUATION)


def test_only_the_code_runs_and_keeps_its_line_numbers(run):
    before = paragraph("code", "x = 2;") + PROSE + paragraph("CodeExampleLine", "x = 3;")
    assert run({"hw.mlx": live_script("fprintf('%d', x)", before=before)}) == "2"
    with pytest.raises(MatlabError, match=r"hw\.mlx:2: "):
        run({"hw.mlx": live_script("error('no')", before=before)})


def test_a_live_function_is_found_by_name(run):
    twice = live_script("function y = twice(x)\ny = 2 * x;\nend")
    assert run({"main.m": "fprintf('%d', twice(2))", "twice.mlx": twice}) == "4"


def test_the_prose_is_markdown(write):
    found = live_scripts.paragraphs(write({"hw.mlx": live_script("x = 1", before=PROSE)}))
    assert [each.text for each in found] == ["## Task", "Minimise $x^2$", "x = 1"]


@pytest.mark.parametrize(
    "data",
    [
        b"x = 1",
        live_script("x = 1")[:-30],
        zipped({}),
        zipped({"document": "<a>"}),
        zipped({"document": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    ],
    ids=["text", "cut", "empty", "unclosed", "entities"],
)
def test_a_damaged_file_is_named(run, data):
    with pytest.raises(MatlabSyntaxError, match=r"hw\.mlx is not a live script"):
        run({"hw.mlx": data})


@pytest.mark.parametrize("filler", [" " * 31, "<a/>" * 2], ids=["bytes", "elements"])
def test_what_is_unzipped_has_a_limit(run, filler):
    with pytest.raises(UnsupportedError, match="limit"):
        run({"hw.mlx": zipped({"document": filler * 1_000_000})})

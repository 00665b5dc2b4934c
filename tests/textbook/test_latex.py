"""LaTeX fits the page. Where pdflatex is installed, it is the judge."""

import re
import shutil
import subprocess

import pytest

import pyport
from pyport.textbook import catalogue
from pyport.textbook.latex import as_latex
from pyport.textbook.printed import GOLDS
from pyport.textbook.table import Table


@pytest.fixture(scope="module")
def latex():
    tables = [
        table
        for digits in (None, 50)
        for entry in catalogue.select(None)
        for table in (entry.table(digits or 30), *entry.steps(digits))
    ]
    awkward = [{"a": "[*W" * 40, "b": "--%" * 90}, {"a": "*", "b": "9" * 5000}]
    return as_latex([*tables, Table("", "x^2_{" * 60, {"a": "a", "b": "b"}, awkward, "#" * 200)])


def test_no_line_of_digits_is_too_wide_and_no_float_too_tall(latex):
    for text in latex.split(r"\begin{table}"):
        rows = [line for line in text.splitlines() if r" \\" in line]
        assert len(rows) <= 42
        assert all(len(re.findall(r"\d", row)) + 2 * row.count(" & ") <= 75 for row in rows)


def test_splitting_loses_no_number():
    result = GOLDS.run(50)
    text = pyport.table(result).to_latex()
    assert text.count("(continued)") == 3
    assert all(f"& {x} " in text for x in result.G.flat if x not in (0, 1))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("points", [10, 11, 12])
def test_article_has_no_overfull_box(latex, points, tmp_path):
    source = rf"\documentclass[{points}pt]{{article}}\begin{{document}}{latex}\end{{document}}"
    (tmp_path / "all.tex").write_text(source)
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert re.findall("Overfull.*|Float too large.*", log) == []

"""The README and docs are run, and held against the code."""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pyport.matlab.syntax.expression_parser import MAX_CHAIN, MAX_NESTING
from pyport.matlab.syntax.parser import MAX_LOOP_NESTING
from pyport.matlab.syntax.reading import MAX_FILE_BYTES
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings
from pyport.runtime.algebra.linear import MAX_EXACT_INVERSE, MAX_EXACT_SOLVE
from pyport.runtime.values import MAX_ELEMENTS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "matlab_ref" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def pages_with(mark):
    chosen = [page for page in PAGES if mark in page.read_text("utf-8")]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def beside(page, tmp_path, monkeypatch, octave_program):
    """Work in a copy of the files that the page's examples use."""
    shutil.copytree(ROOT / "docs" / "homework", tmp_path / "docs" / "homework")
    shutil.copytree(ROOT / "matlab_ref", tmp_path / "matlab_ref")
    monkeypatch.chdir(tmp_path / page.parent.relative_to(ROOT))


@pages_with(">>> ")
def test_python_examples(page, beside):
    failed, tried = doctest.testfile(
        str(page), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS
    )
    assert tried and not failed


@pages_with("```console")
def test_console_examples(page, beside):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for block in re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.S):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            done = subprocess.run(
                command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}
            )
            assert done.returncode == 0, (command, done.stderr)
            same = doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS)
            assert same, f"{command}\n{done.stdout}"


@pages_with("</td><td>")
def test_python_beside_matlab_is_what_migrate_writes(page):
    files = sorted((ROOT / "docs" / "homework").glob("*.m"))
    texts = Migration(files, [], Settings()).texts
    pairs = re.findall(
        r"<code>(\w+)\.m</code>.*?```matlab\n(.*?)```.*?```python\n(.*?)```",
        page.read_text("utf-8"),
        re.S,
    )
    assert pairs
    for name, matlab, python in pairs:
        assert (files[0].parent / f"{name}.m").read_text("utf-8").endswith(matlab)
        assert texts[name].endswith(python)


@pages_with("](")
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#\s]*)#?([\w-]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


def test_the_lists_of_built_ins_are_those_of_the_code():
    """If this fails, run python scripts/list_builtins.py."""
    script = runpy.run_path(str(ROOT / "scripts" / "list_builtins.py"))
    assert script["INDEX"].read_text("ascii") == script["index"]()
    assert script["PAGE"].read_text("utf-8") == script["page"]()


def test_the_stated_limits_are_those_of_the_code():
    page = (ROOT / "docs" / "matlab.md").read_text("utf-8")
    limits = MAX_FILE_BYTES, MAX_ELEMENTS, MAX_NESTING, MAX_LOOP_NESTING, MAX_CHAIN
    for limit in (*limits, MAX_EXACT_SOLVE, MAX_EXACT_INVERSE):
        assert re.search(rf"[| ]{limit:,} ", page), limit

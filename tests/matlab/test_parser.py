import random
from pathlib import Path

import pytest

from pyport import MatlabError, MatlabSyntaxError, UnsupportedError
from pyport.matlab.exact.loading import SourceLibrary
from pyport.matlab.search_path import SearchPath
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source

COURSE = Path(__file__).parent.parent / "data" / "course"


@pytest.mark.parametrize(
    ("source", "line", "column", "words"),
    [
        ("x = 1;\ny = max（x, 2）;", 2, 8, "（ (U+FF08, fullwidth left parenthesis)"),
        ("x = 1；", 1, 6, "type ; in its place"),
        ("x ＝ 1", 1, 3, "type = in its place"),
        ("hold on；", 1, 8, "type ; in its place"),
        ("disp(‘a’)", 1, 6, "type ' in its place"),
        ("disp('a’)", 1, 8, "type ' in its place"),
        ("x = 2 − 1", 1, 7, "type - in its place"),
        ("x =\u00a01", 1, 4, "a plain space"),
        ("x = 'abc\n", 1, 5, "no closing quote"),
        ("\nif x\n  y = 1;\n", 2, 1, "this if has no end"),
        ("x = 1;\nend", 2, 1, "this end has no opening"),
        ("x = [1 2\n3 4", 1, 5, "never closed"),
        ("x = (1 + ;", 1, 10, "expected a value"),
        ("x + 1 = 2", 1, 1, "left side of ="),
        ("y = 2x", 1, 6, "end of the statement"),
        ("break", 1, 1, "inside a loop"),
        ("f = @(a, a) 1", 1, 10, "named twice"),
    ],
)
def test_a_syntax_error_points_at_its_cause(source, line, column, words):
    with pytest.raises(MatlabSyntaxError) as raised:
        parse(source, "a.m")
    assert (raised.value.file, raised.value.line, raised.value.column) == ("a.m", line, column)
    assert words in raised.value.message


def test_the_caret_allows_for_wide_characters():
    with pytest.raises(MatlabSyntaxError) as raised:
        parse("disp('解')；", "a.m")
    assert str(raised.value).splitlines()[1:] == ["    disp('解')；", "              ^"]


@pytest.mark.parametrize(
    "source",
    [
        "x = " + "(" * 100_000,
        "x = " + "[" * 100 + "]" * 100,
        "x = " + "-" * 5000 + "1",
        "x = 1" + "+1" * 5000,
        "x = a" + "'" * 5000,
        "f = " + "@() " * 5000 + "1",
        "if 1, " * 5000,
        "for k = 1, " * 30,
    ],
    ids=lambda source: source[:12],
)
def test_nesting_past_the_limits_is_refused(source):
    with pytest.raises(UnsupportedError, match="limit"):
        parse(source, "a.m")


def test_nesting_within_the_limits_runs(run):
    assert run("disp(" + "(" * 55 + "1" + "+1" * 500 + ")" * 55 + ")") == "501\n"
    assert run("x = 1; disp(1" + "+x/x^x" * 590 + ")") == "591\n"
    assert (
        run("for k = 1, " * 16 + "if 1, " * 40 + "x(2) = 5; disp(x(2)); " + "end; " * 56) == "5\n"
    )
    branches = "".join(f"elseif k == {n}, disp({n})\n" for n in range(300))
    assert run(f"k = 299; if 0\n{branches}end") == "299\n"


def test_comments_and_continuations(run):
    source = """x = [1, ... first
    % a line of its own
    2];
    %{
    x = 0;
    %{
    nested
    %}
    x = -1;
    %}
    # Octave's own
    y = 1 + ...
    2; fprintf('%d', x, y) % 100%
    """
    assert run(source) == "123"


def test_mangled_source_is_translated_or_gets_a_placed_error(tmp_path):
    rng = random.Random(1)
    sources = [read_source(path) for path in sorted(COURSE.rglob("*.m"))]
    pieces = [*"()[]{}'\"%,;:=@.~\\\n\0 ", "...", "end", "function", "if ", "%{\n", "1e", "（", "_"]
    outcomes = set()
    for _ in range(1200):
        text = rng.choice(sources)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice([*pieces, ""]) + text[at + rng.choice([0, 0, 1, 9]) :]
        try:
            SourceLibrary(SearchPath(tmp_path)).define(parse(text, "a.m"), "a").loaded()
            outcomes.add("translated")
        except MatlabError as error:
            assert error.file == "a.m" and 1 <= error.line <= text.count("\n") + 1, text
            assert "this use is not" not in error.message, text
            outcomes.add("refused")
    assert outcomes == {"translated", "refused"}

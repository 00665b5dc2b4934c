"""Reading MATLAB's output, and finding its numbers among ours, without running anything."""

from types import SimpleNamespace

import pytest

from pyport.checking.recording import Piece, Recording
from pyport.checking.saved import reading as saved
from pyport.checking.saved.judging import against
from pyport.checking.verdicts import Verdict
from pyport.matlab.syntax.parser import parse
from tests.live_scripts import live_script, output

TABLE = "".join(f"{k} {1 / k:.4f}\n" for k in range(1, 9))


@pytest.fixture
def held(tmp_path):
    """What is found when a program that printed ``ours`` is held against a file."""

    def hold(ours, theirs, name="diary"):
        file = tmp_path / name
        file.write_bytes(theirs if isinstance(theirs, bytes) else theirs.encode())
        subject = SimpleNamespace(
            main=file,
            tree=parse("", "main.m"),
            scripts=set(),
            in_pyport=lambda: Recording([Piece(ours, 1)]),
            rounded_otherwise=lambda recording: [],
        )
        return against(subject, saved.read(file))

    return hold


@pytest.mark.parametrize(
    ("ours", "theirs", "count"),
    [
        ("x = 3.141592653589793e+00\n", ">> run2(5)\n\nx =\n\n    3.1416\n\n>> diary off\n", 1),
        ("x1 = -1e-9\n", "x1 =\r\n\r\n   -0.0000\r\n".encode("utf-16"), 1),
        ("1 2 3\n4 5 6\n", " Columns 1 through 2\n\n1 2\n4 5\n\n Column 3\n\n3\n6\n", 6),
        ("1500 2\n7\n", "   1.0e+03 *\n\n    1.5000    0.0020\n\n     7\n", 3),
        ("1.0e+00 - 2.0e+00i  NaN -Inf\n", "1.0000 - 2.0000i NaN -Inf\n", 4),
        ("k = 3\n", "Warning: RCOND = 1.2e-17.\n> In main (line 4)\nk = 3\n", 1),
        ("Elapsed time is 0.1 seconds.\n2\n", "Elapsed time is 9.5 seconds.\n2\n", 1),
        (TABLE, "...\n2 0.5000\n3 0.3333\n...\n7 0.1429\n...\n", 6),
        ("ok =\n\n  logical\n\n   1\n", "ok =\n\n     1\n", 1),
        ("Größe 1\n", "Größe 1\n".encode("cp1252"), 1),
        ("1 2 3 4\n", "1 2\n3 4\n", 4),
    ],
)
def test_the_same_numbers_in_another_layout(held, ours, theirs, count):
    finding = held(ours, theirs)
    assert (finding.verdict, finding.tally.matching) == (Verdict.SAME, count)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("x = 3.14166e+00\n", "x = 3.1416\n"),
        ("x = 5.4e+00\n", "x = 5\n"),
        ("x = 1.0e-03\n", "x = 0\n"),
        ("x = 0.167\n", "x = -0.167\n"),
        ("x = 1.67e-01\n", "x = 1/7\n"),
        ("x = 1\n", "x = NaN\n"),
        ("1.0 + 2.0i\n", "1.0 - 2.0i\n"),
        ("1.5 0.002\n", "1.0e+03 *\n\n1.5000 0.0020\n"),
        ("n = 21\nk = 22\n", "k = 21\n"),
        (TABLE, TABLE.replace("1.0000", "1.0001")),
        (TABLE, TABLE.replace("4 0.2500\n", "")),
        (TABLE, TABLE + "9 0.1111\n"),
        ("", "x = 1\n"),
    ],
)
def test_a_wrong_or_missing_number_is_a_mismatch(held, ours, theirs):
    assert held(ours, theirs).verdict is Verdict.DIFFERENT


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        (TABLE, "1 1.0000\n2 0.5000\n", "pyport prints 6 more rows"),
        ("indefinite\n2.1926\n", "positive definite\n2.1926\n", "'positive definite'"),
        ("x = 1\ndiverged\n", "x = 1\nconverged\n", "'converged' where pyport has 'diverged'"),
        ("a minimum at 2\n", "a maximum at 2\n", "'maximum' where pyport has 'minimum'"),
        ("x = 1\ny = 2\n", "x = 1\nz = 2\n", "'z' where pyport has 'y'"),
    ],
)
def test_more_rounds_or_other_words_are_a_mismatch(held, ours, theirs, said):
    finding = held(ours, theirs)
    assert finding.verdict is Verdict.DIFFERENT
    assert said in finding.tally.differences[0]


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        (TABLE, "2 0.5000\n3 0.3333\n", "pyport prints 1 row before"),
        (TABLE, "1 1.0000\n2 0.5000\n3 0.33", "pyport prints 5 rows after"),
        (
            "x = 1\nnot converged\ny = 2\n",
            "x = 1\nconverged\ny = 2\n",
            "only pyport has the words 'not'",
        ),
        ("x = 1\nconverged\n", "x = 1\nnot converged\n", "only MATLAB has the words 'not'"),
        ("x = 1\nfailed\n", "x = 1\n", "only pyport has the words 'failed'"),
    ],
)
def test_what_only_one_side_prints_is_reported(held, ours, theirs, said):
    finding = held(ours, theirs)
    assert finding.verdict is Verdict.SAME_IN_PART
    assert said in finding.tally.one_sided[0]


@pytest.mark.parametrize("text", ["", "no numbers\n", "Elapsed time is 1.5 seconds.\n"])
def test_no_numbers(held, text):
    assert held("x = 1\n", text).verdict is Verdict.UNCHECKED


def test_truncated_text_in_a_live_script(held):
    cut = "<truncationInfo><wasTruncatedMidLine>true</wasTruncatedMidLine></truncationInfo>"
    whole = output("text", text="1 1.0000\n2 0.5000\n3 0")
    script = live_script("", whole.replace("</outputData>", f"{cut}</outputData>"))
    assert held(TABLE, script, "a.mlx").tally.matching == 5
    assert held(TABLE, live_script("", whole), "a.mlx").verdict is Verdict.DIFFERENT


def test_symbolic_results_count_if_they_are_numbers(held):
    fraction = "<mrow><mo>-</mo><mfrac><mrow><mn>1</mn></mrow> <mn>5</mn></mfrac></mrow>"
    column = f"<mtr><mtd>{fraction}</mtd></mtr><mtr><mtd><mn>2</mn></mtd></mtr>"
    script = live_script(
        "",
        output("symbolic", name="f", value="<math><mn>2</mn><mi>x</mi></math>"),
        output("symbolic", name="s", value=f"<math><mo>(</mo>{column}<mo>)</mo></math>"),
    )
    finding = held("f = 2*x\ns =\n-1/5\n2\n", script, "a.mlx")
    assert (finding.tally.matching, finding.saved.formulas) == (2, 1)
    assert held("f = 2*x\ns =\n1/5\n2\n", script, "a.mlx").verdict is Verdict.DIFFERENT


def test_a_page_tells_when_it_was_published_from_other_code(held):
    page = '<pre class="codeoutput">1 &lt; 2</pre>##### SOURCE BEGIN #####\n{}\n##### SOURCE END'
    assert held("1 < 2", page.format("x = 1"), "a.html").is_from_other_code
    assert not held("1 < 2", page.format("% a note"), "a.html").is_from_other_code

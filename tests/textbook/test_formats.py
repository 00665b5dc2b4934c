import csv
import io
import json

from pyport.textbook.formats import FORMATS, as_html
from pyport.textbook.table import Table

AWKWARD = 'a|b_1 & 5% \\x{y}, "z"'
TABLES = [
    Table("one", "x^2", {"what": "what", "match": "match"}, [{"what": AWKWARD, "match": True}]),
    Table("two", "Other", {"n": "count", "match": "match"}, [{"n": 3}, {"n": 4, "match": False}]),
]


def test_markdown_keeps_text_as_text():
    assert r'| a\|b\_1 & 5% \\x{y}, "z" | yes   |' in FORMATS["markdown"](TABLES)


def test_latex_keeps_text_as_text():
    latex = FORMATS["latex"](TABLES)
    assert r'a\textbar{}b\_1 \& 5\% \textbackslash{}x\{y\}, "z" & yes' in latex
    assert r"\caption{x\textasciicircum{}2}" in latex


def test_csv_joins_tables_of_different_columns():
    assert list(csv.reader(io.StringIO(FORMATS["csv"](TABLES)))) == [
        ["table", "what", "match", "n"],
        ["one", AWKWARD, "yes", ""],
        ["two", "", "", "3"],
        ["two", "", "NO", "4"],
    ]


def test_a_row_with_no_verdict_is_not_counted():
    document = json.loads(FORMATS["json"](TABLES))
    assert (document["figures"], document["matched"]) == (2, 1)
    assert FORMATS["text"](TABLES).endswith("MISMATCH: 1 of 2 printed figures.")


def test_a_spreadsheet_gets_no_formula_and_a_page_no_markup():
    texts = ["=1+1", "@(x) x", "-cos(s)", "-1.5e-3, -2", "<b>\n&lt;"]
    tables = [Table("t", "<i>", {"a": "a"}, [{"a": text} for text in texts])]
    cells = [row[1] for row in csv.reader(io.StringIO(FORMATS["csv"](tables)))]
    assert cells[1:] == ["'=1+1", "'@(x) x", "'-cos(s)", "-1.5e-3, -2", "<b> &lt;"]
    assert r"\<b> \&lt;" in FORMATS["markdown"](tables)
    assert "<b>" not in as_html(tables) and "<i>" not in as_html(tables)

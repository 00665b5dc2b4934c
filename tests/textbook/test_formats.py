import csv
import io
import json

from pyport.textbook.formats import FORMATS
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

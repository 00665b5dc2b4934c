"""``pyport tables``, as a user calls it."""

import csv
import io
import json
import sys
from decimal import Decimal, localcontext

import pytest
from click.testing import CliRunner

from pyport.cli.main import main
from pyport.textbook import problems
from pyport.textbook.formats import FORMATS
from tests.vectors import cases


def tables(*words, code=0):
    result = CliRunner().invoke(main, ["tables", *map(str, words)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def rows_by_table(*words):
    document = json.loads(tables(*words, "--format", "json").stdout)
    return {table["name"]: table["rows"] for table in document["tables"]}


def test_the_default_view_shows_32_matches_in_100_ascii_columns():
    text = tables().stdout
    assert text.count(" yes") == 32 + 7
    assert text.endswith("7 of 7 further checks agree.\n32 of 32 printed figures match.\n")
    assert max(map(len, text.splitlines())) <= 100
    assert text.isascii()


def test_a_row_has_the_print_the_double_the_30_digits_and_the_verdict():
    assert rows_by_table("qmin")["qmin"][1] == {
        "figure": "s",
        "printed": "0.450184",
        "doubles": 0.4501836113817642,
        "precise": "0.450183611381681865003215499331",
        "right_digits": 12,
        "match": True,
    }


def test_the_reports_rows_have_calls_and_times():
    row = rows_by_table("beta")["beta"][-1]
    assert (row["doubles"], row["precise"], row["gf_calls"]) == (11, 11, 12)
    assert row["f_calls"] > row["gf_calls"]
    assert row["report_seconds"] == 61.3
    assert row["seconds"] > 0


def test_every_digit_shown_agrees_with_a_far_more_precise_run():
    shown = rows_by_table("textbook", "--steps", "--digits", 30)
    shown |= rows_by_table("report", "--steps", "--digits", 30)
    finer = rows_by_table("textbook", "--steps", "--digits", 90)
    finer |= rows_by_table("report", "--steps", "--digits", 90)
    compared = 0
    with localcontext(prec=30):
        for name, rows in shown.items():
            for row, finer_row in zip(rows, finer[name], strict=True):
                for key in row.keys() - {"figure", "printed", "right_digits"}:
                    if isinstance(row[key], str):
                        assert Decimal(row[key]) == +Decimal(finer_row[key]), (name, key)
                        compared += 1
    assert compared > 900


def test_few_digits_do_not_change_the_verdicts():
    def judged(digits):
        rows = rows_by_table("golds", "--digits", digits)["golds"]
        return [(row["right_digits"], row["match"]) for row in rows]

    assert judged(2) == judged(30) == [("all", True), (16, True), (13, True), (7, True)]


@pytest.mark.parametrize("style", FORMATS)
def test_a_figure_that_differs_exits_1(monkeypatch, style):
    phi = problems.phi
    monkeypatch.setattr(problems, "phi", lambda s: phi(s) + s / 1000)
    text = tables("qmin", "--format", style, code=1).stdout
    assert ('"match": false' if style == "json" else "NO") in text


def test_the_papers_counts_stand_beside_ours_as_not_comparable():
    found = rows_by_table("paper", "--steps")
    for name, printed, ours in ("himmelblau", "32", 67), ("quartic", "117", 125):
        assert list(found[name][0].values()) == [
            "iterations",
            printed,
            ours,
            ours,
            "not comparable",
        ]
        assert len(found[f"{name}-steps"]) == ours
    assert [row["agrees"] for row in found["himmelblau"] if row["figure"][0] == "x"] == [True] * 2


def test_the_papers_gradient_norm_reproduces_to_every_digit():
    *_, row = rows_by_table("quartic")["quartic"]
    assert row["printed"] == row["precise"] == "5.27111866022469e-9"
    assert (row["doubles"], row["agrees"]) == (5.27111866022469e-9, True)


def test_a_gradient_norm_that_differs_exits_1(monkeypatch):
    bases = problems._quartic_bases
    monkeypatch.setattr(problems, "_quartic_bases", lambda x: [b * (1 + 1e-13) for b in bases(x)])
    assert tables("quartic", code=1).stdout.endswith("MISMATCH: 1 of 1 further checks.\n")


def test_the_measured_orders_are_the_theorys():
    rows = rows_by_table("orders")["orders"]
    assert [row["order"] for row in rows] == pytest.approx([1, 1.3247, 1.618, 2], abs=0.003)
    assert rows[0]["rate"] == pytest.approx(0.618, abs=0.001)


def test_an_order_that_differs_exits_1(monkeypatch):
    monkeypatch.setattr(problems, "d2phi", lambda s: 2.5)  # Newton's method is then only linear
    assert "MISMATCH: 1 of 4" in tables("orders", code=1).stdout


def test_steps_are_octaves_G_and_S_and_each_path():
    found = rows_by_table("--steps")
    G = [[row[key] for key in "apqb"] for row in found["golds-G"]]
    assert cases("golds")[0]["out"]["G"] == G
    assert [row["s"] for row in found["qmin-S"]] == cases("qmin")[1]["out"]["S"]
    assert [len(found[f"beta-path-{n}"]) - 1 for n in range(1, 6)] == [12, 6, 9, 9, 11]
    *_, before, last = found["starts-path-1"]
    assert last["gradient"] <= 1e-4 < before["gradient"]


def test_csv_is_one_table_with_a_row_for_each_figure():
    rows = list(csv.DictReader(io.StringIO(tables("--format", "csv").stdout)))
    assert [row["match"] for row in rows if row["match"]] == ["yes"] * 32
    assert {row["figure"]: row["doubles"] for row in rows}["newxk"] == "-0.75, 0.5"


@pytest.mark.parametrize("words", [["nothing"], ["--digits", 0], ["--format", "xml"]])
def test_bad_usage_exits_2(words):
    assert "Invalid value" in tables(*words, code=2).output


def test_plots_are_drawn_and_leave_the_tables_readable(tmp_path):
    pytest.importorskip("matplotlib")
    folder = tmp_path / "new" / "plots"
    tables("textbook", "--plot", folder)
    assert "starts.png" in tables("report", "--plot", folder).output
    tables("himmelblau", "--plot", folder)
    tables("orders", "--plot", folder)
    names = {"golds", "qmin", "surface", "starts", "alpha", "beta", "himmelblau", "orders"}
    assert {file.stem for file in folder.iterdir()} == names
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in folder.iterdir())


def test_a_plot_overwrites_nothing_and_is_not_repeated(tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "qmin.png").write_text("mine")
    for _ in range(2):
        assert "qmin-2.png" in tables("qmin", "--plot", tmp_path).output
    assert (tmp_path / "qmin.png").read_text() == "mine"
    assert len(list(tmp_path.iterdir())) == 2


def test_without_matplotlib_it_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert '"plot" extra' in tables("--plot", tmp_path / "plots", code=2).output
    assert not (tmp_path / "plots").exists()

"""Handles, arguments and errors, none of which needs matplotlib."""

import pytest

from pyport import UnsupportedError
from pyport.runtime.graphics.colors import line_spec
from pyport.runtime.graphics.tex import from_tex
from tests.octave_cases import FAILED, in_pyport


@pytest.mark.parametrize(
    "code",
    [
        *(f"{name}(1:3, 1:4)" for name in ("plot", "line", "scatter", "stem", "stairs", "bar")),
        "plot(ones(2, 3), 1:4)",
        "plot(ones(2, 3), ones(3, 2))",
        "plot('r')",
        "plot({1})",
        "plot(1:3, 'LineWidth')",
        "plot(1:3, 'LineWidth', -1)",
        "plot(1:3, 'Color', [2 0 0])",
        "plot(1:3, 'Marker', 'q')",
        "plot3(1:3, 1:3, 1)",
        "surf(1:3, 1:4, ones(3, 4))",
        "surf(1:3, 1:3, eye(3), eye(2))",
        "contour(1:3)",
        "fill(1:3, 1:4, 'r')",
        "errorbar(1:3, 1:4, 1:3)",
        "quiver(1:3, 1:3, 1:3, 1:4)",
        "text(1:2, 1:3, 'a')",
        "axis([1 0 0 1])",
        "xlim([NaN 1])",
        "hold sometimes",
        "subplot(2, 2, 5)",
        "figure(1.5)",
        "close(7)",
        "h = plot(1:3); delete(h); get(h, 'Color')",
        "h = plot(1:3); plot(1:2); set(h, 'Color', 'r')",
        "print('nothing is open')",
        "x = 2 * alpha",
        "figure(1); x = 1; x.size = 3",
    ],
)
def test_what_stops_octave_stops_here(code):
    assert in_pyport(code) == FAILED


def test_handles_go_in_arrays_and_take_fields():
    code = """
        h = zeros(1, 2); hold on
        for k = 1:2, h(k) = plot(1:3); end
        l = legend([h(2) h(1)], 'b', 'a'); l.Location = 'best';
        ax = gca; ax.Title.String = 'T'; f = gcf; f.Name = 'N';
        fprintf('%s ', l.Location, h(1).DisplayName, get(get(ax, 'Title'), 'String'), f.Name);
    """
    assert in_pyport(code) == in_pyport(code, digits=5) == "best a T N "


def test_a_plot_keeps_its_data_when_the_variable_changes():
    code = "y = 1:3; y(1) = 5; h = plot(y); y(2) = 9; fprintf('%g', get(h, 'YData'))"
    assert in_pyport(code) == "523"


def test_a_subplot_is_found_again_and_replaces_what_it_overlaps():
    code = """
        a = subplot(2, 2, 1); b = subplot(224); c = subplot(2, 2, 1);
        fprintf('%d', a == c); subplot(2, 1, 1); fprintf('%d', ishandle([a b]));
    """
    assert in_pyport(code) == "101"


def test_delete_never_touches_a_file():
    with pytest.raises(UnsupportedError, match="deleting"):
        in_pyport("delete('main.m')")


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("r--o", {"color": (1, 0, 0), "linestyle": "--", "marker": "o"}),
        ("RO", {"color": (1, 0, 0), "linestyle": "none", "marker": "o"}),
        ("-.", {"linestyle": "-."}),
        (".-", {"linestyle": "-", "marker": "."}),
        ("*b", {"color": (0, 0, 1), "linestyle": "none", "marker": "*"}),
        ("red", {"color": (1, 0, 0)}),
        (":;key;", {"linestyle": ":", "displayname": "key"}),
        ("color", None),
    ],
)
def test_line_specifications(spec, expected):
    assert line_spec(spec) == expected


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        (r"\alpha\leq\lambdax", "α≤λx"),
        ("x_12", "x$_{{1}}$2"),
        ("x_1^{-2}", "x$_{{1}}^{{-}{2}}$"),
        (r"$5 a\_b {\bf c} \unknown x^", r"\$5 a_b  c \unknown x^"),
    ],
)
def test_tex(markup, expected):
    assert from_tex(markup) == expected

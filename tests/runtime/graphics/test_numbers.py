"""What plotting hands back to a program. Octave draws nothing here, so it needs no toolkit."""

import random

import pytest

from pyport import UnsupportedError
from tests.octave_cases import assert_same_as_octave, in_pyport


def _matrix(chance, rows, cols):
    """Half of them hold small whole numbers, which fall exactly on levels and on bins' edges."""
    draw = chance.randint if chance.random() < 0.5 else chance.uniform
    lines = (" ".join(repr(draw(-3, 4)) for _ in range(cols)) for _ in range(rows))
    return f"[{';'.join(lines)}]"


def test_contour_matrices_equal_octaves(octave_program):
    chance = random.Random(1)
    snippets = ["bits(contourc(ones(2)), contourc(magic(3), [20 20]), contourc(magic(4)))"]
    for _ in range(40):
        rows, cols = chance.randint(2, 5), chance.randint(2, 5)
        x, y = (sorted(chance.uniform(-3, 3) for _ in range(n)) for n in (cols, rows))
        levels = chance.choice(["3", "[0 0]", "[1 -1]"])
        snippets.append(
            f"[c, v] = contourc({x}, {y}, {_matrix(chance, rows, cols)}, {levels}); bits(c, v)"
        )
    assert_same_as_octave(octave_program, snippets)


def test_histogram_counts_equal_octaves(octave_program):
    chance = random.Random(2)
    calls = ["[2 2], 4", "[2 2], 3", "5", "[1 NaN Inf -Inf 2], [1 2]", "[1 NaN 3 Inf], 2", "1:3, 0"]
    for _ in range(40):
        samples = _matrix(chance, chance.choice([1, 5]), chance.choice([1, 2, 7]))
        calls.append(samples + chance.choice(["", ", 3", ", " + _matrix(chance, 1, 3)]))
    assert_same_as_octave(octave_program, (f"[n, x] = hist({call}); bits(n, x)" for call in calls))


def test_color_maps_equal_octaves(octave_program):
    names = ("jet", "hot", "hsv", "lines", "gray", "cool", "spring", "summer", "autumn", "winter")
    snippets = (f"for n = [0:9 64], bits({name}(n)); end" for name in names)
    assert_same_as_octave(octave_program, snippets)


def test_contour_returns_the_matrix_of_contourc():
    code = "[X, Y, Z] = peaks(7); [C, h] = contour(X, Y, Z, 3); clabel(C, h);"
    assert in_pyport(code + "disp(isequal(C, contourc(X(1, :), Y(:, 1), Z, 3)))") == "1\n"


# Each was measured in Octave 7.3 with its gnuplot toolkit.
@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("v = get(0, 'ScreenSize')", "1 1 1 1"),
        ("v = axis", "0 1 0 1"),
        ("plot3(1:3, 1:3, 1:3); v = axis", "1 3 1 3 1 3"),
        ("surf(magic(4)); v = axis", "1 4 1 4 0 20"),
        ("semilogy([1.01e-15 3e-10]); v = ylim", "1e-16 1e-09"),
        ("stem([1 2 3]); v = axis", "1 3 0 3"),
        ("imagesc(magic(4)); v = axis", "0.5 4.5 0.5 4.5"),
        ("plot([1.1 2.3]); axis tight; v = axis", "1 2 1.1 2.3"),
        ("plot(1:2); text(9, 9, 'a'); v = axis", "1 2 1 2"),
        ("contour([.1 .2 .33], 1:3, magic(3)); hold on; plot(5.5, 5.5); v = axis", "0.1 0.33 1 3"),
        ("plot(1:3); xlim([0 9]); plot(1:2); v = xlim", "1 2"),
        ("plot(1:3); hold on; xlim([0 9]); cla; v = [ishold xlim]", "1 0 9"),
        ("plot3(1:3, 1:3, 1:3); [a, e] = view; v = [a e]", "-37.5 30"),
        ("hold on; surf(eye(3)); v = get(gca, 'View')", "0 90"),
        ("plot(1:3, 'r'); hold on; v = get(plot(1:3), 'Color')", "0 0.447 0.741"),
        ("v = get(plot(1:3, 'linew', 2), 'LineWidth')", "2"),
        ("v = [size(plot(1, 1:3)) size(plot([])) size(plot(ones(3, 2)))]", "3 1 0 1 2 1"),
        ("figure(1); figure(2); set(0, 'CurrentFigure', 1); v = gcf", "1"),
        ("figure(3); figure; v = gcf", "1"),
        ("figure(1); figure(3); figure(5); close(3); v = ishandle([0 1 3 5])", "1 1 0 1"),
    ],
)
def test_what_a_program_reads_back(code, expected):
    assert in_pyport(code + "; fprintf('%g ', v)").strip() == expected


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("bar([2 3 7]); v = ylim", "0 7"),
        ("scatter([1 9], [1 2]); v = axis", "0 10 1 2"),
        ("fplot(@(x) x, [0 0.93]); v = ylim", "0 1"),
        ("plot([0 1]); v = yticks", "0 0.2 0.4 0.6 0.8 1"),
        ("v = get(subplot(1, 1, 1), 'Position')", "0.13 0.11 0.775 0.815"),
        ("plot([0 1]); v = get(xlabel('x'), 'Position')", "1.5 0 0"),
    ],
)
def test_the_automatic_layout_is_an_estimate_and_says_so(code, expected, capsys):
    causes = set()
    assert in_pyport(code + "; fprintf('%g ', v)", causes).strip() == expected
    assert "as an estimate" in capsys.readouterr().err
    assert causes


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("h = plot(1:2, [1 2; 3 4]); v = findobj(gca, 'Type', 'line') == flipud(h)", "1 1"),
        ("plot(1); h = title('a'); v = findall(gcf, '-property', 'FontSize') == [gca; h]", "1 1"),
        ("plot(1); title('a'); v = numel(findobj('Type', 'text'))", "0"),
        ("h = polarplot([0 pi], [2 3]); v = h.XData", "2 -3"),
        ("gplot([0 1; 0 0], [1 2; 3 4]); v = get(get(gca, 'Children'), 'YData')", "2 4 NaN"),
        ("[a, ~, h] = plotyy(1:2, 1:2, 1:2, 5:6); v = [h.YData, h.Parent == a(2)]", "5 6 1"),
        ("plot(1:2); yscale log; v = strcmp(get(gca, 'YScale'), 'log')", "1"),
    ],
)
def test_parts_are_found_and_hold_their_data(code, expected):
    assert in_pyport(code + "; fprintf('%g ', v)").strip() == expected


@pytest.mark.parametrize(
    "code",
    [
        "C = contourf(magic(4)); size(C)",
        "C = contour([1 2; NaN 4]); C(1)",
        "c = parula(4); c + 1",
        "C = contour(magic(4), 'LevelStep', 2); C(1)",
        "set(0, 'DefaultLineLineWidth', 2); get(plot(1:2), 'LineWidth')",
        "semilogy(1:3); yticks",
        "get(fplot(@sin), 'XData')",
        "get(text(1, 1, 'a'), 'Extent')",
        "h = histogram(1:5); h.Values",
    ],
)
def test_a_number_that_would_be_made_up_is_refused(code):
    with pytest.raises(UnsupportedError):
        in_pyport(f"try, {code}; end")

"""What matplotlib is asked to draw."""

import io

import pytest

from tests.octave_cases import in_pyport

figure_module = pytest.importorskip("matplotlib.figure")


@pytest.fixture
def drawn(tmp_path, monkeypatch, capsys):
    """Run code that makes one figure, and give its axes. Nothing may fail to be drawn."""
    sheets = []
    save = figure_module.Figure.savefig

    def record(sheet, target: io.BytesIO, **options):
        sheets.append(sheet)
        save(sheet, target, **{**options, "dpi": 30})

    monkeypatch.setattr(figure_module.Figure, "savefig", record)

    def run(code, **options):
        assert in_pyport(code, plots=True, plot_folder=tmp_path, **options) == ""
        said = capsys.readouterr().err.splitlines()
        assert [line for line in said if "Chinese font" not in line] == [
            f"figure 1 saved as {tmp_path / 'figure1.png'}"
        ]
        return sheets[0].axes

    return run


def test_a_line_has_its_data_style_limits_and_labels(drawn):
    (ax,) = drawn("""
        semilogy([1 2 4], [.5 Inf 30], 'r--s', 'LineWidth', 2); xlabel('\\alpha'); legend('path')
    """)
    (line,) = ax.lines
    assert line.get_xdata().tolist() == [1, 2, 4]
    assert str(line.get_ydata().tolist()) == "[0.5, nan, 30.0]"
    style = line.get_color(), line.get_linestyle(), line.get_marker(), line.get_linewidth()
    assert style == ((1, 0, 0), "--", "s", 2)
    assert (ax.get_yscale(), ax.get_ylim(), ax.get_xlabel()) == ("log", (0.1, 100), "α")
    assert [label.get_text() for label in ax.get_legend().get_texts()] == ["path"]


def test_a_contour_map_grows_to_show_a_path_over_it(drawn):
    (ax,) = drawn("contour(magic(4), [5 9], 'ShowText', 'on'); hold on; plot([1 7], [2 3])")
    assert ax.collections[0].levels.tolist() == [5, 9]
    assert (ax.get_xlim(), ax.get_ylim()) == ((1, 7), (1, 4))


def test_thousands_of_points_become_one_artist(drawn):
    (ax,) = drawn("hold on; for k = 1:2000, plot(k, k, 'ro'); end")
    (line,) = ax.lines
    assert line.get_xdata()[::2].tolist() == list(range(1, 2001))


def test_a_function_is_sampled_with_gaps_where_it_is_complex(drawn):
    (ax,) = drawn("fplot(@(x) sqrt(x), [-1 1])")
    x, y = ax.lines[0].get_data()
    assert y[x >= 0] == pytest.approx(x[x >= 0] ** 0.5)
    assert all(y[x < 0] != y[x < 0])


@pytest.mark.filterwarnings("error")
def test_awkward_text_never_fails(drawn):
    code = r"""
        title('$\bad{x$', 'Interpreter', 'latex'); xlabel('5$ or 6$'); ylabel('在x_0处');
        text(0, 0, {'a^{b^{c', '}_', 'x_1_2', 'x^{$%#\\ }', char([200 7])});
    """
    (ax,) = drawn(code, dialect="octave")  # where char(200) is half of a character
    assert (ax.get_title(), ax.get_xlabel()) == (r"\$\bad{x\$", r"5\$ or 6\$")


@pytest.mark.parametrize(
    ("code", "kind", "artists"),
    [
        (
            """stem(1:3); stairs(1:3); errorbar(1:3, [1 1 1]); scatter(1:3, 1:3, 9, 1:3, 'filled');
            bar([1 2; 3 4], 'stacked'); barh(1:2); hist(1:4, 2); histogram(1:4, [0 2 5]); area(1:3);
            fill([0 1 2], [0 2 0], 'g'); rectangle; quiver(1, 1, 1, 1); xline(2, 'r', 'here');""",
            "rectilinear",
            {"patches": 12, "texts": 1},
        ),
        (
            """contourf(magic(3)); pcolor(magic(3)); imagesc(magic(3)); ezplot('x^2 + y^2 = 4');
            colormap(parula); colorbar; axis equal""",
            "rectilinear",
            {"collections": 4, "images": 1},
        ),
        (
            """view(3); surfc(magic(3)); mesh(magic(3)); contour3(magic(3)); plot3(1:2, 1:2, 1:2);
            scatter3(1, 1, 1); fsurf(@(x, y) x * y); shading interp; colormap(jet); zlabel('z')""",
            "3d",
            {"collections": 6, "lines": 1},
        ),
    ],
)
def test_every_kind_of_plot_is_drawn(drawn, code, kind, artists):
    ax = drawn("hold on; " + code)[0]
    assert ax.name == kind
    assert {name: len(getattr(ax, name)) for name in artists} == artists

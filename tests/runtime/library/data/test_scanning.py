import pytest

from pyport import MatlabError
from tests.octave_cases import assert_same_as_octave


def test_scanning_equals_octave(octave_program):
    file = (
        r"f = fopen('d.txt', 'w'); fprintf(f, 'x y\n1 2.5\n3 4\n'); fclose(f); f = fopen('d.txt');"
    )
    cases = [
        r"bits(textscan(sprintf('1 a 2.5\n3 bc 4\n'), '%d %s %f'))",
        r"bits(textscan(sprintf('1,,3\n4,5,6\n'), '%f%f%f', 'Delimiter', ','))",
        r"bits(textscan(sprintf('1;2\n3;4\n'), '%f %f', 'Delimiter', ';', 'CollectOutput', true))",
        r"bits(textscan(sprintf('# no\n1 2\n3 4\n'), '%f %*f', 'CommentStyle', '#'))",
        r"""bits(textscan('"a, b",1', '%q %f', 'Delimiter', ','))""",
        r"bits(textscan('k=1 k=2', 'k=%f'))",
        file + "bits(textscan(f, '%s', 2), textscan(f, '%f %f'), feof(f)); fclose(f);",
        file + "bits(textscan(f, '%f %f', 1, 'HeaderLines', 1)); fclose(f);",
        file + "fclose(f); [a, b] = textread('d.txt', '%n%n', 'headerlines', 1); bits(a, b)",
        file + "bits(fread(f, 3), fread(f, '*char'), feof(f)); fclose(f);",
    ]
    assert_same_as_octave(octave_program, cases)


def test_textread_names_the_line_that_does_not_fit(run, tmp_path):
    (tmp_path / "d.txt").write_text("1 2\n3 x\n")
    with pytest.raises(MatlabError, match="line 2"):
        run("[a, b] = textread('d.txt', '%f %f');")

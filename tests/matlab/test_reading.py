import codecs

import pytest

from pyport import ArgumentError, MatlabSyntaxError, UnsupportedError
from pyport.matlab.syntax.reading import MAX_FILE_BYTES, read_source

CHINESE = "% 黄金分割法\nfprintf('迭代次数：%d\\n', 3)"
WESTERN = "% Méthode du nombre d’or, größer\nfprintf('Itération à %d°\\n', 3)"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CHINESE, name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "gbk")),
        *((WESTERN, name) for name in ("utf-8", "utf-16-be", "utf-32", "cp1252")),
        *((f"disp('{word}')", "gbk") for word in ("值", "解", "x的值", "α", "迭代", "%f，y")),
        *((f"disp('{word}')", "cp1252") for word in ("é", "Lösung", "solução", "Größe", "5 °C")),
    ],
)
def test_every_way_of_saving_gives_the_same_text(write, text, encoding, newline):
    assert read_source(write({"a.m": text.replace("\n", newline).encode(encoding)})) == text


def test_a_character_cut_in_half_in_a_comment_spoils_nothing_else(write):
    data = "% 黄金分割".encode("gbk")[:-1] + b"\n" + "disp('迭代次数')".encode("gbk")
    assert read_source(write({"a.m": data})).endswith("\ndisp('迭代次数')")


def test_a_doubt_about_a_string_asks_for_the_encoding(write):
    text = "x = 1;\ndisp('решение')"
    path = write({"a.m": text.encode("cp1251")})
    with pytest.raises(MatlabSyntaxError, match=r"a\.m:2: .*--encoding"):
        read_source(path)
    assert read_source(path, "cp1251") == text


def test_a_doubt_about_a_comment_does_not_stop_the_program(run):
    assert run("disp(1) % решение".encode("cp1251")) == "1\n"


def test_a_byte_order_mark_outranks_the_option(write):
    assert read_source(write({"a.m": codecs.BOM_UTF8 + CHINESE.encode()}), "gbk") == CHINESE


def test_wrong_and_unknown_encodings_are_named(write):
    path = write({"a.m": CHINESE.encode("gbk")})
    with pytest.raises(MatlabSyntaxError, match="not utf-8"):
        read_source(path, "utf-8")
    with pytest.raises(ArgumentError, match="'klingon' is not an encoding"):
        read_source(path, "klingon")


def test_a_huge_file_is_refused(write):
    with pytest.raises(UnsupportedError, match="limit"):
        read_source(write({"a.m": b" " * (MAX_FILE_BYTES + 1)}))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Число итераций", "cp1251"),
        ("Ошибка", "cp1251"),
        ("Αριθμός επαναλήψεων", "cp1253"),
        ("반복 횟수", "cp949"),
        ("反復回数", "cp932"),
        ("İterasyon sayısı", "cp1254"),
        ("Başlangıç noktası değeri", "cp1254"),
        ("Počet iterací", "cp1250"),
        ("Liczba kroków, błąd", "cp1250"),
        ("迭代次数", "gbk"),
    ],
)
def test_other_code_pages(run, text, encoding):
    assert run(f"fprintf('\\n{text}: %d', 3)".encode(encoding)) == f"\n{text}: 3"


@pytest.mark.parametrize(("text", "encoding"), [("шаг", "cp1251"), ("最適解は", "cp932")])
def test_too_few_letters_are_asked_about_only_if_they_are_printed(run, text, encoding):
    assert run(f"x = [1 2]'; disp('a') % {text}".encode(encoding)) == "a\n"
    with pytest.raises(MatlabSyntaxError, match="--encoding"):
        run(f"disp('{text}')".encode(encoding))


def test_a_block_comment_does_not_end_a_continued_line(run):
    assert run("v = [1, ...\n  %{\n  note\n  %}\n  2];\ndisp(size(v))") == "   1   2\n"
    assert run("v = [1\n%{\nnote\n%}\n2];\ndisp(size(v))") == "   2   1\n"

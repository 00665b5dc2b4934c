"""A text file as a grid of cells, however it was saved.

Run 3; March            [["Run 3", "March"],
k;f(x)            ->     ["k", "f(x)"],
1;"0,5"                  [1.0, 0.5]]
"""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from pyport.code_pages import code_page
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.formats.characters import unescaped
from pyport.runtime.library.data.options import Options
from pyport.runtime.tables.cells import Entry

FORMULA = re.compile(r"'*[-+=@].", re.DOTALL)  # what a spreadsheet would run, on opening a .csv

_NAMED = {"comma": ",", "semi": ";", "tab": "\t", "space": " ", "bar": "|"}
_SAMPLE = 200  # lines that decide the delimiter
_UNSIGNED = r"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?|(?i:inf(?:inity)?|nan))"
_REAL = re.compile(rf"[-+]?{_UNSIGNED}")
_COMPLEX = re.compile(rf"(?:[-+]?{_UNSIGNED}(?=[-+]))?[-+]?{_UNSIGNED}[ij]")
_NUMERAL = re.compile(r"[-+]?[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3}\b))*(?:[eE][-+]?[0-9]+)?")
_SPELLINGS = str.maketrans(
    "\u2212\xa0\u202f\u2009’０１２３４５６７８９．＋－", "-   '0123456789.+-"
)
_WITH_MARK = {
    mark: re.compile(
        rf"[-+]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


class TextGrid(list[list[Entry]]):
    """With what was found out about its file."""

    encoding: str
    delimiter: str
    decimal: str


def text_of(caller: str, file: str) -> str:
    return _decoded(caller, file, "")[0]


def _decoded(caller: str, file: str, encoding: str) -> tuple[str, str]:
    """The text, and its encoding."""
    data = files.read(caller, file)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-32" if data.startswith(codecs.BOM_UTF32_LE) else "utf-16"
    elif data.count(0) > len(data) // 4 and not encoding:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        content = data.decode(encoding or "utf-8")
    except LookupError:
        raise MatlabError(f"{caller}: '{encoding}' is not an encoding") from None
    except UnicodeError:
        if encoding:
            raise MatlabError(f"{caller}: {file} is not {encoding} text") from None
        encoding, is_sure = code_page(data)
        content = data.decode(encoding, "replace")
        if not is_sure:
            session.current().notice(
                f"note: {file} is read as {encoding}; 'Encoding' names another"
            )
    if "\0" in content:
        raise UnsupportedError(f"{caller} of {file} is not supported: it is not a text file")
    encoding = encoding or "utf-8" + "-sig" * content.startswith("\ufeff")
    return re.sub("\r+\n?", "\n", content.lstrip("\ufeff").removesuffix("\x1a")), encoding


def delimiter_named(word: str) -> str:
    return _NAMED.get(word) or unescaped(word)


def read_grid(file: str, options: Options, skipped: int = 0) -> TextGrid:
    """It has a row for each line, blank or not. The first ``skipped`` say nothing of the rest."""
    content, encoding = _decoded(options.caller, file, options.text("Encoding"))
    marks = list(map(delimiter_named, options.words("Delimiter")))
    if told := re.match(r'"?sep=(.)"?\n', content):  # Excel's own hint
        content, marks = content[told.end() - 1 :], marks or [told[1]]
    for comment in options.words("CommentStyle"):
        content = re.sub(f"{re.escape(comment)}.*", "", content)
    if any(len(mark) != 1 or mark in '"\n' for mark in marks):
        raise UnsupportedError(f"{options.caller}: a delimiter must be one character")
    for mark in marks[1:]:
        content = re.sub(f'("[^"]*")|{re.escape(mark)}', lambda m: m[1] or marks[0], content)
    *heading, content = content.split("\n", skipped)
    try:
        mark = marks[0] if marks else _delimiter(content, file.lower().endswith(".csv"))
        rows = _split(content, mark, strict=True)
    except csv.Error as error:
        raise MatlabError(f"{options.caller}: {file} has a quote left open ({error})") from None
    decimal = options.text("DecimalSeparator") or _decimal_mark(file, rows, mark, options)
    if decimal not in _WITH_MARK:
        raise MatlabError(f"{options.caller}: DecimalSeparator must be '.' or ','")
    blanks = {"", *options.words("TreatAsMissing")}
    grid = TextGrid([line] for line in heading)
    grid.extend([None if c in blanks else _entry(c, decimal) for c in row] for row in rows)
    grid.encoding, grid.delimiter, grid.decimal = encoding, mark, decimal
    return grid


def _split(content: str, mark: str, strict: bool = False) -> list[list[str]]:
    if mark == " ":
        content = re.sub(r"(?m)^ +| +$", "", content.replace("\t", " "))
        content = re.sub(r"(?m)^[#%].*", lambda line: line[0].replace(" ", "\xa0"), content)
    content = re.sub(r'(?m)^[#%].*".*$', lambda line: line[0].replace('"', "'"), content)
    lines = io.StringIO(content + "\n\0" * strict)  # a quote left open swallows this last line
    rows = list(csv.reader(lines, delimiter=mark, skipinitialspace=True))
    if strict and rows.pop() != ["\0"]:
        raise csv.Error(f"in row {len(rows) + 1}")
    return [[cell.strip() for cell in row] for row in rows]


def _delimiter(content: str, is_csv: bool) -> str:
    """The one that cuts the most rows evenly, and into numbers."""
    lines = [line for line in content.split("\n") if line.strip() and line[0] not in "#%"]
    sample = "\n".join(lines[:_SAMPLE])

    def score(mark: str) -> float:
        rows = _split(sample, mark)
        widths = Counter(map(len, rows))
        width = max(widths, key=lambda n: (widths[n], n), default=0)
        cells = [cell for row in rows if len(row) == width for cell in row if cell]
        numeric = sum(map(_looks_numeric, cells)) / max(len(cells), 1)
        if width < 2:
            return 0.1 * (max(widths, default=0) > 1 and mark != " ")
        if mark == " " and numeric < (0.5 if is_csv else 0.01):
            return 0.0
        return (widths[width] / len(rows) + numeric) * (0.8 if mark == " " and numeric < 0.9 else 1)

    scores = {mark: score(mark) for mark in "\t;|, "}
    best = max(scores, key=scores.__getitem__)
    if best == " " and scores[","] >= scores[" "] - 0.01:
        return ","
    return best if scores[best] else ","


def _looks_numeric(cell: str) -> bool:
    cell = cell.translate(_SPELLINGS)
    if _NUMERAL.fullmatch(cell):
        return any(form.fullmatch(cell) for form in _WITH_MARK.values())
    return bool(_REAL.fullmatch(cell) or _COMPLEX.fullmatch(cell))


def _decimal_mark(file: str, rows: Sequence[Sequence[str]], mark: str, options: Options) -> str:
    """``1,5`` can only be a fraction, and ``1,234.5`` only thousands. ``1,234`` may be either."""
    if thousands := options.text("ThousandsSeparator"):
        return "," if thousands == "." else "."
    if mark == "," and len(filled := [row for row in rows if any(row)]) > 1:
        is_cut = all(re.fullmatch(r"[-+]?\d+(,\d+)?", ",".join(row)) for row in filled[1:])
        if is_cut and len(filled[0]) == 1 and any(len(row) == 2 for row in filled):
            session.current().notice(
                f"note: {file} is read as two columns; for decimal commas give 'Delimiter', ';'"
            )
    if not any("," in cell for row in rows for cell in row):
        return "."
    proof: dict[str, str] = {}
    for number, row in enumerate(rows, 1):
        for cell in row:
            if _NUMERAL.fullmatch(plain := cell.translate(_SPELLINGS)):
                fits = "".join(m for m, form in _WITH_MARK.items() if form.fullmatch(plain))
                if len(fits) == 1 or (fits and "," in cell):
                    proof.setdefault(fits, f"line {number} has {cell}")
    if len(sure := proof.keys() - {".,"}) == 1 or not proof:
        return min(sure, default=".")
    doubt = " and ".join(proof[key] for key in sorted(sure) or proof)
    raise UnsupportedError(
        f"{options.caller}: cannot tell the decimal mark of {file}, where {doubt}: "
        "give 'DecimalSeparator', ',' or '.'"
    )


def _entry(cell: str, decimal: str) -> Entry:
    plain = cell if cell.isascii() else cell.translate(_SPELLINGS)
    if (decimal == "." or "." not in plain) and _REAL.fullmatch(plain):
        return Numeral(plain.lower().replace("d", "e"), cell)
    if _NUMERAL.fullmatch(plain) and _WITH_MARK[decimal].fullmatch(plain):
        return Numeral(re.sub(f"[^-+0-9eE{decimal}]", "", plain).replace(",", "."), cell)
    if _COMPLEX.fullmatch(plain):
        return complex(plain[:-1].lower().replace("d", "e") + "j")
    return cell[1:] if cell[0] == "'" and FORMULA.match(cell) else cell


class Numeral(float):
    """A number that remembers its spelling, in case its column proves to be text."""

    __slots__ = ("spelling",)
    spelling: str

    def __new__(cls, digits: str, spelling: str) -> "Numeral":
        number = super().__new__(cls, digits)
        number.spelling = spelling
        return number

"""Folders, and files of text."""

from pathlib import Path

from pyport.matlab.migration.emit.code import Code, call, listed, quoted, text
from pyport.matlab.migration.emit.conversions import as_2d
from pyport.matlab.migration.emit.library.strings import string
from pyport.matlab.migration.emit.rules import NO_CODE, Call, rule
from pyport.matlab.migration.forms import MATRIX, SCALAR, VECTOR, Form
from pyport.matlab.migration.infer.types import COUNT, FLOAT, STRING, TRUTH, Type

_SEPARATORS = ",;"


@rule("fullfile")
def fullfile(c: Call, *parts: Code) -> Code:
    return call(STRING, "os.path.join", *(string(c, each) for each in parts))


@rule("filesep")
def filesep(c: Call) -> Code:
    return Code("os.sep", STRING)


@rule("pwd")
def pwd(c: Call) -> Code:
    return call(STRING, "os.getcwd")


@rule("mfilename")
def mfilename(c: Call, full: Code | None = None) -> Code:
    name = text(c.cx.routine.file.path.stem)
    return name if full is None else call(STRING, "os.path.abspath", name)


@rule("fileparts")
def fileparts(c: Call, path: Code) -> Code:
    return call(STRING, "os.path.dirname", string(c, path))


@rule("mkdir", outputs=0)
def mkdir(c: Call, *parts: Code) -> Code:
    folder = string(c, parts[0]) if len(parts) == 1 else fullfile(c, *parts)
    return call(Type(), "os.makedirs", folder, exist_ok=True)


@rule("isfolder isdir isfile")
def isfolder(c: Call, path: Code) -> Code:
    return call(TRUTH, "os.path.isfile" if c.name == "isfile" else "os.path.isdir", string(c, path))


@rule("exist")
def exist(c: Call, path: Code, kind: Code) -> Code:
    if kind.word not in ("dir", "file"):
        raise c.unclear()
    is_folder = f"7 * os.path.isdir({string(c, path)})"
    code = is_folder if kind.word == "dir" else f"{is_folder} + 2 * os.path.isfile({path})"
    test = call(TRUTH, "os.path.isdir" if kind.word == "dir" else "os.path.exists", path)
    return Code(f"({code})", COUNT, truth=test)


@rule("fopen")
def fopen(c: Call, name: Code, mode: Code | None = None) -> Code:
    letters = "r" if mode is None else mode.word
    if letters is None:
        raise c.unclear()
    letters = letters.replace("t", "").replace("b", "")
    return call(
        Type(Form.FILE),
        "open",
        string(c, name),
        *[quoted(letters)] * (letters != "r"),
        encoding='"utf-8"',
    )


@rule("fclose fflush", outputs=0)
def fclose(c: Call, file: Code) -> Code:
    if file.form is not Form.FILE:
        return NO_CODE
    return file.then(".close()" if c.name == "fclose" else ".flush()", Type())


@rule("fileread")
def fileread(c: Call, name: Code) -> Code:
    return call(STRING, f"Path({string(c, name)}).read_text", encoding='"utf-8"')


def _delimiter(c: Call, name: Code) -> dict[str, str]:
    """The file itself tells, where the program names it outright."""
    if c.name == "csvread":
        return {"delimiter": '","'}
    path = Path(c.cx.program.path.home, str(name.literal))
    sample = ""
    if path.is_file():
        with path.open(errors="replace") as file:
            sample = "".join(line for line in file.readlines(2000) if line[:1] not in "%#")
    elif str(name.literal).endswith(".csv"):
        sample = ","
    return next(({"delimiter": quoted(each)} for each in _SEPARATORS if each in sample), {})


@rule("load importdata csvread dlmread readmatrix")
def load(c: Call, name: Code) -> Code:
    form = c.seen.forms or MATRIX
    if form not in SCALAR | VECTOR | MATRIX or not c.nargout or str(name.literal).endswith(".mat"):
        raise c.unclear("of anything but a table of numbers")
    form = form if form in (Form.ROW, Form.COLUMN) else MATRIX
    options = _delimiter(c, name) | {
        "comments": '["%", "#"]',
        "ndmin": "2" if form is MATRIX else "1",
    }
    return call(Type(form, FLOAT), "np.loadtxt", string(c, name), **options)


@rule("csvwrite dlmwrite", outputs=0)
def csvwrite(c: Call, name: Code, x: Code, delimiter: Code | None = None) -> Code:
    between = '","' if delimiter is None else quoted(str(delimiter.literal).replace("\\t", "\t"))
    return call(
        Type(), "np.savetxt", listed([string(c, name), as_2d(x)]), fmt='"%.16g"', delimiter=between
    )

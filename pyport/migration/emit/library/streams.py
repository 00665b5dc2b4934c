"""Files that are opened, and read by the line or by a format."""

import re
from dataclasses import replace
from typing import Any

from pyport.migration.emit.code import Binding, Code, call, listed, quoted, several
from pyport.migration.emit.conversions import as_count, negation
from pyport.migration.emit.formats import without_escapes
from pyport.migration.emit.kinds import Kind
from pyport.migration.emit.library.locations import file_name, name_to_write
from pyport.migration.emit.library.options import Pairs
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import CELL, COLUMN, MATRIX, ROW, TEXT, Form
from pyport.migration.infer.types import (
    COUNT,
    FLOAT,
    NUMBER,
    STRING,
    TRUTH,
    Type,
    joined,
)
from pyport.migration.sightings import Seen
from pyport.migration.uses import uses_of

_CONVERSION = re.compile(r"%(\*?)(f|n|d|u|s|q)")
_WORDS = Type(CELL, item=STRING, is_upright=True)


class Files(Kind):
    forms = Form.FILE

    def operate(self, symbol: str, operands: list[Code], seen: Seen) -> Code:
        """``fid == -1`` asks whether it is not open. Python has stopped by then, if it is not."""
        file, number = operands[0], operands[-1].literal
        failures = {("==", -1), ("<", 0), ("<", 1), ("<", 3), ("<=", 0), ("<=", -1)}
        successes = {("~=", -1), (">=", 0), (">=", 3), (">", 0), (">", -1)}
        if file.form is not Form.FILE or (symbol, number) not in failures | successes:
            raise self.unclear(f"the operator {symbol}")
        closed = file.then(".closed", TRUTH)
        return closed if (symbol, number) in failures else negation(closed)


@rule("fopen", outputs=2)
def fopen(c: Call, name: Code, mode: Code | None = None) -> Code:
    letters = "r" if mode is None else mode.word
    if letters is None:
        raise c.unclear()
    letters = re.sub("[tb]", "", letters)
    name = file_name(c, name) if letters == "r" else name_to_write(c, name)
    how = [quoted(letters)] * (letters != "r")
    file = call(Type(Form.FILE), "open", name, *how, encoding='"utf-8"')
    return several(file, Code('""', STRING)) if c.nargout > 1 else file


@rule("fclose fflush", outputs=0)
def fclose(c: Call, file: Code) -> Code:
    if file.form is not Form.FILE:
        return NO_CODE
    return file.then(".close()" if c.name == "fclose" else ".flush()", Type())


def _file(c: Call, file: Code) -> Code:
    if file.form is not Form.FILE:
        raise c.unclear(f"of {file.form.described()}")
    return file


@rule("frewind", outputs=0)
def frewind(c: Call, file: Code) -> Code:
    return _file(c, file).then(".seek(0)", Type())


@rule("feof")
def feof(c: Call, file: Code) -> Code:
    return call(TRUTH, "at_end", _file(c, file))


@rule("fgetl fgets")
def fgetl(c: Call, file: Code) -> Code:
    line = _file(c, file).then(".readline()", STRING)
    if not c.nargout:
        return line
    if c.seen.forms is TEXT and c.name == "fgetl":
        return line.then('.removesuffix("\\n")', STRING)
    either = joined([STRING, COUNT])
    return (
        call(either, "fgetl", file)
        if c.name == "fgetl"
        else Code(f"{line} or -1", either, Binding.OR)
    )


@rule("fscanf")
def fscanf(c: Call, file: Code, template: Code, size: Code | None = None) -> Code:
    if not re.fullmatch(r"(\s*%[fdge][\s,;]*)+", without_escapes(template.literal or "")):
        raise c.unclear("with this format")
    extents = [] if size is None else list(size.items or [size])
    is_open = not extents or str(extents[-1]) == "np.inf"
    counts = [as_count(each) for each in extents[: len(extents) - is_open]]
    if size is not None and size.items is None and not size.is_scalar:
        raise c.unclear("with a size that is worked out as it runs")
    total = [] if is_open else [" * ".join(each.within(Binding.PRODUCT) for each in counts)]
    numbers = call(Type(COLUMN, FLOAT), "scan_numbers", _file(c, file), *total)
    if not is_open and all(each.constant == 1 for each in counts):
        return numbers.then("[0]", NUMBER)
    if len(extents) < 2:
        return numbers
    if counts[0].constant == 1:
        return replace(numbers, type=Type(ROW, FLOAT))
    return numbers.then(f".reshape(-1, {counts[0]}).T", Type(MATRIX, FLOAT))


def _columns(c: Call, source: Code, template: Code, args: tuple[Code, ...]) -> list[Code]:
    """For a format with one conversion to each field of a line."""
    written = without_escapes(template.literal or "")
    found = _CONVERSION.findall(written)
    marks = set("".join(_CONVERSION.sub("", written).split()))
    count, args = (args[0], args[1:]) if len(args) % 2 else (None, args)
    options = Pairs(c, args, "delimiter headerlines commentstyle multipledelimsasone")
    marks |= {without_escapes(str(options.constant("delimiter", " "))).strip(" ")} - {""}
    if not found or len(marks) > 1 or any(len(mark) != 1 for mark in marks):
        raise c.unclear("with this format")
    if marks and options.constant("multipledelimsasone"):
        raise c.unclear("with repeated delimiters")
    how: dict[str, Any] = {} if marks == {","} else {"sep": quoted(min(marks, default=r"\s+"))}
    how |= {"header": None} | (
        {"skiprows": as_count(options["headerlines"])} if "headerlines" in options else {}
    )
    if count is not None and str(count) not in ("np.inf", "-1"):
        if c.name == "textscan":
            raise c.unclear("of a part of a file")  # pandas reads ahead
        how["nrows"] = as_count(count)
    if comment := options.constant("commentstyle"):
        how["comment"] = quoted({"matlab": "%", "shell": "#"}.get(str(comment), str(comment)))
    kept = [(j, kind) for j, (skip, kind) in enumerate(found) if not skip]
    if texts := [f"{j}: str" for j, kind in kept if kind in "sq"]:
        how |= {"converters": f"{{{listed(texts)}}}"} | (
            {"skipinitialspace": True} if marks else {}
        )
    if len(found) == 1 and not texts:  # one conversion runs on along a line
        how.pop("nrows", None)
    frame = call(Type(), "pd.read_csv", source, **how, float_precision='"round_trip"')
    frame = c.cx.named(frame, "columns") if len(kept) > 1 else frame
    if len(found) == 1:
        flat = frame.then(
            f".to_numpy({'' if texts else 'float, copy=True'}).ravel()", Type(COLUMN, FLOAT)
        )
        flat = flat.then(f"[:{as_count(count)}]", flat.type) if count and not texts else flat
        return [flat.then(".tolist()", _WORDS) if texts else flat]
    return [
        frame.then(f"[{j}].tolist()", _WORDS)
        if kind in "sq"
        else frame.then(f"[{j}].to_numpy(float, copy=True)", Type(COLUMN, FLOAT))
        for j, kind in kept
    ]


@rule("textscan")
def textscan(c: Call, file: Code, template: Code, *args: Code) -> Code:
    source = call(Type(), "io.StringIO", file) if file.form is TEXT else _file(c, file)
    columns = _columns(c, source, template, args)
    new = Type(CELL, item=joined(each.type for each in columns))
    return Code(f"[{listed(columns)}]", new)


@rule("textread", outputs=99)
def textread(c: Call, name: Code, template: Code, *args: Code) -> Code:
    if not uses_of(c.node):
        raise c.unclear("of a file whose layout no run showed")
    columns = _columns(c, file_name(c, name), template, args)
    return several(*columns) if len(columns) > 1 else columns[0]

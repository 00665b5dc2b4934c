"""The built-ins that make or take strings."""

from dataclasses import replace

from pyport.matlab.syntax import nodes
from pyport.migration.emit.code import Code, Slot, call, infix, integer, text
from pyport.migration.emit.conversions import as_count, count_of
from pyport.migration.emit.formats import formatted
from pyport.migration.emit.library.string_arrays import (
    STRINGS,
    appended,
    as_cell,
    blank_strings,
    each_of,
    one_string,
    string_list,
)
from pyport.migration.emit.rules import RULES, Call, rule
from pyport.migration.forms import CELL, TEXT
from pyport.migration.infer.types import COUNT, NUMBER, STRING, TRUTH

_CASES = {"upper": "upper", "lower": "lower", "strtrim": "strip", "deblank": "rstrip"}
_SIDES = {"left": "l", "right": "r", "both": ""}


def _one(c: Call, code: Code) -> Code:
    if code.form is not TEXT:
        raise c.unclear(f"with {code.form.described()}")
    return code


def _like(given: Code, result: Code) -> Code:
    """Characters give characters, or a cell of them."""
    if given.is_string or given.form is STRINGS:
        return one_string(result) if result.form is TEXT else result
    return as_cell(result) if result.form is STRINGS else result


@rule("string convertCharsToStrings")
def string(c: Call, x: Code | None = None) -> Code:
    return one_string(text("")) if x is None else x if x.form is STRINGS else appended(x)


@rule("strings")
def strings(c: Call, *sizes: Code) -> Code:
    if all(each.is_one for each in sizes):
        return one_string(text(""))
    return blank_strings(list(sizes[0].items or sizes) if len(sizes) == 1 else list(sizes))


@rule("cellstr", of=STRINGS)
def cellstr(c: Call, x: Code) -> Code:
    return as_cell(x)


@rule(
    "char ismember legend mustBeMember strcmp strcmpi strjoin strncmp strncmpi validatestring "
    "xticklabels yticklabels",
    outputs=2,
    raw=True,
    of=STRINGS,
)
def of_cells(c: Call) -> Code:
    """These take a string array as they take a cell."""
    if c.name not in RULES:
        raise c.unclear()
    args = [
        nodes.Index(nodes.Name("cellstr"), [arg]) if code.form is STRINGS else arg
        for arg, code in zip(c.args, c.cx.arguments(c.args), strict=True)
    ]
    return RULES[c.name](c._replace(args=args))


@rule("numel length", of=STRINGS)
def numel(c: Call, x: Code) -> Code:
    return count_of(x)


@rule("isempty", of=STRINGS)
def isempty(c: Call, x: Code) -> Code:
    if x.form is TEXT and not x.type.maybe_empty:
        return Code("False", TRUTH, literal=False)
    return infix(call(COUNT, "len", x), "==", integer(0), TRUTH)


@rule("isstring ischar iscell isnumeric isa", of=STRINGS)
def has_class(c: Call, x: Code, name: Code | None = None) -> Code:
    if not x.is_string and x.form is not STRINGS:  # only the class's name is a string
        return RULES[c.name](c)
    if len(x.seen.classes) > 1:
        raise c.unclear("of what may be characters or a string")
    return Code(str(c.name == "isstring" or (name is not None and name.word == "string")), TRUTH)


@rule("class", of=STRINGS)
def class_(c: Call, x: Code) -> Code:
    return text("string")


@rule("double str2double", of=STRINGS)
def double(c: Call, x: Code) -> Code:
    return each_of(lambda each: call(NUMBER, "to_number", each), x)


@rule("strlength")
def strlength(c: Call, x: Code) -> Code:
    return each_of(lambda each: call(COUNT, "len", _one(c, each)), x)


@rule(" ".join(_CASES), of=STRINGS)
def recased(c: Call, x: Code) -> Code:
    return _like(x, each_of(lambda each: each.then(f".{_CASES[c.name]}()", STRING), x))


@rule("strcat", of=STRINGS)
@rule("append")
def append(c: Call, *parts: Code) -> Code:
    return appended(*parts)


@rule("fliplr flipud flip", of=STRINGS)
def flip(c: Call, x: Code) -> Code:
    is_idle = x.form is TEXT or c.name == ("fliplr" if x.type.is_upright else "flipud")
    return x if is_idle else x.then("[::-1]", x.type)


@rule("sort unique", of=STRINGS)
def sort(c: Call, x: Code) -> Code:
    if x.form is not STRINGS:
        raise c.unclear()
    return call(x.type, "sorted", x if c.name == "sort" else f"set({x})")


@rule("repmat", of=STRINGS)
def repmat(c: Call, x: Code, rows: Code, cols: Code) -> Code:
    blank = blank_strings([rows, cols])
    return replace(blank, core=blank.core.replace('[""]', f"[{_one(c, x)}]", 1))


@rule("contains startsWith endsWith", of=STRINGS | CELL)
@rule("matches")
def contains(c: Call, x: Code, pattern: Code, *options: Code) -> Code:
    if options and (len(options) != 2 or options[0].word != "ignorecase" or not options[1].literal):
        raise c.unclear()

    def test(whole: Code, part: Code) -> Code:
        if options:
            whole, part = (each.then(".lower()", STRING) for each in (whole, part))
        if c.name in ("contains", "matches"):
            return infix(part, "in" if c.name == "contains" else "==", whole, TRUTH)
        return whole.then(f".{c.name.lower()}({part})", TRUTH)

    if pattern.form is TEXT:
        return each_of(lambda each: test(each, pattern), x)
    part = Code(c.cx.fresh("part"), STRING)
    return each_of(lambda s: call(TRUTH, "any", f"{test(s, part)} for {part} in {pattern}"), x)


@rule("count")
def count(c: Call, x: Code, part: Code) -> Code:
    return each_of(lambda each: each.then(f".count({_one(c, part)})", COUNT), x)


@rule("strrep", of=STRINGS)
@rule("replace erase")
def replace_(c: Call, x: Code, old: Code, new: Code | None = None) -> Code:
    change = f".replace({_one(c, old)}, {text('') if new is None else _one(c, new)})"
    return _like(x, each_of(lambda each: each.then(change, STRING), x))


@rule("reverse")
def reverse(c: Call, x: Code) -> Code:
    return _like(x, each_of(lambda each: each.then("[::-1]", STRING), x))


@rule("strip")
def strip(c: Call, x: Code, *options: Code) -> Code:
    side = _SIDES.get(options[0].word or "") if options else None
    marks = [_one(c, each) for each in options[side is not None :]]
    return _like(x, each_of(lambda s: call(STRING, f"{s.atom}.{side or ''}strip", *marks), x))


@rule("pad")
def pad(c: Call, x: Code, width: Code, side: Code | None = None, *mark: Code) -> Code:
    methods = {"right": "ljust", "left": "rjust"}
    if not width.is_scalar or (word := side.word if side else "right") not in methods:
        raise c.unclear()
    method = methods[word]
    return _like(
        x, each_of(lambda s: call(STRING, f"{s.atom}.{method}", as_count(width), *mark), x)
    )


@rule("extractBefore extractAfter")
def extract(c: Call, x: Code, mark: Code) -> Code:
    is_before = c.name == "extractBefore"
    if mark.form is TEXT:
        part = f".partition({mark})[{0 if is_before else 2}]"
    else:
        part = f"[:{as_count(mark).shifted(-1)}]" if is_before else f"[{as_count(mark)}:]"
    return _like(x, each_of(lambda each: each.then(part, STRING), x))


@rule("split splitlines")
def split(c: Call, x: Code, *separator: Code) -> Code:
    marks = [text("\n")] if c.name == "splitlines" else [_one(c, each) for each in separator]
    pieces = call(STRING, f"{_one(c, x).atom}.split", *marks)
    return _like(x, string_list(str(pieces), is_upright=True))


@rule("strsplit", of=STRINGS)
def strsplit(c: Call, x: Code, *separator: Code) -> Code:
    pieces = RULES["strsplit"](c)
    return string_list(str(pieces)) if x.is_string else pieces


@rule("join")
def join(c: Call, x: Code, separator: Code | None = None) -> Code:
    joint = text(" ") if separator is None else _one(c, separator)
    whole = joint.then(f".join({as_cell(x)})", STRING)
    return as_cell(whole) if x.form is CELL else one_string(whole)


@rule("compose")
def compose(c: Call, template: Code, *values: Code) -> Code:
    if not values or (len(values) > 1 and c.seen.shapes and any(w > 1 for _, w in c.seen.shapes)):
        raise c.unclear()
    if str(template.literal).replace("%%", "").count("%") != len(values):
        raise c.unclear("with another number of values than the template takes")
    result = each_of(lambda *each: text(Slot(formatted(c.cx, template, list(each)))), *values)
    return _like(template, result) if template.is_string else as_cell(result)

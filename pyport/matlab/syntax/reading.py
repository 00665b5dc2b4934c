"""A file's bytes as text, however its editor saved them."""

import codecs
import re
from pathlib import Path

from pyport.errors import ArgumentError, MatlabSyntaxError, UnsupportedError

MAX_FILE_BYTES = 2_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Common Chinese in GBK; any other pair of high bytes; and a high byte alone, as accents come.
_HIGH_BYTES = re.compile(rb"([\xa1-\xd7][\xa1-\xfe])|([\x81-\xfe][\x80-\xfe])|[\x80-\xff]")
_COMMENT = re.compile(rb"^([^'\"%\n]*)%.*$", re.MULTILINE)


def read_source(path: Path, encoding: str | None = None) -> str:
    """The text of a ``.m`` file, with ``\\n`` between its lines."""
    if not path.is_file():
        problem = "is not a file" if path.exists() else "does not exist"
        raise ArgumentError(f"{path} {problem}")
    with path.open("rb") as file:
        data = file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise UnsupportedError(f"{path} is past the limit of {MAX_FILE_BYTES:,} bytes")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _guessed(data, path)
    try:
        # A guess has weighed the few damaged bytes that editors leave when they wrap a comment.
        text = data.decode(chosen, "strict" if marked or encoding else "replace")
    except LookupError:
        raise ArgumentError(f"{encoding!r} is not an encoding; try utf-8, gbk or cp1252") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"this is not {chosen} text; name its encoding with --encoding"
        raise MatlabSyntaxError(message).at(str(path), line, "") from None
    return with_plain_newlines(text.lstrip("\ufeff").removesuffix("\x1a"))


def with_plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _guessed(data: bytes, path: Path) -> str:
    if data.count(0) > len(data) // 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if _is_utf8(data):
        return "utf-8"
    chinese = western = unclear = 0
    for found in _HIGH_BYTES.finditer(data):
        before, after = data[found.start() - 1 : found.start()], data[found.end() : found.end() + 1]
        # Two accented capitals inside a word are as likely as a Chinese character there.
        if found[1] and not (found[1][0] >= 0xC0 and before.isalpha() and after.isalpha()):
            chinese += 1
        elif not found[1] and (before.isalpha() or after.isalpha() or not found[2]):
            western += 1
        else:
            unclear += 1
    if chinese > western and chinese >= unclear:
        return "gb18030"
    if western > 2 * chinese and western >= unclear:
        return "cp1252"
    code = _COMMENT.sub(rb"\1", data)
    if doubtful := _HIGH_BYTES.search(code):
        message = "cannot tell this file's encoding; name it, as in --encoding gbk or cp1252"
        raise MatlabSyntaxError(message).at(
            str(path), code.count(b"\n", 0, doubtful.start()) + 1, ""
        )
    return "gb18030" if chinese >= western else "cp1252"


def _is_utf8(data: bytes) -> bool:
    wide = re.findall(r"[^\x00-\x7f]", data.decode("utf-8", "surrogateescape"))
    damaged = sum("\udc80" <= c <= "\udcff" for c in wide)
    if damaged:
        return damaged * 10 < sum("\u0800" <= c < "\udc80" for c in wide)
    # One or two GBK characters can be valid UTF-8 by chance, and then read as rare letters.
    rare = all("\u0250" <= c < "\u0370" or "\u0460" <= c < "\u0800" for c in wide)
    return not (0 < len(wide) <= 2 and rare)

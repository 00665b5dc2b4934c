"""Live scripts. A ``.mlx`` file is a zip, with its paragraphs in Word's XML."""

import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from pyport.errors import MatlabSyntaxError, UnsupportedError

MAX_PART_BYTES = 30_000_000  # unzipped; the saved output holds the figures
MAX_ELEMENTS = 500_000

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_ALTERNATIVES = "{http://schemas.openxmlformats.org/markup-compatibility/2006}AlternateContent"
_HEADINGS = {"title": "# ", "heading": "## ", "heading2": "### ", "heading3": "#### "}


@dataclass(frozen=True)
class Paragraph:
    is_code: bool
    text: str  # MATLAB, or else Markdown with its equations in LaTeX


def paragraphs(path: Path) -> list[Paragraph]:
    document = part(path, "matlab/document.xml")
    body = None if document is None else document.find(f"{_WORD}body")
    if body is None:
        raise MatlabSyntaxError(f"{path} is not a live script: it holds no document")
    return [paragraph for paragraph in map(_paragraph, _shown(body)) if paragraph.text]


def code_of(path: Path) -> str:
    """The code alone, so that its lines have the numbers that MATLAB's editor shows."""
    return "".join(f"{each.text}\n" for each in paragraphs(path) if each.is_code)


def part(path: Path, name: str) -> ElementTree.Element | None:
    """One of the XML files in the zip, if it is there."""
    try:
        with zipfile.ZipFile(path) as archive:
            if name not in archive.namelist():
                return None
            if archive.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
                raise ValueError("it is not compressed as MATLAB does")  # and has no limit
            with archive.open(name) as file:
                data = file.read(MAX_PART_BYTES + 1)
        if len(data) > MAX_PART_BYTES or data.count(b"<") > 2 * MAX_ELEMENTS:
            limits = f"{MAX_PART_BYTES:,} bytes or {MAX_ELEMENTS:,} elements"
            raise UnsupportedError(f"{name} in {path} is past the limit of {limits}")
        return ElementTree.fromstring(data, ElementTree.XMLParser(target=_WithoutEntities()))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, SyntaxError) as why:
        raise MatlabSyntaxError(f"{path} is not a live script, or is damaged: {why}") from None


class _WithoutEntities(ElementTree.TreeBuilder):
    def doctype(self, *declared: object) -> None:
        raise ValueError("it declares entities")  # which can expand without limit


def _shown(body: ElementTree.Element) -> Iterator[ElementTree.Element]:
    """A live task or a control is followed by its plain code, for releases that lack it."""
    for child in body:
        inner = child[-1] if child.tag == _ALTERNATIVES and len(child) else child
        yield from inner.iter(f"{_WORD}p")


def _paragraph(element: ElementTree.Element) -> Paragraph:
    marked = element.find(f"{_WORD}pPr/{_WORD}pStyle")
    style = "" if marked is None else marked.get(f"{_WORD}val", "")
    if style == "code":
        return Paragraph(True, _plain(element) or " ")
    text = "".join(map(_markdown, element))
    lead = _HEADINGS.get(style) or {"ListParagraph": "- ", "CodeExampleLine": "    "}.get(style, "")
    return Paragraph(False, text and lead + text)


def _plain(element: ElementTree.Element) -> str:
    return "".join(each.text or "" for each in element.iter(f"{_WORD}t"))


def _markdown(run: ElementTree.Element) -> str:
    text = _plain(run)
    return f"${text}$" if run.get(f"{_WORD}element") == "equation" else text

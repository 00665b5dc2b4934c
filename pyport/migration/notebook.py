"""A migrated script as a Jupyter notebook: a cell for each section, and its comments as text."""

import re

from nbformat import v4, writes

from pyport.migration.emit.comments import MARKDOWN

_SECTION = re.compile(r"^# %%(?: +(.*))?\n", re.M)
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def notebook(python: str, heading: str) -> str:
    """``heading`` is the module's docstring, which ``python`` no longer has."""
    opening, *rest = _SECTION.split(python)
    cells = [v4.new_markdown_cell(_as_text(heading.split("\n")))] * bool(heading)
    sections = [(None, opening), *zip(rest[::2], rest[1::2], strict=True)]
    for title, body in sections:
        lines = body.strip("\n").split("\n")
        count = next((i for i, line in enumerate(lines) if not line.startswith("#")), len(lines))
        words = [f"## {_as_text([title])}"] if title else []
        if title == MARKDOWN:
            words = ["\n".join(_as_markdown(line[2:]) for line in lines[:count])]
        elif count:
            words.append(_as_text([line.lstrip("#").strip() for line in lines[:count]]))
        if "".join(words).strip():
            cells.append(v4.new_markdown_cell("\n\n".join(words)))
        if code := "\n".join(lines[count:]).strip("\n"):
            cells.append(v4.new_code_cell(code))
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"  # so that the same program gives the same file
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return writes(v4.new_notebook(cells=cells, metadata=metadata)) + "\n"


def _as_text(lines: list[str]) -> str:
    """Markdown would read x*y*z as emphasis and <b> as HTML. TeX between dollars is kept."""
    parts = re.split(r"(\$[^$<]+\$)", "  \n".join(lines))
    parts[::2] = [re.sub(r"[\\`*_\[\]<>#$]", r"\\\g<0>", part) for part in parts[::2]]
    return "".join(parts)


def _as_markdown(line: str) -> str:
    """A line of a live script, which may be a heading or an item of a list."""
    words = re.sub(r"^#{1,4} ", "", line)
    return line if line.startswith("    ") else line.removesuffix(words) + _as_text([words])

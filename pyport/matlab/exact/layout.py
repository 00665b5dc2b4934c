"""Lines of Python, with the MATLAB file's comments and blank lines put back among them."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from pyport.matlab.syntax.lexer import Comment


def plain(text: str) -> str:
    """Text that is safe in a comment: nothing in it can end the line."""
    return "".join(c if c.isprintable() or c == "\t" else " " for c in text).rstrip()


class Layout:
    def __init__(self, source: list[str], comments: list[Comment]) -> None:
        self.lines: list[str] = []
        self.origins: list[int] = []  # each line's place in the .m file, or 0
        self._source = source
        self._comments = deque(comments)
        self._indent = ""
        self._latest = 0
        self._has_code = True

    def _append(self, text: str, origin: int) -> None:
        self.lines.append(self._indent + text if text else "")
        self.origins.append(origin)

    def _keep_gap(self, line: int) -> None:
        """One blank line where the original has any, but none at the top of a block."""
        gap = line > max(self._latest + 1, 1) and not self._source[line - 2].strip()
        if gap and self.lines and self._latest:
            self._append("", 0)
        self._latest = max(self._latest, line)

    def comments_before(self, line: int) -> None:
        while self._comments and self._comments[0].line < line:
            comment = self._comments.popleft()
            self._keep_gap(comment.line)
            self._append(_comment(comment.text), 0)

    def code(self, text: str, line: int, end_line: int | None = None) -> None:
        """A statement, or a block's first line. Its comment is the one on ``end_line``."""
        self.comments_before(end_line or line)
        self._keep_gap(line)
        self._latest = max(self._latest, end_line or line)
        for part in text.split("\n"):
            self._append(part, line)
        if self._comments and self._comments[0].line == (end_line or line):
            self.lines[-1] += "  " + _comment(self._comments.popleft().text)
        self._has_code = True

    def header(self, text: str, line: int) -> None:
        """Like `code`, with no blank line before it."""
        self._latest = line
        self.code(text, line)

    def aside(self, text: str) -> None:
        """A statement that the original does not have."""
        self._append(text, 0)
        self._has_code = True

    def include(self, other: "Layout") -> None:
        for text, origin in zip(other.lines, other.origins, strict=True):
            self._append(text, origin)
        self.aside("")

    @contextmanager
    def block(self, end_line: int) -> Iterator[None]:
        self._indent += "    "
        self._has_code, self._latest = False, 0
        yield
        self.comments_before(end_line)
        if not self._has_code:
            self.aside("pass")
        self._indent = self._indent[:-4]


def _comment(text: str) -> str:
    text = plain(text)
    marks = len(text) - len(text.lstrip("%"))
    words = text[marks:]
    return ("#" * (marks + 1) + ("" if words[:1] in " \t" else " ") + words).rstrip()

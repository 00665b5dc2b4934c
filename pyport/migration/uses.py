"""What the runs showed of a call that names a file, or that makes a table."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pyport.matlab.syntax import nodes
from pyport.migration.infer.types import Type
from pyport.migration.sightings import seen

# A table's type has a field for each variable by its name, one by its place, and perhaps this.
ROW_NAMES = "#rows"


def place_key(place: int) -> str:
    return f"#{place}"


class Stored(NamedTuple):
    """A variable in a ``.mat`` file."""

    name: str
    type: Type
    handle: str = ""  # the text of an anonymous function, with the numbers it captured put in


@dataclass(frozen=True)
class Layout:
    """Where the data lie in a text file or a sheet, counted from zero, and how they are spelled."""

    top: int
    columns: range
    is_narrower: bool  # than the file
    height: int | None  # if something follows them
    header: int | None  # the row that has a table's names as they are
    words: tuple[str, ...]  # a few of those that stand among the numbers
    vague: tuple[str, ...]  # columns of text that pandas would take for something else
    has_blanks: bool
    has_blank_rows: bool  # which were skipped
    is_ragged: bool
    comment: str
    delimiter: str = ""  # none in a sheet
    decimal: str = "."
    thousands: str = ""
    encoding: str = "utf-8"
    is_quoted: bool = False
    is_spaced: bool = False  # after the delimiter


@dataclass(frozen=True)
class Use:
    given: str = ""  # the file's name, as the program has it
    wanted: str = ""  # the name that finds it from the migrated script
    copies: tuple[tuple[str, str], ...] = ()  # files to take along: from and to, from the script
    is_written: bool = False
    is_added: bool = False  # to what the file held before
    has_formula: bool = False  # text that a spreadsheet would take for one
    layout: Layout | None = None
    stored: tuple[Stored, ...] | None = None  # None, unless it is a .mat file
    result: Type | None = None
    names: tuple[str, ...] = ()  # of a table's variables, in order


def uses_of(node: Any) -> list[Use]:
    return sorted(seen(node).uses, key=repr)


def uses_in(code: Any) -> list[Use]:
    return [use for node in nodes.walk(code) for use in seen(node).uses]

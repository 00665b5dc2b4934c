"""A variable: the assignments to a name that can reach the same use.

Scripts reuse names. In ``x = 2; disp(x); x = linspace(0, 1)`` there are two variables, each with
a type of its own.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

from pyport.matlab.syntax import nodes
from pyport.migration.forms import (
    ARRAY,
    EMPTY,
    FLAT,
    LIST,
    MATRIX,
    NUMERIC,
    ROW,
    SCALAR,
    STRUCT,
    SYMBOL_ARRAY,
    SYMBOLIC,
    TEXT,
    VECTOR,
    Form,
)
from pyport.migration.infer.types import FLOAT, INT, REAL, UNKNOWN, Type, joined


class Spot(NamedTuple):
    """Where a statement is in its function."""

    order: int
    loops: tuple[Any, ...] = ()  # around it, the outermost first
    is_guarded: bool = False  # by an if, a switch or a try inside the innermost loop

    def shares_loop(self, other: Spot) -> bool:
        return bool(self.loops and other.loops) and self.loops[0] is other.loops[0]


class How(Enum):
    UNSET = auto()
    PARAMETER = auto()
    WHOLE = auto()
    PART = auto()  # x(i) = v
    JOINED = auto()  # x = [x, v], round after round


@dataclass(eq=False)
class Definition:
    name: str
    how: How
    spot: Spot
    statement: Any = None
    target: Any = None


class Home(Enum):
    LOCAL = auto()
    GLOBAL = auto()
    PERSISTENT = auto()
    NESTED = auto()  # shared with nested functions


class Growth(Enum):
    """What a statement adds to the end of an array."""

    ENTRY = auto()
    ROW = auto()
    COLUMN = auto()


@dataclass(eq=False)
class Variable:
    name: str
    home: Home = Home.LOCAL
    definitions: list[Definition] = field(default_factory=list)
    uses: list[tuple[nodes.Name, Spot]] = field(default_factory=list)
    is_output: bool = False
    is_captured: bool = False

    # What emitting finds out. Each statement's latest word replaces its earlier one.
    given: dict[Any, Type] = field(default_factory=dict)
    stored: dict[Any, Type] = field(default_factory=dict)  # what x(i) = v makes of it
    growth: dict[Any, Growth | None] = field(default_factory=dict)  # None is any other change
    rebinding: set[Any] = field(default_factory=set)  # changes that make a new array in Python
    positions: dict[Any, bool] = field(default_factory=dict)  # does NumPy count it from 0?
    type: Type = UNKNOWN
    is_borrowed: bool = False  # it may share memory with an argument or a global

    # Choices
    from_zero: bool = False  # Python's value is MATLAB's less one
    is_subscript: bool = False
    is_size: bool = False  # it is part of a subscript, a range or a size
    is_count: bool = False  # it must be whole, whatever the inputs are
    may_be_fraction: bool = False  # a range starts from it or steps by it, and it is no count
    needs_floats: bool = False  # as an int it would grow without bound
    is_2d: bool = False  # its vectors are 2-D, since their direction varies and matters
    may_be_none: bool = False  # None stands for its []

    @property
    def changes(self) -> list[Definition]:
        return [each for each in self.definitions if each.how is How.PART]

    @property
    def starts(self) -> list[Definition]:
        """The definitions that give it a whole new value."""
        return [each for each in self.definitions if each.how is not How.PART]

    @property
    def changes_in_place(self) -> list[Definition]:
        if self.listed:
            return []  # nothing else ever holds its list
        return [each for each in self.changes if id(each.statement) not in self.rebinding]

    @property
    def base(self) -> Type:
        """Its type before any assignment to a part."""
        return joined(self.given.values())

    @property
    def listed(self) -> Growth | None:
        """What its Python list holds, if it only ever grows at the end."""
        ways = set(self.growth.values())
        if self.home is not Home.LOCAL or self.is_captured or None in ways or not ways:
            return None
        in_loop = any(d.spot.loops for d in self.definitions if id(d.statement) in self.growth)
        if not (in_loop or self.base.form is EMPTY):
            return None
        if self.type.form in VECTOR:
            return Growth.ENTRY
        return ways.pop() if self.type.form is MATRIX and ways in _ONE_WAY else None

    def settle(self) -> None:
        """Choose one Python type for all that it is given."""
        found = joined([*self.given.values(), *self.stored.values()]).cut()
        form, element = found.form, found.element
        if self.stored and form and form in NUMERIC:
            form = form & ~SCALAR if form & ARRAY & ~EMPTY else ROW
            # An array of ints would turn a later 0.5 into 0, and wrap a huge number round.
            is_open = element is INT and (found.maybe_empty or not self.is_size)
            self.type = replace(found, form=_widest(form))
            if (element is REAL or is_open) and not self.listed:
                element = FLOAT
        elif form & (LIST | Form.CELL_GRID) and self.stored:
            form = Form.CELL_GRID if form & Form.CELL_GRID else form & ~STRUCT
        elif Form.STRINGS in form and form in Form.STRINGS | TEXT:
            form = Form.STRINGS
        elif self.needs_floats and element is INT:
            element = REAL
        if form in NUMERIC and (self.stored or not self._is_polymorphic()):
            form = _widest(form)
        if form & SYMBOL_ARRAY and form in NUMERIC | SYMBOLIC and not self._is_parameter():
            form = form.symbolic() & ~(EMPTY | Form.SYMBOL)  # every value is made a Matrix
        if self.is_2d and form & VECTOR:
            form = form & ~VECTOR | MATRIX
        if self.may_be_none and found.maybe_empty and not form & (ARRAY & ~EMPTY | LIST):
            found = replace(found, maybe_none=True, maybe_empty=self._is_polymorphic())
        self.type = replace(found, form=form, element=element)

    def _is_parameter(self) -> bool:
        return any(d.how is How.PARAMETER for d in self.definitions)

    def _is_polymorphic(self) -> bool:
        return self._is_parameter() or any(len(each.form) > 1 for each in self.given.values())

    def changes_after(self, spot: Spot, *, deeply: bool = False) -> bool:
        """Whether the array that it holds here may later be changed in place.

        ``deeply`` asks of the arrays inside a struct or a cell.
        """
        changes = [each for each in self.changes_in_place if not deeply or is_deep(each.target)]
        if self.home is not Home.LOCAL:
            return bool(changes)
        return any(
            each.spot.order >= spot.order
            or (each.spot.shares_loop(spot) and self._lasts(each, spot))
            for each in changes
        )

    def _lasts(self, change: Definition, spot: Spot) -> bool:
        """Whether the next round of a loop changes the same array, and not a new one."""
        common = [loop for loop in change.spot.loops if any(loop is each for each in spot.loops)]
        return not any(
            each.how is How.WHOLE
            and not each.spot.is_guarded
            and each.spot.order < change.spot.order
            and each.spot.loops
            and each.spot.loops[-1] is common[-1]
            for each in self.definitions
        )


_ONE_WAY = ({Growth.ROW}, {Growth.COLUMN})


def _widest(form: Form) -> Form:
    if form & Form.BLOCK:
        return Form.BLOCK
    return MATRIX if form & MATRIX and form & FLAT else form


def is_deep(target: nodes.Expression) -> bool:
    """``s.x(1) = …`` changes what is inside; ``s.x = …`` only replaces it."""
    return isinstance(target, nodes.Index | nodes.Field) and not isinstance(
        target.owner, nodes.Name
    )


def variable(node: Any) -> Variable | None:
    """What a name means, if not a function. A loop or a try has one too."""
    return getattr(node, "meaning", None)


def spot_of(statement: nodes.Node) -> Spot:
    return vars(statement)["spot"]


def joined_part(statement: nodes.Statement) -> tuple[list[nodes.Expression], bool] | None:
    """For ``x = [x, v]`` or ``x = [x; v]``: what is added, and whether it goes below."""
    match statement:
        case nodes.Assign(_, [nodes.Name() as target], nodes.Brackets(rows, False)) if rows:
            if len(rows) == 1 and rows[0][:1] == [target] and len(rows[0]) > 1:
                return rows[0][1:], False
            if len(rows) == 2 and rows[0] == [target]:
                return rows[1], True
    return None

"""One call of a function, as MATLAB text."""

from pathlib import Path
from typing import NamedTuple

_SUPPLY = "global pyport_supplied; pyport_supplied.(varargin{1}) = varargin{2};"
_PASS_ON = """global pyport_supplied
f = pyport_supplied.NAME;
if nargout > 2
  [varargout{1}, varargout{2}, varargout{3}] = f(varargin{:});
elseif nargout == 2
  [varargout{1}, varargout{2}] = f(varargin{:});
else
  varargout{1} = f(varargin{:});
end"""


class FunctionCall(NamedTuple):
    function: str
    arguments: tuple[str, ...]
    outputs: tuple[str, ...]  # the names of those that it asks for
    setup: tuple[str, ...] = ()  # statements that go first
    supplied: tuple[str, ...] = ()  # functions that the folder lacks; the setup gives each a handle
    shared: tuple[str, ...] = ()  # global variables that the setup sets
    local_functions: tuple[tuple[str, str], ...] = ()  # by name
    is_held_out: bool = False  # it is only checked, and nothing is inferred from it
    is_extra: bool = False  # pyport added it to the calls that the author wrote
    is_wider: bool = False  # it has a vector where the main calls have a number, or the reverse

    @property
    def expression(self) -> str:
        return f"{self.function}({', '.join(self.arguments)})"

    def statement(self, ending: str = "") -> str:
        """``ending`` is added to the name of each output."""
        names = [name + ending for name in self.outputs]
        if not names:
            return f"{self.expression};"
        left = names[0] if len(names) == 1 else f"[{', '.join(names)}]"
        return f"{left} = {self.expression};"

    @property
    def preparation(self) -> str:
        """The setup, and then what lets the function find the supplied functions by name."""
        supplying = [f"pyport_supply('{name}', {name});" for name in self.supplied]
        return "\n".join([*self.setup, *supplying, ""])

    def __str__(self) -> str:
        return " ".join([*self.setup, self.statement()])


def output_ending(number: int) -> str:
    return f"_of_call_{number}"


def script_of(calls: list[FunctionCall]) -> str:
    """One script that makes the calls in turn. The third call's output x is x_of_call_3."""
    parts = [
        call.preparation + call.statement(output_ending(number))
        for number, call in enumerate(calls, 1)
    ]
    local = {name: text for call in calls for name, text in call.local_functions}
    return "\n".join([*parts, *local.values(), ""])


def stand_ins(supplied: set[str]) -> dict[str, str]:
    """The text of a function for each supplied name, which passes its calls on to the handle."""
    bodies = {name: _PASS_ON.replace("NAME", name) for name in supplied}
    if supplied:
        bodies["pyport_supply"] = _SUPPLY
    return {
        name: f"function varargout = {name}(varargin)\n{body}\nend\n"
        for name, body in bodies.items()
    }


def write_stand_ins(folder: Path, supplied: set[str]) -> None:
    """``folder`` must be a copy."""
    for name, text in stand_ins(supplied).items():
        (folder / f"{name}.m").write_text(text, "utf-8")

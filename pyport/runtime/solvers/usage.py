"""What a run's solvers did, for whoever compares its numbers with another run's."""

from collections.abc import ItemsView
from dataclasses import dataclass, field

from pyport.runtime import session
from pyport.runtime.values import Struct, Value

_COUNTS = frozenset(
    {"iterations", "funcCount", "intervaliterations", "numnodes", "nsteps", "nfevals"}
)


@dataclass
class Usage:
    """Read it with ``session.state(Usage)``."""

    # How far each solver's answers may be from the true ones, as a share of max(1, |answer|).
    tolerances: dict[str, float] = field(default_factory=dict)
    shows_iterates: bool = False  # the program saw counts, iterates or steps that are not MATLAB's
    is_refined: bool = False  # some answer is not, to the bit, what one call of SciPy gives

    @property
    def tolerance(self) -> float:
        return max(self.tolerances.values(), default=0.0)

    @property
    def leeway(self) -> float:
        """How far one call of SciPy for each solver may end from these answers."""
        return 2 * self.tolerance * self.is_refined


def used(solver: str, tolerance: float) -> None:
    tolerances = session.current().state(Usage).tolerances
    tolerances[solver] = max(tolerance, tolerances.get(solver, 0.0))


def refined() -> None:
    session.current().state(Usage).is_refined = True


def iterates_shown() -> None:
    run = session.current()
    run.state(Usage).shows_iterates = True
    run.notice(
        "note: the solvers are SciPy's and PIQP's. Their answers meet the tolerance, "
        "but their iterates and counts are not MATLAB's."
    )


class Report(dict[str, Value]):
    """The fields of a solver's ``output``, which say whose counts they are when those are read."""

    def __getitem__(self, name: str) -> Value:
        if name in _COUNTS:
            iterates_shown()
        return super().__getitem__(name)

    def items(self) -> ItemsView[str, Value]:  # type: ignore[override]
        iterates_shown()
        return super().items()


def is_report(value: Value) -> bool:
    return type(value) is Struct and type(value.fields) is Report

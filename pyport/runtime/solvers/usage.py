"""What a run's solvers did, for whoever compares its numbers with another run's."""

from collections.abc import ItemsView
from dataclasses import dataclass, field

from pyport.runtime import session
from pyport.runtime.values import Struct, Value, class_of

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
    rescued: set[str] = field(default_factory=set)  # where that call gave up, or was far off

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


def rescued(solver: str) -> None:
    refined()
    session.current().state(Usage).rescued.add(solver)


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


def is_solvers_own(value: Value) -> bool:
    """Whether this tells of a solver's inner workings, which no other solver shares."""
    return is_report(value) or class_of(value) == "ode_interpolant"

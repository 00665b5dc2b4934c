"""The printed examples, with their functions as text that both sides can run."""

from pyport.conformance.ports.problems import Arguments, Formula, exponentials
from pyport.textbook.printed import ALPHA, BETA, STARTS

_PHI = Formula("s", "s**2-sin(s)")
_ROSENBROCK = (
    Formula("x", "100*(x[0]**2-x[1])**2+(x[0]-1)**2"),
    Formula("x", "[400*x[0]*(x[0]**2-x[1])+2*(x[0]-1),-200*(x[0]**2-x[1])]"),
)

EXAMPLES: dict[str, list[Arguments]] = {
    "golds": [(_PHI, 0, 1, 1e-4, 1e-5)],
    "qmin": [(_PHI, 0, 1, 1e-4, 1e-6)],
    "armijo": [([-1, 1], [1, -2], *_ROSENBROCK)],
    "backSearch": [
        (list(run.start), run.a, run.b, run.e, *exponentials(3))
        for study in (STARTS, ALPHA, BETA)
        for run in study.descents
    ],
}

"""How close is close enough: equal bits wherever they can be had, or else a stated tolerance."""

import math
from dataclasses import dataclass

from pyport.checking.octave.values import Value

RELATIVE = 1e-9
ABSOLUTE = 1e-12
SINGLE_RELATIVE = 1e-4  # for numbers of class single, which have 7 digits
SINGLE_ABSOLUTE = 1e-6


@dataclass(frozen=True)
class Rule:
    """The Octave in use, and the reason why it cannot give equal bits, if there is one."""

    version: str
    excuse: str = ""
    rounding_otherwise: tuple[str, ...] = ()  # than in 7.3, among the functions of one program
    draws_otherwise: bool = False  # in randi

    @property
    def exact(self) -> bool:
        return not self.excuse

    def __str__(self) -> str:
        if self.exact:
            return f"Octave {self.version} on reference BLAS: equal bits are demanded."
        return (
            f"Octave {self.version}: {self.excuse}, so a tolerance applies:\n"
            f"|difference| <= {ABSOLUTE:g} + {RELATIVE:g} * |Octave's value|, with equal counts."
        )


def rule_from(probe: Value) -> Rule:
    """The rule for the Octave that gave this answer from pyport_probe.m."""
    facts = probe.members()
    blas = facts["blas"].text().partition(" (")[0]
    functions = (math.exp, math.log, math.sin, math.cosh, lambda x: x**1.7)
    points = facts["points"].entries
    excuse = ""
    if "reference" not in blas:
        excuse = f"{blas} may fuse and reorder products"
    elif any(facts["products"].entries):
        # Octave says "unknown or reference" of every library that it does not know.
        excuse = "its BLAS fuses or reorders products"
    elif facts["functions"].entries != tuple(f(x) for f in functions for x in points):
        excuse = "its C library rounds exp, log, sin or powers unlike Python's"
    return Rule(facts["version"].text(), excuse)


def within_tolerance(ours: complex, theirs: complex, single: bool = False) -> bool:
    absolute, relative = (SINGLE_ABSOLUTE, SINGLE_RELATIVE) if single else (ABSOLUTE, RELATIVE)
    distance = abs(ours - theirs)
    return math.isfinite(distance) and distance <= absolute + relative * abs(theirs)

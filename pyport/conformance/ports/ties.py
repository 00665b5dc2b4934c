"""Problems in which the two sides of a comparison are exactly equal, so that < and <= part.

Their numbers are exact in binary, or lie on a flat floor, so no rounding can break a tie. Every
comparison in the four programs has one. At qmin's ``abs(a) > 1e4`` both branches give h = 1.
"""

from pyport.conformance.ports.problems import Arguments, Formula

_LINE, _LEVEL = Formula("s", "s"), Formula("s", "0*s+1")
_FLOOR = Formula("s", "(abs(s)-1+abs(abs(s)-1))**2")  # 0 from -1 to 1
_FAR_START = 610351.5625  # from here, the spacing doubles to exactly 1e6
_FAR_BOWL = Formula("s", "(s+639648.4375)*(s+639648.4375)/2**20")
_SQUARE = Formula("x", "x[0]*x[0]"), Formula("x", "[2*x[0]]")

# For each program, the problems by the comparison that they tie.
TIES: dict[str, dict[str, Arguments]] = {
    "golds": {
        "abs(phib - phia) > epsilon": (_LINE, 0.0, 1.0, 2.0, 1.0),
        "h > delta": (_LINE, 0.0, 1.0, 1.0, 2.0),
        "phip < phiq, and phip <= phiq": (_LEVEL, 0.0, 1.0, 0.5, 1.0),
    },
    "qmin": {
        "abs(a) > 1e4": (Formula("s", "(s-10003)*(s-10003)"), 1e4, 10008.0, 0.5, 0.5),
        "k < 30": (Formula("s", "exp(0-s)"), 0.0, 99.0, 2.0, 1e-300),
        "dphi > epsilon": (_FLOOR, -2.0, 2.0, 0.5, 1.0),
        "the slope > 0, phi0 <= phi1, abs(h) > delta and d < 0": (_FLOOR, 0.0, 1.0, 0.25, 0.5),
        "passes < 20": (_FLOOR, 0.0, 1.0, 1e-9, 0.5),
        "phi2 < phi1": (_FLOOR, -2.0, 2.0, 0.5, 0.5),
        "h == 0": (Formula("s", "(s-1)*(s-1)"), 0.0, 2.0, 0.5, 0.5),
        "abs(h) > far, in a pass": (Formula("s", "0-s"), _FAR_START, 1e6, 0.5, 0.5),
        "abs(h) > far, after a round": (_FAR_BOWL, _FAR_START, 1e6, 32.0, 0.5),
        "abs(s) > far": (Formula("s", "(s-1e6)*(s-1e6)"), 960000.0, 2e6, 0.5, 0.5),
    },
    "armijo": {
        "the test of a step": (
            [0.0],
            [-1.0],
            Formula("x", "5*x[0]+4*x[0]*x[0]"),
            Formula("x", "[5+8*x[0]]"),
        ),
        "m <= 20": ([1.0], [-1.5 * 2**20], *_SQUARE),
    },
    "backSearch": {
        "sum(abs(gf(x))) > e": ([1.0], 0.25, 0.5, 2.0, *_SQUARE),
        "the test of a step": ([3.0], 0.5, 0.5, 0.25, *_SQUARE),
    },
}

"""Functions to search along: Moré and Thuente's six, and a wider family."""

import math
import random


def _rational(a):
    return -a / (a * a + 2), (a * a - 2) / (a * a + 2) ** 2


def _quintic(a):
    b = a + 0.004
    return b**5 - 2 * b**4, 5 * b**4 - 8 * b**3


def _rippled(beta, waves):
    def both(a):
        if abs(a - 1) >= beta:
            value, slope = abs(a - 1), math.copysign(1, a - 1)
        else:
            value, slope = (a - 1) ** 2 / (2 * beta) + beta / 2, (a - 1) / beta
        angle = waves * math.pi * a / 2
        ripple = 2 * (1 - beta) / (waves * math.pi) * math.sin(angle)
        return value + ripple, slope + (1 - beta) * math.cos(angle)

    return both


def _yanai(beta1, beta2):
    gamma1, gamma2 = (math.hypot(1, beta) - beta for beta in (beta1, beta2))

    def both(a):
        right, left = math.hypot(1 - a, beta2), math.hypot(a, beta1)
        return gamma1 * right + gamma2 * left, gamma1 * (a - 1) / right + gamma2 * a / left

    return both


def _split(both):
    return (lambda a: both(a)[0]), (lambda a: both(a)[1])


FIRST_STEPS = (1e-3, 1e-1, 10, 1e3)
# phi, dphi, rho, sigma
MORE_THUENTE = [
    (*_split(_rational), 0.001, 0.1),
    (*_split(_quintic), 0.1, 0.1),
    (*_split(_rippled(0.01, 39)), 0.1, 0.1),
    (*_split(_yanai(0.001, 0.001)), 0.001, 0.001),
    (*_split(_yanai(0.01, 0.001)), 0.001, 0.001),
    (*_split(_yanai(0.001, 0.01)), 0.001, 0.001),
]


def _shapes(rng):
    """Smooth functions that fall at 0 and are bounded below, each with a random parameter."""
    c, small = rng.uniform(0.5, 3), 10 ** rng.uniform(-3, -0.5)
    exp, cos, sin = math.exp, math.cos, math.sin
    return {
        "quadratic": lambda a: ((a - c) ** 2, 2 * (a - c)),
        "quartic": lambda a: ((a - c) ** 4 + small * a * a, 4 * (a - c) ** 3 + 2 * small * a),
        "steep wall": lambda a: (a**8 - c * a, 8 * a**7 - c),
        "two wells": lambda a: ((a * a - c) ** 2 - small * a, 4 * a * (a * a - c) - small),
        "exponential": lambda a: (exp(a) - (1 + c) * a, exp(a) - 1 - c),
        "decay": lambda a: (exp(-a) + small * a, small - exp(-a)),
        "hump": lambda a: (-a * exp(-c * a), (c * a - 1) * exp(-c * a)),
        "bell": lambda a: (-exp(-((a - c) ** 2)), 2 * (a - c) * exp(-((a - c) ** 2))),
        "logarithm": lambda a: (math.log1p((a - c) ** 2), 2 * (a - c) / (1 + (a - c) ** 2)),
        "hyperbola": lambda a: (math.hypot(a - c, small), (a - c) / math.hypot(a - c, small)),
        "wave": lambda a: (small * a * a - sin(c * a), 2 * small * a - c * cos(c * a)),
        "barrier": lambda a: (
            (-a - small * math.log(c - a), small / (c - a) - 1) if a < c else (math.nan,) * 2
        ),
        "rational": _rational,
        "quintic": _quintic,
        "rippled": _rippled(small, rng.choice([7, 19, 39, 79])),
        "yanai": _yanai(small / 10, 10 ** rng.uniform(-4, -1.5)),
    }


def random_lines(count, seed):
    """Yield name, phi, dphi, rho, sigma and a first step, over many scales."""
    rng = random.Random(seed)
    for index in range(count):
        shapes = _shapes(rng)
        name = list(shapes)[index % len(shapes)]
        width, height = 10 ** rng.uniform(-3, 3), 10 ** rng.uniform(-3, 3)

        def both(a, shape=shapes[name], width=width, height=height):
            try:
                value, slope = shape(a / width)
            except OverflowError:
                return math.inf, math.inf
            return height * value, height * slope / width

        rho, sigma = rng.choice([(1e-4, 0.9), (0.1, 0.7), (1e-4, 0.1), (0.1, 0.1), (1e-3, 1e-2)])
        yield name, *_split(both), rho, sigma, width * 10 ** rng.uniform(-3.5, 3.5)

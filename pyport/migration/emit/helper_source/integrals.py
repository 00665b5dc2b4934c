"""Integrals and differential equations."""

import itertools
from typing import Any

import numpy as np
import scipy.integrate


def quad_in_pieces(f: Any, a: float, b: float, **settings: Any) -> Any:
    """SciPy's quad over several pieces, since over the whole it misses a peak or meets 0 / 0."""
    shares = np.linspace(0, 1, 11)
    cuts = a + (b - a) * shares**2 * (3 - 2 * shares)
    if np.isinf(b - a):
        centre = a if np.isfinite(a) else b if np.isfinite(b) else 0
        steps = np.sign(b - a) * np.array([-1000, -100, -10, -1, 0, 1, 10, 100, 1000])
        cuts = np.clip([a, *(centre + steps), b], min(a, b), max(a, b))
    pieces = [scipy.integrate.quad(f, *ends, **settings) for ends in itertools.pairwise(cuts)]
    return np.sum(pieces, axis=0)


def step_times(solution: Any, parts: int = 1) -> Any:
    """The solver's own times, with each step cut into equal parts."""
    t = solution.t
    if len(t) > 2 and abs(t[-1] - t[-2]) < 1e-9 * abs(t[-2] - t[-3]):
        t = np.delete(t, -2)  # the steps before the last fell short only by rounding
    return np.interp(np.arange((len(t) - 1) * parts + 1) / parts, np.arange(len(t)), t)


def times_reached(times: Any, solution: Any) -> Any:
    """Those before the solution's end, which an event may bring on early, and then that end."""
    first, last = solution.t[[0, -1]]
    return np.append(times[abs(times - first) < abs(last - first)], last)


def event_functions(events: Any, t0: float, y0: Any) -> Any:
    """For solve_ivp, from a function that gives the values, which of them stop, and directions."""
    values, stops, directions = np.broadcast_arrays(*map(np.ravel, events(t0, y0)))
    functions = []
    for k, first in enumerate(values):

        def event(t: float, y: Any, k: int = k, first: float = first) -> Any:
            return np.nan if t == t0 and first == 0 else np.ravel(events(t, y)[0])[k]

        vars(event).update(terminal=bool(stops[k]), direction=directions[k])
        functions.append(event)
    return functions


def events_met(solution: Any) -> Any:
    """The events' times, states and numbers from 1, in the order that they were met."""
    times = np.concatenate(solution.t_events)
    states = np.vstack([np.reshape(y, (-1, len(solution.y))) for y in solution.y_events])
    numbers = np.repeat(np.arange(len(solution.t_events)) + 1, list(map(len, solution.t_events)))
    order = np.argsort(abs(times - solution.t[0]), kind="stable")
    return times[order], states[order], numbers[order]

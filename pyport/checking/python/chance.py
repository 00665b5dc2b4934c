"""NumPy's random numbers and Python's clock, replaced by those that the original had.

Each stand-in draws from the distribution that NumPy's function has with those arguments, and the
recording names it. A function that has no stand-in is left as it is.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from pyport.checking.clock import Clock
from pyport.checking.comparable.values import entries, to_engine
from pyport.checking.stand_ins import Chance

_Function = Callable[..., Any]


class Draws:
    def __init__(self, chance: Chance) -> None:
        self._chance = chance
        np.random.seed(1)  # so that the rest repeat themselves too
        self._stand_ins: dict[str, _Function] = {
            "rand": lambda *shape: self._drawn("rand", shape),
            "randn": lambda *shape: self._drawn("randn", shape),
            "random": lambda size=None: self._drawn("rand", size),
            "random_sample": lambda size=None: self._drawn("rand", size),
            "standard_normal": lambda size=None: self._drawn("randn", size),
            "uniform": self._uniform,
            "normal": self._normal,
            "randint": self._integers,
            "integers": self._integers,
            "permutation": self._permutation,
            "choice": self._choice,
        }

    def replaced(self, name: str, real: Any) -> Any:
        """For this member of ``np.random``, or of a generator."""
        if name in ("seed", "default_rng", "RandomState"):
            return self._seeding(real)
        if name not in self._stand_ins:
            return real

        def draw(*args: Any, **keywords: Any) -> Any:
            numpys = real(*args, **keywords)  # so its errors stay as they are
            try:
                engines = self._stand_ins[name](*args, **keywords)
            except (TypeError, ValueError):
                return numpys  # arguments that the stand-in does not have
            return engines if np.shape(engines) == np.shape(numpys) else numpys

        return draw

    def _seeding(self, real: _Function) -> _Function:
        def seeding(seed: Any = None) -> Any:
            generator = real(1 if seed is None else seed)
            if seed is not None and not isinstance(seed, int | np.integer):
                return generator
            if seed is not None or generator is None:
                self._chance.seed(None if seed is None else int(seed))
            return generator and _Generator(generator, self)

        return seeding

    def _drawn(self, name: str, size: Any, *args: Any) -> Any:
        shape = () if size is None else tuple(np.atleast_1d(size))
        counts = map(float, (*shape, 1, 1)[: max(len(shape), 2)])
        values = entries(self._chance.draw(name, *args, *counts))
        return values.reshape(shape) if shape else values.item()

    def _uniform(self, low: Any = 0, high: Any = 1, size: Any = None) -> Any:
        return low + (high - low) * self._drawn("rand", _size(size, low, high))

    def _normal(self, loc: Any = 0, scale: Any = 1, size: Any = None) -> Any:
        return loc + scale * self._drawn("randn", _size(size, loc, scale))

    def _integers(
        self, low: int, high: Any = None, size: Any = None, *, endpoint: bool = False
    ) -> Any:
        first, end = (0, low) if high is None else (low, high)
        bounds = np.array([float(first), float(end if endpoint else end - 1)])
        values = self._drawn("randi", size, to_engine(bounds))
        return int(values) if size is None else values.astype(int)

    def _permutation(self, x: Any) -> Any:
        return self._choice(x, len(_items(x)), replace=False)

    def _choice(self, a: Any, size: Any = None, replace: bool = True) -> Any:
        items = _items(a)
        if replace:
            return items[self._integers(len(items), size=size)]
        count = np.prod(1 if size is None else size)
        places = entries(self._chance.draw("randperm", float(len(items)), float(count)))
        return items[places.astype(int).reshape(() if size is None else size) - 1]


class _Generator:
    def __init__(self, real: Any, draws: Draws) -> None:
        self._real, self._draws = real, draws

    def __getattr__(self, name: str) -> Any:
        return self._draws.replaced(name, getattr(self._real, name))


def _size(size: Any, *parameters: Any) -> Any:
    return np.broadcast_shapes(*map(np.shape, parameters)) if size is None else size


def _items(given: Any) -> Any:
    return np.arange(given) if np.ndim(given) == 0 else np.asarray(given)


def clock_functions(clock: Clock) -> dict[str, _Function]:
    """By their full names. The clock keeps universal time, as the engine's does."""

    def localtime(seconds: float | None = None) -> time.struct_time:
        return time.gmtime(clock.since_1970() if seconds is None else seconds)

    def timeit(function: Callable[[], Any], number: int) -> float:
        function()
        return clock.seconds()

    return {
        **{f"time.{name}": clock.seconds for name in ("perf_counter", "process_time", "monotonic")},
        "time.time": clock.since_1970,
        "time.localtime": localtime,
        "time.strftime": lambda layout, when=None: time.strftime(layout, when or localtime()),
        "time.sleep": lambda seconds: None,
        "timeit.timeit": timeit,
    }

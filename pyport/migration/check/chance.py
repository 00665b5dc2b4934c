"""NumPy's random numbers and Python's clock, replaced by those that the original had."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from pyport.migration.observe.values import entries, to_engine
from pyport.migration.stand_ins import StandIns


def chance_and_clock(stand_ins: StandIns) -> dict[str, Callable[..., Any]]:
    """By their full names."""

    def drawn(name: str, size: Any, *args: Any) -> Any:
        shape = () if size is None else tuple(np.atleast_1d(size))
        counts = map(float, (*shape, 1, 1)[: max(len(shape), 2)])
        values = entries(stand_ins.draw(name, *args, *counts))
        return values.reshape(shape) if shape else values.item()

    def integers(low: int, high: int | None = None, size: Any = None) -> Any:
        bounds = (0, low - 1) if high is None else (low, high - 1)
        values = drawn("randi", size, to_engine(np.array(bounds, dtype=float)))
        return int(values) if size is None else values.astype(int)

    def permutation(n: Any, count: int | None = None, replace: bool = False) -> Any:
        items = np.arange(n) if np.ndim(n) == 0 else np.asarray(n)
        sizes = [float(len(items))] + [float(each) for each in [count] if each is not None]
        return items[entries(stand_ins.draw("randperm", *sizes)).ravel().astype(int) - 1]

    generator: dict[str, Callable[..., Any]] = {
        "random": lambda size=None: drawn("rand", size),
        "standard_normal": lambda size=None: drawn("randn", size),
        "uniform": lambda low=0, high=1, size=None: low + (high - low) * drawn("rand", size),
        "normal": lambda loc=0, scale=1, size=None: loc + scale * drawn("randn", size),
        "permutation": permutation,
        "choice": permutation,
    }

    def default_rng(seed: Any = None) -> Any:
        if seed is not None:
            stand_ins.seed(seed)
        return SimpleNamespace(**generator, integers=integers)

    chance: dict[str, Callable[..., Any]] = generator | {
        "rand": lambda *shape: drawn("rand", shape or None),
        "randn": lambda *shape: drawn("randn", shape or None),
        "randint": integers,
        "seed": stand_ins.seed,
        "default_rng": default_rng,
    }
    clock = dict.fromkeys(("perf_counter", "process_time", "monotonic", "time"), stand_ins.seconds)
    return {
        **{f"numpy.random.{name}": each for name, each in chance.items()},
        **{f"time.{name}": each for name, each in clock.items()},
        "timeit.timeit": lambda function, number: (function(), stand_ins.seconds())[1],
        "time.sleep": lambda _: None,
    }

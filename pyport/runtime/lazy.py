"""NumPy, imported when first used: it takes longer to load than a scalar program takes to run."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any, TypeAlias

NDArray: TypeAlias = Any

np: Any = ModuleType("numpy")
_outermost: ContextVar[ExitStack | None] = ContextVar("outermost", default=None)


def _first_use(name: str) -> Any:
    if name.startswith("__"):  # a tool that inspects modules
        raise AttributeError(name)
    import numpy

    vars(np).update(vars(numpy))
    # Having freed one large block, glibc reuses its heap for temporaries, not fresh pages.
    numpy.empty(30 << 20, "B")
    # For calls too brief to afford `ieee_arithmetic`.
    warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"pyport\.runtime\.")
    if (stack := _outermost.get()) is not None:
        stack.enter_context(numpy.errstate(all="ignore"))
    return getattr(numpy, name)


np.__getattr__ = _first_use


def ieee_arithmetic() -> AbstractContextManager[Any]:
    """Within this, NumPy makes Inf and NaN without a word, even if it is loaded halfway."""
    numpy = sys.modules.get("numpy")
    return _awaiting_numpy() if numpy is None else numpy.errstate(all="ignore")


@contextmanager
def _awaiting_numpy() -> Iterator[None]:
    with ExitStack() as stack:
        if _outermost.get() is None:
            stack.callback(_outermost.reset, _outermost.set(stack))
        yield

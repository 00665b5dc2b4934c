"""The optional packages that read and write files."""

from importlib import import_module
from typing import Any

from pyport.errors import UnsupportedError, missing_extra


def package(name: str, purpose: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        need = f"{purpose} needs {name.split('.')[0]}"
        raise UnsupportedError(str(missing_extra(need, "course"))) from None

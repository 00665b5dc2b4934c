"""MATLAB's strings. Importing this teaches every built-in to take them."""

from pyport.runtime.registry import adapt_every_builtin
from pyport.runtime.strings.adapting import adapt
from pyport.runtime.strings.array import Strings, as_strings, string

__all__ = ["Strings", "as_strings", "string"]

adapt_every_builtin(adapt)

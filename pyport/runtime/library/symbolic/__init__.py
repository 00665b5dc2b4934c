"""The symbolic toolbox. Importing any part of it teaches the ordinary built-ins about a sym."""

from pyport.runtime.library.symbolic import (  # noqa: F401
    elementary,
    matrices,
    meeting_numbers,
)

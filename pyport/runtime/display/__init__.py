"""What Octave prints for a value: the echo of a statement with no semicolon, and ``disp``."""

from pyport.runtime.display.page import disp_text, echo_text

__all__ = ["disp_text", "echo_text"]

"""A tree to the exact dialect, and loading and running that."""

# eval and inline are built on the translator, and every emitter must know their names.
import pyport.matlab.exact.evaluation  # noqa: F401

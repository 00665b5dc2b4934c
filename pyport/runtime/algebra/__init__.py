"""Arithmetic, from single numbers to linear systems, rounded as Octave rounds it."""

"""``pyport verify``: a whole program, here and in Octave."""

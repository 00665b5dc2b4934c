"""``pyport verify``: a whole program, held against Octave or against MATLAB's saved output.

A run notes where it did something that its witness need not repeat (`tracing`), and `influence`
follows that through the program. Such a difference, or one that `rounding` explains, is excused.
Any other is a MISMATCH.
"""

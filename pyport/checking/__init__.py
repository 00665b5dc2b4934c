"""Comparing two runs of one program, and saying what their differences mean.

pyport's engine makes one of the runs. The other comes from one of three sources:

``python``   migrated Python, for ``pyport migrate`` and ``pyport verify --python``;
``octave``   GNU Octave, for ``pyport verify``;
``saved``    what MATLAB printed, for ``pyport verify --against``.

Every run is kept as a `recording.Recording`, and every check ends in a `verdicts.Verdict`.
``engine`` records the engine's runs, ``answers`` judges one call of a function at a time, and
``printed`` compares printed text row by row.
"""

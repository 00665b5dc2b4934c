"""Figures.

The built-ins record what they are asked to draw in a plain `model`, so that a program's numbers,
handles and errors never depend on matplotlib. `output` decides when a figure is drawn and where
it goes, and only the modules under `render` import matplotlib.
"""

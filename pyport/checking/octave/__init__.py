"""The engine's run of a program, compared with Octave's."""

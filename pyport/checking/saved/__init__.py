"""The engine's run of a program, compared with output that MATLAB saved."""

"""MATLAB source in, Python source out."""

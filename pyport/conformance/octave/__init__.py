"""The Octave process, and values to and from it."""

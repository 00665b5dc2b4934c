"""Running the original on the exact engine, and noting what it does."""

"""Making arrays, and reading and writing their parts."""

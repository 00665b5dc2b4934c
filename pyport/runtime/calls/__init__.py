"""Functions: how they are defined, found by name, and called from either language."""

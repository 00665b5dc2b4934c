"""Symbolic values, on SymPy. Expressions are built directly: no text is ever parsed by SymPy."""

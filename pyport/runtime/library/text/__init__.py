"""Built-ins for printing, strings, the clock and data files."""

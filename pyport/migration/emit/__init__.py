"""Python text, with the type of each piece."""

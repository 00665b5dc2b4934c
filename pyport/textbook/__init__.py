"""The printed problems and figures, and the tables and plots that reproduce them."""

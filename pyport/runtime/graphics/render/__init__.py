"""Drawing the model with matplotlib, which nothing outside this package imports."""

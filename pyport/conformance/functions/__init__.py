"""Comparing someone's Python function with any ``.m`` function, on the calls that pyport finds."""

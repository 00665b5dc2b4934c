"""Gives plain-looking Python MATLAB's meaning.

Translated code says ``x[k] = a / b ** 2``, which in Python would raise on a zero or an overflow,
fail on a scalar ``x``, and change every alias of ``x``. Wrapping each number in a class would mend
that at five times the cost, and helper calls would bury the formulas. So ``@function`` and
``@script`` compile the body once more, with those few operations replaced by calls into the
runtime. The same text then also runs at N digits, with its literals read as decimals.
"""

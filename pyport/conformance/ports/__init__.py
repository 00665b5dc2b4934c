"""``pyport conform``: the four ports against their ``.m`` files."""

"""The ``table`` class: its columns, its subscripts and its printing."""

"""Bytes to a tree: encodings, lexer, parser, nodes and scopes. It knows no values."""

"""Helpers for migrated code. pyport never imports these: it copies those that a program uses.

Only their docstrings come along, so say there whatever a reader needs.
"""

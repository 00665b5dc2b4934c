"""Migrated Python, compared with the engine's run of the original."""

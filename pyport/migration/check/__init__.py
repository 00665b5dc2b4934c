"""Running migrated Python, and holding it against the original."""

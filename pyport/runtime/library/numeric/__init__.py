"""The numeric built-ins."""

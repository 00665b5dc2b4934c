"""Data files, and the tables that they are read into."""

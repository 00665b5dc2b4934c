"""The program as functions and variables, and the types that those may have."""

"""What translated code imports."""

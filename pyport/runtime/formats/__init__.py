"""Characters, and the templates that turn numbers into text and back."""

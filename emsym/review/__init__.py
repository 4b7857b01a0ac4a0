"""Check the submissions of a class, each apart from the others."""

"""The course, one module for each topic."""

"""The sketches, one module for each part of the course."""

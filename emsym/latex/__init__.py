"""LaTeX maths to expressions, and back."""

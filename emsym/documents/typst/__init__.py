"""Typst files, whose formulas pandoc turns into LaTeX."""

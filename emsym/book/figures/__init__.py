"""The figures of the course, and the plot of any numeric function. Matplotlib loads on drawing."""

from emsym.book.figures.course import FIGURES
from emsym.book.figures.figure import Figure

__all__ = ["FIGURES", "Figure"]

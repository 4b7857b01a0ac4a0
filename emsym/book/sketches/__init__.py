"""Line drawings of the geometry of the course. Matplotlib loads on drawing."""

from emsym.book.sketches.course import sketches_of
from emsym.book.sketches.sketch import Sketch

__all__ = ["Sketch", "sketches_of"]

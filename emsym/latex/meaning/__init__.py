"""The neutral tree as a SymPy expression.

This is one recursive descent. `nodes` and `products` hand themselves to the other modules, which
call them back for the parts of what they read.
"""

from emsym.latex.meaning.nodes import OMITTED_VECTOR, Figure, Meaning, figures, is_vector

__all__ = ["OMITTED_VECTOR", "Figure", "Meaning", "figures", "is_vector"]

"""A file as its maths and the prose around it, with positions."""

from emsym.documents.files import from_text
from emsym.documents.gathering import gather
from emsym.documents.limits import DocumentError
from emsym.documents.model import Document, Formula, Heading, Item, Place

__all__ = [
    "Document",
    "DocumentError",
    "Formula",
    "Heading",
    "Item",
    "Place",
    "from_text",
    "gather",
]

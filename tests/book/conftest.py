import pytest

from emsym.book.composing import compose
from emsym.book.document import Style


@pytest.fixture(scope="session")
def book(catalogue, surveyed):
    return compose("The course", catalogue.topics, surveyed, Style())

import pytest

from emsym.proof.catalogue import course
from emsym.proof.survey import survey

# These share one derivation of the whole course, so one process runs them all.
WHOLE_COURSE = {"catalogue", "surveyed"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if WHOLE_COURSE & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group("course"))


@pytest.fixture(scope="session")
def catalogue():
    return course()


@pytest.fixture(scope="session")
def surveyed(catalogue):
    found = survey(catalogue, list(catalogue.entries), lambda name: None)
    assert found.failures == {}
    return found

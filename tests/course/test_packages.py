"""A topic may be a package."""

import sys
from importlib import import_module

import emsym.derivations
import pytest

from emsym.proof import DerivationError
from emsym.proof.catalogue import Topic

PART = '''
from emsym.derivations.maxwell import gauss_law
from emsym.proof import result

FUNCTIONS = ["{name}"]


@result("A title")
def {name}(d):
    """An explanation."""
    return d.use(gauss_law)
'''


@pytest.fixture
def package(tmp_path, monkeypatch):
    def make(**parts):
        folder = tmp_path / "long_topic"
        folder.mkdir()
        start = '"""A long topic.\n\nIts introduction."""\nfrom ..parts import gather\n'
        (folder / "__init__.py").write_text(f"{start}gather(__name__, *{list(parts)})\n")
        for part, name in parts.items():
            (folder / f"{part}.py").write_text(PART.format(name=name))
        return import_module("emsym.derivations.long_topic")

    monkeypatch.setattr(emsym.derivations, "__path__", [*emsym.derivations.__path__, str(tmp_path)])
    yield make
    for name in [name for name in sys.modules if name.startswith("emsym.derivations.long_topic")]:
        del sys.modules[name]
    vars(emsym.derivations).pop("long_topic", None)


def test_the_parts_make_one_chapter_in_their_order(package):
    module = package(start="second", end="first")
    topic = Topic.of(module)
    assert (topic.name, topic.title) == ("long-topic", "A long topic")
    assert topic.entries == (module.second, module.first)
    assert {entry.topic for entry in topic.entries} == {"long-topic"}
    assert module.FUNCTIONS == ["second", "first"]


@pytest.mark.parametrize("parts", [{"start": "same", "end": "same"}, {"same": "same"}])
def test_no_result_hides_another_or_a_module(package, parts):
    with pytest.raises(DerivationError, match="two things named same"):
        package(**parts)

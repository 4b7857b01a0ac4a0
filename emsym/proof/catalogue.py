"""All the results that are known, each derived once, when it is first asked for."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType

from emsym.errors import EmsymError, UnknownNameError
from emsym.physics import Law
from emsym.proof.axioms import AXIOMS
from emsym.proof.derivation import carry_out
from emsym.proof.grounds import INDEPENDENT, Grounds, fixed_by
from emsym.proof.hypotheses import Hypothesis, Kind
from emsym.proof.recipes import COURSE, Premise, Recipe, topic_name
from emsym.proof.results import DerivationError, Evidence, Result

_AXIOMS = "axioms"


@dataclass(frozen=True)
class Topic:
    """A chapter. The docstring of its module or package gives the title and the introduction."""

    name: str
    title: str
    introduction: str
    entries: tuple[Premise, ...]

    @classmethod
    def of(cls, module: ModuleType) -> Topic:
        recipes = tuple(
            value
            for value in dict.fromkeys(v for v in vars(module).values() if isinstance(v, Recipe))
            if f"{value.function.__module__}.".startswith(f"{module.__name__}.")
        )
        name = topic_name(module.__name__)
        title, _, introduction = (module.__doc__ or name).strip().partition("\n")
        return cls(name, title.removesuffix("."), " ".join(introduction.split()), recipes)


class Catalogue:
    """`known` puts ready results in place of derived ones, to see what rests on them."""

    def __init__(self, topics: Iterable[Topic], known: Mapping[str, Result] | None = None) -> None:
        self.topics = tuple(topics)
        self.entries: dict[str, Premise] = {}
        for entry in (entry for topic in self.topics for entry in topic.entries):
            self._register(entry)
        self._outcomes: dict[str, Result | DerivationError] = dict(known or {})
        self._underway: list[str] = []
        self._lock = threading.RLock()

    def _register(self, entry: Premise) -> None:
        if self.entries.setdefault(entry.name, entry) is not entry:
            raise DerivationError(f"two results are named {entry.name}; rename one")

    def derive(self, wanted: str | Premise) -> Result:
        """Derive a result, and only the premises that it needs."""
        if isinstance(wanted, str) and wanted not in self.entries:
            raise UnknownNameError("result", wanted, self.entries)
        entry = self.entries[wanted] if isinstance(wanted, str) else wanted
        with self._lock:
            self._register(entry)
            if entry.name in self._underway:
                circle = [*self._underway[self._underway.index(entry.name) :], entry.name]
                raise CircleError(f"the premise is circular: {' → '.join(circle)}")
            if entry.name not in self._outcomes:
                self._outcomes[entry.name] = self._attempt(entry)
            outcome = self._outcomes[entry.name]
        if isinstance(outcome, DerivationError):
            raise outcome
        return outcome

    def _attempt(self, entry: Premise) -> Result | DerivationError:
        if isinstance(entry, Law):
            return _stated(entry)
        self._underway.append(entry.name)
        try:
            return carry_out(entry, self.derive)
        except DerivationError as error:
            return error
        except Exception as error:
            # The function is somebody's own code: say where in it the fault arose.
            file = entry.function.__code__.co_filename
            lines = [
                f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == file
            ]
            place = f"{file}:{lines[-1]}: " if lines else ""
            failure = DerivationError(f"{entry.name}: {place}{type(error).__name__}: {error}")
            failure.__cause__ = error
            return failure
        finally:
            self._underway.pop()

    def chain(self, names: Iterable[str]) -> list[Result]:
        """The results named and all that they rest on, premises first."""
        return chain_of(names, self.derive)


def chain_of(names: Iterable[str], result_named: Callable[[str], Result]) -> list[Result]:
    found: dict[str, Result] = {}

    def visit(name: str) -> None:
        if name not in found:
            result = result_named(name)
            for premise in result.premises:
                visit(premise)
            found[name] = result

    for name in names:
        visit(name)
    return list(found.values())


class CircleError(EmsymError):
    """A result that rests on itself. The `use` move that closes the circle reports it."""


def _stated(law: Law) -> Result:
    """Anyone can write a `Law`. One that is not among the axioms is a hypothesis."""
    relation = law.relation
    own = () if law in AXIOMS else (Hypothesis._of(relation, Kind.ASSUMPTION, law.name),)
    symbols = relation.symbols - INDEPENDENT
    grounds = Grounds(own, fixed_by(relation), frozenset() if own else symbols, symbols)
    described = law.name, _AXIOMS, law.title, law.explanation
    return Result(*described, (relation,), Evidence(law.kind), _grounds=(grounds,))


def course_topics() -> list[Topic]:
    introduction = (
        "Everything else is derived from these, or from models that are declared as such."
    )
    modules = (import_module(f"{COURSE}.{name}") for name in import_module(COURSE).TOPICS)
    return [Topic(_AXIOMS, "Axioms", introduction, AXIOMS), *map(Topic.of, modules)]


@cache
def course() -> Catalogue:
    """The catalogue of the course, shared by the whole process."""
    return Catalogue(course_topics())


def derive(name: str | Premise) -> Result:
    """Derive a result of the course by its name, or one of your own by its function.

    >>> derive("good_conductor_attenuation").evidence.kind
    'asymptotic'
    """
    if isinstance(name, str) or course().entries.get(name.name) is name:
        return course().derive(name)
    # A fresh catalogue, so that a function can be edited and run again under the same name.
    return Catalogue(course().topics).derive(name)

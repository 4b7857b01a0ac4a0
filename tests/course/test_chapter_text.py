"""The text of the course: that it is complete, and that its numbers are the known ones."""

import pytest

from emsym.book.prose.reading import chapter_text, course_parts
from emsym.book.prose.records import Citation, Number


@pytest.fixture(scope="module")
def texts(catalogue, surveyed):
    return {topic.name: chapter_text(topic, surveyed.results) for topic in catalogue.topics}


def test_the_parts_hold_every_chapter_after_its_premises(catalogue, surveyed):
    order = [name for part in course_parts() for name in part.topics]
    assert sorted(order) == sorted(topic.name for topic in catalogue.topics)
    for result in surveyed.results.values():
        for premise in result.premises:
            assert order.index(surveyed.results[premise].topic) <= order.index(result.topic)


def test_every_result_is_in_one_titled_section(catalogue, texts):
    for topic in catalogue.topics:
        sections = texts[topic.name].sections
        assert all(section.title for section in sections), topic.name
        assert [n for s in sections for n in s.results] == [e.name for e in topic.entries]


def test_every_chapter_asks_teaches_and_exercises(texts):
    for name, text in texts.items():
        assert text.question[-1].endswith("?") and len(text.setup) > 1, name
        assert 2 <= len(text.main) <= 10 and len(text.exercises) >= 2, name
        assert all(lesson.meaning and lesson.limit for lesson in text.main.values()), name


def test_examples_compute_and_solutions_cite(texts):
    for text in texts.values():
        for name, lesson in text.main.items():
            assert not lesson.example or computed(lesson.example), name
        for exercise in text.exercises:
            assert any(isinstance(piece, Citation) for piece in exercise.solution), exercise


def test_no_example_or_solution_has_a_typed_answer(texts):
    """A number in the running text would be one that nothing computed or checked."""
    for text in texts.values():
        passages = [lesson.example for lesson in text.main.values()]
        for passage in (*passages, *(exercise.solution for exercise in text.exercises)):
            words = "".join(piece for piece in passage if isinstance(piece, str))
            assert not any(letter.isdecimal() for letter in words), words


def test_every_reason_is_a_whole_sentence(surveyed):
    """The book folds steps and works citations into them, which half a sentence cannot bear."""
    reasons = {s.why for r in surveyed.results.values() for s in r.steps if not s.premise}
    assert [why for why in reasons if why[0].islower() or why[-1] not in ".?"] == []


def computed(passage):
    return [piece.value for piece in passage if isinstance(piece, Number) and piece.source]


#: A main result, the place of a computed number in its example, and the value that handbooks and
#: data sheets give, in the unit of the example, with its relative tolerance.
KNOWN = [
    ("coulomb_law", 0, 82.387, 1e-3),  # the atomic unit of force, in nN
    ("uniform_wave_fields", 0, 376.730, 1e-5),  # the impedance of the vacuum
    ("cyclotron_frequency", 0, 27.992 * 0.05, 1e-3),  # 27.992 MHz/mT for an electron
    ("skin_depth", 1, 66.1, 2e-3),  # copper at 1 MHz, in µm
    ("surface_resistance", 0, 26.1, 2e-3),  # copper: 2.61e-7 √f ohms
    ("attenuation_constant", 0, 3.5, 2e-2),  # sea water at 10 kHz, in dB/m
    ("brewster_angle", 0, 56.31, 1e-3),  # an index of 1.5
    ("critical_angle", 1, 48.75, 1e-3),  # water
    ("normal_reflectance", 0, 4, 1e-6),
    ("radiation_pressure", 0, 4.54, 2e-3),  # sunlight at the Earth, in µPa
    ("standing_wave_ratio", 2, 13.98, 1e-3),  # the return loss at a ratio of 1.5
    ("waveguide_cutoff", 0, 6.557, 1e-4),  # WR-90, in GHz
    ("te10_attenuation", 0, 0.11, 3e-2),  # WR-90 in copper at 10 GHz, in dB/m
    ("half_wave_dipole_resistance", 0, 73.1, 1e-3),
    ("array_factor", 1, 8 * 10 ** (-12.8 / 20), 1e-2),  # the first side lobe of eight elements
    ("slit_spectrum", 1, -10 * 10 ** (-13.26 / 20), 1e-2),  # that of a uniform slit
    ("circular_aperture_spectrum", 1, -78.54 * 10 ** (-17.57 / 20), 1e-2),  # and of a disc
    ("directivity", 3, 2.15, 1e-3),  # a half-wave dipole, in dBi
    ("friis_by_directivities", 1, 32.45 + 67.6 - 2 * 2.15, 1e-3),  # 1 km at 2.4 GHz, in dB
    ("magnetic_dipole_field", 0, 30, 2e-2),  # the Earth's equator, in µT
]


@pytest.mark.parametrize(("name", "place", "known", "tolerance"), KNOWN)
def test_worked_numbers_are_the_known_ones(texts, name, place, known, tolerance):
    (lesson,) = (text.main[name] for text in texts.values() if name in text.main)
    assert computed(lesson.example)[place] == pytest.approx(known, rel=tolerance)

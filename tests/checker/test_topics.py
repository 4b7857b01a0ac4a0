import pytest
from expectations import findings, is_flagged

from emsym.checker.knowledge import table, words

SHEET = {
    "english": "The field of an infinite plane is",
    "italian": "Il campo di un piano infinito è",
    "german": "Das Feld einer unendlichen Ebene ist",
    "french": "Le champ créé par un plan infini est",
    "spanish": "El campo creado por un plano infinito es",
    "portuguese": "O campo criado por um plano infinito é",
    "russian": "Поле бесконечной плоскости равно",
    "chinese": "无限大带电平面的电场为",
}


def test_every_topic_has_words_in_every_language():
    for row in table("topics")["topics"].values():
        assert len(row) == len(table("topics")["languages"])
        assert not words("|".join(row), whole=False).match("")


@pytest.mark.parametrize("language", table("topics")["languages"])
def test_words_tell_apart_two_laws_that_look_alike(language):
    (right,) = findings(SHEET[language] + r" $$E = \frac{\sigma}{2\epsilon_0}$$")
    (slip,) = findings(SHEET[language] + r" $$E = \frac{\sigma}{\epsilon_0}$$")
    assert right.verdict == "verified"
    assert slip.verdict != "verified"


def test_a_language_that_is_not_covered_names_no_setting():
    """The word for a solenoid is known, but those for "at the end" are not."""
    swedish = "Vid änden av en mycket lång solenoid blir fältet på axeln, räknat som ovan, "
    for formula in (r"$$B = \frac12\mu_0nI$$", r"$$B = \mu_0nI$$"):
        (finding,) = findings(swedish + "lika med " + formula)
        assert not is_flagged(finding)

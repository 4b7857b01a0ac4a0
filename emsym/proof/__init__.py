"""`Derivation`, its moves, `Result`, and the catalogue."""

from emsym.proof.catalogue import derive
from emsym.proof.derivation import Derivation
from emsym.proof.hypotheses import Hypothesis
from emsym.proof.printed import Source
from emsym.proof.recipes import Relations, result
from emsym.proof.results import DerivationError, Evidence, Result, Stage, Step

__all__ = [
    "Derivation",
    "DerivationError",
    "Evidence",
    "Hypothesis",
    "Relations",
    "Result",
    "Source",
    "Stage",
    "Step",
    "derive",
    "result",
]

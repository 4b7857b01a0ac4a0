"""What the units say about two sides that are figures."""

from __future__ import annotations

import math
from itertools import product

from emsym.algebra.units import Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.conversion import UNITS
from emsym.checker.claims.figures import is_one_figure, unit_names
from emsym.checker.claims.readings import converts_nepers
from emsym.checker.evaluation.rounding import unit_of
from emsym.checker.evaluation.trials import Trial
from emsym.checker.knowledge import constants
from emsym.checker.scopes.bindings import System
from emsym.checker.scopes.units import spoken
from emsym.latex.tree import Node
from emsym.latex.units import LEVELS, size_of

_DECIBEL = UNITS["dB"]
#: Statements such as 1 eV ≈ 10⁴ K are often rough.
_ROUGHNESS = 0.2


def has_unit(tree: Node) -> bool:
    """The degrees in the argument of a function give the side no unit."""
    nodes = list(tree.walk())
    in_argument = "°" if any(node.kind == "function" for node in nodes) else ""
    return any(node.kind == "unit" and node.value != in_argument for node in nodes)


def _is_labelled(trial: Trial, side: int) -> bool:
    """Whether every figure that went into a side came with its unit."""
    value = trial.pairs[0][side]
    bare = any(atom.data.is_bare for atom in value.figures)
    data = (p.sides[1] for p in trial.premises if not p.sides[1].unknowns and p.subject)
    labelled = (v.has(tm.UNIT) or (v.op == "number" and abs(v.data) == 1) for v in data)
    return value.has(tm.UNIT) and not bare and all(labelled)


def _mismatch(trial: Trial, *, constants: bool = False) -> tuple[Dimension, Dimension] | None:
    left, right = trial.pairs[0]
    if left.unknowns or right.unknowns or not (left.has(tm.UNIT) and right.has(tm.UNIT)):
        return None
    a, b = unit_of(left, constants=constants), unit_of(right, constants=constants)
    return (a, b) if a is not None and b is not None and a != b else None


def unit_clash(trial: Trial) -> str | None:
    """How the units of two figures differ, if none can have been left out."""
    units = _mismatch(trial)
    if units is None or not (_is_labelled(trial, 0) and _is_labelled(trial, 1)):
        return None
    return f"the left side is {spoken(units[0])}, the right side {spoken(units[1])}"


def correspondence(trial: Trial) -> str | None:
    """Why a conversion can be called neither right nor wrong."""
    scope = trial.goal.scope
    plain = all(map(is_one_figure, trial.goal.reading.trees))
    names = unit_names(scope.claim.nodes)
    if plain and all(any(name.endswith(unit) for name in names) for unit in ("Hz", "rad")):
        return "hertz count cycles and rad/s radians, so the sides are different quantities"
    has_units = all(map(has_unit, trial.goal.reading.trees))
    if "°" in names and has_units and not set(names).isdisjoint(LEVELS):
        return "it turns degrees into decibels, and does not say what they are measured against"
    if (units := _mismatch(trial)) is None or not trial.ratio:
        return None
    if scope.survey.units.bindings.system is not System.SI:
        return "the units of its sides differ in SI"
    k, h, c = (constants()[name] for name in ("k_B", "h", "c_0"))
    gap = units[0] / units[1]
    for a, b, d in product((-1, 0, 1), (-1, 0, 1), range(-2, 3)):
        rest = gap * Dimension.parse(k.unit) ** a * Dimension.parse(h.unit) ** b
        if rest * Dimension.parse(c.unit) ** d == Dimension():
            value = abs(trial.ratio) * k.value**a * h.value**b * c.value**d
            if any(abs(value / turn - 1) < _ROUGHNESS for turn in (1, (2 * math.pi) ** b)):
                return "its units differ, but it holds if c, h or Boltzmann's constant is left out"
    return None


def agreement_doubt(trial: Trial) -> str | None:
    """Why figures that agree may still not be the same quantity."""
    if _mismatch(trial) and _mismatch(trial, constants=True):
        return "the figures agree, but their units do not, unless one is left out"
    reading = trial.goal.reading
    left, right = (unit_names(tree.walk()) for tree in reading.trees)
    is_plain = all(map(is_one_figure, reading.trees)) and not reading.manner.unusual
    if is_plain and not (left and right) and set(left + right) & set(LEVELS):
        return "the figures agree, but a level in decibels is not the ratio that it stands for"
    numbers = [node.value for node in reading.trees[0].walk() if node.kind == "number"]
    if (*left[-1:], *right) in (("mW", "dBW"), ("W", "dBm")) and numbers[-1:] == ["1"]:
        return f"the figures agree, but the reference 1 {left[-1]} is not that of {right[0]}"
    return None


def level_doubt(trial: Trial) -> str | None:
    """A level in decibels is no ratio, and a neper no decibel, unless it is converted."""
    claim = trial.goal.scope.claim
    earlier = [node for premise in trial.premises for node in premise.claim.right.nodes]
    stated, own = unit_names(earlier), unit_names(claim.nodes)
    has_power = any(node.is_power_of_ten for node in claim.left.nodes)
    if has_power or converts_nepers([*claim.nodes, *earlier]):
        return None
    if "Np" in stated and "dB" in own and "Np" not in own:
        is_converted = "neper" in trial.goal.reading.manner.unusual
        return None if is_converted else "it mixes nepers and decibels"
    put_in, result = (_DECIBEL in side.atoms for side in trial.pairs[0])
    formula = trial.goal.reading.sides[0]
    is_product = formula.op in ("mul", "pow") and len(formula.unknowns) > 1
    divides = any(node.kind == "frac" or node.value == "/" for node in claim.left.nodes)
    as_ratio = not result or (is_product and divides)
    if set(stated) & set(LEVELS) and put_in and as_ratio and "Np" not in own:
        return "it uses a value in decibels, whose conversion to a ratio is not shown"
    return None


def prefix_may_be_implied(trial: Trial) -> bool:
    """Whether the digits may have been worked with as they stand, as in 8 × 1.5 = 12 mWb."""
    bare = [tree for tree in trial.goal.reading.trees if not has_unit(tree)]
    values = [p.claim.right for p in trial.premises if not p.sides[1].unknowns]
    scaled = any(n.kind == "number" and len(n.value) > 1 for tree in bare for n in tree.walk())
    return bool(bare) and (not values or scaled or not all(has_unit(v.tree) for v in values))


def is_unscaled(tree: Node) -> bool:
    """Whether it is a sum to work out, with none of the powers of ten that SI units call for."""
    nodes = list(tree.walk())
    letters = {node.letter.base for node in nodes if node.kind == "letter"} - {r"\pi", "j"}
    numbers = (node for node in nodes if node.kind == "number")
    scaled = any(n.is_power_of_ten or n.value.startswith("0.0") or "e" in n.value for n in numbers)
    return not (letters or scaled or any(n.kind == "unit" and n.value != "°" for n in nodes))


def difference_doubt(trial: Trial, data: list[str]) -> str | None:
    """Why two figures that differ may still be what the author means. `data` are units nearby."""
    claim, ratio = trial.goal.scope.claim, trial.ratio
    left, right = trial.goal.reading.trees
    items = right.items()
    if ratio and claim.sign != "=" and items and items[0].is_power_of_ten and 0.2 < abs(ratio) < 5:
        return "it gives only the order of magnitude, which is right"
    decades = math.log10(abs(ratio)) if ratio and ratio.real > 0 else 0.5
    decades = round(decades) if abs(decades - round(decades)) < 0.01 else 0
    centi = any(name.startswith("c") for name in (*unit_names(claim.nodes), *data))
    by_prefix = bool(decades) and (decades % 3 == 0 or (centi and abs(decades) > 1))
    if by_prefix and is_unscaled(left) and has_unit(right):
        return "the digits agree if the numbers are in units with a prefix"
    put_in = unit_names(node for premise in trial.premises for node in premise.claim.right.nodes)
    is_unseen = trial.background or any(premise.wording for premise in trial.premises)
    if not (is_unseen or any(size_of(name)[0] != 1 for name in put_in)):
        return None
    formula = trial.goal.reading.sides[0]
    is_product = not formula.has(tm.kinds("add", "call"))
    if (decades or not is_product) and is_unscaled(right) and not is_one_figure(right):
        return "its numbers may be put in with the prefixes of their units left out"
    hides = any(atom.data.is_bare for atom in formula.figures)
    if hides and (by_prefix or not is_product):
        return "a number in it may be meant for units other than those of SI"
    return None

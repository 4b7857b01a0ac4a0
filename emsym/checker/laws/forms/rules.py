"""Apply the rules in turn, to give all the forms of a derived law."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import VolumeIntegral
from emsym.algebra.relation import Op, Relation
from emsym.algebra.vectors import (
    Dot,
    Norm,
)
from emsym.checker.laws.forms.equations import (
    abbreviated,
    as_dual,
    as_phasors,
    as_static,
    in_parts,
    in_time,
    magnetic_currents,
    normal_of,
    on_a_line,
    without_magnetic_currents,
)
from emsym.checker.laws.forms.letters import (
    CURRENT,
    as_amplitudes,
    by_resistivity,
    plain_dummies,
    spelled_out,
    with_a_third,
    with_differences,
    with_totals,
    with_turns,
)
from emsym.checker.laws.forms.relations import has_unit, letter_of, quantities_of, replaced
from emsym.checker.laws.forms.values import (
    as_components,
    as_sizes,
    directed,
    first_angle,
    from_afar,
    of_an_element,
    one_field,
    over_a_volume,
    with_angles,
)
from emsym.latex.printer import to_latex

_STEP = Quantity("dl", r"d\mathbf{l}", "m", vector=True)
#: For the density of a source in a volume, that on a surface and that on a line.
_THINNER = {
    "C/m^3": (Quantity("sigma", r"\sigma", "C/m^2"), Quantity("lambda", r"\lambda", "C/m")),
    "A/m^2": (Quantity("K", r"\mathbf{K}", "A/m", vector=True), CURRENT * _STEP),
}


@dataclass(frozen=True)
class Form:
    relation: Relation
    #: The names of the rules that made it.
    rules: tuple[str, ...] = ()
    #: How its volume integral is written instead, with {} for the integrand; or the sign to put
    #: before a right side that is summed.
    integral: str = ""

    @property
    def latex(self) -> str:
        if not self.integral:
            return to_latex(self.relation)
        if "summed" in self.rules:
            return f"{to_latex(self.relation.lhs)} = {self.integral} {to_latex(self.relation.rhs)}"
        factor, whole = self.relation.rhs.as_independent(VolumeIntegral, as_Add=False)
        integral = self.integral.replace("{}", to_latex(whole.args[0]))
        return f"{to_latex(self.relation.lhs)} = {to_latex(factor)} {integral}"


Rule = Callable[[Relation], Iterable[Relation]]
#: Each applies to the law and to what earlier rules made, except for the rules named beside it.
_RULES: list[tuple[str, Rule, str]] = [
    ("physical", without_magnetic_currents, ""),
    ("time", in_time, ""),
    ("phasor", as_phasors, "time"),
    ("static", as_static, ""),
    ("dual", as_dual, ""),
    ("totals", with_totals, ""),
    ("abbreviated", abbreviated, ""),
    ("share", one_field, ""),
    ("spelled", spelled_out, ""),
    ("resistivity", by_resistivity, "spelled"),
    ("first", first_angle, ""),
    ("afar", from_afar, "spelled"),
    ("line", on_a_line, ""),
    ("parts", in_parts, ""),
    ("dummies", plain_dummies, ""),
    ("component", as_components, ""),
    ("size", as_sizes, "component afar"),
    ("angle", with_angles, "afar"),
    ("spelled", spelled_out, "spelled component afar"),
    ("directed", directed, "component size angle spelled"),
    ("element", of_an_element, "component spelled"),
    ("body", over_a_volume, "size angle"),
    ("ratio", partial(as_amplitudes, waves=("", "TE")), ""),
    # Authors do not agree on which way the reflected field of a TM wave is counted.
    ("signless", partial(as_amplitudes, waves=("TM",)), ""),
    ("third", with_a_third, ""),
    ("turns", with_turns, ""),
    ("differences", with_differences, ""),
]


def _thinner_sources(form: Form) -> Iterator[Form]:
    """An integral over the source in a volume gives those over a surface and along a line."""
    relation = form.relation
    _, whole = relation.rhs.as_independent(VolumeIntegral, as_Add=False)
    if not isinstance(whole, VolumeIntegral) or not whole.has(co.r, co.position) or whole.has(sp.I):
        return
    rules = (*form.rules, "source")
    for unit, (on_surface, on_line) in _THINNER.items():
        for density in (q for q in whole.atoms(Quantity) if has_unit(q, unit)):
            yield Form(replaced(relation, {density: on_surface}), rules, r"\int_S {} \, dS'")
            along = r"\int_C {}" + ("" if density.vector else r" \, dl'")
            yield Form(replaced(relation, {density: on_line}), rules, along)


def _summed(form: Form) -> Iterator[Form]:
    """The integral over the elements of a source."""
    given = form.relation.lhs
    if "element" in form.rules and (given.vector or has_unit(given, "V")):
        name = str(letter_of(given)._replace(prefix=""))
        whole = given.like(name, name)
        yield Form(
            replaced(form.relation, {given: whole}), (*form.rules, "summed", "source"), r"\int"
        )


def forms_of(relation: Relation, *, is_general: bool) -> list[Form]:
    """The relation itself comes first. One that is not general has lost terms already."""
    if relation.op not in (Op.EQUAL, Op.APPROX) or isinstance(relation.lhs, sp.MatrixBase):
        return []
    # For a real field E·E is the same as |E|², but it does not pass for E·E*.
    squares = {Norm(q) ** 2: Dot(q, q) for q in quantities_of(relation) if q.vector and q.is_real}
    relation = replaced(relation, squares)
    found = {relation: Form(relation, ("boundary",) if normal_of(relation) else ())}
    for name, rule, barred in _RULES:
        for form in [f for f in found.values() if set(barred.split()).isdisjoint(f.rules)]:
            is_idle = rule not in (without_magnetic_currents, abbreviated) and bool(
                magnetic_currents(form.relation)
            )
            for made in (
                () if is_idle or (rule is as_static and not is_general) else rule(form.relation)
            ):
                if made.lhs != made.rhs:
                    found.setdefault(made, Form(made, (*form.rules, name)))
    return [
        *found.values(),
        *(made for f in found.values() for made in (*_thinner_sources(f), *_summed(f))),
    ]


def proportion_of(relation: Relation) -> tuple[str, float] | None:
    """For a product of powers, its build in units alone, and the number in front."""
    for size in (relation, *as_sizes(relation)):
        number, rest = size.rhs.as_independent(*size.rhs.free_symbols, as_Add=False)
        powers = rest.as_powers_dict()
        letters = [size.lhs, *powers]
        is_plain = number.is_real and number != 0 and not number.has(sp.Add)
        if is_plain and all(isinstance(q, Quantity) and not q.vector for q in letters):
            # B and H are one field, so a medium's constants are left out.
            factors = [(q, n) for q, n in powers.items() if not has_unit(q, "F/m", "H/m")]
            build = sorted(f"[{q.dimension}]^{power}" for q, power in factors)
            given = "T" if has_unit(size.lhs, "A/m") else size.lhs.dimension
            return f"[{given}] = {' '.join(build)}", round(abs(complex(number)), 9)
    return None

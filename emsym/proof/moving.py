"""What every family of moves starts from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import sympy as sp

from emsym.algebra import SPACE_TIME, Norm, Quantity, Relation, decide
from emsym.algebra.constraints import range_of
from emsym.algebra.coordinates import is_function
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.matrices import as_expression
from emsym.algebra.numeric import NoValueError
from emsym.algebra.quantity import is_real_valued, variables_of
from emsym.algebra.relation import Op
from emsym.algebra.singularities import divisors_in
from emsym.algebra.spans import sweeps_in
from emsym.algebra.vectors import NABLA, is_vector
from emsym.errors import EmsymError
from emsym.proof.axioms import FIELDS_AND_MEDIA
from emsym.proof.draft import Draft, Tidy
from emsym.proof.grounds import Grounds
from emsym.proof.hypotheses import Kind
from emsym.proof.kernel import Kernel
from emsym.proof.limits import require_no_infinite_factor
from emsym.proof.results import DerivationError, RejectedError, Result, Shadow
from emsym.proof.stages.simplifying import substitution

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
Owner = TypeVar("Owner", bound="Moves")


class Moves:
    def __init__(self, kernel: Kernel, derive: Callable[[Any], Result]) -> None:
        self._kernel, self._derive = kernel, derive
        self._move = ""

    def _draft(self, why: str, *inputs: Relation) -> Draft:
        return Draft(self._kernel, self._move, why, inputs)


def move(
    method: Callable[Concatenate[Owner, Arguments], Value],
) -> Callable[Concatenate[Owner, Arguments], Value]:
    """Mark a method as a move, so that a failure in it names the step."""

    @wraps(method)
    def named(self: Owner, /, *args: Arguments.args, **options: Arguments.kwargs) -> Value:
        self._move = method.__name__
        try:
            return method(self, *args, **options)
        except DerivationError:
            raise
        except (EmsymError, NoValueError, sp.SympifyError) as error:
            cause = (
                f"{error.expr!r} is no expression" if isinstance(error, sp.SympifyError) else error
            )
            why = f" ({options['why']})" if options.get("why") else ""
            step = f"step {len(self._kernel.steps) + 1}, {method.__name__}{why}"
            raise DerivationError(f"{self._kernel.name}: {step}: {cause}") from error

    return named


def name_value(draft: Draft, definition: Relation) -> None:
    """The new line rests on a definition, and on the value being one that the name can take."""
    name, value = definition.lhs, definition.rhs
    draft.suppose(definition, Kind.DEFINITION)
    draft.add(Grounds(taken=FIELDS_AND_MEDIA & {name}))
    if is_vector(name):
        demands = [Relation(Norm(value), "=", 1)] if name.unit_length else []
        demands = [d for d in demands if not decide(d.lhs, d.rhs, prove=False).holds]
    elif name.is_nonnegative or name.is_nonpositive or getattr(name, "bounds", None):
        demands = range_of(name, value)
    else:
        real = not name.is_real or is_real_valued(value) or sp.im(value) == 0
        demands = [] if real else [Relation(sp.im(value, evaluate=False), "=", 0)]
    if name.is_integer and not value.is_integer:
        demands.append(Relation(sp.sin(sp.pi * value), "=", 0))
    for demand in demands:
        draft.suppose(demand, Kind.CONDITION)


def region_of(where: Relation | Sequence[Relation]) -> tuple[Relation, ...]:
    conditions = tuple(where) if isinstance(where, tuple | list) else (where,)
    region = []
    for condition in conditions:
        if isinstance(condition, sp.Rel):
            condition = Relation(condition.lhs, condition.rel_op.replace("==", "="), condition.rhs)
        if not isinstance(condition, Relation) or any(map(is_function, condition.symbols)):
            raise RejectedError(f"{condition} marks out no region, as r < a or z > 0 would")
        require_balanced(condition)
        region.append(condition)
    return tuple(region)


def both_sides(draft: Draft, operation: Callable[..., sp.Expr], tidy: Tidy) -> Relation:
    """Do the same to both sides of the draft's inputs, and record the outcome."""
    equations = draft.inputs
    sign = draft.sign()
    left, right = [e.lhs for e in equations], [e.rhs for e in equations]
    raw = Relation(operation(*left), sign, operation(*right))
    # Applied to blanks, the operation shows what it divides by and what it differentiates.
    blanks = [_blank(index, equation) for index, equation in enumerate(equations)]
    pattern = _pattern(operation, blanks)
    fillings = [dict(zip(blanks, sides, strict=True)) for sides in (left, right)]
    if pattern is None or [pattern.xreplace(f) for f in fillings] != [raw.lhs, raw.rhs]:
        # It looked inside its argument, as `subs` and `expand` do, so it may not respect equality.
        draft.infer(raw.lhs, raw.rhs, "what the operation gives", equations)
    else:
        draft.divide_by(*(d.xreplace(f) for d in divisors_in(pattern) for f in fillings))
        for sweep in sweeps_in(pattern):
            for blank, equation in zip(blanks, equations, strict=True):
                if sweep.operand.has(blank):
                    draft.vary(equation, sweep, only_there=pattern.count(blank) == 1)
        factors = pattern.xreplace(dict.fromkeys(blanks, sp.Dummy()))
        require_no_infinite_factor(draft.grounds, factors)
    # A field's letter stands for its formula in the working, where it is repeated.
    named = [e for e in equations if is_function(e.lhs) and not e.rhs.has(e.lhs)]
    is_named = pattern is not None and named == list(equations) and raw.rhs.has(*NABLA)
    is_named = is_named and not any(map(is_function, raw.rhs.free_symbols))
    start, rules = (Relation(raw.lhs, sign, raw.lhs), named) if is_named else (raw, [])
    draft.show(substitution, start, rules, raw)
    shadow, known = None, draft.kernel.shadows
    if shadows := shadows_behind(draft):
        exact = (known[e].exact if e in known else e.rhs for e in equations)
        shadow = Shadow(operation(*exact), shadows[0].scaling)
    return draft.conclude(raw, tidy, shadow)


def shadows_behind(draft: Draft) -> list[Shadow]:
    """The exact values behind the approximate inputs, if each has one and they shrink alike."""
    known = draft.kernel.shadows
    approximate = [line for line in draft.inputs if line.op is Op.APPROX]
    shadows = [known[line] for line in approximate if line in known]
    alike = len(shadows) == len(approximate) and len({s.scaling for s in shadows}) == 1
    return shadows if alike else []


def require_explicit_in(draft: Draft, equation: Relation, variable: sp.Symbol) -> None:
    """The right side must show all the ways in which it varies with `variable`."""
    for tie in draft.grounds.of_kind(Kind.ASSUMPTION, Kind.DEFINITION):
        hides = tie.op is Op.EQUAL and tie.lhs.is_Symbol and variable in tie.rhs.free_symbols
        if hides and tie.lhs in equation.rhs.free_symbols and not is_function(tie.lhs):
            raise RejectedError(f"{tie.lhs} varies with {variable}; put in {tie} first")


def _blank(index: int, equation: Relation) -> Quantity:
    variables = variables_of(equation.lhs) | variables_of(equation.rhs)
    depends = sorted(
        {*SPACE_TIME, *(v for v in variables if not getattr(v, "depends", ()))}, key=str
    )
    vector = is_vector(equation.lhs) or is_vector(equation.rhs)
    return Quantity(f"_side{index}", vector=vector, depends=depends)


def _pattern(operation: Callable[..., sp.Expr], blanks: Sequence[Quantity]) -> sp.Expr | None:
    try:
        return as_expression(operation(*blanks))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return None

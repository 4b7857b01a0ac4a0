"""What functions, operators and product signs act on, among items that stand side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.vectors import (
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Operation,
    Partial,
    ShapeError,
)
from emsym.algebra.written import (
    CurlIn,
    DivIn,
    GradIn,
    LaplacianIn,
    Tends,
)
from emsym.latex import lexicon as lex
from emsym.latex.meaning import calculus, functions, juxtaposed, operators
from emsym.latex.meaning.letters import BRACKETS, lettered
from emsym.latex.meaning.special_factors import special_sign
from emsym.latex.opaque import product_of
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Node, plainly_arguments

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning

_OPERATORS = ("function", "operator", "nabla", "partial", "integral", "series", "lim")
_NAMED = {"grad": Grad, "div": Div, "curl": Curl}
_INVERTIBLE = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "sec", "csc", "coth")
_COORDINATES = frozenset({"x", "y", "z", "t"})
_LENGTHS = _COORDINATES | {"l", r"\ell", "d", "L", "r", "a", "b", "h", "R", r"\rho"}
_IN_VARIABLE = {Grad: GradIn, Div: DivIn, Curl: CurlIn, Laplacian: LaplacianIn}


class Product:
    """Reads one term from left to right."""

    def __init__(self, meaning: Meaning, items: Sequence[Node]) -> None:
        self.meaning = meaning
        self.items = juxtaposed.regrouped(
            calculus.with_slashed_derivatives(list(items)), meaning.doubt
        )
        self.at = 0

    def ahead(self, offset: int = 0) -> Node | None:
        return self.items[self.at + offset] if self.at + offset < len(self.items) else None

    def take(self) -> Node:
        if self.at >= len(self.items):
            raise ReadError("this has nothing to act on", self.items[-1].span, "unsupported")
        self.at += 1
        return self.items[self.at - 1]

    def rest(self) -> sp.Expr:
        items, self.at = self.items[self.at :], len(self.items)
        if not items:
            self.take()
        return self.meaning.product(items)

    def value(self) -> sp.Expr:
        for n, node in enumerate(self.items):
            if node.value == "∥" and node.kind == "product" and 0 < n < len(self.items) - 1:
                a, b = map(self.meaning.product, (self.items[:n], self.items[n + 1 :]))
                return a * b / (a + b)
        factors: list[tuple[str, sp.Expr]] = []
        sign = ""
        while item := self.ahead():
            if item.kind != "product":
                factors.append((sign, self.crossed(item, self.factor(), sign, factors)))
                sign = ""
                continue
            self.take()
            if item.value == "*" and not (factors and self.ahead()):
                continue  # a star that marks the formula
            if not factors and item.value != "∠":
                raise ReadError("nothing stands before this sign", item.span, "unsupported")
            if item.value == "/":
                factors.append(("", 1 / self.denominator()))
            elif item.value == "∠" and factors:
                factors.append(("", sp.exp(sp.I * self.factor())))
            elif item.value == "∠":
                factors.append(("", sp.arg(self.phased(), evaluate=False)))
            elif item.value in "·×" or (item.value == "*" and self.is_times(factors[-1][1])):
                sign = "·" if item.value == "*" else item.value
            else:
                raise ReadError("this kind of product is not supported", item.span, "unsupported")
        if sign:
            raise ReadError("nothing follows this sign", self.items[-1].span, "unsupported")
        return self.multiplied(factors)

    def is_times(self, before: sp.Expr) -> bool:
        """A star may also be a convolution."""
        after = self.items[self.at]
        return before.is_number or after.kind == "number" or self.meaning.doubt("star")

    def phased(self) -> sp.Expr:
        """The Γ of ∠Γ. In ∠ABC and ∠30° it is no complex number."""
        item, after = self.ahead(), self.ahead(1)
        named = item is not None and item.letter.base not in lex.ANGLES | {r"\pi"}
        if not (named and item and item.kind == "letter") or (after and after.kind != "group"):
            raise ReadError("this angle is not supported", self.items[0].span, "unsupported")
        return self.factor()

    def crossed(
        self, item: Node, value: sp.Expr, sign: str, before: list[tuple[str, sp.Expr]]
    ) -> sp.Expr:
        """A plain letter in a cross product with a vector is a vector that lost its arrow."""
        following, after = self.ahead(), self.ahead(1)
        if item.kind != "letter" or item.upper or self.items[self.at - 1] is not item:
            return value
        if sign != "×" and (following is None or following.value != "×"):
            return value
        if value.is_number or self.meaning.is_vector(value):
            return value
        left = sign == "×" and self.meaning.is_vector(before[-1][1]) and following is None
        right = following is not None and following.value == "×" and after is not None
        if left or (right and after is not None and self.is_vector_item(after)):
            vector = self.meaning.vocabulary.as_vector(item.letter)
            if vector is not None and not self.meaning.doubt("plain-product"):
                return vector
        return value

    def multiplied(self, factors: list[tuple[str, sp.Expr]]) -> sp.Expr:
        if len(factors) == 1:
            self.meaning.is_vector(factors[0][1])  # It raises if the value has no shape.
            return factors[0][1]
        scalars: list[sp.Expr] = []
        chains: list[list[tuple[str, sp.Expr]]] = []
        pending = ""
        for sign, value in factors:
            pending = pending or sign
            directed = isinstance(value, Grad) and self.meaning.is_vector(value.args[0])
            if not (directed or self.meaning.is_vector(value)):
                scalars.append(value)
                continue
            if chains and pending and not (pending == "·" and "·" in dict(chains[-1])):
                chains[-1].append((pending, value))
            else:
                chains.append([("", value)])
            pending = ""
        parts = [self.chained(chain) for chain in chains]
        if len(parts) == 2 and all(map(self.meaning.is_vector, parts)):
            # Many authors leave out the dot.
            if self.meaning.doubt("dyad"):
                raise ReadError("dyads are not supported", self.items[0].span, "unsupported")
            parts = [Dot(*parts)]
        if sum(map(self.meaning.is_vector, parts)) > 1:
            raise ShapeError("two vectors are multiplied with neither a dot nor a cross")
        return product_of([*scalars, *parts])

    def chained(self, chain: list[tuple[str, sp.Expr]]) -> sp.Expr:
        """Vectors joined by crosses, which bind first, and by at most one dot."""
        signs = [sign for sign, _ in chain]
        if "·" in signs[1:]:
            cut = signs.index("·", 1)
            left, right = self.chained(chain[:cut]), self.chained(chain[cut:])
            if isinstance(right, Grad) and self.meaning.is_vector(right.args[0]):
                return Along(right.args[0], left)
            return Dot(left, right)
        if len(chain) == 1:
            return chain[0][1]
        if len(chain) > 2 and self.meaning.doubt("cross-order"):
            return Cross(self.chained(chain[:-1]), chain[-1][1])
        return Cross(chain[0][1], self.chained(chain[1:]))

    def denominator(self) -> sp.Expr:
        """In 1/jωC the slash covers all that is written close together."""
        first = self.ahead()
        factors = [self.factor()]
        if first and juxtaposed.scales(self.items, self.at) and not self.meaning.doubt("slash"):
            self.take()  # c/3×10⁸
            factors.append(self.factor())
        while (item := self.ahead()) and item.kind != "product" and not self.is_vector_item(item):
            apart = item.spaced or item.kind in (*_OPERATORS, "unit", "frac")
            apart |= first is not None and first.kind == "group" and len(factors) == 1
            apart |= juxtaposed.follows_plain_fraction(self.items, self.at)
            apart |= self.meaning.is_euler(item) or calculus.differential(self.items, self.at) > 1
            if item.kind == "unit" and not self.has_quantity_before():
                break
            if (apart and item.kind != "unit") != self.meaning.doubt("slash"):
                break
            factors.append(self.factor())
        return sp.Mul(*factors)

    def has_quantity_before(self) -> bool:
        """The unit is the denominator's in P/1 mW, and the whole fraction's in 1/2 mW."""
        return any(
            item.kind == "unit" or (item.kind == "letter" and item.letter.base != r"\pi")
            for item in self.items[: self.at]
        )

    def is_vector_item(self, item: Node) -> bool:
        if item.kind == "letter":
            value = self.meaning.vocabulary.value(item.letter)
            return value is not None and item.upper is None and self.meaning.is_vector(value)
        if item.kind not in ("group", "conjugate", "frac", "matrix"):
            return item.kind == "nabla"
        try:
            return self.meaning.is_vector(self.meaning.item(item))
        except ReadError:
            return False

    def factor(self) -> sp.Expr:
        item = self.take()
        if item.kind in ("matrix", "group"):
            if curl := operators.expanded_determinant(item):
                return self.meaning.seen(item, self.meaning.variable(curl))
            item = operators.as_nabla(item) or item
        elif item.value == "det" and (table := self.ahead()) and table.value == "vmatrix":
            return self.factor()  # The bars say it once more.
        if item.kind != "letter" and (special := special_sign(self, item)) is not None:
            return special
        following = self.ahead()
        match item.kind:
            case "function":
                return self.function(item)
            case "operator":
                if item.upper:
                    raise ReadError("this script has no sure meaning", item.span, "unsupported")
                field = self.operand(vector=item.value != "grad")
                return self.acted(_NAMED[item.value], field, item)
            case "nabla":
                return self.acted(*self.nabla_operation(item), item)
            case "partial" if item.lower and len(item.lower.children) == 1:
                return self.differentiated(self.subscript_variables(item, item.lower.children[0]))
            case "lim" if item.lower and [e.value for e in item.lower.children] == ["→"]:
                return Tends(
                    self.rest(), *map(self.meaning.variable, item.lower.children[0].children[:2])
                )
            case "frac" if parts := calculus.derivative_parts(item):
                return self.derivative(item, *parts)
            case "frac" if operators.is_material_derivative(item):
                raise ReadError("this derivative is not supported", item.span, "unsupported")
            case "group" if following and operators.is_operator(item):
                return self.distributed(item)
            case "letter":
                return lettered(self, item)
            case "conjugate" if following and (inner := item.children[0]).kind == "letter":
                return self.meaning.raised(self.meaning.conjugate(lettered(self, inner)), item)
        return self.meaning.item(item)

    def raised_call(self, value: sp.Expr, name: Node, arguments: Node) -> sp.Expr:
        """The powers in f²(x) and f(x)²."""
        value = self.meaning.raised(value, name if name.upper else name.but(end=arguments.end))
        return value if arguments.upper is None else self.meaning.raised(value, arguments)

    def function(self, item: Node) -> sp.Expr:
        meaning, name = self.meaning, item.value
        if item.lower and name not in ("log", "lg", "ln"):
            raise ReadError("this subscript has no sure meaning", item.span, "unsupported")
        power = sp.S.One if item.upper is None else meaning.variable(item.upper)
        if power == -1 and name in _INVERTIBLE:
            name, power = "a" + name, sp.S.One
        elif power == -1:
            raise ReadError(f"the inverse of {name} is not supported", item.span, "unsupported")
        first = self.ahead()
        if first and first.kind == "group" and first.value in BRACKETS and first.lower is None:
            self.take()
            arguments = [meaning.read(child) for child in first.children]
            if first.upper is not None:
                outer = meaning.read(first.upper)
                if meaning.doubt("bracket-power"):
                    arguments[0] = meaning.power(arguments[0], outer, item)
                else:
                    power *= outer
        else:
            arguments = [self.operand() if name in ("re", "im") else self.argument()]
        if len(arguments) != (2 if name == "atan2" else 1):
            raise ReadError(f"{name} has the wrong number of arguments", item.span, "unsupported")
        return meaning.seen(
            item, meaning.power(functions.named(meaning, name, arguments, item), power, item)
        )

    def argument(self) -> sp.Expr:
        """The argument of a function that has no brackets, as in sin ωt and sin θ x."""
        start = self.at
        taken = [self.factor()]
        while (item := self.ahead()) and not self.ends_argument(item):
            if item.value == "/":
                plain = all(n.kind in ("number", "letter") for n in self.items[start : self.at])
                after = self.ahead(1)
                if after is None or not plain or after.kind not in ("number", "letter"):
                    break
                halved = after.kind == "number" and self.items[self.at - 1].letter.base == r"\pi"
                if halved == self.meaning.doubt("argument"):
                    break
                self.take()
                taken.append(1 / self.factor())
            elif self.continues_argument(self.items[start : self.at], item) != self.meaning.doubt(
                "argument"
            ):
                taken.append(self.factor())
            else:
                break
        return sp.Mul(*taken)

    def ends_argument(self, item: Node) -> bool:
        if item.kind in _OPERATORS or (item.kind == "product" and item.value != "/"):
            return True
        if item.kind == "unit":
            return item.value not in ("°", "°^1", "rad^1")
        exponential = self.meaning.is_euler(item) and item.upper is not None
        differential = calculus.differential(self.items, self.at) > 0
        return exponential or differential or self.is_vector_item(item)

    def continues_argument(self, taken: list[Node], item: Node) -> bool:
        last = taken[-1]
        if all(node.kind == "number" for node in taken) and not item.spaced:
            return True
        if item.spaced or last.letter.base in lex.ANGLES or item.kind != "letter":
            return False
        if last.kind != "letter":
            return item.letter.base in _COORDINATES
        if last.letter.base in _COORDINATES:
            return False
        return last.letter.base not in lex.OFTEN_ANGLES or item.letter.base in _LENGTHS

    def operand(self, *, vector: bool | None = None, variable: sp.Expr | None = None) -> sp.Expr:
        """What an operator acts on: a bracket, or all that is written close together."""
        first, start = self.ahead(), self.at
        factors = [("", self.factor())]
        closed = (
            first is not None and first.kind in ("group", *_OPERATORS) and first.kind != "function"
        )
        while (item := self.ahead()) and item.kind != "product":
            another = item.kind in ("nabla", "partial", "operator") or calculus.derivative_parts(
                item
            )
            if another and not closed and self.weighs(start, variable):
                return self.multiplied([*factors, ("", self.factor())])
            has_vector = any(self.meaning.is_vector(value) for _, value in factors)
            lacking = vector and not has_vector
            if (another and not lacking) or calculus.differential(self.items, self.at):
                break
            if (has_vector or vector is False) and self.is_vector_item(item):
                break
            if not lacking and (closed or item.spaced) != self.meaning.doubt("operand"):
                break
            factors.append(("", self.factor()))
        return factors[0][1] if len(factors) == 1 else self.multiplied(factors)

    def weighs(self, start: int, variable: sp.Expr | None) -> bool:
        """Whether the items so far hold only the variable, as the r² of ∂/∂r r² ∂V/∂r does."""
        nodes = (node for item in self.items[start : self.at] for node in item.walk())
        letters = {node.letter for node in nodes if node.kind == "letter"}
        values = [self.meaning.vocabulary.value(letter) for letter in letters]
        return variable is not None and values == [variable]

    def acted(self, kind: type[Operation], field: sp.Expr, sign: Node) -> sp.Expr:
        """A prime or a subscript on the sign names the variable."""
        variable = functions.nabla_variable(self.meaning, sign)
        return kind(field) if variable is None else _IN_VARIABLE[kind](field, variable)

    def nabla_operation(self, item: Node) -> tuple[type[Operation], sp.Expr]:
        if item.upper is not None:
            if self.meaning.variable(item.upper) != 2:
                raise ReadError("this power of ∇ is not supported", item.span, "unsupported")
            return Laplacian, self.operand()
        sign = self.ahead()
        if sign is None or sign.kind != "product":
            return Grad, self.operand(vector=False)
        self.take()
        first, field = self.ahead(), self.operand(vector=True)
        if (
            first
            and first.kind == "letter"
            and self.items[self.at - 1] is first
            and not self.meaning.is_vector(field)
        ):
            field = self.meaning.vocabulary.as_vector(first.letter) or field
        if (following := self.ahead()) and following.value == "×" and sign.value == "·":
            self.take()
            field = Cross(field, self.operand())
        if sign.value not in "·×":
            raise ReadError("this product with ∇ is not supported", sign.span, "unsupported")
        return Div if sign.value == "·" else Curl, field

    def differentiated(self, variables: list[sp.Expr], operand: sp.Expr | None = None) -> sp.Expr:
        value = self.operand(variable=variables[0]) if operand is None else operand
        for variable in variables:
            if not variable.is_Symbol or self.meaning.is_vector(variable):
                raise ReadError(
                    "this derivative is not supported", self.items[0].span, "unsupported"
                )
            value = Partial(value, variable)
        return value

    def subscript_variables(self, sign: Node, subscript: Node) -> list[sp.Expr]:
        """The variables of ∂ₜ², and of ∂ₓᵧ, which has its order in their number."""
        order, names = calculus.order_of(sign), subscript.items()
        if len(names) > 1 and order in (1, len(names)):
            return [self.meaning.variable(name) for name in names]
        return [self.meaning.variable(subscript)] * order

    def derivative(self, item: Node, above: list[Node], below: list[Node]) -> sp.Expr:
        if len(below) == 1 and len(below[0].children) > 1:
            return calculus.jacobian(self.meaning, above, below[0])
        variables = [self.meaning.variable(variable) for variable in below]
        value = self.differentiated(variables, self.meaning.product(above) if above else None)
        following = self.ahead()
        pointed = above and following and following.kind == "group" and plainly_arguments(following)
        if (
            following
            and pointed
            and (len(following.children) > 1 or not self.meaning.doubt("arguments"))
        ):
            value = functions.at_point(self.meaning, value, variables, self.take())
            value = self.meaning.raised(value, following) if following.upper else value
        return self.meaning.raised(value, item)

    def distributed(self, operator: Node) -> sp.Expr:
        """(∇² + k²)E, and (A·∇)B."""
        terms = operators.applied(operator, self.items[self.at :])
        self.at = len(self.items)
        return sp.Add(*map(self.meaning.term, terms))

"""Complex arithmetic as real steps. A real number has the constant 0 as its imaginary part, and
the builder drops every step that this makes idle.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from emsym.formulas.runtime.builder import Value


@dataclass(frozen=True)
class Complex:
    re: Value
    im: Value

    @classmethod
    def real(cls, value: Value) -> Complex:
        return cls(value, value.builder.constant(0))

    @property
    def is_real(self) -> bool:
        return self.im.constant == 0

    @property
    def conjugate(self) -> Complex:
        return Complex(self.re, -self.im)

    @property
    def times_j(self) -> Complex:
        return Complex(-self.im, self.re)

    @property
    def norm(self) -> Value:
        return self.re * self.re + self.im * self.im

    def __abs__(self) -> Value:
        return self.re.apply("hypot", self.im)

    def __neg__(self) -> Complex:
        return Complex(-self.re, -self.im)

    def __add__(self, other: Complex | float) -> Complex:
        if isinstance(other, Complex):
            return Complex(self.re + other.re, self.im + other.im)
        return Complex(self.re + other, self.im)

    def __mul__(self, other: Complex) -> Complex:
        if other == self.conjugate:
            return Complex.real(self.norm)
        return Complex(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )

    def __truediv__(self, other: Complex) -> Complex:
        if other.re.constant == 0 and not other.is_real:
            return self.times_j / other.times_j
        if other.is_real:
            return Complex(self.re / other.re, self.im / other.re)
        return self * other.conjugate / Complex.real(other.norm)

    def power(self, count: int) -> Complex:
        """A whole positive power, by squaring."""
        if count == 1:
            return self
        half = self.power(count // 2)
        return half * half * self if count % 2 else half * half


def choose(holds: Value, first: Complex, second: Complex) -> Complex:
    return Complex(holds.where(first.re, second.re), holds.where(first.im, second.im))


def quotient(above: Complex, below: Complex, limit: Complex) -> Complex:
    if not below.is_real:
        return choose(abs(below.re) + abs(below.im) > 0, above / below, limit)
    return Complex(
        above.re.apply("quotient", below.re, limit.re),
        above.im.apply("quotient", below.re, limit.im),
    )


def _root_sizes(z: Complex) -> tuple[Value, Value]:
    """The sizes of a square root's parts. The smaller comes from the larger, and never cancels."""
    if z.is_real:
        return z.re.apply("max", 0).apply("sqrt"), (-z.re).apply("max", 0).apply("sqrt")
    large = ((abs(z) + abs(z.re)) * 0.5).apply("sqrt")
    small = (abs(z.im) * 0.5).apply("quotient", large, 0)
    left = z.re < 0
    return left.where(small, large), left.where(large, small)


def sqrt(z: Complex) -> Complex:
    re, im = _root_sizes(z)
    if z.im.negated is not None and z.im.negated.sign and z.re.sign:
        return Complex(re, -im)
    return Complex(re, (z.im < 0).where(-im, im))


def decaying_root(z: Complex) -> Complex:
    re, im = _root_sizes(z)
    return Complex((z.im > 0).where(-re, re), -im)


def exp(z: Complex) -> Complex:
    size = z.re.apply("exp")
    return Complex(size * z.im.apply("cos"), size * z.im.apply("sin"))


def expm1(z: Complex) -> Complex:
    half = (z.im * 0.5).apply("sin")
    return Complex(z.re.apply("expm1") * z.im.apply("cos") - half * half * 2, exp(z).im)


def angle(z: Complex) -> Value:
    """In (−π, π]: the sign of a zero picks no branch."""
    size = abs(z.im).apply("atan2", z.re)
    return (z.im < 0).where(-size, size)


def log(z: Complex) -> Complex:
    return Complex(abs(z).apply("log"), angle(z))


def log1p(z: Complex) -> Complex:
    plain = log(z + 1)
    near = (z.re * (z.re + 2) + z.im * z.im).apply("log1p") * 0.5
    return Complex((z.norm < 0.25).where(near, plain.re), plain.im)


def sin(z: Complex) -> Complex:
    return Complex(z.re.apply("sin") * z.im.apply("cosh"), z.re.apply("cos") * z.im.apply("sinh"))


def cos(z: Complex) -> Complex:
    return Complex(z.re.apply("cos") * z.im.apply("cosh"), -z.re.apply("sin") * z.im.apply("sinh"))


def tanh(z: Complex) -> Complex:
    a, b = z.re.apply("tanh"), z.im.apply("tan")
    return Complex(a, b) / Complex(a.builder.constant(1), a * b)


# The inverse functions follow Kahan, whose forms keep both parts accurate.
def asin(z: Complex) -> Complex:
    below, above = sqrt(-z + 1), sqrt(z + 1)
    return Complex(
        z.re.apply("atan2", (below * above).re), (below.conjugate * above).im.apply("asinh")
    )


def acos(z: Complex) -> Complex:
    below, above = sqrt(-z + 1), sqrt(z + 1)
    return Complex(
        below.re.apply("atan2", above.re) * 2, (above.conjugate * below).im.apply("asinh")
    )


def acosh(z: Complex) -> Complex:
    below, above = sqrt(z + -1), sqrt(z + 1)
    return Complex(
        (below.conjugate * above).re.apply("asinh"), below.im.apply("atan2", above.re) * 2
    )


def atanh(z: Complex) -> Complex:
    twice = log1p(z) + -log1p(-z)
    return Complex(twice.re * 0.5, twice.im * 0.5)


def _on_imaginary_axis(function: Callable[[Complex], Complex]) -> Callable[[Complex], Complex]:
    return lambda z: -function(z.times_j).times_j


FUNCTIONS: dict[str, Callable[[Complex], Complex]] = {
    **{
        f.__name__: f
        for f in (sqrt, exp, expm1, log, log1p, sin, cos, tanh, asin, acos, acosh, atanh)
    },
    "sinh": _on_imaginary_axis(sin),
    "cosh": lambda z: cos(z.times_j),
    "tan": _on_imaginary_axis(tanh),
    "atan": _on_imaginary_axis(atanh),
    "asinh": _on_imaginary_axis(asin),
}

# These are complex for some real arguments.
BRANCHING = ("sqrt", "log", "log1p", "asin", "acos", "acosh", "atanh")

# These only take a number apart.
PARTS: dict[str, Callable[[Complex], Complex]] = {
    "re": lambda z: Complex.real(z.re),
    "im": lambda z: Complex.real(z.im),
    "abs": lambda z: Complex.real(abs(z)),
    "arg": lambda z: Complex.real(angle(z)),
    "conj": lambda z: z.conjugate,
}

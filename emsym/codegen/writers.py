"""The files of one function in each language."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable

from emsym.codegen import languages
from emsym.codegen.listing import Listing
from emsym.formulas.runtime.definition import Definition

Files = dict[str, list[str]]

_SPECIAL = {"j0", "j1", "erf", "erfc", "gamma"}


def _indent(lines: Iterable[str], depth: int = 1) -> list[str]:
    return [("    " * depth + line).rstrip() for line in lines]


def _with_defaults(definition: Definition, template: str = "{}") -> str:
    return ", ".join(
        template.format(p.name) + (f"={p.default!r}" if p.default is not None else "")
        for p in definition.parameters
    )


def _python(definition: Definition) -> Files:
    code = Listing(definition, languages.PYTHON, ("{}.real", "{}.imag"))
    body = [
        f"{p.name} = np.asarray({p.name}, {'complex' if p.imaginary else 'float'})"
        for p in definition.parameters
    ]
    body += [f"{name} = {value}" for name, value, _ in code.lines]
    for test, message in code.faults:
        body += [f"if np.any({test}):", f"    raise ValueError({message!r})"]
    results = (f"np.asarray({result})[()]" for result in code.results("{} + 1j * ({})"))
    body += [f"return {', '.join(results)}"]
    head = [
        "import numpy as np",
        *["from scipy import special"] * bool(code.operations & _SPECIAL),
        "",
        "",
    ]
    head += ['@np.errstate(all="ignore")  # the side not taken in a choice may be 0/0']
    head += [f"def {code.name}({_with_defaults(definition)}):"]
    title, *rest = code.comment("")
    return {f"{code.name}.py": [*head, *_indent([f'r"""{title}', "", *rest, '"""', *body])]}


def _c(definition: Definition) -> Files:
    code = Listing(definition, languages.C, ("creal({})", "cimag({})"))
    kinds = ["double _Complex" if output.is_complex else "double" for output in definition.outputs]
    arguments = [f"double{' _Complex' * bool(p.imaginary)} {p.name}" for p in definition.parameters]
    results = code.results("{} + ({}) * I")
    if definition.returns_tuple:
        arguments += [f"{kind} *{name}" for kind, name in zip(kinds, code.outputs, strict=True)]
        refusal = [*(f"*{name} = NAN;" for name in code.outputs), "return;"]
        ending = [
            f"*{name} = {result};" for name, result in zip(code.outputs, results, strict=True)
        ]
    else:
        refusal, ending = ["return NAN;"], [f"return {results[0]};"]
    prototype = (
        f"{'void' if definition.returns_tuple else kinds[0]} {code.name}({', '.join(arguments)})"
    )

    guard = f"EMSYM_{code.name.upper()}_H"
    comment = ["/*", *code.comment(" * "), " * Outside its domain the result is NaN.", " */"]
    header = [*comment, f"#ifndef {guard}", f"#define {guard}", ""]
    header += ["#ifdef __cplusplus", 'extern "C"', "#endif", f"{prototype};", "", "#endif"]

    body = [
        f"const {'int' if is_truth else 'double'} {name} = {value};"
        for name, value, is_truth in code.lines
    ]
    if code.faults:
        body += [f"if ({' || '.join(test for test, _ in code.faults)}) {{", *_indent(refusal), "}"]
    source = [
        *comment,
        "#include <complex.h>",
        "#include <math.h>",
        "",
        f'#include "{code.name}.h"',
        "",
    ]
    return {
        f"{code.name}.h": header,
        f"{code.name}.c": [*source, prototype, "{", *_indent(body + ending), "}"],
    }


def _fortran(definition: Definition) -> Files:
    code = Listing(
        definition, languages.FORTRAN, ("real({})", "aimag({})"), languages.FORTRAN_LACKS
    )
    several = definition.returns_tuple
    kind = "subroutine" if several else "function"
    head = f"elemental {kind} {code.name}({', '.join(code.arguments + code.outputs * several)})"
    head += "" if several else f" result({code.outputs[0]})"

    body = [
        f"{'complex' if p.imaginary else 'real'}(dp), intent(in) :: {p.name}"
        for p in definition.parameters
    ]
    for name, output in zip(code.outputs, definition.outputs, strict=True):
        body += [
            f"{'complex' if output.is_complex else 'real'}(dp){', intent(out)' * several} :: {name}"
        ]
    for declaration, wanted in (("real(dp)", False), ("logical", True)):
        if names := [name for name, _, is_truth in code.lines if is_truth == wanted]:
            body += [f"{declaration} :: {', '.join(names)}"]
    body += ["", *(f"{name} = {value}" for name, value, _ in code.lines)]
    body += map("{} = {}".format, code.outputs, code.results("cmplx({}, {}, dp)"))
    if code.faults:
        body += [f"if ({' .or. '.join(test for test, _ in code.faults)}) then"]
        body += [
            *_indent(f"{name} = ieee_value(1.0_dp, ieee_quiet_nan)" for name in code.outputs),
            "end if",
        ]

    module = [
        f"module emsym_{code.name}",
        "    use, intrinsic :: iso_fortran_env, only: dp => real64",
        "    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan",
        *_indent(["implicit none", "private", f"public :: {code.name}"]),
        "contains",
        *_indent([head, *_indent(body), f"end {kind} {code.name}"]),
        f"end module emsym_{code.name}",
    ]
    wrapped = [
        " &\n".join(textwrap.wrap(line, 110, subsequent_indent=" " * 12, break_on_hyphens=False))
        for line in module
    ]
    return {
        f"{code.name}.f90": [
            *code.comment("! "),
            "! Outside its domain the result is NaN.",
            *wrapped,
        ]
    }


def _julia(definition: Definition) -> Files:
    code = Listing(definition, languages.JULIA, ("real({})", "imag({})"))
    body = [
        f"{p.name} = {'ComplexF64' if p.imaginary else 'Float64'}({p.name})"
        for p in definition.parameters
    ]
    body += [f"{name} = {value}" for name, value, _ in code.lines]
    body += [f'{test} && throw(ArgumentError("{message}"))' for test, message in code.faults]
    body += [f"return {', '.join(code.results('complex({}, {})'))}"]
    head = ["import SpecialFunctions", ""] * bool(code.operations & _SPECIAL) + code.comment("# ")
    head += [f"function {code.name}({_with_defaults(definition, '{}::Number')})"]
    return {f"{code.name}.jl": [*head, *_indent(body), "end"]}


_MATLAB_CHOOSE = """
function value = choose(holds, first, second)
    shape = ones(size(holds + first + second));
    holds = holds & shape;
    first = first .* shape;
    value = second .* shape;
    value(holds) = first(holds);
    value = real(value);
end"""


def _matlab(definition: Definition) -> Files:
    code = Listing(definition, languages.MATLAB, ("real({})", "imag({})"))
    defaults = [(n, p) for n, p in enumerate(definition.parameters, 1) if p.default is not None]
    body = [f"if nargin < {n}, {p.name} = {p.default!r}; end" for n, p in defaults]
    body += [f"{name} = {value};" for name, value, _ in code.lines]
    body += [
        f"if nnz({test}), error('emsym:domain', '{message}'); end" for test, message in code.faults
    ]
    body += map("{} = {};".format, code.outputs, code.results("{} + 1i .* ({})"))
    returned = f"[{', '.join(code.outputs)}]" if definition.returns_tuple else code.outputs[0]
    lines = [
        f"function {returned} = {code.name}({', '.join(code.arguments)})",
        *code.comment("% "),
        *_indent(body),
        "end",
    ]
    return {
        f"{code.name}.m": lines + [_MATLAB_CHOOSE] * bool(code.operations & {"where", "quotient"})
    }


WRITERS: dict[str, Callable[[Definition], Files]] = {
    "python": _python,
    "c": _c,
    "fortran": _fortran,
    "julia": _julia,
    "matlab": _matlab,
}

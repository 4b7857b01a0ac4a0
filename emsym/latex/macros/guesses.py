"""What a macro most likely means if its package is missing, going by its name alone."""

from __future__ import annotations

import re
from functools import lru_cache

from emsym.latex import lexicon as lex
from emsym.latex.macros.definition_forms import Macro, definitions
from emsym.latex.units import SIUNITX_COMMANDS, factors

#: Each likely meaning, with the names that authors give it.
_NAMES = {
    r"\left(#1\right)": "paren parens parentheses parenth prn prns pare pren pars lr lrp Paren",
    r"\left[#1\right]": "bracket brackets brac brak brk sqbrac sqbracket sqbrak sqb bracks lrb",
    r"\left\{#1\right\}": "braces curly cbrac cbrak curlybrac set Set",
    r"\left|#1\right|": "magn mag magnitude modulus modulo absval Abs Norm vnorm betrag",
    r"\langle#1\rangle": "avg ave av average mean expect expectation braket angles tavg timeavg",
    r"\lfloor#1\rfloor": "floor",
    r"\lceil#1\rceil": "ceil",
    r"\left.#1\right|": "evalat Eval",
    r"\left(": "lp lpar",
    r"\right)": "rp rpar",
    r"\left[": "lb",
    r"\right]": "rb",
    r"\frac{#1}{#2}": "fr ffrac myfrac Frac",
    r"\left(\frac{#1}{#2}\right)": "pfrac parfrac",
    r"\frac{1}{#1}": "oneover recip",
    r"\frac{1}{2}": "onehalf halb hlf thalf",
    r"\frac{1}{3}": "third",
    r"\frac{1}{4}": "quarter fourth",
    r"\frac{1}{4\pi\epsilon_0}": "kcoul coulombconst",
    r"\vec{#1}": "v vc vct vek vektor vecb bvec bv vbf mbf mb bs bsym vett vettore vecteur gv Vec "
    "vet vetor vtr Vect vvec myvec boldvec bfvec vecbf Vector vector bmath",
    r"\hat{#1}": "uv unitvec unitvector unitv uvect versor vers versore vhat hatvec bhat uvc hvec "
    "vh wh",
    r"\underline{#1}": "ubar ul",
    r"\overline{#1}": "obar ol overbar",
    r"\tilde{#1}": "wt til phasor",
    r"{#1}^*": "conj",
    r"\mathrm{#1}": "mrm mr",
    r"\text{#1}": "tx txt trm",
    r"_{\text{#1}}": "sub ped",
    r"\mathcal{#1}": "mc mcal scripty",
    r"\mathbb{#1}": "mbb",
    r"\begin{pmatrix}#1\end{pmatrix}": "pmat colvec",
    r"\begin{bmatrix}#1\end{bmatrix}": "bmat",
    r"#1": "red blue green highlight hl answer ans Answer result mybox eqbox boxit Boxed",
    r"\pdv": "pder pderiv partialderiv pdiff ppd fpart pdif pderv parder pardiff partder pdfrac",
    r"\dv": "der deriv ddiff fdif tder oder dfdx derv totder",
    r"\frac{\partial^2#1}{\partial{#2}^2}": "pdd pdtwo pddiff",
    r"\partial": "pa prt ptial dpar",
    r"\nabla\cdot": "divg Div diver divergenz dive divr dvg diverg",
    r"\nabla\times": "Curl Rot rotation rotor Rotore",
    r"\nabla": "Grad vnabla Nabla nab Del bnabla vgrad nablav nablavec",
    r"\nabla^2": "lap lapl Lap Laplacian laplace Laplace lapla vlaplacian",
    r"\Box": "dalembert dalembertian dAlembert dal",
    r"\cdot": "dotp bdot dotprod scal",
    r"\times": "crossp crossprod",
    r"\int_{-\infty}^{\infty}": "intinf infint intii intinfty",
    r"\infty": "oo infinity",
    r"\mathrm{d}": "rd drm rmd upd md mathd dee diffd",
    r"\mathrm{e}": "ee rme euler me mathe upe",
    r"\mathrm{i}": "ii rmi mi mathi upi imag iunit",
    r"\mathrm{j}": "jj rmj ju mj upj",
    r"\epsilon": "veps vareps epsi vep",
    r"\epsilon_0": "epso epsz eo epsnot epsnaught epszero epsilonnaught enot ezero epsO vepso",
    r"\epsilon_r": "epsr",
    r"\mu_0": "muo muz munot munaught muzero muO",
    r"\mu_r": "mur",
    r"\varphi": "vphi vfi",
    r"\vartheta": "vtheta",
    r"\omega": "w om",
    r"\Omega": "Om",
    r"\lambda": "lam",
    r"\sigma": "sig",
    r"\gamma": "gam",
    r"\alpha": "al",
    r"\hat{\theta}": "thhat thetah",
    r"\hat{\phi}": "phhat phih",
    r"\mathcal{E}": "emf EMF fem",
    r"\mathcal{L}": "L Lag Lagr lagr lagrangian",
    # The separation from a source, which a well-known textbook sets as a script r.
    r"\mathcal{r}": "rcurs scriptr scrr sr",
    r"\vec{\mathcal{r}}": "brcurs bscriptr",
    r"\hat{\mathcal{r}}": "hrcurs",
    r"\text{const}": "const cst cte konst cost constant",
    r"\coloneqq": "eqdef deq isdef",
    r"\Rightarrow": "Ra RA so thus imp To then follows ergo Lra LRA",
    r"^\circ": "degrees dg grados",
    r"\displaystyle": "ds dsp dis",
    r"\nonumber": "nn non",
    r"\mathbb{R}": "reals Reals",
    r"\mathbb{C}": "complexes Complex",
    r"\mathbb{Z}": "integers Integers",
    r"\mathbb{N}": "naturals",
    r"\mathcal{O}": "bigO bigo bigoh Ord Order",
}
#: Names whose meaning depends on what follows, each with the arguments that it looks for.
_BY_CONTEXT = {
    # With two groups it is a derivative, and with none the sign. With one it could be either.
    "pd p ptl": (
        "o g g",
        r"\IfValueTF{#3}{\@rate\partial{#1}{#2}{#3}}{\IfValueTF{#2}{\partial{}?}\partial}",
    ),
    "del": (
        r"t\cdot t\times g",
        r"\IfBooleanTF{#1}{\nabla\cdot}{\IfBooleanTF{#2}{\nabla\times}"
        r"{\IfValueTF{#3}{\partial{}?}\partial}}",
    ),
    # Before an axis it is a unit vector, before another group an arrow, and alone an ε.
    "ve": (
        "g",
        r"\IfValueTF{#1}{\IfSubStr{x y z r\rho\theta\vartheta\phi\varphi}{#1}"
        r"{\hat{e}_{#1}}{\vec{#1}}}\epsilon",
    ),
    "inv": ("g", r"\IfValueT{#1}{{(#1)}}^{-1}"),
}
_GREEK = "|".join(sorted(lex.GREEK.values()))
_ANY = f"([A-Za-z]|{_GREEK})"
_AXIS = "([xyzrn]|theta|phi|varphi|rho)"
#: Families of names, such as \zhat and \vecE.
_PATTERNS = {
    rf"{_ANY}hat|hat{_ANY}|(?:h|u|uv|unit){_AXIS}|([xyzrn])h": r"\hat{%s}",
    rf"(?:e|ve|vece|vecu|hate){_AXIS}": r"\hat{e}_{%s}",
    rf"{_ANY}(?:vec|bf|bm|vect)|(?:vec|bf|bm|bs|bv|vb|bold){_ANY}": r"\vec{%s}",
    rf"[vb]([A-Z]|[rkxpjnl]|{_GREEK})|([A-Z])(?:v|field)|([ABDEFHJrk])": r"\vec{%s}",
    rf"{_ANY}(?:tilde|til)|tilde{_ANY}|t({_GREEK})": r"\tilde{%s}",
    rf"{_ANY}bar": r"\bar{%s}",
    "([A-Z])(?:cal|scr)|(?:cal|scr|mc|c)([A-Z])": r"\mathcal{%s}",
    "([xyzqrp]|theta|phi)dot": r"\dot{%s}",
    "([xyzqrp]|theta|phi)ddot": r"\ddot{%s}",
    "d([xyztrlqVAS]|theta|phi|varphi|rho|tau|omega|Omega)": r"\,\mathrm{d}%s",
    "dd([xyztr])": r"\frac{\mathrm{d}}{\mathrm{d}%s}",
    "(?:pp|pd)([xyztr])": r"\partial_{%s}",
    r"(RR|CC|NN|ZZ)|bb([RCNZ])": r"\mathbb{%.1s}",
}
#: Failing all those, a word within the name of a macro that has so many groups after it.
_STEMS = {
    1: {
        "unitve[ck]|uvec|einheit|versor|hat$": r"\hat{#1}",
        "^(?:my|b|bold|bf)?(?:ve[ck]t?(?:or|eur|tore)?|bold)(?:bf|bold|arrow)?$": r"\vec{#1}",
        "^(?:my|big|auto|lr)?(?:abs|norm|magn|betrag)": r"\left|#1\right|",
        "^(?:my|big|time|t)?(?:aver|avg|mean|expect|mittel|moyenne)": r"\langle#1\rangle",
        "paren|klammer|bracket|^(?:my|big|lr)brac": r"\left(#1\right)",
    },
    2: {
        "^(?:my|first|d|t)?p(?:art(?:ial)?)?d(?:er|if|v)[a-z]{0,7}$": r"\pdv{#1}{#2}",
        "^(?:my|first|tot|total)?deriv(?:ative|ee|ata|ada)?$": r"\dv{#1}{#2}",
    },
}
_NOT_FIRST = re.compile("two|sec|sq|n$")
_BY_NAME = {name: body for body, names in _NAMES.items() for name in names.split()}
_IN_CONTEXT = {name: found for names, found in _BY_CONTEXT.items() for name in names.split()}
_FAMILIES = [(re.compile(pattern), template) for pattern, template in _PATTERNS.items()]
_UNIT = re.compile(r"[pnumckMG]?(?:Hz|eV|Wb|dBm?)|[pnumckM][VAWFHCTm]|[pnum]s|kg")


@lru_cache(maxsize=4000)
def guess(command: str) -> Macro | None:
    name = command[1:]
    if _is_known(command):
        return None
    if name in _IN_CONTEXT:
        parameters, body = _IN_CONTEXT[name]
    elif body := _body(name):
        parameters = "m" * len(set(re.findall(r"#\d", body)))
    else:
        return None
    return _macro(parameters, body)


@lru_cache(maxsize=1000)
def guess_by_stem(command: str, groups: int) -> Macro | None:
    name = "" if _is_known(command) else command[1:].lower()
    for stem, body in _STEMS.get(groups, {}).items():
        if re.search(stem, name) and not (groups == 2 and _NOT_FIRST.search(name)):
            return _macro("m" * groups, body)
    return None


def _is_known(command: str) -> bool:
    return command in lex.COMMANDS or command in SIUNITX_COMMANDS or command[1:] in lex.FUNCTIONS


def _macro(parameters: str, body: str) -> Macro:
    return definitions(rf"\NewDocumentCommand\guess{{{parameters}}}{{{body}}}")[0][2]


def _body(name: str) -> str:
    if name in _BY_NAME:
        return _BY_NAME[name]
    if _UNIT.fullmatch(name) and factors(name):
        return rf"\si{{{name}}}"
    for pattern, template in _FAMILIES:
        if match := pattern.fullmatch(name):
            letter = match[match.lastindex or 0]
            return template % (f"\\{letter}" if letter in lex.GREEK.values() else letter)
    return ""

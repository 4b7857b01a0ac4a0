"""What LaTeX's commands, and the words that people use in formulas, stand for."""

from __future__ import annotations


def words(text: str) -> list[str]:
    return text.split()


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


def _table(rows: dict[str, str], prefix: str = "") -> dict[str, str]:
    """Turn rows of `meaning: spellings` into a look-up by spelling."""
    return {prefix + spelling: meaning for meaning, row in rows.items() for spelling in row.split()}


_GREEK = words(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
GREEK = {chr(0x3B1 + n): name for n, name in enumerate(_GREEK)}
GREEK |= {c: _GREEK[ord(c.lower()) - 0x3B1].title() for c in "ΓΔΘΛΞΠΣΥΦΨΩ"}
GREEK |= {"Φ": "Phi", "ϕ": "phi", "ϑ": "vartheta", "ℓ": "ell", "ħ": "hbar", "ℏ": "hbar"}

LETTERS = {f"\\{name}": f"\\{name}" for name in GREEK.values()}
LETTERS |= {f"\\up{name}": f"\\{name}" for name in GREEK.values()}
LETTERS |= {f"\\Up{name.lower()}": f"\\{name}" for name in GREEK.values() if name[0].isupper()}
LETTERS |= {f"\\var{name}": f"\\{name}" for name in GREEK.values() if name[0].isupper()}
LETTERS |= {
    r"\varepsilon": r"\epsilon",
    r"\varrho": r"\rho",
    r"\varkappa": r"\kappa",
    r"\varpi": r"\varpi",
    r"\imath": "i",
    r"\jmath": "j",
    r"\hslash": r"\hbar",
    r"\triangle": r"\Delta",
    r"\vartriangle": r"\Delta",
    r"\bigtriangleup": r"\Delta",
    r"\upvarepsilon": r"\epsilon",
    r"\digamma": r"\digamma",
    r"\aleph": r"\aleph",
    r"\wp": r"\wp",
}

UNICODE = {character: f"\\{name}" for character, name in GREEK.items()}
UNICODE |= _table(
    {
        r"\mu": "µ", r"\epsilon": "ϵ", r"\Omega": "\u2126", r"\Delta": "∆", "-": "− –",
        r"\cdot": "· ⋅ ∙ •", r"\times": "×", r"\div": "÷", r"\pm": "±", r"\mp": "∓",
        r"\approx": "≈ ≃ ≅", r"\neq": "≠", r"\leq": "≤", r"\geq": "≥", r"\ll": "≪", r"\gg": "≫",
        r"\to": "→", r"\Rightarrow": "⇒", r"\iff": "⇔", r"\propto": "∝", r"\equiv": "≡",
        r"\infty": "∞", r"\nabla": "∇", r"\partial": "∂", r"\int": "∫", r"\oint": "∮",
        r"\iint": "∬", r"\iiint": "∭", r"\oiint": "∯", r"\sim": "∼", "*": "∗",
        r"\sum": "∑", r"\sqrt": "√", r"\degree": "° º", "'": "′ ’", "''": "″", r"\dots": "…",
        r"\perp": "⊥", r"\parallel": "∥", r"\angle": "∠", r"\wedge": "∧", r"\in": "∈",
        r"\langle": "⟨", r"\rangle": "⟩", ",": "， 、", ".": "。", ";": "；", "(": "（", ")": "）",
        "=": "＝", ":": "：", " ": "\u200b \ufeff",
    }
)  # fmt: skip

RELATIONS = _table(
    {
        "=": r"= \equiv",
        ":=": r"\coloneqq \coloneq \triangleq \eqqcolon \doteq \defeq",
        "≈": r"\approx \simeq \cong \approxeq \thickapprox \fallingdotseq \risingdotseq "
        r"\doteqdot \eqsim \backsimeq",
        "~": r"\sim \asymp \thicksim \backsim",
        "≠": r"\neq \ne \nequiv",
        "<": r"< \lt",
        ">": r"> \gt",
        "≤": r"\leq \le \leqslant \lesssim \leqq \lessapprox \eqslantless \ngtr",
        "≥": r"\geq \ge \geqslant \gtrsim \geqq \gtrapprox \eqslantgtr \nless",
        "≪": r"\ll \lll",
        "≫": r"\gg \ggg",
        "→": r"\to \rightarrow \longrightarrow \nearrow \searrow",
        "∝": r"\propto \varpropto",
        "∥": r"\parallel \shortparallel \upuparrows \varparallel",
        "⊥": r"\perp \bot",
        "∦": r"\nparallel",
        "∈": r"\in",
        "↔": r"\leftrightarrow \longleftrightarrow \rightleftharpoons \mapsto \leftarrow \gets "
        r"\notin \subset \subseteq \gtrless \lessgtr \longmapsto \leftrightharpoons "
        r"\hateq \corresponds \wedgeq \supset \ni \supseteq \subsetneq \supsetneq \nsubseteq "
        r"\longleftarrow \rightleftarrows \leftrightarrows \nrightarrow \nsim \ncong \napprox "
        r"\nleq \ngeq \prec \succ \preceq \succeq \circeq \eqcirc \bumpeq \lesseqgtr \gtreqless "
        r"\multimap \models \vdash \nmid \nRightarrow \nLeftrightarrow \nleftrightarrow "
        r"\rightharpoonup \rightrightarrows \leftrightsquigarrow \nleqslant \ngeqslant",
    }
)
NEGATED = {"=": "≠", "∥": "∦", "⊥": "⊥̸"}
IMPLICATIONS = _commands(
    "Rightarrow Longrightarrow implies iff Leftrightarrow Longleftrightarrow therefore leadsto "
    "Leftarrow impliedby because rightsquigarrow Longleftarrow curvearrowright hookrightarrow "
    "Downarrow Uparrow Updownarrow Rrightarrow"
)
LABELLED_ARROWS = _table(
    {
        "→": "xrightarrow xlongrightarrow",
        "↔": "xleftrightarrow xleftarrow xmapsto xrightleftharpoons xlongleftrightarrow",
        "=": "xlongequal",
        "⇒": "xRightarrow xLeftrightarrow xLeftarrow xLongrightarrow xLongleftrightarrow",
    },
    "\\",
)

SIGNS = {"+": "+", "-": "-", r"\pm": "±", r"\mp": "∓"}
PRODUCTS = _table(
    {
        "·": r"\cdot \bullet \vdot \dotproduct \centerdot \cdotp \boldcdot \textperiodcentered",
        "×": r"\times \cross \wedge \land \crossproduct \cp \bigwedge \vectimes",
        "/": r"/ \slash \diagup",
        "*": r"* \ast \star",
        "∠": r"\angle \measuredangle \sphericalangle",
        "⊗": r"\otimes \boxtimes",
        "⊙": r"\odot",
        "⊕": r"\oplus",
        "⊖": r"\ominus",
        "⊛": r"\circledast",
        "∪": r"\cup \sqcup",
        "∩": r"\cap",
        "∖": r"\setminus \smallsetminus \backslash",
        "⋄": r"\diamond \oslash",
    }
)
OPENERS = _table(
    {
        "(": r"( \lparen \lgroup", "[": r"[ \lbrack", r"\{": r"\{ \lbrace", "⟨": r"\langle",
        "|(": r"\lvert \lVert", "⌊": r"\lfloor", "⌈": r"\lceil",
    }
)  # fmt: skip
CLOSERS = _table(
    {
        ")": r") \rparen \rgroup", "]": r"] \rbrack", r"\}": r"\} \rbrace", "⟩": r"\rangle",
        ")|": r"\rvert \rVert", "⌋": r"\rfloor", "⌉": r"\rceil",
    }
)  # fmt: skip
BARS = frozenset({"|", r"\|", r"\vert", r"\Vert", r"\mid"})
SIZES = frozenset(
    f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")
) | {r"\middle"}

# A mark on a letter. "under" and "bar" mean a vector, a phasor or a mean, as the document has it.
MARKS = _table(
    {
        "vec": "vec mathbf bm boldsymbol overrightarrow pmb mathbfit symbf symbfit symbfup "
        "mathbfup bold vb va "
        "vectorbold vectorarrow vv overrightharpoon overarrow mathbold boldmathsymbol mathbfsf",
        "hat": "hat widehat vu vectorunit",
        "under": "underline underbar",
        "bar": "bar overline",
        "tilde": "tilde widetilde",
        "dot": "dot",
        "ddot": "ddot",
        "dddot": "dddot",
        "cal": "mathcal mathscr mathpzc mathcalligra EuScript symcal symscr",
        "frak": "mathfrak",
        "set": "mathbb mathds mathbbm",
        "tensor": "overleftrightarrow dyad",
        "check": "check breve acute grave mathring",
    },
    "\\",
)
#: What is set over or under a letter to mark it.
OVER = _table(
    {
        "vec": r"\rightarrow \to \longrightarrow \rightharpoonup \vec",
        "tensor": r"\leftrightarrow \longleftrightarrow = \Rightarrow",
        "hat": r"\wedge \land \hat", "tilde": r"\sim \tilde", "bar": r"- \_ \bar",
        "dot": r". \cdot \bullet", "ddot": r".. \cdot\cdot \bullet\bullet",
        "check": r"\circ \vee",
    }
)  # fmt: skip
UNDER = _table({"under": r"- \_ \bar \sim \tilde \rightarrow \to", "tensor": r"= \approx"})
SWITCHES = {r"\bf": r"\mathbf", r"\rm": r"\mathrm", r"\cal": r"\mathcal", r"\sf": r"\mathrm"}
SWITCHES |= {r"\tt": r"\mathrm", r"\scr": r"\mathcal"}
UPRIGHT = _commands("mathrm operatorname mathsf mathtt mathup symup")
TEXT = _commands(
    "text textrm textit textbf textsf texttt mbox hbox textnormal textup emph intertext "
    "shortintertext textsc textsl textmd"
)
THIN_SPACES = frozenset({r"\,", r"\;", r"\:", "\\ ", "~", r"\>"}) | _commands(
    "thinspace medspace thickspace enspace space enskip nobreakspace"
)
#: Signs that end a proof or point at a remark, and so only part what stands around them.
ASIDES = _commands(
    "blacksquare qedsymbol QED lightning bigstar blacktriangleleft blacktriangleright surd "
    "clubsuit spadesuit heartsuit diamondsuit blacklozenge lozenge dotfill hrulefill #"
)
GAPS = _commands("quad qquad hfill hfil")
IGNORED = frozenset({r"\!", r"\/", r"\-", r"\@", "$", r"\(", r"\)", r"\[", r"\]"}) | _commands(
    "displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag relax "
    "hline allowbreak displaybreak small large Large footnotesize normalsize it mathstrut strut "
    "negthinspace protect xspace normalfont qedhere boldmath unboldmath centering noindent "
    "checkmark qed footnotemark tiny huge LARGE scriptsize Huge negmedspace negthickspace nobreak "
    "ignorespaces unskip smallskip medskip bigskip mit displaylimits begingroup endgroup "
    "expandafter makeatletter makeatother global long leavevmode null linebreak pagebreak "
    "nopagebreak allowdisplaybreaks hdashline toprule midrule bottomrule bfseries itshape upshape "
    "noexpand vfill par indent mathnormalfont rmfamily sffamily nolinebreak raggedright "
    "m@th newpage"
)
DROPS_ARGUMENT = _commands(
    "color phantom vphantom hphantom vspace eqref ref footnote cite noalign "
    "textcolor colorbox cancelto class htmlClass require index cref Cref autoref pageref htmlId "
    "cssId style href "
    "tikzmark todo marginpar cline tikzmarknode eqnmarkbox eqnmark htmlStyle htmlData "
    "stepcounter refstepcounter footnotetext sidenote hypertarget hyperlink mathcolor pagecolor "
    "rowcolor cellcolor nomenclature citep citet"
)
KEEPS_ARGUMENT = _commands(
    "boxed Aboxed fbox mathop mathbin mathrel mathord ensuremath cancel bcancel xcancel smash "
    "mathit mathnormal mathclap mathrlap mathllap lefteqn substack shoveleft shoveright bbox "
    "mathopen mathclose mathinner mathpunct vcenter vbox rlap llap clap cramped tcboxmath "
    "tcbhighmath mathlarger mathsmaller framebox ovalbox doublebox shadowbox Ovalbox "
    "centerline smashoperator adjustlimits sout xout"
)
BRACES = _commands("underbrace overbrace underbracket overbracket")
STACKED = _commands("overset underset stackrel")
FRACTIONS = _commands("frac dfrac tfrac cfrac nicefrac sfrac flatfrac")
DOTS = _commands("dots ldots cdots hdots dotsm dotso dotsi dotsb dotsc vdots ddots")
INTEGRALS = _table(
    {
        "int": "int intop smallint",
        "iint": "iint",
        "iiint": "iiint",
        "oint": "oint ointop ointctrclockwise varointctrclockwise",
        "oiint": "oiint varoiint",
    },
    "\\",
)
SYMBOLS = _commands("nabla partial infty sum lim prime circ dagger top Box square % degree")
OTHER_SYMBOLS = _table(
    {"nabla": "bigtriangledown triangledown", "dagger": "dag", "top": "intercal"},
    "\\",
)
# Mathematics outside the grammar, which latex2sympy2 may know.
GENERAL = _commands(
    "binom dbinom tbinom choose prod gcd lcm bmod pmod mod max min sup inf bigcup bigcap "
    "emptyset varnothing bigoplus bigotimes limsup liminf dim ker Pr uparrow downarrow "
    "neg lnot nexists ddagger"
)

FUNCTIONS = _table(
    {
        "sin": "sin sen Sin", "cos": "cos Cos", "tan": "tan tg Tan", "cot": "cot cotg ctg cotan",
        "sec": "sec", "csc": "csc cosec", "sinh": "sinh sh senh", "cosh": "cosh ch",
        "tanh": "tanh th tgh", "coth": "coth", "sech": "sech", "asin": "arcsin asin arcsen Arcsin",
        "acos": "arccos acos Arccos", "atan": "arctan atan arctg Arctan", "acot": "arccot",
        "asinh": "arsinh arcsinh asinh", "acosh": "arcosh arccosh acosh",
        "atanh": "artanh arctanh atanh", "atan2": "atan2", "exp": "exp Exp",
        "ln": "ln Ln",
        "log": "log Log", "lg": "lg", "sinc": "sinc", "re": "Re", "im": "Im", "arg": "arg Arg",
        "erf": "erf", "erfc": "erfc", "sign": "sgn sign", "erfi": "erfi", "Si": "Si",
        "Ci": "Ci", "Ei": "Ei", "rect": "rect", "floor": "floor", "ceiling": "ceil", "Abs": "abs",
        "csch": "csch cosech", "acoth": "arcoth arccoth", "asec": "arcsec", "acsc": "arccsc",
        "det": "det Det", "tr": "tr Tr", "diag": "diag",
    }
)  # fmt: skip
OPERATORS = _table({"grad": "grad", "div": "div", "curl": "rot curl"})
#: Words that join formulas, and so are never the name of a function or a unit.
CONNECTIVES = frozenset(
    words(
        "and or for if with where when so then at in on as is of to by but since thus hence else "
        "otherwise und oder für mit wenn falls bei sonst also et ou pour si avec où donc sinon "
        "per con se dove para donde com onde och med om för и или при где если"
    )
)
AND = frozenset(words("and und et e y och и i"))
OR = frozenset(words("or oder ou o eller или lub"))
OTHERWISE = frozenset(
    "otherwise, else, elsewhere, everywhere else, o w, sonst, andernfalls, sinon, ailleurs, "
    "altrimenti, altrove, en otro caso, de otro modo, caso contrário, annars, иначе".split(", ")
)
#: Names of one quantity, even in italics.
ACRONYMS = frozenset(
    words("VSWR SWR SNR EIRP EMF emf fem FEM EMK ddp mmf MMF HPBW FNBW FWHM FSR RCS FSPL SAR")
)
CONSTANT_WORDS = frozenset(
    words("const cost konst cte cste constant costante constante cst konstant Const")
)

LAYOUTS = frozenset(
    words(
        "equation align aligned alignat alignedat flalign eqnarray gather gathered multline "
        "xalignat xxalignat multlined split displaymath math subequations dmath IEEEeqnarray empheq"
    )
)
CASES = frozenset({"cases", "dcases", "rcases", "numcases", "subnumcases"})
MATRICES = frozenset(
    ["matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "psmallmatrix"]
)
# These environments take one argument that says how to lay out the columns.
WITH_COLUMNS = frozenset(words("array alignat alignedat xalignat xxalignat IEEEeqnarray empheq"))
#: Here each row has a number of its own.
NUMBERED_ROWS = frozenset(words("align alignat xalignat flalign eqnarray gather IEEEeqnarray"))

ANGLES = _commands("theta vartheta phi varphi psi chi Theta Phi Psi")
OFTEN_ANGLES = _commands("alpha beta gamma delta")

#: The commands above, whose meaning is never guessed.
COMMANDS = frozenset().union(
    *(LETTERS, RELATIONS, IMPLICATIONS, PRODUCTS, OPENERS, CLOSERS, BARS, SIZES, MARKS, SWITCHES),
    *(UPRIGHT, TEXT, IGNORED, DROPS_ARGUMENT, KEEPS_ARGUMENT, FRACTIONS, DOTS, INTEGRALS, SYMBOLS),
    *(ASIDES, GAPS, GENERAL, OTHER_SYMBOLS, LABELLED_ARROWS, BRACES, STACKED, SIGNS),
)

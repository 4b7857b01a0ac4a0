"""The macros of plain TeX and of common packages."""

from __future__ import annotations

from functools import lru_cache

from emsym.latex.macros.definition_forms import Macro, definitions

_PLAIN_TEX = r"""
\def\eqalign#1{\begin{aligned}#1\end{aligned}} \def\eqalignno#1{\begin{align}#1\end{align}}
\def\displaylines#1{\begin{gather}#1\end{gather}} \def\cases#1{\begin{cases}#1\end{cases}}
\def\matrix#1{\begin{matrix}#1\end{matrix}} \def\pmatrix#1{\begin{pmatrix}#1\end{pmatrix}}
\def\eqno{\quad} \def\leqno{\quad} \def\cr{\\} \def\crcr{\\} \def\root#1\of{\sqrt[#1]}
\def\buildrel#1\over{\overset{#1}} \def\Bbb{\mathbb} \def\frak{\mathfrak} \def\sp{^} \def\sb{_}
\def\empty{} \def\@empty{} \def\lq{'} \def\rq{'}
"""
_LATEX = r"""
\def\AA{\text{Å}} \def\colon{:} \def\newline{\\} \def\textminus{-} \def\textmu{\mu}
\def\textdegree{\degree} \def\textohm{\Omega} \def\texttimes{\times} \def\mathchoice#1#2#3#4{#1}
\def\@firstoftwo#1#2{#1} \def\@secondoftwo#1#2{#2} \def\@gobble#1{} \def\texorpdfstring#1#2{#1}
\def\textsubscript#1{_{\text{#1}}} \def\textsuperscript#1{^{\text{#1}}} \def\ldotp{.}
\def\Nu{N} \def\Alpha{A} \def\Beta{B} \def\Epsilon{E} \def\Rho{P} \def\Tau{T} \def\Mu{M}
\def\Eta{H} \def\Kappa{K} \def\Chi{X} \def\Zeta{Z} \def\infin{\infty} \def\sdot{\cdot}
\def\rarr{\to} \def\rArr{\Rightarrow} \def\plusmn{\pm} \def\lang{\langle} \def\rang{\rangle}
\def\mleft{\left} \def\mright{\right} \def\splitfrac#1#2{#1#2} \def\splitdfrac#1#2{#1#2}
\def\MoveEqLeft{} \def\vcentcolon{:} \def\eqcolon{\eqqcolon} \def\genfrac#1#2#3#4#5#6{
\ifstrempty{#3}{\ifstrempty{#1}{\frac{#5}{#6}}{\left#1\frac{#5}{#6}\right#2}}{\binom{#5}{#6}}}
\NewDocumentCommand\raisebox{m o o m}{\ensuremath{#4}} \def\resizebox#1#2#3{\ensuremath{#3}}
\NewDocumentCommand\scalebox{m o m}{\ensuremath{#3}} \NewDocumentCommand\rule{o m m}{}
\NewDocumentCommand\makebox{o o m}{\mbox{#3}} \NewDocumentCommand\marginnote{o m o}{}
\def\fcolorbox#1#2#3{\ensuremath{#3}} \def\multicolumn#1#2#3{#3} \def\setlength#1#2{}
"""
_BEAMER = r"""
\NewDocumentCommand\alert{d<> m}{#2} \NewDocumentCommand\structure{d<> m}{#2}
\NewDocumentCommand\only{d<> m}{#2} \NewDocumentCommand\uncover{d<> m}{#2}
\NewDocumentCommand\visible{d<> m}{#2} \NewDocumentCommand\onslide{d<>}{}
\NewDocumentCommand\pause{o}{}
"""
_PHYSICS = r"""
\def\abs#1{\left|#1\right|} \def\norm#1{\left|#1\right|} \def\absolutevalue#1{\left|#1\right|}
\def\pqty#1{\left(#1\right)} \def\bqty#1{\left[#1\right]} \def\Bqty#1{\left\{#1\right\}}
\def\vqty#1{\left|#1\right|} \def\expval#1{\langle#1\rangle} \def\ev#1{\langle#1\rangle}
\def\order#1{\mathcal{O}(#1)} \def\qq#1{\quad\text{#1}\quad} \def\qqtext{\qq} \def\qc{,\quad}
\def\qcomma{\qc} \def\qand{\qq{and}} \def\qfor{\qq{for}} \def\qif{\qq{if}} \def\qor{\qq{or}}
\def\qthen{\qq{then}} \def\qelse{\qq{else}} \def\qotherwise{\qq{otherwise}} \def\qas{\qq{as}}
\def\qsince{\qq{since}} \def\qusing{\qq{using}} \def\qgiven{\qq{given}} \def\qlet{\qq{let}}
\def\grad{\nabla} \def\gradient{\nabla} \def\curl{\nabla\times} \def\rot{\nabla\times}
\def\divergence{\nabla\cdot} \def\laplacian{\nabla^2} \def\real{\Re} \def\imaginary{\Im}
\def\pmqty#1{\begin{pmatrix}#1\end{pmatrix}} \def\bmqty#1{\begin{bmatrix}#1\end{bmatrix}}
\def\vmqty#1{\begin{vmatrix}#1\end{vmatrix}} \def\mdet{\vmqty} \def\divisionsymbol{\div}
\NewDocumentCommand\mqty{g d() o d||}{\IfValueT{#1}{\begin{matrix}#1\end{matrix}}%
\IfValueT{#2}{\pmqty{#2}}\IfValueT{#3}{\bmqty{#3}}\IfValueT{#4}{\vmqty{#4}}}
% In physics this is a bracket, and in siunitx a number with its unit.
\NewDocumentCommand\qty{o g g}{\IfValueTF{#3}{\SI{#2}{#3}}{%
\IfValueT{#1}{\left[#1\right]}\IfValueT{#2}{\left\{#2\right\}}}} \def\quantity{\qty}
\NewDocumentCommand\eval{s g d(| d[|}{\left.\IfValueT{#2}{#2}\IfValueT{#3}{#3}%
\IfValueT{#4}{#4}\right|} \def\evaluated{\eval}
\NewDocumentCommand\dd{o}{\mathrm{d}\IfValueT{#1}{^{#1}}} \def\differential{\dd} \def\odif{\dd}
\def\ip#1#2{\langle#1,#2\rangle} \def\Trace{\Tr}
\def\qeven{\qq{even}} \def\qodd{\qq{odd}} \def\qall{\qq{all}} \def\qin{\qq{in}} \def\trace{\tr}
\def\qcc{\text{c.c.}} \def\qassume{\qq{assume}} \def\qunless{\qq{unless}}
\def\var{\delta} \def\variation{\delta}
\def\@order#1{\IfValueT{#1}{^{#1}}}
\def\@rate#1#2#3#4{\IfValueTF{#4}{\frac{#1\@order{#2}#3}{#1#4\@order{#2}}}%
{\frac{#1\@order{#2}}{#1#3\@order{#2}}}}
\NewDocumentCommand\dv{s o m g}{\@rate{\mathrm{d}}{#2}{#3}{#4}}
\NewDocumentCommand\pdv{s o m g g}{\IfValueTF{#5}{\frac{\partial^2#3}{\partial#4\partial#5}}%
{\@rate{\partial}{#2}{#3}{#4}}}
\def\derivative{\dv} \def\odv{\dv} \def\partialderivative{\pdv} \def\pderivative{\pdv}
"""
# commath, esdiff, accents, tensor, steinmetz, numprint, gensymb and siunitx
_OTHER_PACKAGES = r"""
\def\od{\dv} \def\dod{\dv} \def\tod{\dv} \def\dpd{\pdv} \def\tpd{\pdv} \def\diffp{\pdv}
\def\sbr{\bqty} \def\cbr{\Bqty} \def\envert{\abs} \def\enVert{\abs} \def\dif{\mathrm{d}}
\NewDocumentCommand\diff{o g g}{\IfValueTF{#3}{\@rate{\mathrm{d}}{#1}{#2}{#3}}%
{\mathrm{d}\@order{#1}\IfValueT{#2}{#2}}}
\def\accentset{\overset} \def\underaccent{\underset} \def\undertilde{\underline}
\def\utilde{\underline} \def\uline{\underline} \def\uuline#1{\underline{\underline{#1}}}
\NewDocumentCommand\tensor{m g}{\IfValueTF{#2}{#1#2}{\overleftrightarrow{#1}}}
\def\phase#1{\angle#1} \def\ang#1{#1^\circ} \def\ohm{\Omega} \def\micro{\mu}
\NewDocumentCommand\numprint{o m}{\IfValueTF{#1}{\SI{#2}{#1}}{\num{#2}}}
\def\complexqty{\SI} \def\complexnum{\num} \def\pu#1{\,\text{#1}}
\NewDocumentCommand\addstackgap{o m}{#2}
\NewDocumentCommand\unitfrac{o m m}{\IfValueT{#1}{#1}\si{#2/#3}}
"""
# So common that they are read with no remark.
_CUSTOMARY = r"""
\def\ud{\mathrm{d}} \def\d{\mathrm{d}} \def\e{\mathrm{e}} \def\eu{\mathrm{e}} \def\iu{\mathrm{i}}
\def\i{\mathrm{i}} \def\j{\mathrm{j}} \def\eps{\epsilon} \def\vect#1{\vec{#1}}
\def\uvec#1{\hat{#1}} \def\half{\frac{1}{2}}
\def\R{\mathbb{R}} \def\Z{\mathbb{Z}} \def\N{\mathbb{N}} \def\C{\mathbb{C}}
"""


@lru_cache(maxsize=1)
def packaged() -> dict[str, Macro]:
    source = _PLAIN_TEX + _LATEX + _BEAMER + _PHYSICS + _OTHER_PACKAGES + _CUSTOMARY
    return {name: macro for _, name, macro in definitions(source)}

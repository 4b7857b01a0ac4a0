"""Which tokens of a formula are units: upright, in siunitx, or in bare italics after a number."""

from __future__ import annotations

import re
from itertools import pairwise

from emsym.latex.lexicon import CONNECTIVES
from emsym.latex.tokens import Token, refusal
from emsym.latex.units import SYMBOLS, factors, size_of

_STOPS = ("implies", "punctuation", "gap", "row", "begin", "end")
_BREAKS = (*_STOPS, "relation", "column")
_STARTS = ("letter", "word", "command", "function")
_UPRIGHT = frozenset({"upright"})
_ONE = Token("1", 0, 0, "number")
_LONGEST_UNIT = 60
_NUMERIC_LETTERS = (r"\pi", "j", "i", "e")
_COMMON_BARE = re.compile(r"[kMGT]?Hz|[cmnkµ]m|dB[mWi]?|[kMGm]?eV|[kM]?Ω|[pnµ][FHC]|rad")
# Set apart, these are units even among letters: nobody writes c·m or H·z so.
_SURELY_BARE = re.compile(r"[kMGT]?Hz|[cmk]m")
_UNIT_AND_WORDS = re.compile(r"( *[^ ,;(]+)(?:[,;] *| +)((?:\(|[^\W\d_]{2}).*)")
_ALSO_WORDS = CONNECTIVES | {"As", "Am", "min", "second", "turns", "lines"}


def with_units(tokens: list[Token]) -> list[Token]:
    """Join the tokens of each unit into one."""
    if not any(t.kind in ("number", "word", "command") or t.marks & _UPRIGHT for t in tokens):
        return tokens
    done: list[Token] = []
    for chain, stop in _runs(_without_gaps_before_units(_with_units_apart(tokens)), _STOPS):
        sides = _runs(chain, _BREAKS)
        algebra = _as_algebra([side for side, _ in sides]) if len(sides) > 1 else None
        for n, (side, sign) in enumerate(sides):
            done += (algebra[n] if algebra else _side(side)) + sign
        done += stop
    return done


def is_figure(tokens: list[Token]) -> bool:
    """Whether there are only numbers and units."""
    return _is_numeric(_side(tokens))


def _is_numeric(tokens: list[Token]) -> bool:
    return not any(t.kind == "letter" and t.text not in _NUMERIC_LETTERS for t in tokens)


def _runs(tokens: list[Token], kinds: tuple[str, ...]) -> list[tuple[list[Token], list[Token]]]:
    """The runs between tokens of those kinds, each with the token that ends it."""
    cuts = [-1, *(n for n, token in enumerate(tokens) if token.kind in kinds), len(tokens)]
    return [(tokens[start + 1 : end], tokens[end : end + 1]) for start, end in pairwise(cuts)]


def _side(tokens: list[Token]) -> list[Token]:
    for n, token in enumerate(tokens):
        if token.text in ("circ", "degree"):
            scale = next((t for t in tokens[n + 1 : n + 3] if t.text != "}"), token)
            if scale.text.strip() in ("C", "F"):
                return [*tokens, refusal("temperatures must be in kelvin", scale)]
    tokens = _with_bracketed_unit(tokens)
    side = _joined(tokens, bare=True)
    if _is_numeric(side) or not any(token.kind == "unit" for token in side):
        return side
    return _joined(tokens, bare=False)


def _lone_unit(tokens: list[Token], *, bare: bool) -> Token | None:
    """The unit that these tokens would be after a number."""
    if not tokens or len(tokens) > _LONGEST_UNIT:
        return None
    spaced = [tokens[0]._replace(spaced=True), *tokens[1:]]
    found = _unit_at(spaced, 0, [_ONE], bare)
    return found[0] if found and found[1] == len(tokens) else None


def _with_units_apart(tokens: list[Token]) -> list[Token]:
    r"""The unit in `5\text{ mN to the right}` is parted from the words that follow it."""
    done: list[Token] = []
    for token in tokens:
        after_figure = token.kind == "word" and done and done[-1].kind in ("number", "close")
        parts = _UNIT_AND_WORDS.fullmatch(token.text) if after_figure else None
        name = parts[1].strip() if parts else ""
        if parts is None or factors(token.text) or name in _ALSO_WORDS or not factors(name):
            done.append(token)
        else:
            rest = token._replace(text=f" {parts[2]} ", start=token.end)
            done += [token._replace(text=parts[1]), rest]
    return done


def _without_gaps_before_units(tokens: list[Token]) -> list[Token]:
    r"""In `5 \quad \text{mA}` the space parts nothing."""
    if not any(token.kind == "gap" for token in tokens):
        return tokens
    done: list[Token] = []
    runs = _runs(tokens, _BREAKS)
    for (run, stop), (following, _) in pairwise(runs):
        done += run
        if stop[0].kind == "gap" and any(t.kind == "number" for t in run) and following:
            bracketed = following[0].text == "[" and following[-1].text == "]"
            unit = _lone_unit(following[1:-1] if bracketed else following, bare=bracketed)
            scalars = [token for token in run if "hat" not in token.marks]
            if unit and is_figure(scalars) and not any(t.kind == "unit" for t in _side(run)):
                following[0] = following[0]._replace(spaced=True)
                continue
        done += stop
    return done + runs[-1][0]


def _with_bracketed_unit(tokens: list[Token]) -> list[Token]:
    """`1.5 [m]` is a figure. After letters, `[m]` only remarks on their unit."""
    opener = {"]": "[", ")": "("}.get(tokens[-1].text) if tokens else None
    start = next((n for n in range(len(tokens) - 2, 0, -1) if tokens[n].text == opener), 0)
    if not start or tokens[start - 1].kind not in ("number", "letter", "close"):
        return tokens
    before, figure = tokens[:start], _is_numeric(tokens[:start])
    italics = opener == "[" and (figure or tokens[start].spaced)
    unit = _lone_unit(tokens[start + 1 : -1], bare=italics)
    if any(token.kind == "word" or "upright" in token.marks for token in before[-1:]):
        return tokens
    if unit is None or not (figure or opener == "[" or tokens[start].spaced):
        return tokens
    unit = unit._replace(start=tokens[start].start, end=tokens[-1].end, marks=frozenset())
    if figure:
        return [*before, unit]
    if all(size_of(name)[0] == 1 or name == "kg" for name, _ in factors(unit.text) or ()):
        return before
    return [*before, refusal("a formula for the number of some unit is not supported", unit)]


def _as_algebra(sides: list[list[Token]]) -> list[list[Token]] | None:
    """A chain of nothing but upright units, such as [E] = V/m = kg m s⁻³ A⁻¹."""
    if not any(t.kind == "word" or "upright" in t.marks for side in sides for t in side):
        return None
    done: list[list[Token]] = []
    for side in sides:
        joined = _joined(side, bare=False, anywhere=True) if _may_be_units(side) else side
        if side and side[0].text == "[" and side[-1].text == "]":
            done.append([*side, refusal("the unit of a quantity is not a value", side[0])])
            continue
        if any(token.kind in ("letter", "word") for token in joined):
            return None
        done.append(joined)
    lettered = [[t for t in side if t.kind == "unit"] for side in done]
    found = [f for units in lettered for unit in units for f in factors(unit.text) or ()]
    asked = any(side[-1].kind == "refused" for side in done if side)
    # Some authors set all letters upright, so W = Fs and A = 5 m² may be no algebra of units.
    sure = asked or any(len(name) > 1 or power < 0 for name, power in found)
    first = next((side for side in sides if side), [])
    named = len(first) == 1 and any(side[0].kind == "number" for side in done if side)
    return done if found and sure and not named else None


def _may_be_units(side: list[Token]) -> bool:
    return all(t.kind != "letter" or t.marks == _UPRIGHT or t.text in SYMBOLS for t in side)


def _joined(tokens: list[Token], *, bare: bool, anywhere: bool = False) -> list[Token]:
    done: list[Token] = []
    n = 0
    while n < len(tokens):
        token = tokens[n]
        if token.text == "_":
            end = _group_end(tokens, n + 1)
            done += tokens[n:end]
            n = end
        elif token.kind in _STARTS and (
            unit := _unit_at(tokens, n, [_ONE] if anywhere else done, bare)
        ):
            done.append(unit[0])
            n = unit[1]
        else:
            done.append(token)
            n += 1
    return done


def _group_end(tokens: list[Token], start: int) -> int:
    depth = 0
    for n in range(start, len(tokens)):
        depth += (tokens[n].text == "{") - (tokens[n].text == "}")
        if depth == 0:
            return n + 1
    return len(tokens)


def _unit_fraction(tokens: list[Token], start: int) -> tuple[Token, int] | None:
    """An upright V over an upright m."""
    middle = _group_end(tokens, start + 1)
    end = _group_end(tokens, middle)
    number = tokens[start]._replace(kind="number", text="1")
    found: list[tuple[str, int]] = []
    for sign, part in ((1, tokens[start + 2 : middle - 1]), (-1, tokens[middle + 1 : end - 1])):
        if sign > 0 and [token.text for token in part] == ["1"]:
            continue
        unit = _unit_at(part, 0, [number], bare=False) if part else None
        if unit is None or unit[1] < len(part):
            return None
        found += [(name, sign * power) for name, power in factors(unit[0].text) or ()]
    name = " ".join(f"{symbol}^{power}" for symbol, power in found)
    return tokens[start]._replace(text=name, kind="unit", end=tokens[end - 1].end), end


def _may_start_unit(letter: str) -> bool:
    return letter[0] != "\\" or letter in SYMBOLS


def _all_upright(tokens: list[Token]) -> bool:
    return all(token.marks for token in tokens if token.kind == "letter")


def _unit_at(
    tokens: list[Token], start: int, before: list[Token], bare: bool
) -> tuple[Token, int] | None:
    first = tokens[start]
    if first.kind == "letter" and not _may_start_unit(first.text):
        return None
    if first.text in ("%", "degree"):
        return first._replace(kind="unit", text="%" if first.text == "%" else "°"), start + 1
    if first.text == "frac" and before and before[-1].kind in ("number", "close", "unit"):
        return _unit_fraction(tokens, start)
    if first.kind == "function" and first.text == "sec" and start + 1 == len(tokens):
        tokens = [*tokens[:start], first := first._replace(kind="word")]
    if first.kind not in ("word", "letter"):
        return None
    previous = before[-1] if before else None
    after_value = previous is not None and (
        previous.kind in ("number", "close", "unit") or previous.text in (r"\pi", "j")
    )
    after_value |= first.kind == "word" and any(token.kind == "number" for token in before)
    after_letter = previous is not None and previous.kind == "letter" and first.spaced
    if not (after_value or after_letter or "unit" in first.marks):
        return None
    italic_run = first.kind == "letter" and not (first.marks or first.text in SYMBOLS)
    if italic_run and not first.spaced and (previous is None or previous.kind != "number"):
        return None
    best = None
    text, italic, n = "", False, start
    while n < len(tokens):
        token, n = tokens[n], n + 1
        if token.text == "^" and text:
            end = _group_end(tokens, n)
            text += "^" + "".join(t.text for t in tokens[n + 1 : end - 1]) + " "
            n = end
        elif token.text in ("/", "·", "(", ")") and text:
            text += " " if token.text == "·" else token.text
        elif token.kind == "function" and token.text == "sec" and text.endswith("/"):
            text += "s"
        elif token.kind in ("word", "letter") and token.marks <= {"upright", "unit", "operator"}:
            italic |= token.kind == "letter" and not token.marks and token.text not in SYMBOLS
            joins = text.endswith("µ") or not (token.spaced or token.kind == "word")
            text += ("" if joins else " ") + SYMBOLS.get(token.text, token.text)
            text = text.replace("µ ", "µ")
        else:
            break
        complete = text[-1] not in "/(" and text.count("(") == text.count(")") and token.text != "·"
        indexed = n < len(tokens) and tokens[n].text in ("_", "prime")
        if complete and not indexed and (found := factors(text)):
            # ½μH² and ½ CV² are formulas, though their letters spell units.
            after_number = previous is not None and previous.kind == "number"
            believable = (first.spaced and (after_number or found[0][1] == len(found) == 1)) or (
                after_number and found[0][1] == 1 and _COMMON_BARE.fullmatch(found[0][0])
            )
            if text == "Ω" and n == len(tokens) and previous is not None:
                believable = (
                    believable or previous.text in (")", "°") or before[-2:][0].text == "circ"
                )
            sure = first.spaced and len(found) == 1 and _SURELY_BARE.fullmatch(found[0][0])
            if not (after_value or "unit" in first.marks):
                closes = n == len(tokens) and not italic and text != "Ω"
                closes = (
                    closes and any(t.kind == "number" for t in before) and not _all_upright(before)
                )
                usable = sure or closes or (first.kind == "word" and len(found[0][0]) > 1)
            else:
                usable = sure or (bare and believable) or not (italic or text == "Ω")
            if usable:
                best = found, n, italic
    if best is None:
        return None
    found, end, italic = best
    name = " ".join(f"{symbol}^{power}" for symbol, power in found)
    marks = frozenset({"bare"} if italic else ())
    return Token(name, first.start, tokens[end - 1].end, "unit", marks, first.spaced), end

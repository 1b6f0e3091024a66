"""Formulas as MathML.

Browsers do not break a `<math>` element across lines, so a formula is a run of small ones.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import assert_never

from markupsafe import Markup

from nodalrules.plugin import document as doc

_GREEK = ("alpha", "beta", "gamma", "delta", "epsilon", "theta", "lambda", "mu", "pi", "rho")
_GREEK_LETTERS = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}")
    for name in (*_GREEK, "sigma", "tau", "phi", "omega")
}
# A piece of up to this many characters is never broken.
_UNBROKEN = 36
_BRACE = Markup(
    '<svg class="brace" viewBox="0 0 10 100" preserveAspectRatio="none" aria-hidden="true">'
    '<path d="M10 1Q5 1 5 12V39Q5 50 0 50Q5 50 5 61V88Q5 99 10 99"/></svg>'
)


class _Html(Markup):
    """A piece that stands between `<math>` elements, not in one."""


_BREAK = _Html("<wbr>")


def typeset(formula: doc.Formula | str) -> Markup | str:
    return formula if isinstance(formula, str) else _flowed(formula.layout)


def _flowed(piece: doc.Piece) -> Markup:
    runs = groupby(_flow(piece), lambda each: isinstance(each, _Html))
    return Markup().join(
        Markup().join(run) if is_html else _tag("math", run, Markup(' displaystyle="true"'))
        for is_html, run in runs
    )


def _flow(piece: doc.Piece) -> Iterator[Markup]:
    """The piece in parts, with the places where a line may end."""
    if piece.shape == "cases":
        yield _cases(piece)
    elif piece.shape in ("sign", "word"):
        yield from (_BREAK, _whole(piece))
    elif piece.shape == "comma":
        yield from (_whole(piece), _BREAK)
    elif piece.shape not in ("row", "fenced") or _fits(piece):
        yield _whole(piece)
    else:
        inner = [each for part in piece.parts for each in _flow(part)]
        yield from _fenced(piece, inner, stretchy=False) if piece.shape == "fenced" else inner


def _fits(piece: doc.Piece) -> bool:
    if any(each.shape == "cases" for each in piece.walk()):
        return False
    # Brackets grow to fit a fraction only within one element.
    grows = piece.shape == "fenced" and _is_tall(piece)
    return piece.length <= _UNBROKEN * (2 if grows else 1)


def _is_tall(piece: doc.Piece) -> bool:
    return any(each.shape in ("fraction", "root", "cases") for each in piece.walk())


def _tag(name: str, inner: Iterable[Markup | str], attributes: Markup | str = "") -> Markup:
    return Markup("<{0}{1}>{2}</{0}>").format(name, attributes, Markup().join(inner))


def _style(piece: doc.Piece) -> Markup:
    return Markup(' class="{}"').format(piece.mark) if piece.mark else Markup()


def _word(text: str, owner: doc.Piece) -> Markup:
    return _tag("mo", [text], Markup(' lspace="0.4em" rspace="0.4em"') + _style(owner))


def _whole(piece: doc.Piece) -> Markup:
    """The piece as one MathML element."""
    parts, style = [_whole(part) for part in piece.parts], _style(piece)
    match piece.shape:
        case "name":
            symbol = _symbol(piece.text)
            return _tag("mrow", [_tag("msup", [symbol, *parts]) if parts else symbol], style)
        case "number":
            return _tag("mn", [piece.text], style)
        case "label":
            return _tag("mtext", [piece.text], style)
        case "sign" | "comma":
            return _tag("mo", [piece.text], Markup(' form="infix"') + style)
        case "prefix":
            return _tag("mo", [piece.text], Markup(' form="prefix"') + style)
        case "word":
            return _word(piece.text, piece)
        case "row":
            return _tag("mrow", parts)
        case "fraction":
            return _tag("mfrac", parts, style)
        case "power":
            return _tag("msup", parts, style)
        case "root":
            return _tag("msqrt", parts, style)
        case "fenced":
            return _tag("mrow", _fenced(piece, parts, _is_tall(piece)))
        case "cases":
            return _cases_in_line(piece, parts)
        case _:
            assert_never(piece.shape)


def _symbol(name: str) -> Markup:
    """A Greek letter's name becomes the letter, and what follows its underscore a subscript."""
    head, _, tail = name.partition("_")
    if head in _GREEK_LETTERS or (len(head) == 1 and len(tail) <= 3):
        letter = _tag("mi", [_GREEK_LETTERS.get(head, head)])
        return _tag("msub", [letter, _tag("mtext", [tail])]) if tail else letter
    return _tag("mi", [name])


def _fenced(piece: doc.Piece, inner: list[Markup], stretchy: bool) -> list[Markup]:
    attributes = Markup(' stretchy="{}" lspace="0" rspace="0"').format(str(stretchy).lower())
    opening, closing = (_tag("mo", [fence], attributes + _style(piece)) for fence in piece.text)
    return [opening, *inner, closing]


def _cases(piece: doc.Piece) -> Markup:
    line = Markup('<span>{}</span><span><span class="when {}">{}</span> {}</span>')
    *pairs, last = map(_flowed, piece.parts)
    lines = [
        line.format(value, piece.mark, "if", test)
        for value, test in zip(pairs[::2], pairs[1::2], strict=True)
    ]
    lines.append(line.format(last, piece.mark, "otherwise", ""))
    kind = "cases closed" if len(piece.text) == 2 else "cases"
    braces = _BRACE * len(piece.text)
    return _Html(_tag("span", [braces, *lines], Markup(' class="{}"').format(kind)))


def _cases_in_line(piece: doc.Piece, parts: list[Markup]) -> Markup:
    """Inside a fraction or a power, where there is no room for a brace."""
    brackets = doc.Piece("fenced", "()", mark=piece.mark)
    inner: list[Markup] = []
    for at in range(0, len(parts) - 1, 2):
        is_nested = piece.parts[at].shape == "cases"
        inner += _fenced(brackets, [parts[at]], True) if is_nested else [parts[at]]
        inner += [_word("if", piece), parts[at + 1], _word("else", piece)]
    inner.append(parts[-1])
    return _tag("mrow", _fenced(brackets, inner, True) if len(piece.text) == 2 else inner)

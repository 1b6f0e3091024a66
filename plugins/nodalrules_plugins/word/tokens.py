"""Cuts the markup of a formula into names with their indices, numbers, signs and operators."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from nodalrules_plugins.word.markup import BITMAP, END, LIMIT, SUB, SUM, SUP

Kind = Literal["word", "number", "text", "sum", "power", "operator", "other"]

WORD = r"(?:\d+(?=[A-Z]{4}))?[^\W\d¼½¾]\w*(?<![¼½¾])"
_TOKEN = re.compile(
    rf"""(?P<sum>{SUM}\ *(?:[{SUB}{LIMIT}](?P<lower>[^{END}]*){END})?
            (?:\ *{SUP}(?P<upper>[^{END}]*){END})?|{BITMAP})
    |(?P<word>{WORD})(?:(?P<gap>\ *){SUB}(?P<indices>[^{END}]*){END})?
    |(?P<dollar>\$)?(?P<number>[1-9]\d{{0,2}}(?:,\d{{3}})+(?![\d])(?:\.\d+)?|\d*\.?\d+(?:e-?\d{{1,2}}\b)?|[¼½¾])
    |(?P<text>"[^"]*")
    |{SUP}(?P<power>[^{END}]*){END}
    |(?P<operator>\*\*|[<>=!]=|[-\u2013\u2014+*/^=<>≤≥≠,%()\[\]{{}}|])
    |(?P<other>{SUB}[^{END}]*{END}|\S)""",
    re.VERBOSE,
)
_SPELLINGS = {"\u2013": "-", "\u2014": "-", "≤": "<=", "≥": ">=", "≠": "!=", "^": "**"}
OPENING = {"(": ")", "[": "]", "{": "}"}
CLOSING = {closing: opening for opening, closing in OPENING.items()}


@dataclass(frozen=True)
class Token:
    """The `text` of a summation sign is what stands under and over it."""

    kind: Kind
    text: str
    indices: tuple[str, ...] = ()

    def is_operator(self, *texts: str) -> bool:
        return self.kind == "operator" and self.text in texts


def split_indices(text: str) -> tuple[str, ...]:
    """The indices in a subscript, whatever its punctuation.

    >>> split_indices("q. (j, k) h,"), split_indices("q, y-1")
    (('q', 'j', 'k', 'h'), ('q', 'y-1'))
    """
    return tuple(re.findall(r"\w+(?:-\d+)?", re.sub(" *[-\u2013] *", "-", text)))


def apart(indices: tuple[str, ...], declared: Collection[str]) -> tuple[str, ...]:
    """Cuts indices that are run together into those that a table declares.

    >>> apart(("qc", "tp", "d"), {"q", "c", "tp", "d"}), apart(("r", "hr"), {"h", "r"})
    (('q', 'c', 'tp', 'd'), ('r', 'hr'))
    """
    if not declared or all(len(each) == 1 or each in declared for each in indices):
        return indices
    piece = re.compile("|".join(map(re.escape, sorted(declared, key=len, reverse=True))))
    found: list[str] = []
    for index in indices:
        pieces = piece.findall(index)
        found += pieces if "".join(pieces) == index else [index]
    return tuple(found) if len(set(found)) == len(found) else indices


def named(word: str, gap: str, lowered: str) -> Token:
    """A number or capital set right against a name is part of it, and no index."""
    if not lowered:
        return Token("word", word)
    if not gap and re.fullmatch(r"\d+|[A-Z]", lowered):
        return Token("word", word + lowered)
    return Token("word", word, split_indices(lowered))


def tokenise(
    text: str, index_words: Collection[str] = (), names: Collection[str] = ()
) -> list[Token]:
    """`index_words` are read as indices after a name even where not lowered; `names` never are."""
    return _without_stray_commas(_with_level_indices(_cut(text), index_words, names))


@lru_cache(maxsize=4096)
def _cut(text: str) -> tuple[Token, ...]:
    """A line is met several times, and in both readings of the document."""
    return tuple(map(_token, _TOKEN.finditer(text)))


def _token(found: re.Match[str]) -> Token:
    if found["sum"]:
        limits = (" ".join((found[part] or "").split()) for part in ("lower", "upper"))
        return Token("sum", " to ".join(filter(None, limits)))
    if found["word"]:
        return named(found["word"], found["gap"] or "", found["indices"] or "")
    if found["number"]:
        return Token("number", (found["dollar"] or "") + found["number"].replace(",", ""))
    if found["text"]:
        return Token("text", found["text"])
    if found["power"] is not None:
        return Token("power", found["power"].strip())
    if found["operator"]:
        return Token("operator", _SPELLINGS.get(found["operator"], found["operator"]))
    return Token("other", found["other"])


def _with_level_indices(
    tokens: Sequence[Token], index_words: Collection[str], names: Collection[str]
) -> list[Token]:
    def is_index(at: int) -> bool:
        if at >= len(tokens) or tokens[at].kind != "word":
            return False
        word = tokens[at].text
        # A letter with a subscript of its own that starts the next argument is a variable.
        if tokens[at].indices and tokens[at - 1].is_operator(",") and word not in index_words:
            return False
        return word in index_words or (bool(re.fullmatch("[a-wyz]", word)) and word not in names)

    found: list[Token] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        at += 1
        takes_indices = token.kind == "word" and token.text.isupper()
        is_bare_sign = token.kind == "sum" and not token.text
        if not (takes_indices or is_bare_sign):
            found.append(token)
            continue
        indices = list(token.indices)
        while True:
            # A comma leads to a further index only once the list has begun.
            step = int(bool(indices) and at < len(tokens) and tokens[at].is_operator(","))
            if not is_index(at + step):
                break
            indices += [tokens[at + step].text, *tokens[at + step].indices]
            at += step + 1
        if is_bare_sign:
            found.append(Token("sum", ", ".join(indices)))
        else:
            found.append(Token(token.kind, token.text, tuple(indices)))
    return found


def _without_stray_commas(tokens: list[Token]) -> list[Token]:
    """Drops a comma that ends a list of indices, where it cannot be separating two arguments."""
    followers = [*tokens[1:], Token("operator", ")")]
    return [
        token
        for before, token, after in zip([None, *tokens], tokens, followers, strict=False)
        if not (
            before
            and before.indices
            and token.is_operator(",")
            and after.is_operator("=", "+", "*", "/", ",", *CLOSING)
        )
    ]


def bracket_fault(tokens: list[Token]) -> str:
    """What is wrong with the brackets, if anything."""
    opened: list[int] = []
    for at, token in enumerate(tokens):
        if token.kind != "operator":
            continue
        if token.text in OPENING:
            opened.append(at)
        elif token.text in CLOSING:
            if not opened:
                return f'the "{token.text}" after {_nearest(tokens[at::-1])} closes nothing'
            start = opened.pop()
            if OPENING[tokens[start].text] != token.text:
                return (
                    f'the "{tokens[start].text}" before {_nearest(tokens[start:])} is closed by '
                    f'the "{token.text}" after {_nearest(tokens[at::-1])}'
                )
    if opened:
        start = opened[-1]
        return f'the "{tokens[start].text}" before {_nearest(tokens[start:])} is never closed'
    return ""


def _nearest(tokens: list[Token]) -> str:
    words = (token.text for token in tokens if token.kind in ("word", "number"))
    return next(words, "the edge of the formula")

"""Formulas with their changes marked, in terms of layout. No writer needs to know an operator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Mark = Literal["", "removed", "added"]
Shape = Literal[
    "name",  # `text` is an entry's name, and `parts` has any word to raise after it
    "number",
    "label",  # upright text: a function's name, or a code in quotes
    "sign",  # between two terms
    "prefix",  # before one
    "comma",
    "word",  # between two terms, with space around it
    "row",
    "fraction",  # above, below
    "power",  # base, exponent
    "root",
    "fenced",  # `text` has the two brackets
    "cases",  # value, test, value, test, ..., the value otherwise; `text` is "{" or "{}"
]


@dataclass(frozen=True)
class Piece:
    """A part of a typeset formula. `mark` is for its own sign or text, not for its parts."""

    shape: Shape
    text: str = ""
    parts: tuple[Piece, ...] = ()
    mark: Mark = ""

    def walk(self) -> Iterator[Piece]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @cached_property
    def length(self) -> int:
        """About how many characters it takes on one line."""
        spaces = {"sign": 2, "word": 2, "comma": 1, "fraction": 3, "power": 4}.get(self.shape, 0)
        return len(self.text) + spaces + sum(part.length for part in self.parts)


@dataclass(frozen=True)
class Run:
    """A stretch of text with one mark. A `lowered` one is a subscript."""

    text: str
    mark: Mark = ""
    lowered: bool = False


@dataclass(frozen=True)
class Formula:
    """One formula twice over: `layout` to be typeset, and `runs` as a spec would write it.

    `name` is what it defines, if anything. `layout` starts with that name, and `runs` do not.
    """

    layout: Piece
    runs: Sequence[Run]
    name: str = ""

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

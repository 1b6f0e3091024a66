"""A revision request as it is filed: the formulas and variable tables of a marked-up document.

A reader plugin builds these records, as `nodalrules.plugin.filing`, and the engine checks them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from nodalrules.notation import Index as Index
from nodalrules.notation import Notation as Notation
from nodalrules.notation import Service as Service


@dataclass(frozen=True)
class Expression:
    """A right side, or a part of one. `parts` are the expressions directly inside it."""

    parts: tuple[Expression, ...] = field(default=(), kw_only=True)

    def walk(self) -> Iterator[Expression]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def names(self) -> list[Name]:
        return [each for each in self.walk() if isinstance(each, Name)]

    @property
    def free_indices(self) -> frozenset[str]:
        """The indices in it that no summation in it runs over."""
        return frozenset(index for part in self.parts for index in part.free_indices)


@dataclass(frozen=True)
class Number(Expression):
    """`is_decimal` tells 0.25, which may be a share, from a quarter written as a fraction.

    `is_money` marks a number with a dollar sign, which is an amount or a price.
    """

    value: Fraction
    is_decimal: bool = False
    is_money: bool = False


@dataclass(frozen=True)
class Name(Expression):
    """A variable, with the letters of its subscript."""

    name: str
    indices: tuple[str, ...] = ()

    @property
    def free_indices(self) -> frozenset[str]:
        return frozenset(self.indices)


@dataclass(frozen=True)
class Total(Expression):
    """Its parts added up."""


@dataclass(frozen=True)
class Product(Expression):
    """Its parts multiplied."""


@dataclass(frozen=True)
class Negative(Expression):
    """Minus its one part."""


@dataclass(frozen=True)
class Reciprocal(Expression):
    """One over its one part."""


@dataclass(frozen=True)
class Call(Expression):
    """A function of its parts. `function` is in lower case."""

    function: str


@dataclass(frozen=True)
class Phrase(Expression):
    """Anything else, in the spec language's syntax, with `{}` for each part: `{} <= {}`."""

    template: str


@dataclass(frozen=True)
class Over(Expression):
    """The `sum`, `max` or `min` of its one part over `indices`.

    `limits` holds the words at the sign where they say more than the indices, as in `i=1 to 4`.
    `guessed` marks indices that were worked out from the subscripts, the sign being unreadable.
    """

    function: str
    indices: tuple[str, ...]
    limits: str = ""
    guessed: bool = False

    @property
    def free_indices(self) -> frozenset[str]:
        return self.parts[0].free_indices - set(self.indices)


@dataclass(frozen=True)
class Location:
    """Where something stands. `box` is the heading of the grey box that holds it, if any.

    `position` orders the document, and is the same with changes accepted and rejected.
    """

    section: str
    paragraph: str
    position: int
    box: str = ""

    def __str__(self) -> str:
        return f"{self.section}{self.paragraph}"


@dataclass(frozen=True)
class Formula:
    """One `NAME = ...` statement. `left` is None where no name could be read.

    `right` is None where it could not be read, and `unread` then says why. `unbalanced` says what
    is wrong with its brackets. `uses` has the names that are sure to be variables, even then.
    `condition` is the prose under which it holds.
    """

    location: Location
    text: str
    left: Name | None
    right: Expression | None
    uses: tuple[Name, ...] = ()
    unread: str = ""
    unbalanced: str = ""
    condition: str = ""

    @property
    def name(self) -> str:
        return self.left.name if self.left else ""


@dataclass(frozen=True)
class Row:
    """A row of a table of variables. `value` is the current value of a parameter's row."""

    location: Location
    name: str
    indices: tuple[str, ...]
    unit: str
    long_name: str
    sentence: str = ""
    value: str | None = None
    is_index: bool = False

    @property
    def description(self) -> str:
        return ". ".join(filter(None, [self.long_name, self.sentence]))


@dataclass(frozen=True)
class Passage:
    """Formulas with the table that defines their variables.

    `mentions` has the words of the prose around them. `expressions` is algebra with no left side.
    `tests` has the comparisons that choose between formulas, as in "If A > 0". `methodology` is
    the one that a redline says it is from.
    """

    title: str
    formulas: tuple[Formula, ...]
    rows: tuple[Row, ...]
    mentions: frozenset[str] = frozenset()
    expressions: tuple[Formula, ...] = ()
    tests: tuple[Formula, ...] = ()
    methodology: str = ""


@dataclass(frozen=True)
class Remark:
    """What a sentence or a table of values says of a name, where no formula can.

    The `text` of an `otherwise` is in the spec language. `cells` has a table's header, then its
    rows. A `function` names its plugin, a `solver` its plugin and arguments, and `optional` the
    arguments that a solver can do without. An `output` is `SOLVER.OUTPUT`, and an `input` says
    that the files give the name, with any default. A `sentence` is any other that starts "NAME is".

    In a redline each has a `methodology`, and four more kinds speak of its specs. `declared` has
    attributes of an entry as JSON, and the `section` that it stands in. `dropped` removes an entry.
    The `text` of a `baseline` is the last revision before the change, if any, then the earlier ones
    that are left out. A `methodology` begins or ends as a whole.
    """

    location: Location
    name: str
    kind: Literal[
        "otherwise",
        "cells",
        "solver",
        "optional",
        "output",
        "input",
        "function",
        "sentence",
        "declared",
        "dropped",
        "baseline",
        "methodology",
    ]
    text: str = ""
    cells: tuple[tuple[str, ...], ...] = ()
    methodology: str = ""
    section: str = ""


@dataclass(frozen=True)
class Prose:
    """A paragraph that is no formula and no row. `heads_box` marks a grey box's instruction."""

    location: Location
    text: str
    heads_box: bool = False


@dataclass(frozen=True)
class Wording:
    """The whole text, with the changes either accepted or rejected.

    `terms` maps each acronym that the prose introduces to the words that it stands for.
    """

    passages: tuple[Passage, ...]
    terms: Mapping[str, str] = field(default_factory=dict)
    remarks: tuple[Remark, ...] = ()
    prose: tuple[Prose, ...] = ()

    @property
    def formulas(self) -> list[Formula]:
        return [formula for passage in self.passages for formula in passage.formulas]

    @property
    def rows(self) -> list[Row]:
        return [row for passage in self.passages for row in passage.rows]


@dataclass(frozen=True)
class Filing:
    """A document: its `baseline` has the tracked changes rejected, its `proposal` accepted.

    `number` and `title` come from the cover, and are empty without one.
    """

    file: str
    number: str
    title: str
    baseline: Wording
    proposal: Wording
    has_changes: bool

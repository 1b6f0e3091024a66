"""What `explain` returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Literal

import polars as pl

from nodalrules.problems import Problem
from nodalrules.result import Result

Value = float | str | bool | date | None
How = Literal[
    "formula",
    "parameter",
    "given",
    "moved",
    "default",
    "solver",
    "gathered",
    "others",
    "excluded",
    "missing",
    "repeated",
]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """One value, and in `parts` those that it is made from.

    `how` says where it comes from: `given` by a file (at `source`), `moved` from a file's value by
    a change of rules, `gathered` from other rows, and so on. Below a gathered value, `others`
    stands for the terms not listed and `excluded` for rows left out. A `repeated` value is
    explained earlier in the tree. `row` is set where it is not the row of the value above.
    `filled` is `formula` with values in place of names, and `branch` says how its tests came out.
    It is `trimmed` if its parts are left out. `published` is the files' own value of a result.
    """

    name: str
    value: Value
    how: How
    unit: str = ""
    row: str = ""
    formula: str = ""
    filled: str = ""
    branch: str = ""
    detail: str = ""
    description: str = ""
    revision: str = ""
    citation: str = ""
    provenance: str = ""
    unconfirmed: str = ""
    source: str = ""
    trimmed: bool = False
    published: float | None = None
    parts: tuple[Explanation, ...] = ()

    def walk(self, depth: int = 0) -> Iterator[tuple[int, Explanation]]:
        """This and everything below it, each with its depth."""
        yield depth, self
        for part in self.parts:
            yield from part.walk(depth + 1)


@dataclass(frozen=True, kw_only=True)
class ExplainResult(Result):
    """`value` is the one that `run` gives for `row`, under the rules that `version` names."""

    view = "explain"

    methodology: str
    row: str
    version: str
    tree: Explanation
    notes: Sequence[Problem]

    @property
    def value(self) -> Value:
        return self.tree.value

    @property
    def frame(self) -> pl.DataFrame:
        """The tree from the top down. `value` holds numbers, and `text` every kind of value."""
        words = [each.name for each in fields(Explanation) if each.type in ("str", "How")]
        rows = [
            {
                "depth": depth,
                "value": each.value if isinstance(each.value, float) else None,
                "text": None if each.value is None else str(each.value),
                "trimmed": each.trimmed,
                "published": each.published,
                **{name: getattr(each, name) for name in words},
            }
            for depth, each in self.tree.walk()
        ]
        first = {"depth": pl.Int64, "name": pl.String, "value": pl.Float64, "text": pl.String}
        last = {"trimmed": pl.Boolean, "published": pl.Float64}
        return pl.DataFrame(rows, {**first, **dict.fromkeys(words, pl.String), **last})


def value_text(value: Value) -> str:
    """Enough digits to redo the arithmetic by hand.

    >>> value_text(1480.555812345), value_text(0.000012345678), value_text(None)
    ('1480.555812', '1.2345678e-05', 'missing')
    """
    if isinstance(value, float):
        return f"{value + 0.0:.{10 if abs(value) < 1e7 else 15}g}"
    return "missing" if value is None else str(value)

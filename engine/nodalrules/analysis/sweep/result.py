"""What `sweep` returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module

import polars as pl

from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.problems import Problem
from nodalrules.result import Result, worded
from nodalrules.rules.rulebook import Rulebook

# Words and layout belong to the view, which a result reaches by name.
_WORDING = "nodalrules.views.sweep.wording"


@dataclass(frozen=True, kw_only=True)
class SweepResult(Result):
    """Each result under every case of a sweep.

    `grid` has the values of each swept name, as written. With options its first name is `option`,
    whose first value, "base", is the rules without any.

    `frame` has a row for each case, result and period: a text column for each name in `grid`,
    then `result`, `unit`, `period` (a year, a month, or "all"), `measure`, `value`, `mean`,
    `maximum` and `rows`. `measure` says what `value` is: "total", "NAME-weighted mean",
    "time-weighted mean", "mean", or "value" where the rules compute one for each period. `mean`
    is weighted by time alone. With options, `change` is each one's value less the base's, and
    `parties` and `curve_points` are as in a `DiffResult`, for each option against the base.

    `units` names the results to lay out, the leading one first. `unmeasured` holds those of `notes`
    that name a part of an effect that the data cannot measure.
    """

    view = "sweep"

    methodology: str
    grid: Mapping[str, Sequence[str]]
    frame: pl.DataFrame
    parties: pl.DataFrame
    curve_points: pl.DataFrame
    units: Mapping[str, str]
    unmeasured: Sequence[Problem]
    notes: Sequence[Problem]
    # What each result in `frame` stands for.
    _quantities: Mapping[str, Quantity] = field(repr=False, compare=False)
    # One for each case, with the last swept name changing fastest.
    _rulebooks: Sequence[Rulebook] = field(repr=False, compare=False)
    # The time of the last row, if any has one.
    _instant: int | None = field(default=None, repr=False, compare=False)

    @cached_property
    def finding(self) -> str:
        """The outcome in a sentence."""
        return worded("sweep.wording", "finding", self)

    @property
    def limit(self) -> str:
        """What every figure assumes."""
        return worded("diff.finding", "limit_text")

    @cached_property
    def tables(self) -> Mapping[str, pl.DataFrame]:
        """Each result's `value`, with the first swept name down and the rest and periods across."""
        return dict(import_module(_WORDING).tables(self))

    @cached_property
    def titles(self) -> Mapping[str, str]:
        """A heading for each of `tables`."""
        return dict(import_module(_WORDING).titles(self))

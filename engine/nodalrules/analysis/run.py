"""Computes a methodology's results from files or frames."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.compute.batches.daily import compute_by_day
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.problems import Problem, error, listing
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook, open_rulebook

if TYPE_CHECKING:
    import pandas as pd

    from nodalrules.plugin import Input


@dataclass(frozen=True)
class RunResult:
    """`tables` has a frame for each grain with results: keys, results, then `version`.

    `units` gives the unit of each result column. Read `notes` before relying on the numbers.
    """

    methodology: str
    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem]
    units: Mapping[str, str]
    _rulebook: Rulebook = field(repr=False, compare=False)

    @property
    def frame(self) -> pl.DataFrame:
        """The main table."""
        return next(iter(self.tables.values()))

    def to_pandas(self) -> pd.DataFrame:
        """The main table. It needs pandas and pyarrow, which the extra `pandas` installs."""
        return self.frame.to_pandas()


def run(
    methodology: str,
    data: Input | Sequence[Input],
    *,
    rules: Rules | None = None,
    show: str | Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    table: str | None = None,
    scheduler: str | None = None,
) -> RunResult:
    """Computes each row under the rules of its own instant, or under `rules`.

    `data` is files, folders, or polars or pandas frames. `show` adds intermediate values, and
    `columns` maps the rules' names to your own headers. `none` names grains that have no rows,
    so that sums over them are 0. `timezone` is the zone of stamps without an offset. `table` keeps
    one grain's results only. `scheduler` is `local` or the address of a Dask scheduler.
    """
    book = open_rulebook(methodology, rules)
    outcome = compute_by_day(
        book, data, ReadOptions.of(columns, none, timezone), as_list(show), table, scheduler
    )
    if table is not None and table not in outcome.tables:
        fix = f"Choose from {listing(outcome.columns)}."
        raise error("unknown-grain", f"There are no results by {table}.", fix=fix)
    tables = {grain: frame for grain, frame in outcome.tables.items() if table in (None, grain)}
    units = {name: unit for grain in tables for name, (unit, _) in outcome.columns[grain].items()}
    return RunResult(methodology, tables, outcome.note_log.problems(book.clock), units, book)

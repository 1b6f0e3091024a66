"""Computes a methodology's results from files or frames."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.remembering import remembering
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.batches.fold import open_batches
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.stored import StoredTable, tables_of
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.results import compute_results, notes_of, result_nodes
from nodalrules.problems import NodalRulesError, Problem, error, listing
from nodalrules.result import Result
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook, open_rulebook

if TYPE_CHECKING:
    import pandas as pd

    from nodalrules.plugin import Input


@dataclass(frozen=True)
class RunResult(Result):
    """`tables` has a frame for each grain with results: keys, results, then `version`.

    `units` gives the unit of each result column. Read `notes` before relying on the numbers.
    """

    view = "run"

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


@remembering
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
    shown, reading = as_list(show), ReadOptions.of(columns, none, timezone)
    with open_batches(data, [book], reading, show=shown, scheduler=scheduler) as batches:
        nodes = result_nodes(Eras(book, batches.outline), shown, require=True)
        stored = {grain: StoredTable() for grain in nodes}
        note_log, valued = NoteLog(), set()
        for computed in batches.map(partial(_compute, shown, table)):
            note_log.absorb(computed.note_log)
            valued |= computed.valued
            for grain, frame in computed.tables.items():
                stored[grain].append(frame)
        if not any(nodes[grain][name].entry.is_result for grain, name in valued):
            # This raises the reason.
            compute_results(book, batches.at().dataset, shown)
    worth_showing = {next(iter(nodes)), *(grain for grain, _ in valued)}
    kept = {grain: each for grain, each in stored.items() if each.height and grain in worth_showing}
    notes = notes_of(book, batches.note_log, note_log)
    if table is not None and table not in kept:
        raise _no_table(table, nodes.get(table, {}), worth_showing & nodes.keys(), notes)
    units = {name: node.unit for grain in kept for name, node in nodes[grain].items()}
    return RunResult(methodology, tables_of(kept), notes, units, book)


def _no_table(
    table: str, names: Collection[str], others: Collection[str], notes: Sequence[Problem]
) -> NodalRulesError:
    """A table that the rules have is absent for a cause, which some note has named."""
    causes = [each for each in notes if not set(names).isdisjoint(each.subject)]
    if causes:
        return NodalRulesError(*(replace(each, severity="error") for each in causes))
    fix = f"Choose from {listing(sorted(others))}."
    return error("unknown-grain", f"There are no results by {table}.", fix=fix)


@dataclass(frozen=True)
class _Computed:
    """One batch's results. `valued` has the grain and name of each column with any value."""

    tables: dict[str, pl.DataFrame]
    valued: set[tuple[str, str]]
    note_log: NoteLog


def _compute(show: Sequence[str], only: str | None, batch: Batch) -> _Computed:
    results = compute_results(batch.books[0], batch.dataset, show, require=False)
    tables = {grain: batch.own(frame, grain) for grain, frame in results.tables.items()}
    valued = {
        (grain, name)
        for grain, frame in tables.items()
        for name in results.nodes[grain]
        if frame[name].count()
    }
    kept = {grain: frame for grain, frame in tables.items() if only in (None, grain)}
    return _Computed(kept, valued, results.note_log)

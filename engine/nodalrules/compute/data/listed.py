"""Columns that list only the keys that have something, such as awards and trades."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.data.rows import NEVER, Rows, projected
from nodalrules.compute.data.spans import pieces_of
from nodalrules.spec.market import Grain

if TYPE_CHECKING:
    from nodalrules.clock import Instants

_DAY = "1d"


def listing_rows(table: GrainTable, columns: Iterable[str]) -> Rows:
    """The rows whose file has any of the columns."""
    masks = [table.supplied.get(column) for column in columns if column in table.columns]
    if any(mask is None for mask in masks):
        return table.rows
    supplied = np.zeros(table.rows.size, dtype=bool)
    for mask in masks:
        supplied |= mask
    return table.rows if supplied.all() else table.rows.take(np.flatnonzero(supplied))


def on_listed_days(dataset: Dataset, grain: str, column: str, rows: Rows) -> Mask:
    """For each of `rows`, whether a grain's files give the column for any key on its local day."""
    clock, table = dataset.demand.market.clock, dataset.grain_tables[grain]
    if dataset.whole and grain in dataset.whole.rows:
        days = dataset.whole.days_with(grain, column)
    else:
        listing = listing_rows(table, [column])
        if listing.time is None:
            return np.full(rows.size, listing.size > 0)
        days = clock.floor(listing.times, _DAY)
    if rows.time is None:
        return np.full(rows.size, len(days) > 0)
    return np.asarray(rows.spread(np.isin(clock.floor(rows.times, _DAY), days)))


def rows_made_by(listing: Rows, grain: Grain, others: Sequence[Rows], clock: Clock) -> list[Rows]:
    """The rows of a grain that the listing's keys need.

    A longer period gives a row for each shorter one inside it. On a day that `others` cover in
    part, it keeps to their times, so that an hourly file adds no interval that cannot be settled.
    """
    if listing.grain.within(grain):
        return [projected(listing, grain, listing.times_in(grain, clock))]
    if not (listing.size and listing.grain.period and grain.period):
        return []
    known: Instants = np.concatenate([np.empty(0, np.int64), *(part.times for part in others)])
    known_days = clock.floor(known, _DAY)
    made = []
    for starts, _ in pieces_of(listing, grain.period, clock):
        is_free_day = ~np.isin(clock.floor(listing.times, _DAY), known_days)
        kept = np.where(is_free_day | np.isin(starts, known), starts, NEVER)
        made.append(projected(listing, grain, kept))
    return made

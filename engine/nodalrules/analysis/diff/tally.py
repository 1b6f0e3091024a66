"""What a batch's rows add to a quantity's figures, in a form that merges in order of time.

Sums are kept by local hour or day, so the figures are the same however the days were grouped.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import BY_TIME, MEAN, TOTAL
from nodalrules.analysis.diff.pairing import Paired
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.formula.runtime import Floats

MOST_AFFECTED = 10
SIDES = ("before", "after")


class Scheme(NamedTuple):
    """Which rows are summed, and whether each weighs by its length and by an entry."""

    rows: Literal["both", "before", "after"] = "both"
    by_time: bool = False
    entry: str = ""


class Sums(NamedTuple):
    """Weighted sums for each cell of time. `hour` is its first local hour, counted from 1970."""

    hour: Index
    weight: Floats
    before: Floats
    after: Floats
    change: Floats


class Cells(NamedTuple):
    """Unweighted facts for the same cells."""

    hours_affected: Floats
    highest_before: Floats
    highest_after: Floats


class AffectedRow(NamedTuple):
    """One of the rows that a change moves most."""

    time: int | None
    keys: str
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass
class Tally:
    """Gathers one quantity's sums, counts and extremes over any number of batches."""

    quantity: Quantity
    counts: Counter[str] = field(default_factory=Counter)
    sums: dict[Scheme, list[Sums]] = field(default_factory=dict)
    cells: dict[str, list[Cells]] = field(default_factory=dict)
    largest_change: float = 0.0
    most_affected: list[AffectedRow] = field(default_factory=list)
    parties: list[pl.DataFrame] = field(default_factory=list)

    def absorb(self, later: Tally) -> None:
        self.counts.update(later.counts)
        for scheme, sums in later.sums.items():
            self.sums.setdefault(scheme, []).extend(sums)
        for rows, cells in later.cells.items():
            self.cells.setdefault(rows, []).extend(cells)
        self.largest_change = max(self.largest_change, later.largest_change, key=abs)
        ranked = sorted(self.most_affected + later.most_affected, key=lambda row: -abs(row.change))
        self.most_affected = ranked[:MOST_AFFECTED]
        self.parties += later.parties

    @property
    def has_values(self) -> bool:
        return any(self.counts[name] for name in ("rows", "only before", "only after", "withheld"))

    @property
    def is_moving(self) -> bool:
        return bool(self.counts["affected"]) and self.quantity.is_number

    @property
    def has_lengths(self) -> bool:
        """False with no time, or where most rows are runs of unknown length."""
        return 0 < self.counts["times"] <= 2 * self.counts["times with length"]

    def scheme(self, rows: Literal["both", "before", "after"] = "both") -> Scheme:
        """The one behind the quantity's own figure."""
        timed = Scheme(rows, by_time=True)
        if self.quantity.is_total or not self.has_lengths:
            return Scheme(rows)
        is_weightless = timed in self.sums and not self.summed(timed).weight.any()
        return Scheme(rows) if is_weightless else timed

    @property
    def measure(self) -> str:
        if self.quantity.is_total:
            return TOTAL
        return BY_TIME if self.scheme().by_time else MEAN

    def weighted_scheme(self, rows: Literal["both", "before", "after"] = "both") -> Scheme | None:
        """That of the first entry in `weighted_by` which the files give."""
        schemes = (Scheme(rows, self.has_lengths, name) for name in self.quantity.weighted_by)
        return next((it for it in schemes if it in self.sums and self.weight(it) > 0), None)

    def summed(self, scheme: Scheme) -> Sums:
        parts = self.sums[scheme]
        if len(parts) > 1:
            parts[:] = [Sums(*map(np.concatenate, zip(*parts, strict=True)))]
        return parts[0]

    def cells_of(self, rows: str) -> Cells:
        return Cells(*map(np.concatenate, zip(*self.cells[rows], strict=True)))

    def weight(self, scheme: Scheme) -> float:
        """What the sums are divided by."""
        return 1.0 if self.quantity.is_total else float(self.summed(scheme).weight.sum())

    def figures(self, scheme: Scheme) -> dict[str, float]:
        """Before, after and change, as totals or means."""
        sums, weight = self.summed(scheme), self.weight(scheme) or np.nan
        return {name: float(getattr(sums, name).sum()) / weight for name in (*SIDES, "change")}


def tally_of(paired: Paired, period: str) -> Tally:
    """`period` is "h" or "D"."""
    tally = Tally(paired.quantity, _counts(paired))
    if not paired.axis.rows.size:
        return tally
    if tally.counts["rows"]:
        _add_sums(tally, "both", paired, period)
    else:
        # Should no batch have a row with both, each side gets a figure of its own.
        for word, side in zip(("before", "after"), paired.sides, strict=True):
            if tally.counts[f"only {word}"]:
                alone = Paired(paired.quantity, paired.axis, (side, side), paired.weights)
                _add_sums(tally, "before" if word == "before" else "after", alone, period)
    if paired.quantity.is_number:
        tally.largest_change = float(paired.change[np.argmax(np.abs(paired.change))])
        tally.most_affected = _most_affected(paired)
    if paired.quantity.party in paired.axis.rows.coded:
        tally.parties.append(_by_party(paired))
    return tally


def _counts(paired: Paired) -> Counter[str]:
    with_length, times = paired.axis.times_with_length
    counts = {
        "rows": paired.both,
        "affected": paired.affected,
        "weightless": paired.affected & (paired.axis.durations == 0),
    }
    if not paired.both.all() or any(side.lacks.any() for side in paired.sides):
        has = [~np.isnan(side.raw) for side in paired.sides]
        for at, word in enumerate(SIDES):
            counts[f"only {word}"] = has[at] & ~has[1 - at]
            counts[f"lost {word}"] = has[1 - at] & ~has[at] & ~paired.sides[at].lacks
        counts["empty"] = ~(has[0] | has[1] | (paired.sides[0].lacks & paired.sides[1].lacks))
    found = Counter({name: int(np.count_nonzero(mask)) for name, mask in counts.items()})
    found.update({"times": times, "times with length": with_length})
    return found


def _add_sums(
    tally: Tally, rows: Literal["both", "before", "after"], paired: Paired, period: str
) -> None:
    firsts, hours = paired.axis.cells(period)
    for scheme, weights in weights_by_scheme(paired, paired.both).items():
        sums = (
            np.add.reduceat(values, firsts)
            for values in (weights, *(each * weights for each in (*paired.known, paired.change)))
        )
        tally.sums[scheme._replace(rows=rows)] = [Sums(hours, *sums)]
    masked = list(paired.values)
    if not paired.both.all():
        masked = [np.where(paired.both, each, np.nan) for each in masked]
    covered = np.add.reduceat(paired.axis.time_covered(paired.affected), firsts)
    tally.cells[rows] = [Cells(covered, *(np.fmax.reduceat(each, firsts) for each in masked))]


def weights_by_scheme(paired: Paired, counted: Mask) -> dict[Scheme, Floats]:
    """Whether rows weigh by their length is known only once all are seen, so both are kept."""
    axis = paired.axis
    plain = counted.astype(np.float64) if axis.widths is None else counted * axis.widths
    found = {Scheme(): plain}
    if paired.weights:
        found[Scheme(entry=paired.weights[0])] = plain * paired.weights[1]
    if axis.rows.time is not None:
        found |= {it._replace(by_time=True): each * axis.durations for it, each in found.items()}
    return found


def _most_affected(paired: Paired) -> list[AffectedRow]:
    found, rows = np.flatnonzero(paired.affected), paired.axis.rows
    sizes = -np.abs(paired.change[found])
    if len(found) > MOST_AFFECTED:
        kept = sizes <= np.partition(sizes, MOST_AFFECTED - 1)[MOST_AFFECTED - 1]
        found, sizes = found[kept], sizes[kept]
    return [
        AffectedRow(
            None if rows.time is None else rows.time.item(row),
            " ".join(rows.key_text(key, row) for key in rows.grain.keys),
            float(paired.known[0][row]),
            float(paired.known[1][row]),
        )
        for row in found[np.argsort(sizes, kind="stable")[:MOST_AFFECTED]]
    ]


def _by_party(paired: Paired) -> pl.DataFrame:
    """Each party's amounts on each day."""
    coded = paired.axis.rows.coded[paired.quantity.party or ""]
    labels = ["(none)", *map(str, coded.labels)]
    firsts, _ = paired.axis.cells("D")
    days = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=paired.axis.rows.size))
    cells = days * len(labels) + coded.codes + 1
    filled = np.flatnonzero(np.bincount(cells, paired.both))
    sums = {
        word: np.bincount(cells, it)[filled] for word, it in zip(SIDES, paired.known, strict=True)
    }
    return pl.DataFrame({"party": pl.Series(labels).gather(filled % len(labels)), **sums})

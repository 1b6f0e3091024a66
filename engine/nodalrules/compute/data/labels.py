"""Gives rows a label that their own file lacks, such as an owner, from the files that have it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np
import polars as pl

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.columns import Coded, Index, Mask
from nodalrules.compute.data.rows import Rows, ranked
from nodalrules.memo import forget, remembered
from nodalrules.spec.market import Grain

_MOST_FRAMES = 64
_FIRST, _LAST = " first", " last"


class Kind(NamedTuple):
    """What some files say: a label for some keys. A list with no time sorts before dated rows."""

    is_dated: bool
    keys: tuple[str, ...]
    label: str


class LabelBook:
    """Every label that the whole input gives each key, with the first and last time that it does.

    A key that has had several takes the one whose days hold its row, if only one does.
    """

    def __init__(self) -> None:
        self._frames: dict[Kind, list[pl.DataFrame]] = {}

    def __getstate__(self) -> dict[str, object]:
        """What is remembered stays behind."""
        return {"_frames": self._frames}

    def add(self, rows: Rows, listed: Mapping[str, Coded]) -> None:
        """`listed` has other columns of text, which a list with no time may give as labels."""
        keys = rows.grain.keys
        labels = {name: rows.coded[name] for name in rows.grain.labels if name in rows.coded}
        labels |= listed if rows.time is None else {}
        if not (keys and labels and rows.size):
            return
        coded = {**{name: rows.coded[name] for name in keys}, **labels}
        samples, firsts, lasts = _combinations(list(coded.values()), rows.time)
        columns = [each.take(samples).series(name) for name, each in coded.items()]
        named = pl.DataFrame([*columns, pl.Series(_FIRST, firsts), pl.Series(_LAST, lasts)])
        for label in labels:
            stated = named.select(*keys, label, _FIRST, _LAST).drop_nulls()
            self._keep(Kind(rows.time is not None, keys, label), [stated])

    def absorb(self, other: LabelBook) -> None:
        for kind, frames in other._frames.items():
            self._keep(kind, frames)

    def _keep(self, kind: Kind, frames: Iterable[pl.DataFrame]) -> None:
        forget(self)
        kept = self._frames.setdefault(kind, [])
        kept += (each for each in frames if each.height)
        if len(kept) > _MOST_FRAMES:
            kept[:] = [self._stated(kind)]

    @remembered
    def _stated(self, kind: Kind) -> pl.DataFrame:
        groups = pl.concat(self._frames[kind]).group_by(*kind.keys, kind.label)
        return groups.agg(pl.col(_FIRST).min(), pl.col(_LAST).max())

    def _kinds(self, label: str, columns: Iterable[str]) -> Iterator[Kind]:
        having = set(columns)
        for kind in sorted(self._frames):
            if kind.label == label and having.issuperset(kind.keys) and self._frames[kind]:
                yield kind

    @remembered
    def rivals(self) -> list[tuple[Kind, list[str]]]:
        """Each label that some keys have two values of at the same time, with those keys."""
        rivals = []
        for kind in sorted(each for each in self._frames if each.is_dated and self._frames[each]):
            stated = self._stated(kind).sort(_FIRST, _LAST)
            overlaps = pl.col(_FIRST) <= pl.col(_LAST).cum_max().shift().over(kind.keys)
            names = pl.concat_str(kind.keys, separator=" ")
            if found := stated.filter(overlaps).select(names).to_series().to_list():
                rivals.append((kind, found))
        return rivals

    def known(self, grain: Grain) -> list[str]:
        """The grain's labels that can be looked up: by its keys, or by its labels before them."""
        found: list[str] = []
        for label in grain.labels:
            if next(self._kinds(label, (*grain.keys, *found)), None):
                found.append(label)
        return found

    def filled(self, rows: Rows, clock: Clock, lacking: Mapping[str, Mask] | None = None) -> Rows:
        """The rows with each label that they lack: wholly, or on the rows marked in `lacking`."""
        for label in self.known(rows.grain):
            wanted = (lacking or {}).get(label) if label in rows.coded else np.ones(rows.size, bool)
            if wanted is None:
                continue
            for kind in self._kinds(label, rows.coded):
                own = rows.coded.get(label)
                found = _looked_up(rows, kind, self._stated(kind), clock)
                if own is not None:
                    labels = tuple(sorted({*own.labels, *found.labels}))
                    takes = wanted & (own.codes < 0)
                    found = Coded(np.where(takes, found.under(labels), own.under(labels)), labels)
                rows = replace(rows, coded={**rows.coded, label: found})
        return rows


def _combinations(columns: list[Coded], time: Index | None) -> tuple[Index, Index, Index]:
    """For each combination of codes: a row that has it, and its first and last time."""
    kinds, count = np.zeros(len(columns[0].codes), dtype=np.intp), 1
    for column in columns:
        kinds *= len(column.labels) + 1
        kinds += column.codes + 1
        count *= len(column.labels) + 1
        if count > 2 * len(kinds):
            count, kinds = ranked(kinds, count)
    samples = np.full(count, -1)
    samples[kinds] = np.arange(len(kinds))
    firsts, lasts = np.full(count, MAX_INSTANT), np.full(count, MIN_INSTANT)
    if time is None:
        firsts, lasts = lasts, firsts
    else:
        np.minimum.at(firsts, kinds, time)
        np.maximum.at(lasts, kinds, time)
    is_found = samples >= 0
    return samples[is_found], firsts[is_found], lasts[is_found]


def _looked_up(rows: Rows, kind: Kind, stated: pl.DataFrame, clock: Clock) -> Coded:
    keys = [rows.coded[name] for name in kind.keys]
    # One more than the labels leaves room for -1, which stands for none.
    shape = [len(each.labels) + 1 for each in keys]
    codes = [Coded.of(stated[name]).under(rows.coded[name].labels) for name in kind.keys]
    is_used = np.logical_and.reduce([each >= 0 for each in codes])
    theirs = np.ravel_multi_index([each[is_used] for each in codes], shape)
    mine = np.ravel_multi_index([each.codes for each in keys], shape, mode="wrap")
    values, stated = (
        Coded.of(stated[kind.label]).take(np.flatnonzero(is_used)),
        stated.filter(is_used),
    )
    counts = np.bincount(theirs, minlength=prod(shape))
    lookup = np.full(prod(shape), -1, dtype=np.int32)
    lookup[theirs] = np.where(counts[theirs] == 1, values.codes, -1)
    found = lookup[mine]
    if (
        rows.time is not None
        and kind.is_dated
        and len(several := np.flatnonzero(counts[theirs] > 1))
    ):
        starts = clock.floor(stated[_FIRST].to_numpy()[several], "1d")
        ends = clock.end(clock.floor(stated[_LAST].to_numpy()[several], "1d"), "1d")
        unsure = np.flatnonzero(counts[mine] > 1)
        spans = zip(theirs[several], starts, ends, values.codes[several], strict=True)
        found[unsure] = _by_time(mine[unsure], rows.time[unsure], spans)
    return Coded(found, values.labels)


def _by_time(keys: Index, times: Index, spans: Iterable[tuple[int, int, int, int]]) -> Index:
    found, fitting = np.full(len(keys), -1), np.zeros(len(keys), dtype=np.intp)
    for key, start, end, code in spans:
        fits = (keys == key) & (times >= start) & (times < end)
        found[fits] = code
        fitting += fits
    return np.where(fitting == 1, found, -1)

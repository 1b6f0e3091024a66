"""Holds tables cut at each midnight, the large ones on disk, to be computed a day at a time."""

from __future__ import annotations

import pickle
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import IO, TYPE_CHECKING, NamedTuple

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.grain_table import Part
from nodalrules.problems import error
from nodalrules.spec.market import Grain

if TYPE_CHECKING:
    from nodalrules.clock import Instants


class _Piece(NamedTuple):
    grain: Grain
    first: int
    last: int
    offset: int


def _counts(time: Instants, starts: list[int]) -> dict[int, int]:
    counts = np.diff(np.searchsorted(time, [*starts, MAX_INSTANT])).tolist()
    return {start: count for start, count in zip(starts, counts, strict=True) if count}


class Spool:
    """`margin` is how far on either side of a day its neighbours' rows can matter to it.

    `columns` has, by grain and the start of an era, the columns that any row there has.
    """

    def __init__(self, clock: Clock, margin: int, era_starts: list[int]) -> None:
        self.clock, self.margin, self.era_starts = clock, margin, era_starts
        self.rows_by_day: Counter[int] = Counter()
        self.columns: dict[tuple[str, int], frozenset[str]] = {}
        self._layouts: dict[Grain, dict[tuple[str, ...], Part]] = {}
        self._small: list[Part] = []
        self._pieces: list[_Piece] = []
        self._file: IO[bytes] | None = None

    def close(self) -> None:
        if self._file:
            self._file.close()

    def add(self, part: Part) -> None:
        grain, time = part.rows.grain, part.rows.time
        if time is None:
            self._small.append(part)
            return
        if (time[1:] < time[:-1]).any():
            order = np.argsort(time, kind="stable")
            part, time = part.take(order), time[order]
        layout = (*part.columns, *part.rows.coded)
        if layout not in self._layouts.setdefault(grain, {}):
            self._layouts[grain][layout] = part.take(np.empty(0, dtype=np.intp))
        days = np.unique(self.clock.floor(part.rows.times, "1d"))
        self.rows_by_day.update(_counts(time, days.tolist()))
        for start in _counts(time, self.era_starts):
            known = self.columns.get((grain.name, start), frozenset())
            self.columns[grain.name, start] = known.union(layout)
        if not grain.keys:
            self._small.append(part)
            return
        edges = np.concatenate([days, days + self.margin, self.clock.end(days, "1d") - self.margin])
        for first, stop in pairwise(np.unique([*np.searchsorted(time, edges), len(time)]).tolist()):
            offset = self._store(part.take(slice(first, stop)))
            self._pieces.append(_Piece(grain, int(time[first]), int(time[stop - 1]), offset))

    def _store(self, part: Part) -> int:
        try:
            # The file has no name, so nothing else opens it and nothing is left behind.
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            offset = self._file.tell()
            pickle.dump(part, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as fault:
            message = f"The rows cannot be set aside in {tempfile.gettempdir()}: {fault.strerror}."
            fix = "Point TMPDIR at a disk with more room."
            raise error("write-failed", message, fix=fix) from None
        return offset

    def windows(self, rows: int) -> list[tuple[int, int]]:
        """Runs of whole days that together cover all time, each with about that many rows."""
        starts, held = [MIN_INSTANT], 0
        for day, count in sorted(self.rows_by_day.items()):
            if held and held + count > rows:
                starts.append(day)
                held = 0
            held += count
        return list(pairwise([*starts, MAX_INSTANT]))

    def parts(self, start: int, end: int) -> Iterator[Part]:
        """The rows of a window and its margins. Each layout comes, if only with no rows."""
        low, high = start - self.margin, end + self.margin
        lows = dict.fromkeys(self._layouts, low)
        for grain in lows:
            if grain.period and start > MIN_INSTANT:
                lows[grain] = int(self.clock.floor(np.array([low]), grain.period)[0])
        for part in self._small:
            grain = part.rows.grain
            rows = part.rows.between(lows[grain], high) if grain.time else slice(0, part.rows.size)
            if rows.start < rows.stop:
                yield part.take(rows)
        for piece in self._pieces:
            if self._file and piece.last >= lows[piece.grain] and piece.first < high:
                self._file.seek(piece.offset)
                yield pickle.load(self._file)
        for layouts in self._layouts.values():
            yield from (each.take(slice(0)) for each in layouts.values())

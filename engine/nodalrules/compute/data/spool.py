"""Holds the rows that have been read, on disk if they are many, and gives back any days of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nodalrules.clock import Clock
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import days_of
from nodalrules.compute.data.packing import Packed, packed
from nodalrules.compute.data.scratch import Scratch

# By grain, the times wanted: from the first up to the second. Other grains are not wanted.
Spans = Mapping[str, tuple[int, int]]


@dataclass(frozen=True)
class _Stored:
    """One part, set aside. `bounds` has the first row of each of its `days`."""

    empty: Part
    arrays: list[Packed]
    days: NDArray[np.int64]
    bounds: list[int]

    def load(self, start: int, end: int) -> Part | None:
        first = self.bounds[max(int(self.days.searchsorted(start, "right")) - 1, 0)]
        stop = self.bounds[int(self.days.searchsorted(end))]
        if first >= stop:
            return None
        # A part's times are its first array.
        time = self.arrays[0].unpacked(slice(first, stop))
        rows = slice(first + int(time.searchsorted(start)), first + int(time.searchsorted(end)))
        if rows.start == rows.stop:
            return None
        arrays = iter(self.arrays)
        return self.empty.with_arrays(lambda _: next(arrays).unpacked(rows), rows.stop - rows.start)


class Spool:
    """Keeps parts, each in order of time, to be cut into batches. Without `scratch`, in memory."""

    def __init__(self, clock: Clock, scratch: Scratch | None = None) -> None:
        self.clock, self.scratch = clock, scratch
        self._parts: list[Part | _Stored] = []

    @property
    def cells_in_memory(self) -> int:
        return sum(part.cells for part in self._parts if isinstance(part, Part))

    def add(self, part: Part) -> None:
        scratch, time = self.scratch, part.rows.time
        if scratch is None or time is None:
            self._parts.append(part)
            return
        arrays = []

        def set_aside(array: NDArray[Any]) -> NDArray[Any]:
            arrays.append(packed(array, scratch))
            return np.empty(0, array.dtype)

        days = np.array(days_of(part, self.clock))
        bounds = [*time.searchsorted(days).tolist(), len(time)]
        self._parts.append(_Stored(part.with_arrays(set_aside, 0), arrays, days, bounds))

    def parts(self, spans: Spans) -> list[Part]:
        """In the order in which they were read. A table with no time comes whole."""
        return list(self._cut(spans))

    def _cut(self, spans: Spans) -> Iterator[Part]:
        for kept in self._parts:
            rows = kept.empty.rows if isinstance(kept, _Stored) else kept.rows
            if rows.grain.name not in spans:
                continue
            start, end = spans[rows.grain.name]
            if isinstance(kept, _Stored):
                if part := kept.load(start, end):
                    yield part
            elif rows.time is None:
                yield kept.take(slice(None))
            elif (wanted := rows.between(start, end)).start < wanted.stop:
                yield kept.take(wanted)

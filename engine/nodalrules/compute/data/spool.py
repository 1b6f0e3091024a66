"""Holds the rows that have been read, on disk if they are many, and gives back any days of them."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from nodalrules.clock import Clock
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import days_of
from nodalrules.problems import NodalRulesError, error

# By grain, the times wanted: from the first up to the second. Other grains are not wanted.
Spans = Mapping[str, tuple[int, int]]


class Scratch:
    """Sets arrays aside in a file with no name, so nothing else opens it or is left behind."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._one_at_a_time = threading.Lock()

    def close(self) -> None:
        if self._file:
            self._file.close()

    def write(self, array: NDArray[Any]) -> int:
        """Gives the offset to read it from."""
        with self._one_at_a_time:
            try:
                self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
                offset = self._file.seek(0, 2)
                self._file.write(np.ascontiguousarray(array).data)
                self._file.flush()
            except OSError as fault:
                raise no_room(fault) from None
        return offset

    def read(self, offset: int, dtype: np.dtype[Any], rows: slice) -> NDArray[Any]:
        array = np.empty(rows.stop - rows.start, dtype)
        file: Any = self._file
        with self._one_at_a_time:
            file.seek(offset + rows.start * array.itemsize)
            file.readinto(array.data)
        return array


def no_room(fault: Exception) -> NodalRulesError:
    cause = getattr(fault, "strerror", None) or fault
    message = f"The rows cannot be set aside in {tempfile.gettempdir()}: {cause}."
    return error("write-failed", message, fix="Point TMPDIR at a disk with more room.")


@dataclass(frozen=True)
class _Stored:
    """Finds the rows of one part in the scratch file. `bounds` has the first row of each day."""

    empty: Part
    offsets: list[int]
    days: NDArray[np.int64]
    bounds: list[int]

    def load(self, scratch: Scratch, start: int, end: int) -> Part | None:
        first = self.bounds[max(int(self.days.searchsorted(start, "right")) - 1, 0)]
        stop = self.bounds[int(self.days.searchsorted(end))]
        if first >= stop:
            return None
        # A part's times are its first array.
        time = scratch.read(self.offsets[0], np.dtype(np.int64), slice(first, stop))
        rows = slice(first + int(time.searchsorted(start)), first + int(time.searchsorted(end)))
        if rows.start == rows.stop:
            return None
        offsets = iter(self.offsets)
        return self.empty.with_arrays(
            lambda empty: scratch.read(next(offsets), empty.dtype, rows), rows.stop - rows.start
        )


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
        offsets = []

        def set_aside(array: NDArray[Any]) -> NDArray[Any]:
            offsets.append(scratch.write(array))
            return np.empty(0, array.dtype)

        days = np.array(days_of(part, self.clock))
        bounds = [*time.searchsorted(days).tolist(), len(time)]
        self._parts.append(_Stored(part.with_arrays(set_aside, 0), offsets, days, bounds))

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
                assert self.scratch is not None
                if part := kept.load(self.scratch, start, end):
                    yield part
            elif rows.time is None:
                yield kept.take(slice(None))
            elif (wanted := rows.between(start, end)).start < wanted.stop:
                yield kept.take(wanted)

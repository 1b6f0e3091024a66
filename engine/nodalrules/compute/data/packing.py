"""Sets a column aside in fewer bytes, and gives any of its rows back exactly."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from nodalrules.compute.data.scratch import Scratch

Array = NDArray[Any]

# A column whose values change less often than once in so many rows stays in memory.
_LONG_STRETCH = 500
_SAMPLE = 200
_SCALES = (1, 10, 100, 1000, 10_000)
_WHOLE_TYPES = (np.int8, np.int16, np.int32)


class Packed(Protocol):
    def unpacked(self, rows: slice) -> Array: ...


@dataclass(frozen=True)
class _Stretches:
    """Each of `values` fills the rows from one of `bounds` up to the next."""

    values: Array
    bounds: Array

    def unpacked(self, rows: slice) -> Array:
        return self.values.repeat(np.diff(self.bounds.clip(rows.start, rows.stop)))


@dataclass(frozen=True)
class _OnDisk:
    """The file has the values times `scale`, as the type `stored`."""

    scratch: Scratch
    offset: int
    stored: np.dtype[Any]
    dtype: np.dtype[Any]
    scale: int

    def unpacked(self, rows: slice) -> Array:
        values = self.scratch.read(self.offset, self.stored, rows).astype(self.dtype, copy=False)
        if self.scale > 1:
            values /= self.scale
        return values


def packed(column: Array, scratch: Scratch) -> Packed:
    if len(column) > _LONG_STRETCH and (column[:_SAMPLE] == column[0]).all():
        changes = column[1:] != column[:-1]
        if np.count_nonzero(changes) * _LONG_STRETCH < len(column):
            starts = np.append(0, np.flatnonzero(changes) + 1)
            return _Stretches(column[starts], np.append(starts, len(column)))
    stored, scale = _as_decimals(column) if column.dtype.kind == "f" else (_narrowed(column), 1)
    return _OnDisk(scratch, scratch.write(stored), stored.dtype, column.dtype, scale)


def _as_decimals(column: Array) -> tuple[Array, int]:
    """Files mostly hold short decimals, which are small whole numbers once the point is moved."""
    sample = column[:: len(column) // _SAMPLE + 1]
    with np.errstate(all="ignore"):
        for scale in _SCALES:
            if (np.rint(sample * scale) / scale == sample).all():
                whole = column * scale
                stored = _narrowed(np.rint(whole, out=whole))
                if (np.divide(stored, scale, out=np.empty_like(column)) == column).all():
                    return stored, scale
    return column, 1


def _narrowed(whole: Array) -> Array:
    """In the smallest type that holds all these whole numbers."""
    least, most = whole.min(initial=0), whole.max(initial=0)
    for kind in _WHOLE_TYPES:
        if np.iinfo(kind).min <= least and most <= np.iinfo(kind).max:
            return whole.astype(kind)
    return whole

"""Moves columns between polars and the float64 arrays that kernels use."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, cast

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.formula.runtime import Floats, Values, code_of, word_of

Index = NDArray[np.intp]
Mask = NDArray[np.bool_]

_HEAD_ROWS = 4000
_UNSEEN = -2


@dataclass(frozen=True, eq=False)
class Coded:
    """A key column: positions in the sorted `labels` (text or numbers), with -1 for none."""

    codes: NDArray[np.int32]
    labels: tuple[Any, ...]

    @staticmethod
    def of(series: pl.Series) -> Coded:
        if series.dtype.is_numeric():
            numbers = np.sort(series.unique().drop_nulls().cast(pl.Float64).to_numpy())
            values = series.cast(pl.Float64).to_numpy()
            codes = np.searchsorted(numbers, values).astype(np.int32)
            codes[np.isnan(values)] = -1
            return Coded(codes, tuple(numbers.tolist()))
        if not isinstance(series.dtype, pl.Categorical | pl.Enum):
            series = series.cast(pl.String).cast(pl.Categorical)
        physical = series.to_physical().cast(pl.UInt32)
        # One past the highest code stands for null.
        count = cast(int, physical.max() or 0) + 1
        codes = (physical.fill_null(count) if physical.has_nulls() else physical).to_numpy()
        if len(codes) and codes.min() == codes.max() < count:
            # As is the name of the file that the rows are from.
            return Coded(np.zeros(len(series), np.int32), (str(series[0]),))
        # One row of each code gives its text. A long column mostly has them all near its top.
        for head in (codes[:_HEAD_ROWS], codes):
            samples = np.full(count + 1, -1, dtype=np.int32)
            samples[head] = np.arange(len(head), dtype=np.int32)
            used = np.flatnonzero(samples[:count] >= 0)
            words = series.gather(samples[used]).cast(pl.String).to_list()
            order = sorted(range(len(words)), key=words.__getitem__)
            ranks = np.append(np.full(count, _UNSEEN, dtype=np.int32), np.int32(-1))
            ranks[used[order]] = np.arange(len(order))
            if (found := ranks.take(codes, mode="clip")).min(initial=0) != _UNSEEN:
                break
        return Coded(found, tuple(words[at] for at in order))

    def under(self, labels: tuple[Any, ...]) -> NDArray[np.int32]:
        """The codes as positions in other labels."""
        if labels == self.labels:
            return self.codes
        position = {label: at for at, label in enumerate(labels)}
        lookup = np.array([*(position.get(label, -1) for label in self.labels), -1], dtype=np.int32)
        return lookup.take(self.codes)

    def take(self, rows: Index | slice) -> Coded:
        return Coded(self.codes[rows], self.labels)

    def floats(self) -> Floats:
        values = [code_of(label) if isinstance(label, str) else label for label in self.labels]
        return np.array([*values, np.nan], dtype=np.float64).take(self.codes)

    def series(self, name: str, categorical: bool = False) -> pl.Series:
        numeric = bool(self.labels) and not isinstance(self.labels[0], str)
        labels = pl.Series(name, [*self.labels, None], pl.Float64 if numeric else pl.String)
        if categorical and not numeric:
            labels = labels.cast(pl.Categorical)
        # Unsigned positions spare polars two copies of them.
        return labels.gather((self.codes % len(labels)).view(np.uint32))


def to_column(series: pl.Series) -> Floats | Coded:
    """Text stays Coded, since the floats that stand for it hold in one process only."""
    if isinstance(series.dtype, pl.String | pl.Categorical | pl.Enum):
        return Coded.of(series)
    if series.dtype == pl.Float64:
        return series.to_numpy()
    # A date's number is its physical one, but a Decimal's physical one has lost the point.
    numbers = series if series.dtype.is_numeric() else series.to_physical()
    return numbers.cast(pl.Float64).to_numpy()


def to_floats(column: pl.Series | Floats | Coded) -> Floats:
    if isinstance(column, pl.Series):
        column = to_column(column)
    return column.floats() if isinstance(column, Coded) else column


def to_series(name: str, values: Floats, kind: str, is_full: bool = False) -> pl.Series:
    """`kind` is number, text, flag or date. `is_full` spares the search for missing values."""
    # With nothing missing, the array itself serves.
    series = pl.Series(name, values, nan_to_null=not is_full and bool(np.isnan(values).any()))
    if kind == "text":
        words = {code: word_of(code) for code in series.unique().drop_nulls()}
        return series.replace_strict(words, default=None, return_dtype=pl.String).cast(pl.String)
    if kind == "date":
        return series.cast(pl.Int32, strict=False).cast(pl.Date)
    return series != 0 if kind == "flag" else series


def to_python(value: Values, kind: str) -> Any:
    """One value as Python has it, with None for missing."""
    if np.isnan(value):
        return None
    if kind == "date":
        return date(1970, 1, 1) + timedelta(days=int(value))
    return word_of(value) if kind == "text" else bool(value) if kind == "flag" else float(value)


def decimal_places(values: Floats, most: int = 9) -> int:
    """The fewest decimal places that write every value exactly."""
    values = values[~np.isnan(values)]
    fitting = (each for each in range(most) if np.allclose(values.round(each), values, 1e-14, 0))
    return next(fitting, most)


def taken(values: Any, rows: Index, missing: float | bool = np.nan) -> Any:
    """`values` at `rows`, where -1 gives `missing`."""
    return np.append(values, missing).take(rows)

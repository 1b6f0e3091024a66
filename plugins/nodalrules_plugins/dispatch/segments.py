"""Piecewise-linear price curves of many owners, held as arrays of segments."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

# Quantities and prices closer than these are equal: sums of floats decide no tie.
SAME_MW = 1e-7
SAME_PRICE = 1e-7
_SLIVER = 1e-10


@dataclass(frozen=True)
class Points:
    """The corners of curves. Each owner's points stand together, in the curve's order."""

    owner: Ints
    mw: Floats
    price: Floats

    @staticmethod
    def none() -> Points:
        return Points(np.empty(0, np.int64), np.empty(0), np.empty(0))

    @staticmethod
    def joined(*parts: Points) -> Points:
        """An owner's points keep the order of the parts."""
        owner = np.concatenate([part.owner for part in parts])
        mw = np.concatenate([part.mw for part in parts])
        price = np.concatenate([part.price for part in parts])
        joined = Points(owner, mw, price)
        if (owner[1:] >= owner[:-1]).all():
            return joined
        return joined.take(np.argsort(owner, kind="stable"))

    def take(self, which: Ints | Flags) -> Points:
        return Points(self.owner[which], self.mw[which], self.price[which])

    def owners(self, count: int) -> Flags:
        return np.bincount(self.owner, minlength=count) > 0

    def firsts(self) -> Flags:
        return np.diff(self.owner, prepend=-1).astype(np.bool_)

    def lasts(self) -> Flags:
        return np.diff(self.owner, append=-1).astype(np.bool_)

    def price_at(self, mw: Floats) -> Floats:
        """Each owner's price just above its `mw`, NaN where it has no curve."""
        above = self.between(mw, mw + 1)
        owners, first = np.unique(above.owner, return_index=True)
        price = np.full(len(mw), np.nan)
        price[owners] = above.bottom[first]
        return price

    def between(self, low: Floats, high: Floats) -> Segments:
        """The curves from each owner's `low` to its `high`, flat beyond their end points."""
        first, last = self.firsts(), self.lasts()
        padded = self.take(np.repeat(np.arange(len(first)), 1 + first.astype(np.int64) + last))
        owner, mw, price = padded.owner, padded.mw, padded.price
        first, last = padded.firsts(), padded.lasts()
        mw[first] = np.minimum(mw[first], low[owner[first]])
        mw[last] = np.maximum(mw[last], high[owner[last]])
        at = np.flatnonzero(~last[:-1] & (mw[1:] > mw[:-1]))
        whole = Segments(owner[at], mw[at], mw[at + 1] - mw[at], price[at], price[at + 1])
        start = np.maximum(whole.start, low[whole.owner])
        return whole.part(start, np.minimum(mw[at + 1], high[whole.owner]))


@dataclass(frozen=True)
class Segments:
    """Each runs `width` MW from `start`, its price rising from `bottom` to `top`."""

    owner: Ints
    start: Floats
    width: Floats
    bottom: Floats
    top: Floats

    @staticmethod
    def flat(owner: Ints, width: Floats, price: Floats) -> Segments:
        return Segments(owner, np.zeros(len(owner)), width, price, price).take(width > 0)

    @staticmethod
    def joined(*parts: Segments) -> Segments:
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        return Segments(*(np.concatenate(column) for column in columns))

    def take(self, which: Ints | Flags) -> Segments:
        return Segments(*(column[which] for column in vars(self).values()))

    def in_order(self) -> Segments:
        return self.take(np.lexsort((self.start, self.owner)))

    def price_at(self, mw: Floats) -> Floats:
        share = np.clip((mw - self.start) / self.width, 0, 1)
        return np.where(share == 1, self.top, self.bottom + share * (self.top - self.bottom))

    def part(self, start: Floats, end: Floats) -> Segments:
        """What lies between `start` and `end` of each segment, where anything does."""
        cut = Segments(self.owner, start, end - start, self.price_at(start), self.price_at(end))
        return cut.take(cut.width > _SLIVER)

    def split(self, mw: Floats) -> tuple[Segments, Segments]:
        """What lies below each segment's `mw`, and what lies above."""
        end = self.start + self.width
        middle = np.clip(mw, self.start, end)
        return self.part(self.start, middle), self.part(middle, end)

    def bounded(self, keep: np.ufunc, at_start: Floats, at_end: Floats) -> Segments:
        """`np.fmin` or `np.fmax` of each segment and a line over it. NaN is no bound."""
        left, right = self.bottom - at_start, self.top - at_end
        kept = replace(self, bottom=keep(self.bottom, at_start), top=keep(self.top, at_end))
        crosses = left * right < 0
        if not crosses.any():
            return kept
        share = left[crosses] / (left[crosses] - right[crosses])
        level = at_start[crosses] + share * (at_end[crosses] - at_start[crosses])
        both = kept.take(crosses)
        width = share * both.width
        before = replace(both, width=width, top=level)
        after = replace(both, start=both.start + width, width=both.width - width, bottom=level)
        pieces = Segments.joined(kept.take(~crosses), before, after)
        return pieces.take(pieces.width > _SLIVER)

    def at_most(self, cap: Floats) -> Segments:
        return self.bounded(np.fmin, cap[self.owner], cap[self.owner])

    def at_least(self, floor: Floats) -> Segments:
        return self.bounded(np.fmax, floor[self.owner], floor[self.owner])

    def total(self, values: Floats, count: int) -> Floats:
        """The sum of a value of each segment, by owner."""
        return np.bincount(self.owner, values, count).astype(np.float64)

    def cost(self, count: int) -> Floats:
        """The area under each owner's curve."""
        return self.total(self.width * (self.bottom + self.top) / 2, count)

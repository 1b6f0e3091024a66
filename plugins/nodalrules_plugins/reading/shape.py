"""Whether every line of delimited text has as many cells as its header.

polars does not count the cells of a line past the last one asked for, so a stray comma would
shift numbers into the wrong columns unseen.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

QUOTE, _NEWLINE = b'"\n'
_SCAN = 1 << 21


class Shape(NamedTuple):
    lines: int
    is_regular: bool
    ends_in_quotes: bool
    line_ends: NDArray[np.intp]


def measure(data: bytes, separator: str, width: int) -> Shape:
    codes = np.frombuffer(data, np.uint8)
    has_quotes = QUOTE in data
    lines = separators = 0
    line_ends = [np.empty(0, np.intp)]
    is_quoted = False
    is_regular = not (has_quotes and f'{separator} "'.encode() in data[:65536])
    for start in range(0, len(codes), _SCAN):
        part = codes[start : start + _SCAN]
        ends = np.flatnonzero(part == _NEWLINE)
        marks = _words(part == ord(separator))
        if has_quotes:
            inside = _inside(_words(part == QUOTE), is_quoted)
            is_quoted = bool(inside[-1] >> np.uint64(63))
            marks &= ~inside
        expected = np.arange(lines + 1, lines + len(ends) + 1) * (width - 1) - separators
        is_regular = is_regular and np.array_equal(_count_before(marks, ends), expected)
        lines += len(ends)
        line_ends.append(ends + start)
        separators += int(np.bitwise_count(marks).sum())
    lines += not data.endswith(b"\n")
    is_regular = is_regular and separators == lines * (width - 1)
    return Shape(lines, is_regular, is_quoted, np.concatenate(line_ends))


def _words(marks: NDArray[np.bool_]) -> NDArray[np.uint64]:
    """One bit a byte, so that 64 bytes are handled at a time."""
    bits = np.packbits(marks, bitorder="little")
    return (np.pad(bits, (0, -len(bits) % 8)) if len(bits) % 8 else bits).view("<u8")


def _inside(quotes: NDArray[np.uint64], starts_inside: bool) -> NDArray[np.uint64]:
    """The bits with an odd number of quotes up to them."""
    for shift in (1, 2, 4, 8, 16, 32):
        quotes ^= quotes << np.uint64(shift)
    flips = quotes >> np.uint64(63)
    carried = (np.cumsum(flips) - flips + np.uint64(starts_inside)) & np.uint64(1)
    inside: NDArray[np.uint64] = quotes ^ -carried
    return inside


def _count_before(words: NDArray[np.uint64], positions: NDArray[np.intp]) -> NDArray[np.int64]:
    """The marks before each position."""
    through = np.cumsum(np.bitwise_count(words), dtype=np.int64)
    word, bit = positions >> 6, (positions & 63).astype(np.uint64)
    counts: NDArray[np.int64] = through[word] - np.bitwise_count(words[word] >> bit)
    return counts

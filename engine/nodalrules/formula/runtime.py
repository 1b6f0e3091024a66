"""What kernels call. Every value is float64: NaN is missing, a flag is 1 or 0, text is a code."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Values: TypeAlias = Any  # Floats, or one float64 that stands for every row

NAN = np.float64("nan")
# Values this close, relative to their size, compare as equal: 0.95 * 20.2 is 19.19 as meant.
_NOISE = 1e-14

_codes: dict[str, float] = {}
_words: list[str] = []
_interning = threading.Lock()


def code_of(word: str) -> float:
    """The number that stands for a text in this process."""
    with _interning:
        if word not in _codes:
            _codes[word] = float(len(_words))
            _words.append(str(word))
        return _codes[word]


def word_of(code: float) -> str:
    return _words[int(code)]


def among(words: Iterable[str]) -> Callable[[Values], Values]:
    """A test for any of the words. Codes that follow each other take two comparisons in all."""
    stretches: list[list[float]] = []
    for code in sorted(map(code_of, words)):
        if stretches and code <= stretches[-1][1] + 1:
            stretches[-1][1] = code
        else:
            stretches.append([code, code])

    def test(codes: Values) -> Values:
        found = (
            np.equal(codes, low) if low == high else (codes >= low) & (codes <= high)
            for low, high in stretches
        )
        return reduce(either, found, np.False_)

    return test


def varies(values: Values) -> bool:
    """Whether there is a value for each row, and not one for all."""
    return getattr(values, "ndim", 0) > 0


def finite(values: Values) -> Values:
    infinite = np.isinf(values)
    return np.where(infinite, NAN, values) if np.count_nonzero(infinite) else values


def both(left: Values, right: Values) -> Values:
    """numpy takes thirty times as long to join a mask with one flag as with another mask."""
    if not varies(left):
        return right if left else left
    if not varies(right):
        return left if right else right
    return left & right


def either(left: Values, right: Values) -> Values:
    if not varies(left):
        return left if left else right
    if not varies(right):
        return right if right else left
    return left | right


def choose(yes: Values, no: Values, then: Values, otherwise: Values) -> Values:
    """Missing where the test is neither true nor false."""
    is_decided = either(yes, no)
    trues = np.count_nonzero(yes)
    if trues in (0, np.size(yes)):
        chosen = then if trues else otherwise
    elif not varies(otherwise) and otherwise == 0:
        # A filtered sum. Masking the bits is 2 to 8 times as fast as a choice for each row.
        chosen = (np.asarray(then, np.float64).view(np.int64) * yes).view(np.float64)
    else:
        chosen = np.where(yes, then, otherwise)
    if not varies(is_decided):
        return chosen if is_decided else NAN
    return chosen if is_decided.all() else np.where(is_decided, chosen, NAN)


def below(left: Values, right: Values) -> tuple[Values, Values]:
    """Where `left < right` is true, and where it is false. A scalar side takes the margin."""
    if varies(left):
        right = right - abs(right) * _NOISE
    else:
        left = left + abs(left) * _NOISE
    return np.less(left, right), np.greater_equal(left, right)


def same(left: Values, right: Values) -> Values:
    return np.abs(left - right) <= np.abs(right) * _NOISE


def fallback(first: Values, second: Values) -> Values:
    return np.where(np.isnan(first), second, first)


def power(base: Values, exponent: Values) -> Values:
    # The power function gives 1 for NaN ** 0 and for 1 ** NaN.
    return finite(np.power(base, exponent)) + 0.0 * (base + exponent)


def round_half_away(values: Values, places: Values = 0.0) -> Values:
    """Rounds the decimal that was meant: 1.005, stored a hair low, still gives 1.01.

    >>> float(round_half_away(1.005, 2)), float(round_half_away(-2.5))
    (1.01, -3.0)
    """
    up, down = np.power(10.0, np.maximum(places, 0)), np.power(10.0, np.maximum(-places, 0))
    scaled = np.abs(values) * up / down
    whole = np.floor(scaled)
    size = whole + (scaled - whole >= 0.5 - np.clip(scaled * 1e-15, 5e-7, 1e-3))
    return np.copysign(size, values) * down / up + 0.0


def _settled(values: Values) -> Values:
    """0.3 / 0.1 is a hair below 3, and must not step down to 2."""
    nearest = np.rint(values)
    return np.where(np.abs(values - nearest) < 5e-10, nearest, values)


def floor(values: Values) -> Values:
    return np.floor(_settled(values))


def ceil(values: Values) -> Values:
    return np.ceil(_settled(values))


def exp(values: Values) -> Values:
    return finite(np.exp(values))


def log(values: Values) -> Values:
    return finite(np.log(values))


def divide(above: Values, below: Values) -> Values:
    return finite(np.divide(above, below))

import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nodalrules import NodalRulesError
from nodalrules.compute.data.packing import packed
from nodalrules.compute.data.scratch import Scratch

ROWS = 3000


def round_trip(column, rows):
    """The rows as they come back, and the bytes that the column took on disk."""
    scratch = Scratch()
    try:
        return packed(column, scratch).unpacked(rows), scratch.write(np.empty(0, np.uint8))
    finally:
        scratch.close()


def tenths():
    return np.random.default_rng(1).uniform(-900, 900, ROWS).round(1)


@pytest.mark.parametrize(
    ("column", "bytes_a_row"),
    [
        (tenths(), 2),
        (tenths() * 1000 // 1, 4),
        (tenths() / 7, 8),
        (np.arange(ROWS, dtype=np.int32) % 100 - 1, 1),
        (np.arange(ROWS, dtype=np.uint32) + 4_000_000_000, 4),
        (np.arange(ROWS) // 1000 + 1_400_000_000_000_000, 0),
        (np.full(ROWS, np.nan), 8),
    ],
)
def test_a_column_takes_only_the_room_that_it_needs(column, bytes_a_row):
    found, size = round_trip(column, slice(999, 2001))
    np.testing.assert_array_equal(found, column[999:2001], strict=True)
    assert size == bytes_a_row * ROWS


@given(st.floats(), st.integers(0, ROWS - 1))
def test_one_odd_value_among_short_decimals_comes_back_exactly(odd, row):
    column = tenths()
    column[row] = odd
    np.testing.assert_array_equal(round_trip(column, slice(0, ROWS))[0], column, strict=True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_disk_that_fills_on_a_short_write_gives_one_message(monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda: Path("/dev/full").open("r+b"))  # noqa: SIM115
    with pytest.raises(NodalRulesError, match="TMPDIR"), closing(Scratch()) as scratch:
        scratch.write(np.zeros(10))

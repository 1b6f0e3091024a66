from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nodalrules.clock import MINUTE, Clock
from nodalrules.spec.market import Grain
from nodalrules.views.series import Timed
from nodalrules.views.thinning import duration_curve, steps, thinned


@given(st.integers(0, 10**6), st.integers(1, 3000))
def test_every_dropped_point_lies_between_kept_neighbours(seed, count):
    random = np.random.default_rng(seed)
    x, y = np.cumsum(random.exponential(1, count) ** 3), random.standard_cauchy(count)
    kept = thinned(x, y, 20)
    assert len(kept) <= 80
    assert {0, count - 1} <= set(kept)
    near = np.abs(x[:, None] - x[kept]) <= (x[-1] - x[0]) / 20
    assert (np.where(near, y[kept], -np.inf).max(axis=1) >= y).all()
    assert (np.where(near, y[kept], np.inf).min(axis=1) <= y).all()


def test_one_run_in_a_million_is_still_drawn():
    starts, y = np.arange(1e6), np.zeros(10**6)
    y[[123_457, 765_431]], y[123_458] = (9000, -251), np.nan
    xs, ys = steps(starts, starts + 1, y)
    assert len(xs) < 8000
    assert (xs[np.nanargmax(ys)], np.nanmax(ys), np.nanmin(ys)) == (123_457, 9000, -251)


def test_a_line_breaks_at_a_gap_and_at_an_empty_value():
    starts, ends = np.array([0.0, 5, 60, 65, 70]), np.array([5.0, 5, 65, 70, 70])
    xs, ys = steps(starts, ends, np.array([1, 2, 3, np.nan, 4]))
    np.testing.assert_array_equal(xs, [0, 5, 5, 5, np.nan, 60, 65, np.nan, 70, 70, np.nan])
    np.testing.assert_array_equal(ys, [1, 1, 2, 2, np.nan, 3, 3, np.nan, 4, 4, np.nan])


def test_a_duration_curve_gives_the_hours_at_or_above_each_level():
    random = np.random.default_rng(0)
    y, hours = random.lognormal(0, 3, 50_000), random.uniform(0.05, 0.1, 50_000)
    total, levels = duration_curve(y, hours, 50)
    assert len(levels) <= 150
    assert (levels[0], levels[-1]) == (y.max(), y.min())
    assert total == pytest.approx([hours[y >= level].sum() for level in levels])


def test_the_heat_map_puts_a_repeated_hour_in_one_local_cell():
    # From 00:00 CDT on the day the clocks went back: an hour at 1, then two at 2 and 4.
    first = datetime(2023, 11, 5, 5, tzinfo=UTC)
    times = [first + timedelta(minutes=15 * step) for step in range(13)]
    frame = pl.DataFrame({"T": times, "y": [1.0] * 4 + [2.0] * 4 + [4.0] * 4 + [99.0]})
    timed = Timed(frame, Grain("run", "T", None, 20 * MINUTE), Clock("America/Chicago"))
    months, means = timed.by_month_and_hour("y")
    assert months == ["2023-11"]
    np.testing.assert_array_equal(means[0], [1, 3, *[np.nan] * 22])

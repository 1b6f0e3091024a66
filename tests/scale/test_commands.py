"""Every command writes the same, to the last digit and note, however the days are cut."""

from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

import nodalrules


@pytest.fixture(scope="module")
def awards():
    """Synthetic days of today's market. One has no awards, and one no day-ahead file."""
    random, first = np.random.default_rng(6), datetime(2026, 3, 10, 22)
    units = pl.DataFrame({"QSE": ["Q1", "Q1", "Q2"], "Resource": ["A", "B", "C"]})

    def rows(name, step, count):
        times = [f"{first + at * step:%Y-%m-%d %H:%M:%S}" for at in range(count)]
        return pl.DataFrame({name: times})

    def filled(frame, *names):
        return frame.with_columns(
            **{name: random.uniform(0, 30, frame.height).round(1) for name in names}
        )

    runs = rows("SCEDTimestamp", timedelta(seconds=613), 450)
    hours = rows("HourStart", timedelta(hours=1), 77)
    real_time = filled(runs.join(units, how="cross"), "RTRUAWDS", "RTRRAWDS")
    day_ahead = filled(hours.join(units.head(2), how="cross"), "PCRUR")
    return [
        filled(runs, "RTMCPCRUS", "RTRDPARUS", "RTMCPCRRS", "RTRDPARRS"),
        real_time.filter(~pl.col("SCEDTimestamp").str.starts_with("2026-03-12")),
        day_ahead.filter(~pl.col("HourStart").str.starts_with("2026-03-13")),
    ]


@pytest.mark.parametrize("command", ["verify", "diff", "sweep"])
def test_on_telemetry(on_telemetry, by_day, command):
    whole = on_telemetry(command)
    by_day()
    assert on_telemetry(command) == whole


def test_todays_market(awards, by_day, as_json):
    whole = nodalrules.run("as-imbalance", awards)
    assert whole.frame["RTRUIMBAMT"].count() > 200
    by_day()
    assert as_json(nodalrules.run("as-imbalance", awards)) == as_json(whole)

"""A synthetic month of 1,500 resources and five services at five minutes, settled beside pandas."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl
from measuring import NODALRULES, Bench, Case, Figure, print_table, processes
from todays_market_pandas import SERVICES

RESOURCES, QSES, DAYS = 1500, 100, 31
FIRST = datetime(2026, 7, 1)
POSITIONS = ("DASA{}Q", "{}TP", "{}TS", "DA{}OAWD", "RT{}TO")


def write_month(folder: Path, days: int) -> None:
    """Awards and day-ahead awards in a file a day; prices and positions in one file each."""
    folder.mkdir()
    random = np.random.default_rng(4)
    owners = [f"Q{at % QSES:03}" for at in range(RESOURCES)]
    resources = pl.DataFrame(
        {"QSE": owners, "Resource": [f"UNIT_{at:04}" for at in range(RESOURCES)]}
    )

    def stamps(name: str, times: list[datetime]) -> pl.DataFrame:
        return pl.DataFrame({name: [f"{each:%m/%d/%Y %H:%M:%S}" for each in times]})

    def filled(rows: pl.DataFrame, *patterns: str, share: float = 0.2) -> pl.DataFrame:
        def column() -> np.ndarray:
            is_given = random.random(rows.height) < share
            return (random.uniform(0, 40, rows.height) * is_given).round(1)

        return rows.with_columns(
            **{it.format(each): column() for it in patterns for each in SERVICES}
        )

    prices, positions = [], []
    for day in range(days):
        midnight = FIRST + timedelta(day)
        seconds = 300 * np.arange(288) + random.integers(25, size=288)
        runs = stamps(
            "SCEDTimestamp", [midnight + timedelta(seconds=at) for at in seconds.tolist()]
        )
        hours = stamps("HourStart", [midnight + timedelta(hours=at) for at in range(24)])
        awards = filled(runs.join(resources, how="cross"), "RT{}AWDS")
        awards.write_csv(folder / f"awards-{day:03}.csv")
        day_ahead = filled(hours.join(resources, how="cross"), "PC{}R")
        day_ahead.write_csv(folder / f"day-ahead-{day:03}.csv")
        prices.append(filled(runs, "RTMCPC{}S", "RTRDPA{}S", share=0.9))
        positions.append(
            filled(hours.join(resources.select("QSE").head(QSES), how="cross"), *POSITIONS)
        )
    pl.concat(prices).write_csv(folder / "prices.csv")
    pl.concat(positions).write_csv(folder / "positions.csv")


def check_agreement(ours: Path, theirs: Path) -> None:
    expected = pl.read_parquet(theirs).with_columns(pl.col("IntervalStart").dt.cast_time_unit("us"))
    keys = ["IntervalStart", "QSE"]
    both = expected.join(pl.read_parquet(ours), on=keys, how="left", suffix="_engine")
    assert both.height
    for name in expected.drop(keys).columns:
        gaps = (both[name] - both[f"{name}_engine"]).abs().fill_null(np.inf)
        assert gaps.max() < 0.005, both.filter(gaps >= 0.005).select(*keys, name, f"{name}_engine")


def todays_market(bench: Bench) -> Iterator[Case]:
    days = bench.scaled(DAYS, 2)
    folder = bench.made(f"awards-{days}", lambda path: write_month(path, days))
    ours, theirs = bench.folder / "ours.parquet", bench.folder / "theirs.parquet"
    engine, baseline = processes(
        [*NODALRULES, "run", "as-imbalance", folder, "-o", ours],
        [sys.executable, Path(__file__).with_name("todays_market_pandas.py"), folder, theirs],
        repeats=1,
    )
    check_agreement(ours, theirs)
    yield Case(
        f"{days} days of {RESOURCES:,} resources and five services to QSE amounts",
        f"{engine}; pandas {baseline}",
        [
            Figure("times as fast as pandas", baseline.seconds / engine.seconds, at_least=1),
            Figure("GB", engine.gigabytes, at_most=1),
        ],
    )


MEASURES = (todays_market,)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))

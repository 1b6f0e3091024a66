"""A month of telemetry: `run` beside pandas, and `explain` and `diff` beside `run`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from measuring import NODALRULES, Bench, Case, Figure, print_table, processes
from telemetry_data import ONE_REVISION, telemetry

DAYS = 31


def check_agreement(ours: Path, theirs: Path) -> None:
    expected = pl.read_parquet(theirs).with_columns(pl.col("IntervalStart").dt.cast_time_unit("us"))
    both = expected.join(
        pl.read_parquet(ours), on=["IntervalStart", "QSE"], how="left", suffix="_engine"
    )
    gaps = (both["RTASIAMT"] - both["RTASIAMT_engine"]).abs()
    assert both.height
    assert not gaps.has_nulls()
    assert (gaps < 0.0101).all(), both.filter(gaps >= 0.0101)


def _beside_pandas(bench: Bench, as_posted: bool, target: float) -> Iterator[Case]:
    days = bench.scaled(DAYS, 2)
    folder = telemetry(bench, days, as_posted)
    ours, theirs = bench.folder / "ours.parquet", bench.folder / "theirs.parquet"
    arguments = ["run", "as-imbalance", folder, "-o", ours]
    script = [sys.executable, Path(__file__).with_name("settlement_pandas.py"), folder, theirs]
    # With one round, only the side that went first would wait for the disk.
    rounds = bench.scaled(2 if as_posted else 4)
    engine, baseline = processes([*NODALRULES, *arguments], script, repeats=rounds)
    check_agreement(ours, theirs)
    layout = "in ERCOT's posted layout" if as_posted else "cut to the needed columns"
    yield Case(
        f"{days} days of telemetry to QSE amounts, {layout}",
        f"{engine}; pandas {baseline}",
        [Figure("times as fast as pandas", baseline.seconds / engine.seconds, at_least=target)],
    )
    yield from bench.beside_earlier("The same", engine, arguments)


def posted_month(bench: Bench) -> Iterator[Case]:
    return _beside_pandas(bench, as_posted=True, target=2.5)


def cut_month(bench: Bench) -> Iterator[Case]:
    return _beside_pandas(bench, as_posted=False, target=2)


def explain_and_diff(bench: Bench) -> Iterator[Case]:
    days = bench.scaled(DAYS, 2)
    folder, output = telemetry(bench, days), bench.folder / "ours.parquet"
    at = f"2014-07-{days // 2 + 1:02} 14:30"
    explain = ["explain", "as-imbalance", "RTASIAMT", folder, "--at", at, "--qse", "Q7"]
    diff = ["diff", "as-imbalance", folder, *ONE_REVISION, "-o", output]
    run = ["run", "as-imbalance", folder, "-o", output]
    ran, explained = processes(
        [*NODALRULES, *run], [*NODALRULES, *explain], repeats=bench.scaled(2)
    )
    yield Case(
        f"`explain` of one interval in {days} days",
        f"{explained}; `run` {ran}",
        [
            Figure("of the time of `run`", explained.seconds / ran.seconds, at_most=0.5),
            Figure("GB", explained.gigabytes, at_most=0.5),
        ],
    )
    yield from bench.beside_earlier("The same", explained, explain)
    (compared,) = processes([*NODALRULES, *diff], repeats=1)
    yield Case(
        f"`diff` of one revision on those {days} days",
        str(compared),
        [Figure("times its `run`", compared.seconds / ran.seconds, at_most=2.5)],
    )
    yield from bench.beside_earlier("The same", compared, diff)


MEASURES = (posted_month, cut_month, explain_and_diff)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))

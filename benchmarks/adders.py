"""The adders beside a polars script, a pandas script, and the erfc calls that each row needs."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

import adders_pandas
import numpy as np
import polars as pl
from adder_data import era_parameters, synthetic_runs, write_as_posted
from measuring import NODALRULES, Bench, Case, Figure, calls, print_table, processes
from scipy.special import erfc

import nodalrules

RUNS = 1_200_000


def adders(bench: Bench) -> Iterator[Case]:
    count = bench.scaled(RUNS)
    source = bench.made(
        f"runs-{count}.csv", lambda path: write_as_posted(synthetic_runs(count), path)
    )
    values, ours, theirs = (bench.folder / name for name in ("eras.npz", "a.parquet", "b.parquet"))
    np.savez(values, **era_parameters())
    arguments = ["run", "ordc", source, "-o", ours]
    expert = [sys.executable, Path(__file__).with_name("adders_polars.py"), source, theirs]
    engine, by_polars = processes([*NODALRULES, *arguments], expert, repeats=bench.scaled(7))
    (by_pandas,) = processes(
        [sys.executable, adders_pandas.__file__, source, values, theirs], repeats=bench.scaled(2)
    )
    for adder in ("RTORPA", "RTOFFPA"):
        prices = (pl.read_parquet(path)[adder] for path in (ours, theirs))
        np.testing.assert_allclose(*prices, 1e-9, 1e-12)
    yield Case(
        f"`run ordc` on {count:,} runs, CSV to Parquet",
        f"{engine}; polars {by_polars}; pandas {by_pandas}",
        [
            Figure("times the polars script", engine.seconds / by_polars.seconds, at_most=1.15),
            Figure("times as fast as pandas", by_pandas.seconds / engine.seconds, at_least=3),
        ],
    )
    yield from bench.beside_earlier("The same", engine, arguments)


def adders_in_memory(bench: Bench) -> Iterator[Case]:
    runs, parameters = synthetic_runs(bench.scaled(RUNS)), era_parameters()
    frame = runs.to_pandas()
    ours, theirs = calls(
        lambda: nodalrules.run("ordc", runs), lambda: adders_pandas.price(frame, parameters)
    )
    yield Case(
        f"`run` on a frame of {runs.height:,} runs, called again",
        f"{ours:.3f} s; pandas {theirs:.3f} s",
        [Figure("times as fast as pandas", theirs / ours, at_least=5)],
    )

    runs = synthetic_runs(bench.scaled(10 * RUNS))
    on_line = runs["RTOLCAP"].to_numpy() - 2000
    spinning = on_line / 900 / 2**0.5
    hourly = (on_line + runs["RTOFFCAP"].to_numpy()) / 1300 / 2**0.5
    ours, floor = calls(
        lambda: nodalrules.run("ordc", runs), lambda: (erfc(spinning), erfc(hourly)), repeats=5
    )
    yield Case(
        f"`run` on a frame of {runs.height:,} runs",
        f"{ours:.2f} s; its two `erfc` calls {floor:.2f} s",
        [Figure("times those calls", ours / floor, at_most=2)],
    )


MEASURES = (adders, adders_in_memory)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))

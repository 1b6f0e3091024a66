"""The adders as an expert would script them: polars for the file, numpy and scipy for the curve.

    python adders_polars.py RUNS.csv OUT.parquet

It does less than the engine: it has three eras where the rules have 41, made-up values of mu and
sigma, no price floors, no checks on its input and no notes. So its prices are not compared.
"""

import sys
from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import ndtr

READ = ["SCEDTimestamp", "RepeatedHourFlag", "SystemLambda", "RTOLCAP", "RTOFFCAP"]
# One value for each season and block of four hours.
MEANS, SPREADS = np.linspace(-700, 1000, 24), np.linspace(1000, 1700, 24)


def price(source: Path) -> pl.DataFrame:
    runs = pl.read_csv(source, columns=READ)
    clock = runs["SCEDTimestamp"].str.to_datetime("%m/%d/%Y %H:%M:%S")
    group = (clock.dt.month() % 12 // 3 * 6 + (clock.dt.hour() + 2) // 4 % 6).to_numpy()
    mean, spread, times = MEANS[group], SPREADS[group], clock.to_numpy()
    since_2022 = times >= np.datetime64("2022-01-01")
    voll = np.where(since_2022, 5000, np.where(times >= np.datetime64("2021-03-04"), 2000, 9000))
    on_line = runs["RTOLCAP"].to_numpy() - np.where(since_2022, 3000, 2000)
    in_all = on_line + runs["RTOFFCAP"].to_numpy()
    half = 0.5 * np.maximum(voll - runs["SystemLambda"].to_numpy(), 0)
    hourly = half * np.where(in_all <= 0, 1, ndtr((mean - in_all) / spread))
    spinning = half * np.where(on_line <= 0, 1, ndtr((0.5 * mean - on_line) / (0.707 * spread)))
    is_second = pl.col("RepeatedHourFlag") == "Y"
    passes = runs.select(pl.when(is_second).then(pl.lit("latest")).otherwise(pl.lit("earliest")))
    stamps = clock.dt.replace_time_zone("America/Chicago", ambiguous=passes.to_series())
    return pl.DataFrame({"SCEDTimestamp": stamps, "RTORPA": hourly + spinning, "RTOFFPA": hourly})


if __name__ == "__main__":
    price(Path(sys.argv[1])).write_parquet(sys.argv[2], compression="snappy")

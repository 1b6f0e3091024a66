"""Synthetic telemetry in the layout of ERCOT's 60-day SCED disclosure, a pair of files a day."""

from __future__ import annotations

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl
from measuring import Bench

GENERATORS, LOADS, QSES = 900, 100, 60
STATUSES = {
    "ON": 0.55,
    "ONREG": 0.1,
    "OFF": 0.2,
    "OFFNS": 0.04,
    "OUT": 0.07,
    "ONTEST": 0.01,
    "STARTUP": 0.01,
    "SHUTDOWN": 0.01,
    "ONRUC": 0.01,
}
TYPES = ("CCGT90", "SCGT90", "CLLIG", "WIND", "NUC")
# A revision of two parameters, which moves the prices and so every amount.
ONE_REVISION = ("--with", "puct-2022")


def telemetry(bench: Bench, days: int, as_posted: bool = False) -> Path:
    name = f"{'posted' if as_posted else 'cut'}-{days}"
    return bench.made(name, lambda folder: write_days(folder, days, as_posted))


def write_days(folder: Path, days: int, as_posted: bool = False) -> None:
    """From 1 July 2014. The fleet is sized so that reserves are scarce and the adders matter.

    `as_posted` adds the offer curves' 140 columns and quotes every cell, as ERCOT does.
    """
    folder.mkdir(exist_ok=True)
    random, system = np.random.default_rng(2), []
    for day in range(days):
        midnight = datetime(2014, 7, 1) + timedelta(day)
        runs = [
            midnight + timedelta(minutes=5 * at, seconds=int(random.integers(25)))
            for at in range(288)
        ]
        stamps = pl.Series([f"{run:%m/%d/%Y %H:%M:%S}" for run in runs])
        units, quoting = generators(stamps, random), "always" if as_posted else "necessary"
        units = with_curves(units) if as_posted else units
        units.write_csv(folder / f"generators-{day:03}.csv", quote_style=quoting)
        loads(stamps, random).write_csv(folder / f"loads-{day:03}.csv", quote_style=quoting)
        system.append(
            pl.DataFrame(
                {"SCEDTimestamp": stamps, "SystemLambda": random.lognormal(3.5, 0.5, 288).round(2)}
            )
        )
    pl.concat(system).with_columns(RDF=0.98, RDFW=0.98, LRDF_1=0.95, LRDF_2=0.95).write_csv(
        folder / "system.csv"
    )


def _identities(stamps: pl.Series, count: int, prefix: str) -> dict[str, pl.Series]:
    unit = np.tile(np.arange(count), len(stamps))
    return {
        "SCED Time Stamp": stamps.gather(np.repeat(np.arange(len(stamps)), count)),
        "Repeated Hour Flag": pl.repeat("N", len(unit), eager=True),
        "QSE": "Q" + pl.Series(unit % QSES).cast(pl.String),
        "Resource Name": prefix + pl.Series(unit).cast(pl.String),
    }


def generators(stamps: pl.Series, random: np.random.Generator) -> pl.DataFrame:
    size = GENERATORS * len(stamps)
    high = random.uniform(40, 160, size).round(1)
    output = (high * random.uniform(0.85, 1, size)).round(1)

    def service(share: float) -> np.ndarray:
        return (random.uniform(0, 12, size) * (random.random(size) < share)).round(1)

    return pl.DataFrame(
        {
            **_identities(stamps, GENERATORS, "UNIT_"),
            "Resource Type": pl.Series(TYPES).gather(
                np.tile(np.arange(GENERATORS) // 7 % 5, len(stamps))
            ),
            "Telemetered Resource Status": pl.Series(list(STATUSES)).gather(
                random.choice(len(STATUSES), size, p=list(STATUSES.values()))
            ),
            "HSL": high,
            "LSL": (high * random.uniform(0.2, 0.95, size)).round(1),
            "Base Point": (output + random.normal(0, 1, size)).round(1),
            "Telemetered Net Output": output,
            "Ancillary Service REGUP": service(0.1),
            "Ancillary Service RRS": service(0.2),
            "Ancillary Service NSRS": service(0.05),
        }
    )


def with_curves(units: pl.DataFrame) -> pl.DataFrame:
    """Three points a curve. ERCOT fills the other 32 with zeros."""
    points = {
        1: (pl.lit(0), pl.lit(-250)),
        2: (pl.col("LSL"), pl.lit(18.5)),
        3: (pl.col("HSL"), pl.lit(42.25)),
    }
    curves = [
        value.alias(f"{curve} Curve-{part}{point}")
        for curve in ("SCED1", "SCED2")
        for point in range(1, 36)
        for part, value in zip(("MW", "Price"), points.get(point, (pl.lit(0),) * 2), strict=True)
    ]
    return units.select(*units.columns[:5], *curves, *units.columns[5:])


def loads(stamps: pl.Series, random: np.random.Generator) -> pl.DataFrame:
    size = LOADS * len(stamps)
    consumption = random.uniform(10, 30, size).round(1)
    return pl.DataFrame(
        {
            **_identities(stamps, LOADS, "LOAD_"),
            "Telemetered Resource Status": pl.Series(["ONRL", "ONCLR", "ONRGL", "OUTL"]).gather(
                random.integers(0, 4, size)
            ),
            "Low Power Consumption": random.uniform(0, 5, size).round(1),
            "Real Power Consumption": consumption,
            "Base Point": consumption,
            **{
                f"AS Responsibility for {name}": random.uniform(0, 4, size).round(1)
                for name in ("RRS", "NonSpin", "RegUp", "RegDown")
            },
        }
    )

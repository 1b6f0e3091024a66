"""Awards to each QSE's imbalance amounts for five services, as an analyst would script it.

python todays_market_pandas.py FOLDER PARQUET
"""

from __future__ import annotations

import sys
from pathlib import Path

import pandas as pd
from settlement_pandas import shares

SERVICES = ("RU", "RD", "RR", "NS", "ECR")
ZONE, LEAST_WEIGHT = "America/Chicago", 0.001


def read(folder: Path, pattern: str, time: str) -> pd.DataFrame:
    frame = pd.concat(map(pd.read_csv, sorted(folder.glob(pattern))), ignore_index=True)
    stamps = pd.to_datetime(frame.pop(time), format="%m/%d/%Y %H:%M:%S")
    return frame.assign(time=stamps.dt.tz_localize(ZONE))


def run_prices(folder: Path) -> pd.DataFrame:
    """Each run's price with its adder, once for each interval that the run overlaps."""
    runs = read(folder, "prices.csv", "SCEDTimestamp")
    prices = {each: runs[f"RTMCPC{each}S"] + runs[f"RTRDPA{each}S"] for each in SERVICES}
    return shares(runs["time"]).merge(pd.DataFrame(prices).assign(time=runs["time"]))


def revenues(folder: Path, prices: pd.DataFrame) -> pd.DataFrame:
    """What each QSE's resources earn in each interval, each at its own weighted price."""
    rows = read(folder, "awards-*.csv", "SCEDTimestamp").merge(prices, on="time")
    parts = {}
    for each in SERVICES:
        weight = rows[f"RT{each}AWDS"].clip(lower=LEAST_WEIGHT) * rows["share"]
        parts[f"award {each}"] = rows[f"RT{each}AWDS"] * rows["share"]
        parts[f"weight {each}"], parts[f"worth {each}"] = weight, weight * rows[each]
    sums = pd.DataFrame(parts).groupby([rows["interval"], rows["QSE"], rows["Resource"]]).sum()
    earned = {
        each: sums[f"award {each}"] * sums[f"worth {each}"] / sums[f"weight {each}"] / 4
        for each in SERVICES
    }
    return pd.DataFrame(earned).groupby(["interval", "QSE"]).sum().reset_index()


def settle(folder: Path) -> pd.DataFrame:
    prices = run_prices(folder)
    averages = prices[list(SERVICES)].mul(prices["share"], axis=0).groupby(prices["interval"]).sum()
    day_ahead = read(folder, "day-ahead-*.csv", "HourStart").drop(columns="Resource")
    positions = read(folder, "positions.csv", "HourStart").merge(
        day_ahead.groupby(["time", "QSE"]).sum().reset_index()
    )
    rows = revenues(folder, prices)
    rows = rows.assign(time=rows["interval"].dt.floor("h")).merge(positions, on=["time", "QSE"])
    amounts = {"IntervalStart": rows["interval"], "QSE": rows["QSE"]}
    for each in SERVICES:
        price = rows["interval"].map(averages[each]) / 4
        owed = rows[f"PC{each}R"] + rows[f"DASA{each}Q"] - rows[f"{each}TP"] + rows[f"{each}TS"]
        amounts[f"RT{each}IMBAMT"] = owed * price - rows[each]
        amounts[f"RT{each}OAMT"] = rows[f"DA{each}OAWD"] * price
        amounts[f"RT{each}TOAMT"] = rows[f"RT{each}TO"] * price
    return pd.DataFrame(amounts)


if __name__ == "__main__":
    settle(Path(sys.argv[1])).to_parquet(sys.argv[2])

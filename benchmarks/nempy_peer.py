"""Clears the runs in a folder of co_optimised.py with nempy, and prints their prices and times.

It runs in nempy's own environment. Each ERCOT service stands in one of Australia's, each demand
curve is a unit that offers to go without, and shared capacity is two generic constraints a unit.
"""

from __future__ import annotations

import json
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from nempy import markets

SERVICES = {
    "REGUP": "raise_reg",
    "REGDN": "lower_reg",
    "RRS": "raise_6s",
    "ECRS": "raise_60s",
    "NSPIN": "raise_5min",
}
BANDS = [str(band) for band in range(1, 11)]


def bids(energy: pd.DataFrame, reserves: pd.DataFrame, demand: pd.DataFrame) -> list[pd.DataFrame]:
    """The volumes and the prices of ten bands. Unused bands have no volume and the last price."""
    rows = []
    for name, own in energy.groupby("Resource"):
        mw, price = own["SubmittedMW"].to_numpy(), own["SubmittedPrice"].to_numpy()
        rows.append((name, "energy", mw[1::2] - mw[::2], price[::2]))
    for offer in reserves.itertuples():
        rows.append(
            (offer.Resource, SERVICES[offer.ASType], [offer.ASOfferMW], [offer.ASOfferPrice])
        )
    for name, own in demand.groupby("ASType"):
        steps = np.diff(own["Quantity"], prepend=0)
        rows.append((name, SERVICES[name], steps[::-1], own["Price"].to_numpy()[::-1]))
    keys = pd.DataFrame([row[:2] for row in rows], columns=["unit", "service"])
    volumes = [np.pad(row[2], (0, len(BANDS) - len(row[2]))) for row in rows]
    prices = [np.pad(row[3], (0, len(BANDS) - len(row[3])), "edge") for row in rows]
    return [keys.join(pd.DataFrame(each, columns=BANDS, dtype=float)) for each in (volumes, prices)]


def shared_capacity(units: pd.DataFrame) -> list[pd.DataFrame]:
    limits, terms = [], []
    for name, hsl in zip(units["Resource"], units["HSL"], strict=True):
        limits += [(f"{name}_up", "<=", hsl), (f"{name}_down", ">=", 0.0)]
        upward = ["energy", *(each for each in SERVICES.values() if each != "lower_reg")]
        terms += [(f"{name}_up", name, service, 1.0) for service in upward]
        terms += [(f"{name}_down", name, "energy", 1.0), (f"{name}_down", name, "lower_reg", -1.0)]
    return [
        pd.DataFrame(limits, columns=["set", "type", "rhs"]),
        pd.DataFrame(terms, columns=["set", "unit", "service", "coefficient"]),
    ]


def cleared(tables: dict[str, pd.DataFrame], demand: pd.DataFrame) -> dict[str, float]:
    units = tables["units"]
    volumes, prices = bids(tables["energy"], tables["reserves"], demand)
    limits, terms = shared_capacity(units[units["Resource"].isin(tables["reserves"]["Resource"])])
    info = pd.DataFrame({"unit": volumes["unit"].unique(), "region": "R"})
    capacity = pd.DataFrame({"unit": units["Resource"], "capacity": units["HSL"]})
    load = pd.DataFrame({"region": ["R"], "demand": tables["system"]["GTBD"].to_numpy()})
    ends = demand.groupby("ASType")["Quantity"].max().astype(float)
    wanted = pd.DataFrame(
        {
            "set": ends.index,
            "service": ends.index.map(SERVICES),
            "region": "R",
            "volume": ends.values,
        }
    )

    start = time.perf_counter()
    market = markets.SpotMarket(market_regions=["R"], unit_info=info)
    market.set_unit_volume_bids(volumes)
    market.set_unit_price_bids(prices)
    market.set_unit_bid_capacity_constraints(capacity)
    market.set_generic_constraints(limits)
    market.link_units_to_generic_constraints(terms)
    market.set_demand_constraints(load)
    market.set_fcas_requirements_constraints(wanted)
    market.dispatch()
    price = float(market.get_energy_prices()["price"].iloc[0])
    return {"price": price, "seconds": time.perf_counter() - start}


def main(folder: Path) -> None:
    # nempy checks for the text columns of pandas 2.
    warnings.simplefilter("ignore", DeprecationWarning)
    pd.set_option("future.infer_string", False)
    tables = {
        name: pd.read_csv(folder / f"{name}.csv")
        for name in ("system", "units", "energy", "reserves")
    }
    curves, found = pd.read_csv(folder / "demand.csv"), []
    for run in tables["system"]["SCEDTimestamp"]:
        own = {name: table[table["SCEDTimestamp"] == run] for name, table in tables.items()}
        found.append({"run": run} | cleared(own, curves[curves["HourStart"].str[:13] == run[:13]]))
    print(json.dumps(found))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

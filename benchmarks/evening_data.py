"""Writes the synthetic evening that is bundled in specs/sced/evening.

    python benchmarks/evening_data.py specs/sced/evening

Every name and number is made up. From 18:00 to 20:00 the sun sets on a 46 GW system while demand
stays high, so that batteries and peakers take over and reserves grow scarce.
"""

from __future__ import annotations

import argparse
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

START, RUNS = datetime(2026, 9, 8, 18), 25
PLAN = {"REGUP": 600, "REGDN": 420, "RRS": 2500, "ECRS": 2000, "NSPIN": 2900}
DRRS_PLAN = 2000
CODES = {"REGUP": "RU", "REGDN": "RD", "RRS": "RR", "ECRS": "ECR", "NSPIN": "NS", "DRRS": "DRR"}
POINT = "LZ_SYNTHETIC"
RETAILERS = {"Q_CITY": 0.45, "Q_RETAIL": 0.35, "Q_COOP": 0.2}
Row = dict[str, Any]


@dataclass(frozen=True)
class Kind:
    """Like units of one QSE. A service has its capability, offer price and day-ahead award."""

    name: str
    qse: str
    code: str
    count: int
    lsl: float
    hsl: float
    prices: tuple[float, float]
    day_ahead: float
    services: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    status: str = "ON"
    hours: float = 0


FLEET = (
    Kind("NUCLEAR", "Q_BASELOAD", "NUC", 2, 1900, 2000, (-20, -10), 2000),
    Kind(
        "COAL",
        "Q_BASELOAD",
        "CLLIG",
        4,
        700,
        1800,
        (19, 31),
        1700,
        {"RRS": (120, 9, 0), "REGDN": (60, 4, 50)},
    ),
    Kind(
        "CC",
        "Q_GAS",
        "CCGT90",
        10,
        800,
        2000,
        (24, 48),
        1800,
        {
            "REGUP": (40, 8, 15),
            "REGDN": (40, 3, 22),
            "RRS": (90, 6, 20),
            "ECRS": (150, 5, 60),
            "NSPIN": (250, 3, 50),
            "DRRS": (200, 2, 0),
        },
    ),
    Kind(
        "PEAKER",
        "Q_PEAKERS",
        "SCGT90",
        4,
        150,
        900,
        (60, 190),
        300,
        {"ECRS": (300, 4, 150), "NSPIN": (500, 2, 250), "DRRS": (500, 1, 0)},
    ),
    Kind(
        "STANDBY",
        "Q_PEAKERS",
        "SCLE90",
        2,
        100,
        600,
        (150, 300),
        0,
        {"NSPIN": (600, 6, 600), "DRRS": (600, 3, 0)},
        "OFF",
    ),
    Kind("STEAM", "Q_STEAM", "GSREH", 2, 200, 700, (45, 90), 0, {"DRRS": (700, 7, 0)}, "OFF"),
    Kind("COMMITTED", "Q_STEAM", "GSREH", 1, 250, 500, (55, 95), 0, status="ONRUC"),
    Kind("WIND", "Q_RENEWABLE", "WIND", 3, 0, 1500, (-22, -5), 1200),
    Kind("SOLAR", "Q_RENEWABLE", "PVGR", 3, 0, 1900, (-25, -10), 700),
    Kind(
        "BATTERY",
        "Q_STORAGE",
        "ESR",
        5,
        -900,
        900,
        (70, 420),
        100,
        {
            "REGUP": (200, 2, 90),
            "REGDN": (200, 1, 0),
            "RRS": (600, 1.5, 240),
            "ECRS": (600, 2, 160),
            "NSPIN": (600, 2.5, 40),
        },
        hours=1.6,
    ),
)
RELAY_LOADS = 2


def demand(share: float) -> float:
    return round(39_150 + 1_100 * np.sin(np.pi * min(share * 1.15, 1)) - 900 * share**2)


def high_limit(kind: Kind, share: float) -> float:
    if kind.code == "PVGR":
        return round(kind.hsl * max(0, 1 - share * 1.2) ** 1.3)
    return round(kind.hsl * (0.8 + 0.2 * share)) if kind.code == "WIND" else kind.hsl


def unit_rows(kind: Kind, number: int, share: float) -> dict[str, list[Row]]:
    """One unit at one run. Later units of a kind ask a little more."""
    name, markup = f"{kind.name}_{number + 1}", 1 + 0.06 * number
    resource = {"Resource": name, "QSE": kind.qse, "ResourceType": kind.code, "Status": kind.status}
    resource |= {"LSL": kind.lsl, "HSL": high_limit(kind, share)}
    if kind.hours:
        full = kind.hours * kind.hsl
        resource |= {
            "SOC": round(full * (0.95 - 0.45 * share**2)),
            "MinSOC": full / 20,
            "MaxSOC": full,
        }
    for as_type, code in CODES.items():
        resource[f"{code}Capability"] = kind.services.get(as_type, (0,))[0]
    low, high = (round(price * markup, 2) for price in kind.prices)
    points = [(kind.lsl, 5), (0, 20), (0, low)] if kind.hours else [(kind.lsl, low)]
    offers = [
        {"Resource": name, "Point": at + 1, "SubmittedMW": mw, "SubmittedPrice": price}
        for at, (mw, price) in enumerate([*points, (kind.hsl, high)])
    ]
    reserves = [
        {
            "Resource": name,
            "ASType": as_type,
            "Point": at + 1,
            "ASOfferMW": mw,
            "ASOfferPrice": round(price * markup, 2),
        }
        for at, (as_type, (mw, price, _)) in enumerate(kind.services.items())
    ]
    listed_in = "batteries" if kind.hours else "generators"
    return {listed_in: [resource], "energy-offers": offers, "reserve-offers": reserves}


def run_rows(share: float) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {"system": [{"GTBD": demand(share)}], "loads": []}
    tables["zone-load"] = [{"SettlementPoint": POINT, "SEL": demand(share)}]
    for kind in FLEET:
        for number in range(kind.count):
            for name, rows in unit_rows(kind, number, share).items():
                tables.setdefault(name, []).extend(rows)
    for number in range(RELAY_LOADS):
        load = {"Resource": f"SMELTER_{number + 1}", "QSE": "Q_INDUSTRY", "Status": "ONL"}
        load |= {
            "MPC": 650,
            "LPC": 0,
            "Consumption": 600,
            "UFRCapability": 600,
            "SelfProvidedUFR": 400,
        }
        tables["loads"].append(load)
    return tables


def hour_rows() -> dict[str, list[Row]]:
    awards = [
        {"Resource": f"{kind.name}_{number + 1}", "QSE": kind.qse, "DAEnergyAward": kind.day_ahead}
        | {
            f"PC{code}R": kind.services.get(as_type, (0, 0, 0))[2]
            for as_type, code in CODES.items()
        }
        for kind in FLEET
        for number in range(kind.count)
    ]
    none = dict.fromkeys(list(awards[0])[2:], 0)
    awards += [
        {"Resource": f"SMELTER_{number + 1}", "QSE": "Q_INDUSTRY"} | none | {"PCRRR": 550}
        for number in range(RELAY_LOADS)
    ]
    plan = [{"ASType": name, "PlanMW": mw} for name, mw in (PLAN | {"DRRS": DRRS_PLAN}).items()]
    # With no network there is one price, so one Settlement Point serves all.
    awards = [row | {"SettlementPoint": POINT} for row in awards]
    sold, smelters = sum(kind.day_ahead * kind.count for kind in FLEET), 600 * RELAY_LOADS
    bought = {qse: round(part * (sold - smelters)) for qse, part in RETAILERS.items()}
    purchases = [
        {"QSE": qse, "SettlementPoint": POINT, "DAEP": mw}
        for qse, mw in (bought | {"Q_INDUSTRY": smelters}).items()
    ]
    return {"plan": plan, "day-ahead-awards": awards, "day-ahead-purchases": purchases}


def interval_rows(share: float) -> dict[str, list[Row]]:
    smelters = 600 * RELAY_LOADS
    mw = {qse: part * (demand(share) - smelters) for qse, part in RETAILERS.items()}
    load = [
        {"QSE": qse, "SettlementPoint": POINT, "RTAML": round(own / 4, 1)}
        for qse, own in (mw | {"Q_INDUSTRY": smelters}).items()
    ]
    return {"metered-load": load}


def write(folder: Path) -> None:
    tables: dict[str, list[Row]] = {}
    for run in range(RUNS):
        when, share = START + timedelta(minutes=5 * run), run / (RUNS - 1)
        groups = {"SCEDTimestamp": run_rows(share)}
        if when.minute == 0:
            groups["HourStart"] = hour_rows()
        if when.minute % 15 == 0 and run < RUNS - 1:
            groups["IntervalStart"] = interval_rows(share + 1 / (RUNS - 1))
        for time, group in groups.items():
            for name, rows in group.items():
                tables.setdefault(name, []).extend(
                    {time: f"{when:%Y-%m-%d %H:%M:%S}"} | row for row in rows
                )
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        frame = pl.DataFrame(rows, infer_schema_length=None)
        (folder / f"{name}.csv").write_text(
            frame.write_csv().replace(".0,", ",").replace(".0\n", "\n")
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    write(parser.parse_args().folder)

"""A day of co-optimised dispatch of 1,200 units, 600 of which offer five services.

    python -m venv /tmp/nempy && /tmp/nempy/bin/pip install nempy
    python benchmarks/co_optimised.py --nempy /tmp/nempy/bin/python

With flat blocks, the whole `nodalrules run` process, from files to prices, is set beside nempy's
time to build and solve the same runs from frames in memory. With sloped offers and the demand
curves of a plan, it is set beside the bare Clarabel call on the same programs.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from unittest.mock import patch

import clarabel
import numpy as np
import polars as pl
from measuring import NODALRULES, machine, process, verdict

import nodalrules
from nodalrules_plugins.dispatch.joint import clearing, interior
from nodalrules_plugins.dispatch.program import settings

UNITS, OFFERING, BLOCKS = 1200, 600, 5
START = datetime(2026, 9, 8)
PLAN = {"REGUP": 600, "REGDN": 420, "RRS": 2500, "ECRS": 2000, "NSPIN": 2900}
STEP_PRICES = (5000, 3000, 1500, 700, 300, 150, 70, 40, 25, 15)
NAMES = np.array([f"UNIT_{unit:04}" for unit in range(UNITS)])
SIZES = np.random.default_rng(0).uniform(20, 140, UNITS).round(1)
SAMPLES = 12


def stamp(run: int) -> str:
    return f"{START + timedelta(minutes=5 * run, seconds=14)}"


def run_tables(run: int, *, sloped: bool) -> dict[str, pl.DataFrame]:
    """All offers change each hour. Demand, and the limits of 200 wind units, change each run."""
    hourly, own = np.random.default_rng([1, run // 12]), np.random.default_rng([2, run])
    hsl = SIZES.copy()
    hsl[-200:] = (hsl[-200:] * own.uniform(0.6, 0.8, 200)).round(1)
    prices = np.sort(hourly.lognormal(3.4, 0.7, (UNITS, 2 * BLOCKS)), axis=1).round(2)
    shares = np.linspace(0, 1, 2 * BLOCKS)
    if not sloped:
        prices = np.repeat(prices[:, ::2], 2, axis=1)
        shares = np.repeat(np.linspace(0, 1, BLOCKS + 1), 2)[1:-1]
    offered = OFFERING * len(PLAN)
    # From 55% of capacity at night to 93%, where reserves run short, in the evening
    load = 0.74 - 0.19 * np.cos(2 * np.pi * (run / 288 - 0.25)) + own.normal(0, 0.002)
    return {
        "system": pl.DataFrame({"GTBD": [round(load * hsl.sum(), 3)]}),
        "units": pl.DataFrame({"Resource": NAMES, "LSL": 0.0, "HSL": hsl}),
        "energy": pl.DataFrame(
            {
                "Resource": np.repeat(NAMES, len(shares)),
                "Point": np.tile(np.arange(len(shares)) + 1, UNITS),
                "SubmittedMW": np.outer(SIZES, shares).ravel().round(2),
                "SubmittedPrice": prices.ravel(),
            }
        ),
        "reserves": pl.DataFrame(
            {
                "Resource": np.repeat(NAMES[:OFFERING], len(PLAN)),
                "ASType": list(PLAN) * OFFERING,
                "Point": np.tile(np.arange(len(PLAN)) + 1, OFFERING),
                "ASOfferMW": (
                    np.repeat(SIZES[:OFFERING], len(PLAN)) * hourly.uniform(0.05, 0.3, offered)
                ).round(1),
                "ASOfferPrice": hourly.uniform(0.5, 25, offered).round(2),
            }
        ),
    }


def hour_table(hour: int, *, sloped: bool) -> pl.DataFrame:
    """The plan, or for nempy, which allows ten bands, curves of ten steps."""
    when = {"HourStart": f"{START + timedelta(hours=hour)}"}
    if sloped:
        return pl.DataFrame(when | {"ASType": list(PLAN), "PlanMW": list(PLAN.values())})
    return pl.DataFrame(
        when | {"ASType": name, "Quantity": mw * (step + 1) / len(STEP_PRICES), "Price": price}
        for name, mw in PLAN.items()
        for step, price in enumerate(STEP_PRICES)
    )


def write(folder: Path, runs: range, *, sloped: bool) -> None:
    folder.mkdir()
    for run in runs:
        for name, table in run_tables(run, sloped=sloped).items():
            with (folder / f"{name}.csv").open("ab") as file:
                stamped = table.select(pl.lit(stamp(run)).alias("SCEDTimestamp"), pl.all())
                stamped.write_csv(file, include_header=run == runs[0])
    hours = sorted({run // 12 for run in runs})
    pl.concat(hour_table(hour, sloped=sloped) for hour in hours).write_csv(folder / "demand.csv")


def sampled(runs: int) -> range:
    return range(0, runs, max(runs // SAMPLES, 1))


def our_day(folder: Path, runs: int, *, sloped: bool) -> tuple[float, dict[str, float]]:
    """Seconds a run, and each run's System Lambda."""
    write(folder / "day", range(runs), sloped=sloped)
    output = folder / "prices.csv"
    cost = process([*NODALRULES, "run", "sced", folder / "day", "--table", "run", "-o", output])
    prices = pl.read_csv(output)["SystemLambda"]
    assert prices.count() == runs
    print(f"  nodalrules run sced, {runs} runs: {cost}; {cost.seconds / runs:.4f} s a run")
    verdict("  peak memory, GB", cost.gigabytes, 1, at_least=False)
    return cost.seconds / runs, dict(zip(map(stamp, range(runs)), prices, strict=True))


def flat(folder: Path, runs: int, nempy_python: str) -> None:
    print("Flat blocks")
    seconds, prices = our_day(folder, runs, sloped=False)
    write(folder / "sample", sampled(runs), sloped=False)
    script = Path(__file__).with_name("nempy_peer.py")
    printed = subprocess.check_output([nempy_python, script, folder / "sample"], text=True)
    peer = json.loads(printed.splitlines()[-1])
    theirs = np.mean([each["seconds"] for each in peer])
    print(f"  nempy, {len(peer)} of those runs: {theirs:.4f} s a run")
    apart = max(abs(each["price"] - prices[each["run"]]) for each in peer)
    verdict("  largest difference in the energy price, $/MWh", apart, 0.005, at_least=False)
    verdict("  times as fast as nempy", theirs / seconds, 10)


def sloped(folder: Path, runs: int) -> None:
    print("Sloped offers")
    seconds, _ = our_day(folder, runs, sloped=True)
    write(folder / "sample", sampled(runs), sloped=True)
    programs: list[Any] = []
    formulate = clearing.formulate

    def kept(*arguments: Any) -> Any:
        programs.append(formulate(*arguments))
        return programs[-1]

    with patch.object(clearing, "formulate", kept):
        nodalrules.run("sced", [folder / "sample"])
    forms = [interior.conic_form(program) for program in programs]
    start = time.perf_counter()
    for form in forms:
        clarabel.DefaultSolver(*form, settings()).solve()
    bare = (time.perf_counter() - start) / len(forms)
    print(f"  bare Clarabel, {len(forms)} of those runs: {bare:.4f} s a run")
    verdict("  a run, over the bare call", seconds / bare, 1.5, at_least=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=288)
    parser.add_argument("--nempy", metavar="PYTHON", help="an interpreter that has nempy")
    parser.add_argument("--only", choices=["flat", "sloped"])
    options = parser.parse_args()
    if options.only != "sloped" and not options.nempy:
        parser.error("give --nempy, or --only sloped")
    print(machine())
    if options.only != "sloped":
        with tempfile.TemporaryDirectory() as folder:
            flat(Path(folder), options.runs, options.nempy)
    if options.only != "flat":
        with tempfile.TemporaryDirectory() as folder:
            sloped(Path(folder), options.runs)


if __name__ == "__main__":
    main()

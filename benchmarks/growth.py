"""What ten times the days cost each command, and the demand curves of a whole year."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from measuring import NODALRULES, Bench, Case, Cost, Figure, print_table, processes
from telemetry_data import ONE_REVISION, telemetry

from dispatch import START, write_day

# The range of each service's plan, in MW.
PLANS = {
    "REGUP": (300, 900),
    "REGDN": (250, 700),
    "RRS": (2300, 3100),
    "ECRS": (900, 2600),
    "NSPIN": (1400, 4500),
}


def _grown(name: str, days: int, arguments: Callable[[int], Sequence[object]]) -> tuple[Case, Cost]:
    few, many = processes(
        [*NODALRULES, *arguments(days)], [*NODALRULES, *arguments(10 * days)], repeats=1
    )
    figures = [
        Figure("times the time", many.seconds / few.seconds, at_most=11),
        Figure("times the memory", many.gigabytes / few.gigabytes, at_most=1.5),
    ]
    return Case(f"{name}, {10 * days} days beside {days}", f"{many}; {few}", figures), many


def telemetry_growth(bench: Bench) -> Iterator[Case]:
    days, output = bench.scaled(3), bench.folder / "ours.parquet"

    def amounts(count: int) -> Path:
        """What `run` writes stands in for a statement, for `verify` to check."""
        return bench.folder / f"amounts-{count}.parquet"

    def arguments(command: str, count: int) -> Sequence[object]:
        flags = {
            "run": ["-o", amounts(count)],
            "verify": [amounts(count), "-o", output],
            "diff": [*ONE_REVISION, "-o", output],
            "sweep": ["--set", "VOLL=5000,7000", "-o", output],
        }
        return [command, "as-imbalance", telemetry(bench, count), *flags[command]]

    for command in ("run", "verify", "diff", "sweep"):
        yield _grown(f"`{command}` on telemetry", days, partial(arguments, command))[0]


def write_offers(folder: Path, days: int, runs: int) -> None:
    """One day's offers of 1,000 units, repeated under each date."""
    folder.mkdir()
    write_day(first := folder / "offers-000.csv", runs)
    text = first.read_bytes()
    for day in range(1, days):
        old, new = (f"\n{each:%m/%d/%Y}".encode() for each in (START, START + timedelta(day)))
        (folder / f"offers-{day:03}.csv").write_bytes(text.replace(old, new))


def sced_growth(bench: Bench) -> Iterator[Case]:
    """One run in 15 minutes, as the 60-day disclosure has."""
    runs = bench.scaled(96)

    def arguments(days: int) -> Sequence[object]:
        folder = bench.made(f"offers-{days}-{runs}", lambda path: write_offers(path, days, runs))
        return ["run", "sced", folder, "--table", "run", "-o", bench.folder / "ours.parquet"]

    yield _grown(f"`run sced` on 1,000 units and {runs} runs a day", 1, arguments)[0]


def write_plan(path: Path, days: int) -> None:
    """From 2026. As in ERCOT's plans, a quantity depends on the month and the hour of the day."""
    first = date(2026, 1, 1)
    hours = pl.datetime_range(
        first, first + timedelta(days), "1h", closed="left", time_zone="America/Chicago", eager=True
    )
    cells = ((hours.dt.month().cast(pl.Int64) - 1) * 24 + hours.dt.hour()).to_numpy()
    random = np.random.default_rng(3)
    stamps = hours.dt.strftime("%Y-%m-%dT%H:%M:%S%:z")
    pl.concat(
        pl.DataFrame(
            {"HourStart": stamps, "ASType": service, "PlanMW": random.integers(*span, 288)[cells]}
        )
        for service, span in PLANS.items()
    ).write_csv(path)


def asdc_growth(bench: Bench) -> Iterator[Case]:
    days = bench.scaled(37)

    def plan(count: int) -> Path:
        return bench.made(f"plan-{count}.csv", lambda path: write_plan(path, count))

    def curves(count: int) -> Path:
        return bench.folder / f"curves-{count}.parquet"

    commands: dict[str, Callable[[int], Sequence[object]]] = {
        "run": lambda count: ["run", "asdc", plan(count), "-o", curves(count)],
        "verify": lambda count: ["verify", "asdc", plan(count), curves(count)],
    }
    for command, arguments in commands.items():
        case, year = _grown(f"`{command} asdc`", days, arguments)
        yield case._replace(figures=[*case.figures, Figure("GB", year.gigabytes, at_most=1)])


MEASURES = (telemetry_growth, sced_growth, asdc_growth)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))

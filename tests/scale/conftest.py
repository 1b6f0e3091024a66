import json
from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl
import pytest

import nodalrules
from nodalrules.compute.batches import windows


@pytest.fixture(scope="session")
def telemetry(tmp_path_factory):
    """Five synthetic days of irregular runs, over a clock change and a change of rules.

    One day has no loads, one column starts late, and the generators come in no order.
    """
    folder, random = tmp_path_factory.mktemp("telemetry"), np.random.default_rng(5)
    start = datetime(2015, 10, 20, 5, tzinfo=UTC)
    seconds = np.cumsum(random.integers(200, 700, 1000)).tolist()
    # The last of the days is the long one in November.
    times = [start + timedelta(days=9 * (at > 3 * 86400), seconds=at) for at in seconds]
    runs = pl.DataFrame({"SCEDTimestamp": [each.isoformat() for each in times]})

    def resources(count, prefix, statuses, **ranges):
        units = pl.DataFrame(
            {
                "Resource": [f"{prefix}{at}" for at in range(count)],
                "QSE": [f"Q{at % 3}" for at in range(count)],
            }
        )
        rows = runs.join(units, how="cross")
        numbers = {
            name: random.uniform(*bounds, rows.height).round(1) for name, bounds in ranges.items()
        }
        return rows.with_columns(Status=random.choice(statuses, rows.height), **numbers)

    services = dict.fromkeys(("RegUp", "RegDown", "RRS", "NonSpin"), (0, 40))
    units = resources(
        6,
        "G",
        ["ON", "ONREG", "OFFNS"],
        HSL=(1500, 2000),
        LSL=(0, 400),
        BasePoint=(500, 1400),
        NetOutput=(500, 1400),
        **services,
    )
    units = units.with_columns(ResourceType=pl.lit("CCGT90")).sample(
        fraction=1, shuffle=True, seed=1
    )
    late = pl.col("SCEDTimestamp") >= "2015-10-23"
    units.filter(~late).write_csv(folder / "generators-a.csv")
    units.filter(late).with_columns(RMR=pl.col("Resource") == "G1").write_csv(
        folder / "generators-b.csv"
    )
    loads = resources(
        3, "L", ["ONRL", "ONCLR"], LPC=(0, 10), Consumption=(50, 90), BasePoint=(50, 90), **services
    )
    loads.filter(
        ~pl.col("SCEDTimestamp").is_between(pl.lit("2015-10-21T04"), pl.lit("2015-10-22T06"))
    ).write_csv(folder / "loads.csv")
    factors = dict.fromkeys(("RDF", "RDFW", "LRDF_1", "LRDF_2"), 0.97)
    runs.with_columns(
        SystemLambda=random.uniform(20, 90, runs.height).round(2), RTORDPA=1.5, **factors
    ).write_csv(folder / "system.csv")
    return folder


@pytest.fixture
def by_day(monkeypatch):
    """Call it to make every input count as large."""
    return lambda: monkeypatch.setattr(windows, "BATCH_CELLS", 1)


@pytest.fixture
def as_json(tmp_path):
    """All that a result writes: its summary, tables and notes."""

    def written(result):
        result.write(tmp_path / "result.json")
        return json.loads((tmp_path / "result.json").read_text())

    return written


@pytest.fixture(scope="session")
def statement(telemetry):
    """The telemetry's amounts to the cent, with one of them out by a hundred dollars."""
    amounts = nodalrules.run("as-imbalance", telemetry).frame.select(
        "IntervalStart", "QSE", "RTASIAMT"
    )
    slip = (pl.int_range(pl.len()) == 500) * 100
    path = telemetry.with_name("statement.parquet")
    amounts.drop_nulls().with_columns(pl.col("RTASIAMT").round(2) + slip).write_parquet(path)
    return path


@pytest.fixture
def on_telemetry(telemetry, statement, as_json):
    """Runs a command by its name, with any more options, and gives all that it writes."""

    def run(command, **options):
        data = [telemetry, statement] if command == "verify" else telemetry
        if command == "diff":
            options["after"] = nodalrules.Rules(with_="puct-2022")
        if command == "sweep":
            options["grid"] = {"VOLL": [5000, 7000]}
        written = as_json(getattr(nodalrules, command)("as-imbalance", data, **options))
        assert any(written["tables"].values())
        return written

    return run

"""Formulas that read other days give the same however the days are cut into batches."""

from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules.compute.batches.fold import open_batches
from nodalrules.rules.rulebook import Rulebook

START = datetime(2023, 12, 27, 6, tzinfo=UTC)
HEAD = """
methodology: memory
revision: first
status: in-force
effective: 2000-01-01
grain: interval
inputs:
  Quote: {unit: $/MWh, grain: interval}
  Energy: {unit: MWh, grain: resource-interval}
  Fuel: {unit: $/MWh, grain: day}
variables:
  Before: {formula: lag(Quote)}
"""
FORMULAS = {
    "lag": "{formula: lag(Before)}",
    "rolling": "{formula: 'rolling_sum(Before, hours=30)'}",
    "latch": "{formula: hours_since(Quote > 99.5)}",
    "bounded latch": "{formula: 'hours_since(Quote > 99.5, at_most=30)'}",
    "year to date": """{formula: 'running_total(Quote, within="year")'}""",
    "latest": "{formula: 'latest(Fuel, days=4)'}",
    "month": "{formula: sum(Quote), grain: month}",
    "of all time": "{formula: sum(Energy), grain: resource}",
    "by key": "{formula: lag(Energy), grain: resource-interval}",
}


@pytest.fixture(scope="module")
def frames():
    """Twelve days over a new year, then a gap that holds the start of a month, then two more."""
    random = np.random.default_rng(8)
    days = [*range(12), 40, 41]
    times = [START + timedelta(days=day, minutes=15 * at) for day in days for at in range(96)]
    quotes = pl.DataFrame({"IntervalStart": times, "Quote": random.uniform(0, 100, len(times))})
    meters = quotes.select("IntervalStart").join(
        pl.DataFrame({"Resource": [f"U{at}" for at in range(40)]}), how="cross"
    )
    meters = meters.with_columns(Energy=random.uniform(0, 9, meters.height))
    fuel_days = [START + timedelta(days=day) for day in (0, 3, 9, 38)]
    return [quotes, meters, pl.DataFrame({"OperatingDay": fuel_days, "Fuel": [2.0, 3, 4, 5]})]


def rules_with(folder, name):
    result = FORMULAS[name].replace("{", "{result: true, ", 1)
    lines = [f"  Read: {result}", "  Total: {formula: sum(Energy), result: true}"]
    (folder / "memory.yaml").write_text(HEAD + "\n".join(lines))
    return nodalrules.Rules(specs=folder / "memory.yaml")


@pytest.mark.parametrize("name", FORMULAS)
def test_results_and_notes_do_not_depend_on_the_batches(frames, by_day, tmp_path, name):
    rules = rules_with(tmp_path, name)
    whole = nodalrules.run("memory", frames, rules=rules)
    by_day()
    cut = nodalrules.run("memory", frames, rules=rules)
    assert list(cut.tables) == list(whole.tables)
    for grain, table in whole.tables.items():
        assert_frame_equal(cut.tables[grain], table, check_exact=True)
    assert any(table["Read"].count() for table in whole.tables.values() if "Read" in table)
    assert sorted(map(str, cut.notes)) == sorted(map(str, whole.notes))


def test_a_year_to_date_sum_starts_again_in_a_later_batch(frames, by_day, tmp_path):
    by_day()
    frame = nodalrules.run("memory", frames, rules=rules_with(tmp_path, "year to date")).frame
    years = frames[0]["IntervalStart"].dt.convert_time_zone("America/Chicago").dt.year()
    expected = frames[0].select(pl.col("Quote").cum_sum().over(years))["Quote"]
    np.testing.assert_allclose(frame["Read"], expected)


def meter_rows(batch):
    return batch.dataset.grain_tables["resource-interval"].rows.size


@pytest.mark.parametrize("name", ["latch", "year to date", "month", "rolling"])
def test_looking_back_on_prices_leaves_the_meters_in_small_batches(frames, by_day, tmp_path, name):
    by_day()
    with open_batches(frames, [Rulebook("memory", rules_with(tmp_path, name))]) as batches:
        sizes = list(batches.map(meter_rows))
    assert max(sizes) < frames[1].height / 4

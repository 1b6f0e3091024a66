"""Solvers in batches: their output sizes the batches, and their notes are said once."""

from datetime import datetime, timedelta

import polars as pl
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules import progress
from nodalrules.compute.batches import local, windows
from nodalrules.compute.batches.fold import open_batches
from nodalrules.compute.data.request import demand_of
from nodalrules.rules.rulebook import open_rulebook
from nodalrules.spec.library import bundled_root

EVENING = bundled_root() / "sced" / "evening"


def plan(days, **services):
    hours = [f"{datetime(2026, 1, 1, 12) + timedelta(day):%Y-%m-%d %H:%M}" for day in range(days)]
    rows = [(hour, name, mw) for hour in hours for name, mw in services.items()]
    return pl.DataFrame(rows, ["HourStart", "ASType", "PlanMW"], orient="row")


def days_in_each_batch(*arguments):
    done = []
    token = progress.listener.set(
        lambda task, days, _: task == "Days computed" and done.append(days)
    )
    try:
        nodalrules.run(*arguments)
    finally:
        progress.listener.reset(token)
    return pl.Series(done).diff().drop_nulls().to_list()


def test_batches_are_sized_by_what_a_solver_puts_out(monkeypatch):
    monkeypatch.setattr(windows, "BATCH_CELLS", 20_000)
    assert max(days_in_each_batch("asdc", plan(12, REGDN=2))) > 3
    whole = {"REGUP": 400, "REGDN": 392, "RRS": 2300, "ECRS": 1150, "NSPIN": 1878}
    assert days_in_each_batch("asdc", plan(5, **whole)) == [1] * 5


def test_a_solvers_note_counts_the_hours_of_all_batches(by_day):
    by_day()
    notes = nodalrules.run("asdc", plan(6, REGDN=392)).notes
    (said,) = (each for each in notes if each.code == "partial-plan")
    assert "6 hours from 2026-01-01 12:00" in said.message


def test_a_day_that_cannot_be_solved_spoils_no_other(by_day, monkeypatch):
    units = pl.DataFrame(
        {
            "SCEDTimestamp": [f"2022-07-{day} 12:00:10" for day in (13, 14, 15)],
            "Resource": "U1",
            "Status": "ON",
            "HSL": 100.0,
            "LSL": 10.0,
            "HDL": [100.0, 5.0, 100.0],
            "LDL": 10.0,
            "GTBD": 50.0,
        }
    )
    points = pl.DataFrame({"Point": [1, 2], "OfferMW": [10.0, 100.0], "OfferPrice": [20.0, 29.0]})
    data = [units, units.select("SCEDTimestamp", "Resource").join(points, how="cross")]
    with monkeypatch.context() as patch:
        patch.setattr(local, "_may_swell", lambda *_: False)
        whole = nodalrules.run("sced", data)
    by_day()
    cut = nodalrules.run("sced", data)
    assert_frame_equal(cut.frame, whole.frame)
    assert cut.tables["run"]["SystemLambda"].to_list() == [24, None, 24]
    assert sorted(map(str, cut.notes)) == sorted(map(str, whole.notes))


def grains_read(inputs, rules=None):
    with open_batches(inputs, [open_rulebook("as-imbalance", rules)], show=()) as batches:
        return set(batches.outline.grain_tables)


def test_offers_are_left_unread_where_no_result_rests_on_them(telemetry):
    units = pl.read_csv(telemetry / "generators-a.csv").head(12)
    curves = {"SCED1 Curve-MW1": 0.0, "SCED1 Curve-Price1": 5.0}
    curves |= {"Submitted TPO-MW1": 0.0, "Submitted TPO-Price1": 5.0}
    inputs = [units.with_columns(**curves), telemetry / "system.csv"]
    assert "OfferPrice" in demand_of([open_rulebook("as-imbalance")], show=()).request.columns
    assert grains_read(inputs) == {"resource-run", "run"}


def test_offers_are_read_where_prices_must_come_from_the_dispatch():
    assert "offer-point" in grains_read(EVENING)

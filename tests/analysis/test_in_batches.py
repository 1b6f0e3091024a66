"""`diff` and `sweep` give the same figures however the days are grouped."""

from datetime import datetime

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from analysis.support import demo, synthetic_runs
from nodalrules import Rules
from nodalrules.compute.batches import windows
from nodalrules.compute.data import stored

FRAMES = ("impact", "attribution", "parties", "by_month", "by_hour", "most_affected", "curves")
RUNS = synthetic_runs(400, "2021-12-29T06:00")
PLAN = pl.DataFrame(
    [
        {"HourStart": datetime(2026, 3, day, 17), "ASType": name, "PlanMW": size + 100.0 * day}
        for day in (1, 3, 5)
        for name, size in {"REGUP": 300, "RRS": 2000, "ECRS": 700, "NSPIN": 1200}.items()
    ]
)


def statement():
    (path,) = demo("as-imbalance", "qse-totals")
    day = pl.read_csv(path, try_parse_dates=True)
    days = (day.with_columns(pl.col("IntervalStart").dt.offset_by(f"{at}d")) for at in range(4))
    return pl.concat(days)


def by_day(monkeypatch):
    monkeypatch.setattr(windows, "BATCH_CELLS", 1)
    monkeypatch.setattr(stored, "HELD_CELLS", 1)


CASES = {
    "two causes over two eras": ("ordc", lambda: RUNS, {"VOLL": 7000, "X": 2500}),
    "causes in a second pass": ("ordc", lambda: RUNS, {"VOLL": 7000, "X": 1, "S": 1, "mu": 9}),
    "parties": ("as-imbalance", statement, {"RTRSVPOR": 70}),
    "curves": ("asdc", lambda: PLAN, {"RRSPCTMAX": 0.5}),
}


@pytest.mark.parametrize(("methodology", "data", "settings"), CASES.values(), ids=CASES)
def test_a_diff_is_the_same_day_by_day(monkeypatch, methodology, data, settings):
    whole = nodalrules.diff(methodology, data(), after=Rules(set=settings))
    by_day(monkeypatch)
    daily = nodalrules.diff(methodology, data(), after=Rules(set=settings))
    assert whole.impact["rows_affected"][0]
    for name in (*FRAMES, "curve_points", "frame"):
        assert_frame_equal(getattr(daily, name), getattr(whole, name), check_exact=True)
    assert (daily.finding, daily.notes) == (whole.finding, whole.notes)


def test_a_sweep_is_the_same_day_by_day(monkeypatch):
    grid = {"VOLL": [5000, 9000]}
    whole = nodalrules.sweep("ordc", RUNS, grid, by="month")
    by_day(monkeypatch)
    assert_frame_equal(
        nodalrules.sweep("ordc", RUNS, grid, by="month").frame, whole.frame, check_exact=True
    )


def test_workers_give_the_figures_of_one_process():
    distributed = pytest.importorskip("distributed")
    after, grid = Rules(set={"VOLL": 7000, "X": 2500}), {"VOLL": [5000, 9000]}
    options = {"n_workers": 1, "processes": False, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **options) as cluster:
        address = cluster.scheduler_address
        shared = nodalrules.diff("ordc", RUNS, after=after, scheduler=address)
        swept = nodalrules.sweep("ordc", RUNS, grid, scheduler=address)
    alone = nodalrules.diff("ordc", RUNS, after=after)
    for name in (*FRAMES, "frame"):
        assert_frame_equal(getattr(shared, name), getattr(alone, name), check_exact=True)
    assert_frame_equal(swept.frame, nodalrules.sweep("ordc", RUNS, grid).frame, check_exact=True)

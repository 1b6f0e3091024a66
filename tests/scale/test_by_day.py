import os

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules import progress
from nodalrules.compute.batches.threads import overlapped


def run_counting_batches(*arguments, **options):
    tasks = []
    token = progress.listener.set(lambda task, done, total: tasks.append(task))
    try:
        return nodalrules.run(*arguments, **options), tasks.count("Days computed") - 1
    finally:
        progress.listener.reset(token)


@pytest.mark.parametrize(
    ("methodology", "rules"),
    [
        ("as-imbalance", None),
        ("as-imbalance", nodalrules.Rules(as_of="2014-07-01", set={"VOLL": 5000})),
        ("reserves", None),
        ("reserve-prices", None),
    ],
)
def test_days_apart_give_exactly_what_the_whole_gives(telemetry, by_day, methodology, rules):
    whole = nodalrules.run(methodology, telemetry, rules=rules)
    by_day()
    cut, batches = run_counting_batches(methodology, telemetry, rules=rules)
    assert batches >= 5
    assert list(cut.tables) == list(whole.tables)
    for grain, table in whole.tables.items():
        assert_frame_equal(cut.tables[grain], table, check_exact=True)
    assert whole.frame[next(iter(whole.units))].count() > 100
    assert sorted(map(str, cut.notes)) == sorted(map(str, whole.notes))


def test_copies_that_differ_are_still_refused(telemetry, by_day):
    by_day()
    altered = pl.read_csv(telemetry / "generators-b.csv").head(1).with_columns(HSL=1.0)
    with pytest.raises(nodalrules.NodalRulesError, match=r"given twice.*HSL"):
        nodalrules.run("reserves", [telemetry, altered])


def test_a_missing_column_is_still_an_error(telemetry, by_day):
    by_day()
    with pytest.raises(nodalrules.NodalRulesError, match=r"missing-column.*SystemLambda"):
        nodalrules.run("ordc", [telemetry / "generators-a.csv", telemetry / "loads.csv"])


def test_a_total_over_several_days_is_computed_in_one_piece(telemetry, by_day, tmp_path):
    (tmp_path / "draft.yaml").write_text(
        "{methodology: reserves, revision: yearly, status: draft, variables: "
        "{Yearly: {formula: sum(HSL), grain: year, result: true}}}"
    )
    by_day()
    result = nodalrules.run(
        "reserves",
        telemetry,
        rules=nodalrules.Rules(as_of="2015-01-01", with_=tmp_path / "draft.yaml"),
    )
    expected = sum(pl.read_csv(path)["HSL"].sum() for path in telemetry.glob("generators-*"))
    assert result.tables["year"]["Yearly"].to_list() == [pytest.approx(expected)]


def test_explain_gives_what_run_gives_on_both_sides_of_midnight(telemetry, by_day):
    frame = nodalrules.run("as-imbalance", telemetry).frame.filter(QSE="Q1")
    by_day()
    for at in ("2015-11-01 23:45", "2015-11-02 00:00"):
        found = nodalrules.explain("as-imbalance", "RTASIAMT", telemetry, at=at, keys={"QSE": "Q1"})
        row = frame.filter(pl.col("IntervalStart").dt.strftime("%Y-%m-%d %H:%M") == at)
        assert found.value == row["RTASIAMT"].item() is not None


def test_a_large_item_is_worked_alone(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 4)
    fetched = []
    items = (fetched.append(each) or each for each in (0.4, 0.4, 0.9, 0.1, 0.5))
    results = overlapped(lambda each: each, items, share=lambda each: each)
    # Each result is given when the item that cannot run beside it has been fetched.
    assert [(each, len(fetched)) for each in results] == [
        (0.4, 3),
        (0.4, 3),
        (0.9, 5),
        (0.1, 5),
        (0.5, 5),
    ]

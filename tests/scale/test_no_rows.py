"""`--none GRAIN`: there are no such rows, so sums over them are 0."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules.cli import main


@pytest.fixture
def without_loads(telemetry):
    return [telemetry / "generators-a.csv", telemetry / "system.csv"]


@pytest.fixture
def idle_loads(telemetry):
    """One load for each QSE and run, which is out of service."""
    rows = pl.read_csv(telemetry / "generators-a.csv").select("SCEDTimestamp", "QSE").unique()
    zeros = ("Consumption", "LPC", "BasePoint", "RegUp", "RegDown", "RRS", "NonSpin")
    return rows.with_columns(
        Resource="L" + pl.col("QSE"), Status=pl.lit("OUTL"), **dict.fromkeys(zeros, 0.0)
    )


@pytest.mark.parametrize("in_batches", [False, True])
def test_no_loads_settle_as_loads_that_do_nothing(without_loads, idle_loads, by_day, in_batches):
    expected = nodalrules.run("as-imbalance", [*without_loads, idle_loads]).frame
    if in_batches:
        by_day()
    result = nodalrules.run("as-imbalance", without_loads, none="load-run")
    assert expected["RTASIAMT"].count() > 100
    assert_frame_equal(result.frame, expected)
    assert not [note for note in result.notes if "load-run" in note.message]


def test_it_holds_on_both_sides_of_a_diff(without_loads, idle_loads):
    after = nodalrules.Rules(set={"X": 3000})
    expected = nodalrules.diff("as-imbalance", [*without_loads, idle_loads], after=after).impact
    impact = nodalrules.diff("as-imbalance", without_loads, after=after, none=["load-run"]).impact
    assert expected.filter(result="RTASIAMT")["change"].item() != 0
    assert_frame_equal(impact, expected)


def test_explain_shows_the_empty_sum(without_loads):
    options = {"at": "2015-10-21 12:00", "none": "load-run"}
    explained = nodalrules.explain("reserves", "RTOLCAP", without_loads, **options)
    assert explained.value is not None
    assert any("--none load-run" in part.detail for _, part in explained.tree.walk())


def test_files_that_have_such_rows_are_refused(telemetry, capsys):
    assert main(["run", "reserves", str(telemetry), "--none", "load-run"]) == 2
    said = " ".join(capsys.readouterr().err.split())
    assert "loads.csv:2" in said
    assert "unexpected-rows" in said


@pytest.mark.parametrize(("grain", "advice"), [("loadrun", "load-run"), ("run", "resource-run")])
def test_a_grain_that_is_not_summed_over_is_refused(without_loads, grain, advice):
    with pytest.raises(nodalrules.NodalRulesError) as raised:
        nodalrules.run("reserves", without_loads, none=grain)
    (problem,) = raised.value.problems
    assert problem.code == "unknown-grain"
    assert advice in problem.fix

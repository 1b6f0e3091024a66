import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import nodalrules
from analysis.support import FLAT_CURVE, ZONE, hours_of, on_line_adder, synthetic_runs, toy_rows
from nodalrules import NodalRulesError, Rules
from nodalrules.cli.sweep import split_values
from nodalrules.compute.batches import local

RUNS = synthetic_runs(300, "2021-12-30T06:00")
GRID = {"VOLL": [5000, 7000, 9000], "X": [1375, 1750]}


def test_the_tables_have_the_back_casts_layout_and_energy_weighted_means():
    table = nodalrules.sweep("ordc", RUNS, GRID, rules=Rules(set=FLAT_CURVE)).tables["RTORPA"]
    years = np.array([str(each.astimezone(ZONE).year) for each in RUNS["SCEDTimestamp"]])
    energy = hours_of(RUNS) * RUNS["RTBP"].to_numpy()
    periods = {"2021": years == "2021", "2022": years == "2022", "all": years != ""}
    assert table.columns == ["VOLL", *(f"X={x} {period}" for x in GRID["X"] for period in periods)]
    for row, voll in zip(table.iter_rows(named=True), GRID["VOLL"], strict=True):
        for x in GRID["X"]:
            adder = on_line_adder(RUNS, voll, x)
            for period, rows in periods.items():
                assert row[f"X={x} {period}"] == approx(
                    np.average(adder[rows], weights=energy[rows])
                )


def test_the_files_are_read_once(monkeypatch):
    reads, read_parts = [], local.read_parts
    monkeypatch.setattr(local, "read_parts", lambda *each: reads.append(1) or read_parts(*each))
    result = nodalrules.sweep("ordc", RUNS, GRID, by="all", results="RTOFFPA")
    assert (len(reads), result.frame.height, list(result.tables)) == (1, 6, ["RTOFFPA"])


def test_money_is_totalled_and_what_does_not_move_is_named(toy):
    toy.define(
        parameters={"RATE": {"value": 1, "unit": "$"}},
        variables={"Fee": {"formula": "RATE * a", "unit": "$", "result": True}},
    )
    result = nodalrules.sweep(
        "toy",
        toy_rows(a=[1.0, 2.0, 4.0], b=[0.0] * 3),
        {"RATE": [10, "previous * 3"]},
        rules=toy.rules(),
        by="month",
    )
    assert result.tables["Fee"].to_dict(as_series=False) == {
        "RATE": ["10", "previous * 3"],
        "2020-06": [70, 21],
    }
    assert result.notes[-1].message == "The grid does not move y."


def test_a_setting_hidden_by_a_given_column_is_named():
    result = nodalrules.sweep("ordc", RUNS.head(20), {"DF": [0.01, 0.05]})
    assert any("RTOLCAP" in each.message for each in result.unmeasured)
    assert "not measured" in result.finding
    assert result.frame.filter(DF="0.05", result="RTORPA").is_empty()


def test_a_kept_column_that_the_grid_does_not_reach_is_no_gap():
    result = nodalrules.sweep("ordc", RUNS.head(20), GRID, rules=Rules(as_of="2016-01-01"))
    assert "unmeasured" in {each.code for each in result.notes}
    assert not result.unmeasured


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ({}, "nothing to sweep"),
        ({"VOLL": ["5000", ""]}, "is empty"),
        ({"VOL": [1, 2]}, "Did you mean VOLL"),
        ({"VOLL": range(100), "X": range(100)}, "10,000 combinations"),
    ],
)
def test_a_bad_grid_is_refused(grid, message):
    with pytest.raises(NodalRulesError, match=message):
        nodalrules.sweep("ordc", RUNS, grid)


def test_commas_inside_brackets_and_quotes_do_not_part_values():
    assert split_values("5000, max(X, 2),'a,b'") == ["5000", "max(X, 2)", "'a,b'"]

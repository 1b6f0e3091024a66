"""A change is followed through a solver, and the solver's replay is set beside the files."""

import polars as pl
import pytest
from pytest import approx  # noqa: PT013

import nodalrules
from analysis.support import toy_rows
from nodalrules import Rules
from nodalrules.plugin import Solution, Solver, hookimpl

SPECS = """
methodology: auction
revision: first
title: An auction
citation: Made up
status: in-force
effective: 2020-01-01
grain: run
inputs: {Demand: {unit: MW}}
parameters: {SLOPE: {value: 2, unit: "1"}}
solvers:
  clearing: {plugin: line, arguments: {demand: Demand, slope: SLOPE}}
variables:
  Price: {solver: clearing.price, unit: $/MWh, result: true}
---
methodology: bill
revision: first
title: A bill
citation: Made up
status: in-force
effective: 2020-01-01
grain: run
inputs: {Use: {unit: MWh}}
variables:
  Price: {from: auction, posted: true}
  Bill: {formula: Price * Use, unit: $, result: true}
"""


class Line:
    @hookimpl
    def nodalrules_functions(self):
        def clear(given):
            price = pl.col("demand") * given.constants["slope"]
            return Solution({"run": given.tables["run"].select("SCEDTimestamp", price=price)})

        return [Solver("line", clear, ("price",))]


@pytest.fixture
def compared(tmp_path):
    (tmp_path / "specs.yaml").write_text(SPECS)
    shared = {"specs": tmp_path, "plugins": [Line()]}

    def compare(methodology, rows):
        sides = {"before": Rules(**shared), "after": Rules(set={"SLOPE": 3}, **shared)}
        return nodalrules.diff(methodology, rows, **sides)

    return compare


ROWS = toy_rows(Demand=[10.0, 20.0, 30.0], Use=[1.0] * 3)
POSTED = ROWS.with_columns(Price=pl.Series([21.0, 36.0, 61.0]))


def test_the_solvers_results_on_the_way_are_reported(compared):
    found = compared("bill", ROWS)
    assert found.upstream.select("methodology", "result", "before", "after").rows() == [
        ("auction", "Price", approx(30), approx(45))
    ]
    assert found.replay.is_empty()


@pytest.mark.parametrize("methodology", ["bill", "auction"])
def test_the_replay_stands_beside_what_is_posted(compared, methodology):
    replay = compared(methodology, POSTED).replay
    figures = replay.select("posted", "replayed", "mean_error", "largest_error", "rows")
    assert figures.rows() == [approx((118 / 3, 40, 2, 4, 3))]


def test_a_posted_price_moves_by_what_the_change_does_to_the_replay(compared):
    assert compared("bill", POSTED).frame["Bill_after"].to_list() == [31, 56, 91]

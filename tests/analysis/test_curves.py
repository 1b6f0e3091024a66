"""Curves are compared MW by MW, against sums over each megawatt worked out here."""

from datetime import datetime

import numpy as np
import polars as pl
import pytest
from pytest import approx  # noqa: PT013

import nodalrules
from nodalrules import Rules
from nodalrules.document import Charts, Section
from nodalrules.views.diff import document

PLAN = {"REGUP": 500, "REGDN": 300, "RRS": 2000, "ECRS": 900, "NSPIN": 1500}
PLOT = {"against": "Quantity", "plan": "CurvePlanMW", "shortfalls": [100]}
HEAD = {"methodology": "asdc", "title": "A draft", "citation": "None", "status": "draft"}
PLANNED = {**HEAD, "revision": "planned", "variables": {"Price": {"plot": PLOT}}}


def plan(**more):
    services = {**PLAN, **more}
    hour = datetime(2026, 3, 2, 17)
    return pl.DataFrame(
        {
            "HourStart": hour,
            "ASType": list(services),
            "PlanMW": [float(it) for it in services.values()],
        }
    )


def by_megawatt(rules, service, data):
    points = nodalrules.run("asdc", data, rules=rules).frame.filter(ASType=service)
    widths = np.diff(points["Quantity"].to_numpy(), prepend=0).astype(int)
    return np.repeat(points["Price"].to_numpy(), widths)


@pytest.fixture(scope="module")
def found():
    after = Rules(with_=PLANNED, set={"RRSPCTMAX": 0.6})
    return nodalrules.diff(
        "asdc", plan(), before=Rules(with_=PLANNED), after=after, shortfalls=[250, 700]
    )


@pytest.mark.parametrize("service", ["RRS", "NSPIN"])
def test_each_megawatt_counts_once_however_the_points_fall(found, service):
    old, new = (by_megawatt(it, service, plan()) for it in (Rules(), Rules(set={"RRSPCTMAX": 0.6})))
    length = max(len(old), len(new))
    rows = found.curves.filter(curve=service).select("shortfall", "before", "after").rows()
    expected = [(None, old.sum() / length, new.sum() / length)]
    expected += [
        (it, old[PLAN[service] - it - 1], new[PLAN[service] - it - 1]) for it in (0, 250, 700)
    ]
    assert rows == [approx(each) for each in expected]


def test_the_finding_names_the_curve_that_moves_most(found):
    assert found.finding.startswith("Mean Price, MW by MW: RRS falls")
    assert not found.unmeasured


def test_a_shortfall_beyond_the_plan_has_no_figure(found):
    assert found.curves.filter(curve="REGDN")["shortfall"].to_list() == [None, 0, 250]


def test_a_new_service_is_new_and_the_first_side_does_without_it():
    draft = {
        **HEAD,
        "revision": "slow",
        "inputs": {"ASType": {"values": [*PLAN, "SLOW"]}},
        "solvers": {"deal": {"arguments": {"in_turn": '"ECRS, SLOW, NSPIN"'}}},
        "variables": {"BlockMW": '0 if ASType == "SLOW" else previous'},
    }
    found = nodalrules.diff("asdc", plan(SLOW=800), after=Rules(with_=draft))
    whole = found.curves.filter(pl.col("shortfall").is_null())
    slow = by_megawatt(Rules(with_=draft), "SLOW", plan(SLOW=800))
    assert whole.filter(curve="SLOW").select("before", "after").row(0) == (
        None,
        approx(slow.mean()),
    )
    assert whole.filter(curve="ECRS")["before"].item() == approx(
        by_megawatt(Rules(), "ECRS", plan()).mean()
    )
    assert "SLOW is new" in found.finding
    assert not found.unmeasured


def test_a_change_of_ten_dollars_is_drawn_on_its_own_scale():
    found = nodalrules.diff("asdc", plan(NSPIN=6000), after=Rules(set={"FLOOR": 25}))
    sections = [it for it in document(found).at_depth("full").blocks if isinstance(it, Section)]
    drawn = [block for it in sections for block in it.blocks if isinstance(block, Charts)]
    chart = next(it for block in drawn for it in block.charts if it.title == "NSPIN")
    assert np.nanmax(chart.difference.y) == approx(10)


def test_a_sweep_takes_every_mean_over_the_same_megawatts():
    swept = nodalrules.sweep("asdc", plan(), {"RRSPCTMAX": [0.9, 0.6]}, by="all")
    curves = [by_megawatt(Rules(set={"RRSPCTMAX": it}), "NSPIN", plan()) for it in (0.9, 0.6)]
    longest = max(map(len, curves))
    assert swept.tables["Price[NSPIN]"]["all"].to_list() == approx(
        [it.sum() / longest for it in curves]
    )


def test_a_curve_cut_short_for_want_of_a_plan_does_not_fall_to_nothing():
    found = nodalrules.diff("asdc", plan(), before=Rules(), after=Rules(with_="nprr1309"))
    assert found.finding.startswith("The impact is not measured")
    assert "partial-plan" in {each.code for each in found.unmeasured}
    assert found.curves["change"].drop_nulls().is_empty()


def test_no_change_is_not_claimed_for_a_service_that_the_plan_lacks():
    data = plan().filter(pl.col("ASType") != "RRS")
    found = nodalrules.diff("asdc", data, before=Rules(), after=Rules(set={"RRSPCTMAX": 0.6}))
    assert found.finding.startswith("The impact is not measured")
    assert not found.impact["complete"][0]

from statistics import NormalDist

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules.problems import NodalRulesError

WHOLE = {"REGUP": 400, "RRS": 2300, "ECRS": 1150, "NSPIN": 1878, "REGDN": 392}
POSTED_ECRS = [(1, 0, 5050), (2, 345, 5050), (3, 346, 3353.06)]
AGGREGATE = [5000 * (1 - NormalDist(3675, 1524).cdf(level)) for level in range(3000, 10703)]
PROPOSAL = nodalrules.Rules(as_of="asdc-proposal-2018")


def plan(quantities, day="09/07/2026", hour="01:00"):
    rows = [(day, hour, service, mw, "N") for service, mw in quantities.items()]
    headers = ["DeliveryDate", "HourEnding", "AncillaryType", "Quantity", "DSTFlag"]
    return pl.DataFrame(rows, schema=headers, orient="row")


def points(result, service):
    curve = result.frame.filter(ASType=service)
    return curve.select("DemandCurvePoint", "Quantity", "Price").rows()


def codes(result):
    return {problem.code for problem in result.notes}


def test_the_posted_ecrs_points_come_from_a_plan_of_1150_mw():
    result = nodalrules.run("asdc", [plan(WHOLE)])
    assert points(result, "ECRS")[:3] == POSTED_ECRS
    assert points(result, "ECRS")[-1][1] == 1150
    assert points(result, "REGDN") == [(1, 0, 5000), (2, 392, 5000)]
    assert not [problem for problem in result.notes if problem.severity == "warning"]


def test_ercots_three_plan_rows_give_what_they_can(ercot_data):
    result = nodalrules.run("asdc", [ercot_data / "rtc/np4-33_as_plan_2026-09-07_three_rows.csv"])
    posted = pl.read_csv(ercot_data / "rtc/np4-212_asdc_2026-09-06_three_points.csv")
    assert points(result, "ECRS") == posted.select("DemandCurvePoint", "Quantity", "Price").rows()
    assert points(result, "REGDN") == [(1, 0, 5000), (2, 392, 5000)]
    assert points(result, "NSPIN") == []
    assert {"partial-plan", "shares-assumed-to-fit"} <= codes(result)


@settings(max_examples=15)
@given(st.integers(100, 1000), st.integers(1500, 3500), st.integers(100, 2500))
def test_the_curves_add_back_to_the_aggregate(reg_up, rrs, ecrs):
    quantities = {"REGUP": reg_up, "RRS": rrs, "ECRS": ecrs, "NSPIN": 2000}
    rules = nodalrules.Rules(set={"FLOOR": "0"})
    curves = nodalrules.run("asdc", [plan(quantities)], rules=rules).frame
    steps = curves.filter(pl.col("DemandCurvePoint") > 2)["Price"].sort(descending=True)
    assert steps.to_list() == pytest.approx(AGGREGATE, abs=0.00501)
    # Each block is rounded by itself, so together they can miss by a megawatt.
    assert curves.filter(DemandCurvePoint=2)["Quantity"].sum() == pytest.approx(3000, abs=1)
    for service, least in {"REGUP": 250, "RRS": 100, "ECRS": 0}.items():
        curve = curves.filter(ASType=service)
        assert curve["Quantity"].max() == quantities[service]
        assert curve["Price"].is_sorted(descending=True)
        assert curve["Price"].min() >= least


@pytest.mark.parametrize(("voll", "top"), [(5000, 9052), (2000, 6052)])
def test_reg_up_runs_from_its_flat_price_to_its_minimum(voll, top):
    rules = nodalrules.Rules(set={"VOLL": str(voll)})
    prices = [row[2] for row in points(nodalrules.run("asdc", [plan(WHOLE)], rules=rules), "REGUP")]
    assert prices[:3] == pytest.approx([top, top, AGGREGATE[0] * voll / 5000], abs=0.005)
    assert 250 <= prices[-1] < 250.4


def test_the_floor_ends_with_the_non_spin_plan():
    result = nodalrules.run("asdc", [plan(WHOLE | {"NSPIN": 5000})])
    prices = {quantity: price for _, quantity, price in points(result, "NSPIN")}
    assert prices[5000] == 15
    assert prices[5001] < 3
    assert min(prices.values()) == 0.01


def test_the_order_of_the_plan_changes_nothing():
    rows = pl.concat([plan(WHOLE), plan(WHOLE | {"RRS": 2900}, hour="02:00")])
    forwards, backwards = (nodalrules.run("asdc", [each]).frame for each in (rows, rows.reverse()))
    assert_frame_equal(forwards, backwards)


def test_a_service_that_the_rules_lack_is_named_and_left_out():
    result = nodalrules.run("asdc", [plan(WHOLE | {"DRRS": 500})])
    assert_frame_equal(result.frame, nodalrules.run("asdc", [plan(WHOLE)]).frame)
    (note,) = (each for each in result.notes if each.severity == "warning")
    assert "DRRS" in note.message


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ECRS": 9000}, "2026-09-07 00:00 CDT, ECRS needs"),
        ({"REGDN": -5}, "the plan for REGDN is -5 MW"),
        ({"REGUP": 3400}, "the flat block of RRS is -110 MW"),
    ],
)
def test_a_plan_that_cannot_be_met_names_the_service(change, message):
    with pytest.raises(NodalRulesError, match=message):
        nodalrules.run("asdc", [plan(WHOLE | change)])


@settings(max_examples=10)
@given(st.integers(1, 1000), st.integers(1, 3500))
def test_the_2018_curves_add_back_to_both_reserve_demand_curves(reg_up, rrs):
    summer_afternoon = plan({"REGUP": reg_up, "RRS": rrs}, "08/09/2017", "16:00")
    result = nodalrules.run("asdc", [summer_afternoon], rules=PROPOSAL)

    def steps(*services):
        return [price for name in services for _, mw, price in points(result, name) if mw]

    def curve(mean, spread, start, count):
        levels = range(start + 1, start + count + 1)
        tail = NormalDist(2000 + mean, spread)
        return [3500 if level <= 2000 else 3500 * (1 - tail.cdf(level)) for level in levels]

    on_line, off_line = steps("REGUP", "RRS", "SOR"), steps("NSOR")
    mu, sigma = -270.54, 1284.96
    fast = curve(0.5 * mu, 0.707 * sigma, 0, len(on_line))
    whole_hour = curve(mu, sigma, 0, len(on_line))
    assert on_line == pytest.approx(
        [a + b for a, b in zip(fast, whole_hour, strict=True)], abs=0.006
    )
    assert off_line == pytest.approx(whole_hour[reg_up + rrs :], abs=0.006)
    assert (len(steps("REGUP")), len(steps("RRS")), on_line[-1]) == (reg_up, rrs, 0.01)


def test_the_proposal_can_be_applied_to_today_s_plans():
    rules = nodalrules.Rules(with_=["asdc-proposal-2018"])
    result = nodalrules.run("asdc", [plan(WHOLE)], rules=rules)
    assert set(result.frame["ASType"]) == {"REGUP", "RRS", "SOR", "NSOR"}
    assert points(result, "REGUP")[-1] == (401, 400, 7000)


def test_ercots_posted_points_verify_alone_and_beside_a_plan(ercot_data):
    posted = ercot_data / "rtc/np4-212_asdc_2026-09-06_three_points.csv"
    with_plan = [posted, plan({"ECRS": 1150}, "09/06/2026")]
    # The folder has two days' points, and other reports that asdc does not read.
    for files, values in (([posted], 6), ([ercot_data / "rtc"], 12), (with_plan, 6)):
        result = nodalrules.verify("asdc", files)
        assert result.passed
        assert result.rows["status"].to_list() == ["match"] * values


def test_posted_points_do_not_verify_under_another_plan_or_curve(ercot_data):
    posted = ercot_data / "rtc/np4-212_asdc_2026-09-06_three_points.csv"
    for ecrs in (1140, 1160):
        assert not nodalrules.verify(
            "asdc", [posted, plan(WHOLE | {"ECRS": ecrs}, "09/06/2026")]
        ).passed
    assert not nodalrules.verify("asdc", [posted], rules=nodalrules.Rules(set={"mu": "676"})).passed


def test_a_posted_curve_that_runs_past_its_plan_fails():
    curves = nodalrules.run("asdc", [plan({"REGDN": 392})]).frame.drop("version")
    result = nodalrules.verify("asdc", [curves, plan({"REGDN": 390})])
    assert result.worst.select("Quantity", "name").rows() == [(392, "DemandCurvePoint")]


def test_whole_curves_verify_without_their_plan_until_a_price_is_changed():
    curves = nodalrules.run("asdc", [plan(WHOLE)]).frame.drop("version")
    rows = nodalrules.verify("asdc", [curves]).rows
    unchecked = rows.filter(pl.col("status") != "match")
    assert set(unchecked.select("ASType", "status").rows()) == {("NSPIN", "not computed")}
    assert unchecked["published"].max() <= 15
    wrong = curves.with_columns(pl.col("Price") + 0.02 * (pl.int_range(pl.len()) == 500))
    assert nodalrules.verify("asdc", [wrong]).worst["Quantity"].to_list() == [844]

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import combinations, pairwise
from statistics import NormalDist, mean, stdev

import polars as pl
import pytest

import nodalrules
from nodalrules.problems import NodalRulesError


def run(*frames, **settings):
    return nodalrules.run("as-plan", list(frames), rules=nodalrules.Rules(set=settings))


def needs_by_hand(history, column, months=("2002-08", "2003-07")):
    values = defaultdict(list)
    for stamp, value in history.select("SampleStart", column).rows():
        values[stamp[:7], int(stamp[11:13])].append(value)
    return [
        max(mean(values[month, hour]) + 2.5 * stdev(values[month, hour]) for month in months)
        for hour in range(24)
    ]


def levels_by_hand(needs):
    plans = (
        [
            max(needs[start:end])
            for start, end in pairwise((0, *cuts, 24))
            for _ in range(start, end)
        ]
        for cuts in combinations(range(1, 24), 3)
    )
    return min(plans, key=sum)


@pytest.fixture(scope="module")
def inputs(demo_inputs):
    return demo_inputs("as-plan")


@pytest.mark.parametrize("service", ["RegUp", "RegDown"])
def test_regulation_is_the_cheapest_four_blocks_over_both_months(inputs, service):
    result = run(inputs["regulation"], inputs["forecast"], inputs["today"])
    needs = needs_by_hand(inputs["regulation"], f"{service}Deployed")
    posting = result.tables["month-hour"]
    assert {f"{month:%Y-%m-%d %H}" for month in posting["MonthStart"]} == {"2003-08-01 00"}
    assert posting[f"{service}Need"].to_list() == pytest.approx(needs)
    assert posting[f"{service}Posted"].to_list() == pytest.approx(levels_by_hand(needs))
    assert result.frame[f"{service}MW"].to_list() == pytest.approx(levels_by_hand(needs))


def test_last_year_can_be_left_out(inputs):
    posting = run(inputs["regulation"], USE_LAST_YEAR="False").tables["month-hour"]
    needs = needs_by_hand(inputs["regulation"], "RegUpDeployed", ["2003-07"])
    assert posting["RegUpNeed"].to_list() == pytest.approx(needs)


def test_one_month_of_history_is_used_with_a_warning(inputs):
    result = run(inputs["regulation"].filter(pl.col("SampleStart") > "2003"))
    needs = needs_by_hand(inputs["regulation"], "RegUpDeployed", ["2003-07"])
    assert result.tables["month-hour"]["RegUpNeed"].to_list() == pytest.approx(needs)
    assert any("Add 2002-08" in str(problem) for problem in result.notes)


def test_an_hour_without_history_leaves_the_month_without_blocks(inputs):
    result = run(inputs["regulation"].filter(~pl.col("SampleStart").str.contains(" 06:")))
    assert result.tables["month-hour"]["RegUpPosted"].null_count() == 24
    assert any("hours ending 7" in problem.message for problem in result.notes)


def test_a_day_cannot_have_more_blocks_than_hours(inputs):
    with pytest.raises(NodalRulesError, match="cannot be cut into 25"):
        run(inputs["regulation"], BLOCKS="25")


def test_the_down_bid_percentage_stops_at_the_19th(inputs):
    history = inputs["balancing"]
    late = pl.DataFrame([("2003-07-20 00:00", -9000, 40000)], schema=history.schema, orient="row")
    month = run(pl.concat([history, late])).tables["month"]
    deployed = history["BESDeployed"].to_list()
    down = -NormalDist(mean(deployed), stdev(deployed)).inv_cdf(0.001)
    percent = 100 * down / mean(history["ScheduledMW"].to_list())
    assert month.select("DownBidMW", "DownBidPercent").rows() == [pytest.approx((down, percent))]


def test_non_spin_follows_the_heat_and_the_reserve(inputs):
    plan = run(inputs["forecast"], inputs["today"]).frame
    on_peak = pl.col("ForecastLoad") >= 0.85 * pl.col("ForecastLoad").max()
    forecast = inputs["forecast"].select("DallasTemperature", "SpinningReserve", on_peak).rows()
    reasons = [
        "heat" if hot > 95 else "reserve" if spin < 4600 else "extreme" if peak else "none"
        for hot, spin, peak in forecast
    ]
    assert set(reasons) == {"heat", "reserve", "extreme", "none"}
    assert plan["NonSpinReason"].to_list() == reasons
    assert plan["NonSpinMW"].to_list() == [
        0 if why == "none" else 1250 + peak
        for why, (*_, peak) in zip(reasons, forecast, strict=True)
    ]
    assert set(plan.select("RRSMW", "RRSLoadLimit").rows()) == {(2300, 1150)}


def test_both_hours_of_the_autumn_clock_change_get_that_hour_s_regulation(inputs):
    history = inputs["regulation"].filter(pl.col("SampleStart") > "2003")
    september = history.with_columns(pl.col("SampleStart").str.replace("-07-", "-09-"))
    hours = [f"{datetime(2003, 10, 26, 5) + timedelta(hours=n):%Y-%m-%dT%H:%M}Z" for n in range(25)]
    forecast = pl.DataFrame({"HourStart": hours, "ForecastLoad": 30000})
    result = run(september, forecast, BLOCKS="24")
    needs = needs_by_hand(history, "RegUpDeployed", ["2003-07"])
    assert result.frame["RegUpMW"].to_list() == pytest.approx(needs[:2] + needs[1:])


def samples(**megawatts_by_day):
    rows = [
        (f"{day[1:].replace('_', '-')} {hour:02}:{minute}", megawatts, megawatts / 2)
        for day, megawatts in megawatts_by_day.items()
        for hour in range(24)
        for minute in ("00", "05")
    ]
    return pl.DataFrame(rows, ["SampleStart", "RegUpDeployed", "RegDownDeployed"], orient="row")


def test_regulation_uses_what_is_known_by_its_posting_and_all_of_last_years_month():
    result = run(samples(_2005_03_19=200.0, _2005_03_20=900.0))
    assert set(result.tables["month-hour"]["RegUpPosted"]) == {200}
    assert "48 rows from after day 19" in str(result.notes)
    result = run(samples(_2005_03_19=200.0, _2004_04_28=350.0))
    assert set(result.tables["month-hour"]["RegUpPosted"]) == {350}


def test_severe_stress_doubles_regulation_with_no_forecast():
    days = pl.DataFrame(
        {"OperatingDay": ["2005-04-02", "2005-04-03"], "SevereStress": [False, True]}
    )
    hours = run(samples(_2005_03_01=200.0), days).tables["hour"]
    # The clocks go forward on the second day.
    assert hours["RegUpMW"].to_list() == [200] * 24 + [400] * 23


@pytest.mark.parametrize(("settings", "on_peak"), [({}, 1201), ({"EXTREME_MARGIN": 500}, 1700)])
def test_a_security_notice_buys_more_than_the_largest_unit_on_peak(settings, on_peak):
    hours = pl.DataFrame(
        {
            "HourStart": ["2005-03-09 03:00", "2005-03-09 17:00"],
            **{"ForecastLoad": [25000, 38000], "DallasTemperature": 70, "HoustonTemperature": 72},
            **{"SpinningReserve": 6000, "LargestUnit": 1200, "MorningPickup": False},
        }
    )
    day = {"OperatingDay": ["2005-03-09"], "SimilarForecast": True, "SecurityNotice": True}
    day |= {"TodayHigh": 72, "TodayLow": 50, "TodaySpinningReserve": 6000}
    frame = run(hours, pl.DataFrame(day), **settings).frame
    assert frame.select("NonSpinReason", "NonSpinMW").rows() == [("none", 0), ("extreme", on_peak)]


def test_responsive_reserve_needs_only_what_is_self_arranged_and_half_must_be_generation():
    qses = pl.DataFrame(
        {
            **{"HourStart": "2005-03-09 17:00", "QSE": ["FAIR", "LOADED"]},
            **{"SelfArrangedRRS": [600, 200], "SelfArrangedLoadRRS": [100, 150]},
        }
    )
    result = run(qses)
    columns = ["RRSMW", "RRSToProcure", "ProcuredLoadLimit", "SelfArrangedLoadLimit"]
    assert result.frame.select(columns).rows() == [(2300, 1500, 750, 400)]
    (broken,) = [note.message for note in result.notes if "from load" in note.message]
    assert "LOADED" in broken
    assert "FAIR" not in broken

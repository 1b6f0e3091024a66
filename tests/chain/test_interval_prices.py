"""From irregular SCED runs to 15-minute prices."""

from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest

import nodalrules

CENTRAL = ZoneInfo("America/Chicago")


def runs_at(seconds, adders, day=date(2020, 8, 14)):
    midnight = datetime.combine(day, time(), CENTRAL).timestamp()
    stamps = [datetime.fromtimestamp(midnight + each, CENTRAL).isoformat() for each in seconds]
    return pl.DataFrame({"SCEDTimestamp": stamps, "RTORPA": adders}).with_columns(
        RTOFFPA=0.0, RTORDPA=2.0
    )


def by_minute(frame, name):
    minutes = frame["IntervalStart"].dt.hour().cast(int) * 60 + frame["IntervalStart"].dt.minute()
    return dict(zip(minutes, frame[name], strict=True))


def test_uri_runs_give_the_price_of_the_interval_from_noon(ercot_data):
    path = ercot_data / "sced_adders" / "np6-792_2021-02-15_14_runs_no_lambda.csv"
    prices = by_minute(nodalrules.run("reserve-prices", path).frame, "RTRSVPOR")
    assert prices[12 * 60] == pytest.approx(213.7217, abs=5e-5)
    assert prices[11 * 60 + 45] is None
    assert prices[12 * 60 + 45] is None


@pytest.mark.parametrize(
    ("day", "intervals"),
    [(date(2020, 3, 8), 92), (date(2020, 8, 14), 96), (date(2020, 11, 1), 100)],
)
def test_every_interval_of_a_day_is_priced_once(day, intervals):
    numbers = range(-1, intervals * 3 + 1)
    runs = runs_at([300 * each + 18 for each in numbers], [float(each) for each in numbers], day)
    frame = nodalrules.run("reserve-prices", runs).frame
    frame = frame.filter(pl.col("IntervalStart").dt.date() == day)
    # Runs 3k - 1 to 3k + 2 cover 18, 300, 300 and 282 seconds of interval k.
    expected = [3 * k + (-18 + 300 + 2 * 282) / 900 for k in range(intervals)]
    assert frame["RTRSVPOR"].to_list() == pytest.approx(expected)
    assert frame["IntervalStart"].diff().drop_nulls().unique().to_list() == [timedelta(minutes=15)]


def test_intervals_that_a_gap_touches_are_flagged_and_not_priced():
    seconds = [0, 300, 600, 900, 1200, 3060, 3300, 3600, 4050, 4500]
    frame = nodalrules.run("reserve-prices", runs_at(seconds, [10.0] * 8 + [30.0] * 2)).frame
    prices, coverage = by_minute(frame, "RTRSVPOR"), by_minute(frame, "Coverage")
    assert {minute: price for minute, price in prices.items() if price is not None} == {
        0: 10,
        60: 20,
    }
    assert [coverage[minute] for minute in (0, 15, 45, 60)] == pytest.approx([1, 1 / 3, 0.6, 1])


def test_an_empty_adder_leaves_its_interval_unpriced():
    runs = runs_at(range(0, 1801, 300), [10.0, None, 10.0, 10.0, 10.0, 10.0, 10.0])
    prices = by_minute(nodalrules.run("reserve-prices", runs).frame, "RTRSVPOR")
    assert (prices[0], prices[15]) == (None, 10)


@pytest.mark.parametrize(
    ("day", "added"),
    [
        (date(2014, 5, 31), 0),
        (date(2014, 6, 1), 40),
        (date(2020, 8, 14), 40 + 2),
        (date(2025, 12, 5), 7),
    ],
)
def test_settlement_point_prices_take_each_eras_adders_and_the_floor(day, added):
    runs = runs_at([0, 600, 900], [30.0, 60.0, 0.0], day).with_columns(RTRDPA=7.0)
    lmps = pl.concat(
        runs.select("SCEDTimestamp", SettlementPoint=pl.lit(name), LMP=pl.Series(values))
        for name, values in {"A": [20.0, 50.0, 0.0], "B": [-900.0, 30.0, 0.0]}.items()
    )
    frame = nodalrules.run("spp", [lmps, runs]).frame.filter(pl.col("Coverage") == 1)
    assert dict(frame.select("SettlementPoint", "RTSPP").rows()) == pytest.approx(
        {"A": 30 + added, "B": -251}
    )

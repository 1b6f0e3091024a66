"""Whole synthetic days, against a separate calculation from ERCOT's text."""

from datetime import date
from functools import cache

import polars as pl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import nodalrules
from settlement import by_the_text
from settlement.synthetic_market import SERVICES, market, midnight, tables

RESERVES = ("prices", "adders", "awards", "load-awards", "day-ahead", "positions", "imbalances")
DAY_AHEAD = ("day-ahead-prices", "day-ahead", "positions", "obligations", "load")
ENERGY = ("prices", "adders", "lmps", "zone-load", "base-points", "meters", "load", "trades")
METHODOLOGIES = {
    "as-imbalance": (by_the_text.reserve_imbalance, RESERVES),
    "load-allocation": (by_the_text.allocation_to_load, (*RESERVES, "load")),
    "energy-imbalance": (by_the_text.energy_imbalance, (*ENERGY, "day-ahead-energy")),
    "dam-as": (by_the_text.day_ahead, DAY_AHEAD),
}
SPANS = {
    "spring before": (date(2024, 3, 10), 1),
    "autumn before": (date(2024, 11, 3), 1),
    "across the change": (date(2025, 12, 4), 2),
    "spring after": (date(2026, 3, 8), 1),
    "autumn after": (date(2026, 11, 1), 1),
}
CASES = [
    (name, span) for name in METHODOLOGIES for span in SPANS if name != "dam-as" or "after" in span
]


@cache
def files_of(span):
    return market(*SPANS[span])


def by_key(frame, name):
    time = frame.columns[0]
    keys = [key for key in ("QSE", "SettlementPoint") if key in frame.columns]
    rows = frame.drop_nulls(name).select(pl.col(time).dt.epoch("s"), *keys, name).iter_rows()
    return {row[:-1]: row[-1] for row in rows}


@pytest.mark.parametrize(("methodology", "span"), CASES)
def test_every_amount_agrees_to_the_cent(methodology, span):
    calculate, names = METHODOLOGIES[methodology]
    files = files_of(span)
    result = nodalrules.run(methodology, tables(files, *names))
    expected = {name: amounts for name, amounts in calculate(files).items() if amounts}
    assert expected
    for name, amounts in expected.items():
        ours = by_key(result.frame, name)
        # A QSE that the text gives no amount has 0.
        assert ours == pytest.approx(dict.fromkeys(ours, 0) | dict(amounts), abs=0.00501), name


@pytest.mark.parametrize(("span", "intervals"), [("spring after", 92), ("autumn after", 100)])
def test_a_day_totals_all_of_its_intervals(span, intervals):
    files = files_of(span)
    days = nodalrules.run("as-imbalance", tables(files, *RESERVES)).tables["qse-day"]
    day = days.filter(pl.col("OperatingDay").dt.epoch("s") == midnight(SPANS[span][0]), QSE="QBETA")
    amounts = by_the_text.reserve_imbalance(files)["RTNSIMBAMT"]
    total = sum(amount for (_, qse), amount in amounts.items() if qse == "QBETA")
    row = day.select("Intervals", "IntervalsInDay", "RTNSIMBAMT_Day").row(0)
    assert row == pytest.approx((intervals, intervals, total))


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_a_clean_day_warns_only_of_the_unit_in_no_run_and_has_few_notes(methodology):
    data = tables(files_of("spring after"), *METHODOLOGIES[methodology][1])
    notes = nodalrules.run(methodology, data).notes
    warned = [(each.code, each.subject) for each in notes if each.severity != "note"]
    buys_back = methodology in ("as-imbalance", "load-allocation")
    assert warned == ([("no-real-time-rows", ("TRIPPED_1",))] if buys_back else [])
    assert len(notes) - len(warned) <= 3, notes


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_each_service_nets_to_zero_over_all_qses(seed):
    files = market(date(2026, 7, 1), seed=seed)
    shown = [f"Residual{code}" for code in SERVICES]
    result = nodalrules.run("load-allocation", tables(files, *RESERVES, "load"), show=shown)
    residuals = result.tables["interval"].select(shown).drop_nulls()
    assert residuals.height == 96
    assert abs(residuals.to_numpy()).max() < 1e-6

    hours = nodalrules.run("dam-as", tables(files, *DAY_AHEAD)).frame
    for code in SERVICES:
        charges = (f"PC{code}AMT", f"DAPC{code}OAMT", f"DA{code}AMT", f"DARTPC{code}AMT")
        net = hours.group_by("HourStart").agg(net=pl.sum_horizontal(charges).sum())["net"]
        assert net.len() == 24
        assert net.abs().max() < 1e-6


@settings(max_examples=5, phases=[Phase.generate])
@given(held=st.floats(0, 500), seed=st.integers(2, 10_000))
def test_a_resource_that_holds_its_day_ahead_award_has_no_imbalance(held, seed):
    files = market(date(2026, 7, 1), seed=seed)
    prices, awards, sold = tables(files, "prices", "awards", "day-ahead")
    awards = awards.filter(Resource="GAS_1").with_columns(
        pl.lit(held).alias(f"RT{code}AWDS") for code in SERVICES
    )
    sold = sold.filter(Resource="GAS_1").with_columns(
        pl.lit(held).alias(f"PC{code}R") for code in SERVICES
    )
    frame = nodalrules.run("as-imbalance", [prices, awards, sold]).frame
    amounts = frame.select(f"RT{code}IMBAMT" for code in SERVICES).drop_nulls()
    assert amounts.height == 96
    assert abs(amounts.to_numpy()).max() < 1e-6

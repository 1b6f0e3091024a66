"""Clauses of ERCOT's 2013 study and 2018 slides. Expected values are hand arithmetic."""

from statistics import NormalDist

import polars as pl
import pytest

import nodalrules
from dispatch.frames import curves, one, run, table
from nodalrules import Rules

SUMMER = "2014-07-01 16:00:00"


def gas_and_wind(demand, low=300, high=1500):
    """GAS rises from $30 to $54 over 1,200 MW, and WIND offers below 0."""
    rows = [("GAS", "CCGT90", "ON", 300, 1500, low, high), ("WIND", "WIND", "ON", 0, 900, 0, 900)]
    return [
        table("Resource ResourceType Status LSL HSL LDL HDL", *rows, at=SUMMER),
        curves(GAS=[(300, 30), (1500, 54)], WIND=[(0, -20), (900, -10)], at=SUMMER),
        table("GTBD RTNCLRRRS RTOFFCAP", (demand, 0, 0), at=SUMMER),
    ]


def test_reserve_is_valued_from_the_offer_of_a_unit_that_holds_it_when_wind_sets_the_price():
    result = run("co-optimisation", gas_and_wind(750))
    assert one(result, "EnergyOnlyPrice") == pytest.approx(-15)
    assert one(result, "OnLinePrice") == pytest.approx(9000 - 30)


def test_a_shortage_of_ramp_does_not_take_the_value_from_reserve():
    result = run("co-optimisation", gas_and_wind(1750, high=800), show=["PowerImbalance"])
    assert one(result, "EnergyPrice") == pytest.approx(9001)
    assert one(result, "OnLinePrice") == pytest.approx(9000 - 40)
    assert one(result, "PowerImbalance") == pytest.approx(50, abs=1e-3)
    assert one(result, "Adder") == 0


@pytest.mark.parametrize("deployed", ["RTDERS", "RTDNCLR"])
def test_the_pricing_run_of_the_slides_gives_no_more_ramp_and_no_bid(deployed):
    at = "2017-08-09 15:00:00"
    units = [("SLOW", "ON", 0, 500, 200, 2, 2), ("FAST", "ON", 0, 500, 100, 50, 50)]
    frames = [
        table("Resource Status LSL HSL NetOutput RampUp RampDown", *units, at=at),
        curves(SLOW=[(0, 10), (500, 20)], FAST=[(0, 1500), (500, 2000)], at=at),
        table(f"GTBD {deployed} RTORPA", (300, 60, 0), at=at),
    ]
    # SLOW can rise 10 MW, so FAST takes all 60 MW at $1 each. With an hour's ramp it takes none.
    assert one(run("rtordpa", frames, with_="slides-2018"), "RTORDPA") == pytest.approx(60)
    assert one(run("rtordpa", frames), "RTORDPA") == 0


def runs(*days):
    stamps = [f"{day} 16:{minute}:00" for day in days for minute in ("00", "15")]
    values = {"SystemLambda": 1000, "RS": 3000, "RNS": 500, "BP": 40000}
    values |= {"OnLineObligation": 3400, "OffLineObligation": 300}
    return pl.DataFrame({"SCEDTimestamp": stamps, **values})


@pytest.mark.parametrize("flag", ["with_", "adopt", "specs"])
def test_the_back_cast_takes_an_estimate_that_was_written_for_the_adders(tmp_path, flag):
    estimate = tmp_path / "estimate.yaml"
    estimate.write_text(
        "{methodology: ordc, revision: mine, status: in-force, effective: 2016-01-01, parameters:"
        " {X: 2500, mu: {by: [season, hour_ending], table: {summer: 250}}, sigma: 1500}}"
    )
    frame = nodalrules.run(
        "back-cast", runs("2011-07-01", "2016-07-01"), rules=Rules(**{flag: estimate})
    ).frame
    table_11, mine = (
        3000 * (1 - NormalDist(*each).cdf(3500 - 1750))
        for each in [(-270.54, 1284.96), (250, 1500)]
    )
    assert frame["P_NS"][0] == pytest.approx(mine if flag == "with_" else table_11)
    assert frame["P_NS"][2] == pytest.approx(mine)


def test_the_back_cast_splits_its_totals_as_the_study_does():
    rules = Rules(set={"P_S": 100, "P_NS": 10})
    year = nodalrules.run("back-cast", runs("2011-07-01", "2011-08-01"), rules=rules).tables["year"]
    # Each month has a quarter hour: 400 MW short on line, 200 MW long off line, and 40,000 MW.
    for name, month in [
        ("OnLineImbalance", 1e4),
        ("OffLineImbalance", -500),
        ("EnergyPayment", -1e6),
    ]:
        assert year.select(name, f"{name}ExFebAug").row(0) == (2 * month, month)


def test_the_estimate_can_leave_out_units_that_hold_no_reserve():
    hours = pl.DataFrame(
        {
            "HourStart": ["2013-07-01 15:00", "2013-07-01 16:00"],
            **{"HAReserve": [5000, 5400], "HAExcludedHSL": 4000, "HAExcludedOutput": 3900},
        }
    )
    sced = pl.DataFrame(
        {
            "SCEDTimestamp": ["2013-07-01 15:00", "2013-07-01 16:00"],
            **{"SCEDReserve": 4800, "ExcludedHSL": 4000, "ExcludedBasePoints": 3970},
        }
    )
    for with_, mean in [((), 400), ("lolp-exclusions", 400 - 100 + 30)]:
        result = nodalrules.run("lolp", [hours, sced], rules=Rules(with_=with_))
        assert result.frame["mu"].to_list() == pytest.approx([mean])

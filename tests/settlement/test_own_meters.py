"""A QSE's own meter data, in the forms that it comes in. Expected values are worked by hand."""

import polars as pl
import pytest

import nodalrules

HOUR = "2026-07-01 10:00"
INTERVALS = [f"2026-07-01 10:{minute}" for minute in ("00", "15", "30", "45")]


def intervals(**columns):
    return pl.DataFrame({"IntervalStart": INTERVALS, **columns})


def warned(result):
    return {each.code: each.message for each in result.notes if each.severity == "warning"}


NODE = intervals(SettlementPoint="N", SPP=[10, 20, 30, 40])
ZONE = intervals(SettlementPoint="LZ_WEST", SPP=[10, 20, 30, 40])
RETAILER = {"QSE": "Q", "SettlementPoint": "LZ_WEST"}
BATTERY = {"QSE": "Q", "Resource": "B", "SettlementPoint": "N"}


def test_an_hours_load_is_shared_among_its_intervals():
    load = pl.DataFrame({"HourStart": [HOUR], **RETAILER, "RTAML": 100})
    result = nodalrules.run("energy-imbalance", [ZONE, load])
    assert result.frame["RTEIAMT"].to_list() == pytest.approx([250, 500, 750, 1000])
    assert "RTAML" in warned(result)["shared-reading"]


@pytest.mark.parametrize(("meters", "energy"), [({"MEB": 8}, 2), ({"MEB": 8, "MEBL": -20}, -3)])
def test_so_are_a_batterys_meters(meters, energy):
    hourly = pl.DataFrame({"HourStart": [HOUR], **BATTERY, **meters})
    amounts = nodalrules.run("energy-imbalance", [NODE, hourly]).frame["RTEIAMT"]
    assert amounts.to_list() == pytest.approx([-energy * price for price in (10, 20, 30, 40)])


def test_an_hours_load_is_a_share_of_each_intervals_market():
    load = pl.DataFrame({"HourStart": [HOUR], "QSE": "Q", "RTAML": 400})
    result = nodalrules.run("load-allocation", [load, intervals(RTAMLTOT=10_000)])
    assert result.frame["LRS"].to_list() == pytest.approx([0.01] * 4)


def test_an_interval_that_a_meter_lacks_is_warned_of_and_a_zero_is_not():
    bought = pl.DataFrame({"HourStart": [HOUR], **RETAILER, "DAEP": 100})
    load = intervals(**RETAILER, RTAML=[25, 0, 25, 25])
    assert "absent-readings" not in warned(nodalrules.run("energy-imbalance", [ZONE, bought, load]))
    holed = nodalrules.run("energy-imbalance", [ZONE, bought, load[[0, 2, 3]]])
    assert "1 row (2026-07-01 10:15)" in warned(holed)["absent-readings"]


def test_it_is_warned_of_where_another_qse_would_pay_its_share():
    other = intervals(QSE="R", SettlementPoint="LZ_WEST", RTAML=75)
    third = intervals(QSE="S", SettlementPoint="LZ_WEST", RTAML=75)
    holed = intervals(**RETAILER, RTAML=25)[[0, 2, 3]]
    assert (
        "10:15"
        in warned(nodalrules.run("load-allocation", [other, third, holed]))["absent-readings"]
    )


def test_a_signed_meter_does_not_charge_for_free_in_silence():
    result = nodalrules.run("energy-imbalance", [NODE, intervals(**BATTERY, MEB=[5, -5, 0, 0])])
    assert "MEBL" in warned(result)["unsettled-charging"]


def test_nor_does_a_battery_of_two_resources():
    stamps = [f"2024-09-01 18:{minute:02}:00" for minute in (0, 5, 10, 15)]
    start = {"IntervalStart": ["2024-09-01 18:00"]}
    files = [
        pl.DataFrame({"SCEDTimestamp": stamps, **BATTERY, "ResourceType": "PWRSTR", "BP": 20}),
        pl.DataFrame({**start, "SettlementPoint": "N", "SPP": 40}),
    ]
    assert "battery-without-its-load" in warned(nodalrules.run("energy-imbalance", files))
    charged = nodalrules.run(
        "energy-imbalance", [*files, pl.DataFrame({**start, **BATTERY, "MEBL": -2})]
    )
    assert "battery-without-its-load" not in warned(charged)
    assert charged.frame["RTEIAMT"][0] == pytest.approx(-40 * (5 - 2))


def test_a_retailer_beside_its_batterys_qse_is_not_the_market():
    files = [
        intervals(QSE="Q", RTAML=25),
        intervals(QSE="B", RTRUIMBAMT=-10, RTRUOAMT=0, RTRUTOAMT=0),
    ]
    assert "lone-share" in warned(nodalrules.run("load-allocation", files))

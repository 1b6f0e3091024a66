"""Prices at zones and hubs, and metered energy. Expected values are worked by hand."""

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules

# Two runs of 300 and 600 seconds, and the run that ends them.
STAMPS = [f"2026-07-01 10:{minute}:00" for minute in ("00", "05", "15")]
INTERVAL = {"IntervalStart": "2026-07-01 10:00"}


def runs(**columns):
    """Each list has the values of the two runs."""
    whole = {
        name: [*map(type(value[0]), value), value[-1]] if isinstance(value, list) else value
        for name, value in columns.items()
    }
    return pl.DataFrame({"SCEDTimestamp": STAMPS, **whole})


ADDER = runs(RTRDPA=[6, 0])


def prices(*data, name="RTSPP", **options):
    frame = nodalrules.run("spp", [ADDER, *data], **options).frame.drop_nulls(name)
    return dict(frame.select("SettlementPoint", name).iter_rows())


def test_a_zone_weights_its_buses_by_load():
    buses = [
        runs(SettlementPoint="LZ_WEST", Bus="A", RTLMP=[10, 40], SEL=[100, 300]),
        runs(SettlementPoint="LZ_WEST", Bus="B", RTLMP=[30, 20], SEL=[100, 100]),
    ]
    node = runs(SettlementPoint="COAST_RN", LMP=[30, 60])
    assert prices(*buses, node) == pytest.approx({"LZ_WEST": (20 + 2 * 35) / 3 + 2, "COAST_RN": 52})
    by_energy = (4000 + 2 * 14_000) / (200 + 2 * 400) + 2
    assert prices(*buses, name="RTSPPEW", show=["RTSPPEW"]) == pytest.approx({"LZ_WEST": by_energy})


def bus(hub, hub_bus, name, lmps, energized=(True, True)):
    keys = {"SettlementPoint": hub, "HubBus": hub_bus, "Bus": name}
    return runs(**keys, RTLMP=list(lmps), Energized=list(energized))


def test_a_hub_is_the_mean_of_its_hub_buses():
    buses = [
        bus("HB_WEST", "X", "X1", (10, 10)),
        bus("HB_WEST", "X", "X2", (30, 30)),
        bus("HB_WEST", "X", "X3", (900, 900), (False, False)),
        bus("HB_WEST", "Y", "Y1", (50, 80)),
        bus("HB_SOUTH", "Z", "Z1", (900, 900), (False, False)),
        bus("HB_BUSAVG", "W", "W1", (33, 33)),
    ]
    assert prices(*buses) == pytest.approx({"HB_WEST": 47, "HB_SOUTH": 35, "HB_BUSAVG": 35})


def test_nprr1057_counts_a_hub_bus_for_the_runs_in_which_it_is_live():
    buses = [bus("HB_WEST", "X", "X1", (20, 20)), bus("HB_WEST", "Y", "Y1", (80, 0), (True, False))]
    assert prices(*buses) == pytest.approx({"HB_WEST": 22})
    assert prices(*buses, rules=Rules(with_=["nprr1057"])) == pytest.approx({"HB_WEST": 32})


def test_the_hub_average_takes_each_hub_after_its_floor():
    lmps = {"HB_NORTH": 98, "HB_SOUTH": 198, "HB_HOUSTON": 298, "HB_WEST": -1002, "HB_HUBAVG": -102}
    hubs = [runs(SettlementPoint=name, LMP=[lmp, lmp]) for name, lmp in lmps.items()]
    assert prices(*hubs)["HB_HUBAVG"] == pytest.approx((100 + 200 + 300 - 251) / 4)
    assert prices(hubs[-1]) == pytest.approx({"HB_HUBAVG": -100})


def amounts(*data):
    result = nodalrules.run("energy-imbalance", [ADDER, *data])
    by_qse = dict(result.frame.drop_nulls("RTEIAMT").select("QSE", "RTEIAMT").iter_rows())
    return by_qse, result


NODE = runs(SettlementPoint="PLANT_RN", LMP=[30, 60])
PLACES = pl.DataFrame({"Resource": ["GT", "CELL"], "SettlementPoint": "PLANT_RN"})


def test_a_site_shares_its_net_metered_revenue_by_telemetry():
    site = PLACES.with_columns(Meter=pl.lit("M1"), Site=pl.lit("PLANT"))
    telemetry = [
        runs(QSE="QA", Resource="GT", BP=[100, 100], NetOutput=[90, 90]),
        runs(QSE="QB", Resource="CELL", BP=[0, 100], NetOutput=[30, 30]),
    ]
    meters = pl.DataFrame({**INTERVAL, "Site": "PLANT", "Meter": ["M1", "AUX"], "MEB": [30, -2]})
    meter_lmps = [runs(Meter="M1", RTLMP=[30, 60]), runs(Meter="AUX", RTLMP=[33, 63])]
    # M1 is weighted 100 MW for 300 seconds against 200 for 600, and AUX by time alone.
    total = 30 * (54 + 2) - 2 * (53 + 2)
    by_qse, _ = amounts(NODE, site, meters, *telemetry, *meter_lmps)
    assert by_qse == pytest.approx({"QA": -0.75 * total, "QB": -0.25 * total})


def test_a_battery_charges_at_the_price_of_the_runs_that_charged_it():
    meter = pl.DataFrame([{**INTERVAL, "QSE": "QB", "Resource": "CELL", "MEB": 5, "MEBR": -4}])
    by_qse, _ = amounts(NODE, PLACES, meter, runs(QSE="QB", Resource="CELL", BP=[-50, 30]))
    assert by_qse == pytest.approx({"QB": -5 * 62 + 4 * 32}, abs=0.01)


def test_with_no_base_points_the_meter_takes_the_nodes_price_and_says_so():
    meter = pl.DataFrame([{**INTERVAL, "QSE": "QA", "Resource": "GT", "MEB": 10}])
    posted = pl.DataFrame([{**INTERVAL, "SettlementPoint": "PLANT_RN", "SPP": 52}])
    by_qse, result = amounts(posted, PLACES, meter)
    assert by_qse == pytest.approx({"QA": -520})
    assert "otherwise" in {each.code for each in result.notes}


def test_metered_energy_with_no_node_is_never_dropped_in_silence():
    meter = pl.DataFrame([{**INTERVAL, "QSE": "QA", "Resource": "GT", "MEB": 10}])
    sale = pl.DataFrame([{**INTERVAL, "QSE": "QA", "SettlementPoint": "PLANT_RN", "DAES": 40}])
    trade = sale.with_columns(QSE=pl.lit("QT"))
    by_qse, result = amounts(NODE, meter, sale, trade)
    assert by_qse == pytest.approx({"QT": 520})
    assert any("GT" in each.message for each in result.notes if each.severity == "warning")

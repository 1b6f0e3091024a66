"""The imbalance before 2025-12-05 from mixed files, and by resource. Amounts are worked by hand."""

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules

UNIT = {"QSE": "Q", "ResourceType": "SCGT90", "Status": "ON", "HSL": 200, "LSL": 40}
UNIT |= {"NetOutput": 120, "RMR": False, "ColdStart30": False}
UNIT |= dict.fromkeys(["RegUp", "RRS", "NonSpin", "ECRS"], 0)
LOAD = {"QSE": "Q", "Status": "ONRL", "Consumption": 90, "LPC": 10}
LOAD |= dict.fromkeys(["RegUp", "RRS", "NonSpin", "ECRS"], 0)
OFF = {"Status": "OFFNS", "NetOutput": 0}
DAYS = ["2019-08-13", "2024-09-03"]
# What one megawatt is worth over an interval, after the discount of 1%.
ON_LINE, OFF_LINE = 0.99 * 100 / 4, 0.99 * 40 / 4


def runs(day, times=("16:00:00", "16:05:00", "16:10:00", "16:15:00")):
    return pl.DataFrame({"SCEDTimestamp": [f"{day} {time}" for time in times]})


def telemetry(day, usual, **resources):
    rows = [{"Resource": name} | usual | row for name, row in resources.items()]
    return runs(day).join(pl.DataFrame(rows), how="cross")


def adders(day):
    return runs(day).with_columns(PRC=5000, RTORPA=100, RTOFFPA=40, RTORDPA=10)


def amounts(day, *frames, loads=None, prices=None, **rules):
    loads = telemetry(day, LOAD, **(loads or {"IDLE": {}}))
    prices = adders(day) if prices is None else prices
    table = nodalrules.run("as-imbalance", [*frames, loads, prices], rules=Rules(**rules)).frame
    first = table.filter(pl.col("IntervalStart").dt.strftime("%H:%M") == "16:00")
    return dict(first.select("QSE", "RTASIAMT").rows())


def paid(dollars):
    return pytest.approx(-dollars, abs=0.006)


@pytest.mark.parametrize("day", DAYS)
def test_a_meter_replaces_the_telemetry_of_just_the_resources_that_it_lists(day):
    meters = pl.DataFrame(
        {"IntervalStart": f"{day} 16:00", "QSE": "Q", "Resource": ["A", "TEST"], "RTMG": 45.0}
    )
    units = telemetry(day, UNIT, A={}, B={}, TEST={"Status": "ONTEST"})
    assert amounts(day, units, meters)["Q"] == paid((20 + 80) * ON_LINE)


def test_a_unit_that_counts_for_part_of_an_interval_is_metered_for_that_part():
    day = DAYS[0]
    units = telemetry(day, UNIT, A={}).with_columns(Status=pl.Series(["ONTEST"] * 2 + ["ON"] * 2))
    meter = pl.DataFrame({"IntervalStart": [f"{day} 16:00"], "QSE": "Q", "Resource": "A"})
    assert amounts(day, units, meter.with_columns(RTMG=45.0))["Q"] == paid(20 / 3 * ON_LINE)


@pytest.mark.parametrize(("day", "owed"), [(DAYS[0], 49.5), (DAYS[1], 50)])
def test_a_responsibility_may_come_by_the_hour_for_the_qse_or_its_resources(day, owed):
    units, hour = telemetry(day, UNIT, A={}), {"HourStart": [f"{day} 16:00"], "QSE": "Q"}
    plan = {"Resource": "A", "HRUADJ": 10, "HRRADJ": 40, "HNSADJ": 0, "HECRADJ": 0}
    for columns in ({"RTASRESP": owed}, plan):
        assert amounts(day, units, pl.DataFrame(hour | columns))["Q"] == paid(30 * ON_LINE)


@pytest.mark.parametrize("day", DAYS)
def test_a_qse_with_only_load_is_charged_its_share(day):
    load = pl.DataFrame(
        {"IntervalStart": f"{day} 16:00", "QSE": ["Q", "RETAIL"], "RTAML": [10.0, 30.0]}
    )
    frames = [telemetry(day, UNIT, A={}), telemetry(day, LOAD, IDLE={}), adders(day), load]
    table = nodalrules.run("load-allocation", frames).tables["qse-interval"]
    shares = dict(table.drop_nulls("LAASIRNAMT").select("QSE", "LAASIRNAMT").rows())
    assert shares == pytest.approx({"Q": 20 * ON_LINE, "RETAIL": 60 * ON_LINE})


@pytest.mark.parametrize(
    ("times", "levels", "megawatts"),
    [
        (["15:58:00", "16:04:00", "16:15:00"], [2300, 5000, 5000], 0),
        (["16:00:00", "16:14:00", "16:16:00"], [5000, 2300, 5000], 0),
        (["15:55:00", "16:00:00", "16:15:00"], [2300, 5000, 2300], 200),
    ],
)
def test_any_low_run_that_covers_an_interval_takes_its_off_line_reserve(times, levels, megawatts):
    day = DAYS[0]
    prices = runs(day, times).with_columns(PRC=pl.Series(levels), RTORPA=100, RTOFFPA=40, RTORDPA=0)
    found = amounts(day, telemetry(day, UNIT, A=OFF), prices=prices)
    assert found["Q"] == paid(megawatts * OFF_LINE)


@pytest.mark.parametrize("text", ["nprr568", "nprr555"])
def test_phase_2_counts_loads_and_leaves_out_what_the_on_line_sums_do(text):
    day, full = "2014-08-14", UNIT | {"NetOutput": 200, "OFF10": 16, "OFF30": 0, "OFF30DF": 0.2}
    units = telemetry(
        day,
        full,
        TEST={"Status": "ONTEST"},
        MUST_RUN={"RMR": True},
        ORDERED={"Status": "ONRUC"},
        COLD={"Status": "OFF", "NetOutput": 0, "OFF30": 50},
    )
    loads = {"PUMP": {"OFF10": 8, "OFF30": 4}}
    found = amounts(day, units, loads=loads, as_of=text, with_="nprr568-phase2")
    assert found["Q"] == paid((16 + 8) * ON_LINE + 4 * OFF_LINE + 0.8 * 50 * 40 / 4)


def fleet(day):
    units = telemetry(
        day,
        UNIT,
        GAS={"RRS": 30},
        BATTERY={"ResourceType": "PWRSTR", "LSL": 0, "NetOutput": 0, "RRS": 150},
        STANDBY=OFF | {"NonSpin": 70},
        ORDERED={"Status": "ONRUC", "NonSpin": 20},
        OTHER={"QSE": "P", "NetOutput": 210},
    )
    loads = telemetry(
        day,
        LOAD,
        RELAY={"RRS": 20},
        BOTH={"RRS": 40, "NonSpin": 12},
        STEERED={"Status": "ONCLR", "RegUp": 5, "NonSpin": 15},
        REGULATING={"Status": "ONRGL", "RegUp": 7},
    )
    return [units, loads, adders(day)]


def test_the_resources_parts_add_up_to_their_qses_amount_under_every_version():
    days = ["2014-01-14", "2014-08-14", "2016-08-15", DAYS[0], "2022-03-15", "2022-08-15", DAYS[1]]
    frames = [pl.concat(each) for each in zip(*map(fleet, days), strict=True)]
    tables = nodalrules.run("as-imbalance", frames, show=["RTASIAMT_Resource"]).tables
    keys = ["IntervalStart", "QSE"]
    parts = tables["resource-interval"].group_by(keys).agg(pl.sum("RTASIAMT_Resource"))
    both = tables["qse-interval"].drop_nulls("RTASIAMT").join(parts, on=keys)
    assert both.height == 2 * len(days)
    assert both["RTASIAMT_Resource"].to_list() == pytest.approx(
        both["RTASIAMT"].to_list(), abs=0.006
    )


def test_a_batterys_revenue_by_service_and_day_is_one_run():
    day = DAYS[1]
    hour = {"HourStart": [f"{day} 16:00"]}
    sold = pl.DataFrame(hour | {"QSE": "Q", "Resource": "BATTERY", "PCRRR": 150})
    frames = [*fleet(day), sold, pl.DataFrame(hour | {"MCPCRR": 8})]
    table = nodalrules.run("resource-revenue", frames).tables["resource-day"]
    battery = table.filter(Resource="BATTERY").row(0, named=True)
    assert battery["ImbalanceRevenue"] == pytest.approx((200 - 0.99 * 150) / 4 * (100 + 10))
    # One interval of the hour is settled.
    assert battery["RRRevenue"] == pytest.approx(150 * 8 / 4)


def test_phase_2_from_telemetry_is_not_called_unmeasured():
    day = "2014-08-14"
    prices = pl.DataFrame({"IntervalStart": [f"{day} 16:00"], "RTRSVPOR": 100, "RTRSVPOFF": 40})
    both = {"OFF10": 8, "OFF30": 4}
    frames = [telemetry(day, UNIT, A=both), telemetry(day, LOAD, B=both)]
    frames.append(prices.with_columns(PRC=5000))
    result = nodalrules.run("as-imbalance", frames, rules=Rules(with_="nprr568-phase2"))
    assert result.frame["RTASIAMT"][0] == paid((80 + 16) * ON_LINE + 8 * OFF_LINE)
    assert [note.message for note in result.notes if "formula was used" in note.message] == []

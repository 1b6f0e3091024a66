"""The reserve imbalance from 2015 to 2025, version by version. Amounts are worked by hand."""

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules

PRICES = {"PRC": 4000, "RTRSVPOR": 100, "RTRSVPOFF": 30, "RTRDP": 12}
NO_LOADS = dict.fromkeys(["RTCLRCAP", "RTNCLRRRS", "RTCLRNS", "RTCLRNSRESP", "LoadDuty_MW"], 0)


def settle(data, **rules):
    return nodalrules.run("as-imbalance", data, rules=Rules(**rules)).tables["qse-interval"]


@pytest.mark.parametrize("blank", [None, 0.0])
@pytest.mark.parametrize("with_status", [True, False])
def test_a_generator_a_relay_load_and_a_battery_settle_from_their_determinants(blank, with_status):
    start = {"IntervalStart": "2024-09-03T16:00:00-05:00", "QSE": "Q"}
    generating = {"RTASOFFR": 0, "RTCST30HSLR": 0, "RTOFFNSHSLR": 0}
    relay = {"RTNCLRNPCR": 20, "RTNCLRLPCR": 2, "RTNCLRRRSR": 8, "RTNCLRECRSR": 0, "RTNCLRNSR": 0}
    battery = {"RTOLHSLRA": 25, "RTMGA": 0, "RTCLRNPCR": 5, "RTCLRLPCR": 0, "SOCT": 14, "SOCOM": 4}
    rows = [
        {"Resource": "GAS", "RTOLHSLRA": 100, "RTMGA": 70, "UGENA": 2, **generating},
        {"Resource": "RELAY", **relay},
        {"Resource": "BATTERY", **battery, **generating},
    ]
    resources = pl.DataFrame([start | row for row in rows])
    if blank is not None:
        resources = resources.fill_null(blank)
    if with_status:
        resources = resources.with_columns(
            Status=pl.Series(["ON", "ONRL", "ON"]),
            ResourceType=pl.Series(["CCGT90", "OTHER", "PWRSTR"]),
        )
    zero = dict.fromkeys(["RTCLRREG", "RTRUCNBBRESP", "RTRMRRESP", "RTRUCRESP"], 0)
    totals = pl.DataFrame([start | PRICES | zero | {"RTASRESP": 120, "RTCST30HSL": 10}])
    table = settle([resources, totals], given={"SYS_GEN_DISCFACTOR": 0.98})
    # On line 98 - 68.6 - 1.96 + 11.76 + 15 - 29.4 = 24.8 MWh, and off line 9.8 MWh.
    assert table.select("RTASIAMT", "RTRDASIAMT").rows() == [(-2774, -297.6)]


@pytest.mark.parametrize(
    ("day", "on_line", "off_line"),
    [
        # Totals come discounted, and the relay load counts for its RRS: 50 + 8.5 + 10 - 38.5.
        ("2015-10-21", 30, 20),
        # It has only 4 MWh to shed, which is less than it has sold.
        ("2015-10-22", 30, 20),
        ("2017-06-29", 24, 20),
        # RTASRESP and RTCST30HSL are discounted here, by 0.99.
        ("2022-04-01", 24.4, 19.8),
        # Relay Non-Spin: 2 MWh is owed off line instead of on line, and 3 MWh is capacity.
        ("2022-05-27", 26.4, 20.8),
        ("2022-10-14", 33.4, 20.8),
        # The 1.5 MWh of controllable Non-Spin was taken off both capacity and responsibility.
        ("2024-08-22", 33.4, 20.8),
    ],
)
def test_one_file_of_totals_settles_under_each_days_own_text(day, on_line, off_line):
    totals = {
        **{"IntervalStart": f"{day}T16:00:00-05:00", "QSE": "Q", **PRICES},
        **{"RTOLHSL": 250, "RTMGQ": 200, "RTCLRNPF": 12, "RTCLRLSL": 3, "RTCLRREG": 1},
        **{"RTCLRNS": 1.5, "RTCLRNSRESP": 1.5, "RTASRESP": 160, "RTCST30HSL": 20},
        **{"RTNCLRRRS": 10, "RTNCLRNPC": 5, "RTNCLRLPC": 1, "RTNCLRNS": 2, "RTNCLRNSRESP": 2},
        **dict.fromkeys(["RTASOFF", "RTRUCNBBRESP", "RTRMRRESP", "RTOFFNSHSL", "RTRUCRESP"], 0),
        "RTESRCAP": 7,
    }
    amount = settle(pl.DataFrame([totals]))["RTASIAMT"].item()
    assert amount == pytest.approx(-(100 * on_line + 30 * off_line))


def test_a_file_with_only_the_first_releases_columns_still_settles_and_says_what_stood_in():
    totals = {
        **{"IntervalStart": "2024-09-03T16:00:00-05:00", "QSE": "Q", **PRICES},
        **{"RTOLHSL": 250, "RTMGQ": 200, "RTNCLRRRS": 10, "RTCLRNPF": 12, "RTCLRLSL": 3},
        **dict.fromkeys(["RTCLRREG", "RTCLRNS", "RTASRESP", "RTASOFF", "RTRUCNBBRESP"], 0),
        **dict.fromkeys(["RTCLRNSRESP", "RTRMRRESP", "RTCST30HSL", "RTOFFNSHSL", "RTRUCRESP"], 0),
    }
    result = nodalrules.run("as-imbalance", pl.DataFrame([totals]))
    assert result.tables["qse-interval"]["RTASIAMT"].to_list() == [-6900]
    assert {"relay-consumption-absent", "otherwise"} <= {note.code for note in result.notes}


@pytest.mark.parametrize(
    ("resource", "megawatts"),
    [
        ({"ResourceType": "PWRSTR", "LSL": -100, "NetOutput": -94}, 194),
        ({"ResourceType": "PWRSTR", "LSL": -100, "NetOutput": -96}, 196),
        ({"ResourceType": "PWRSTR", "SOC": 3, "MinSOC": 1}, 8),
        ({"ResourceType": "PWRSTR", "RRSFFR": 100}, 100 - 99),
        ({"ResourceType": "PVGR", "NetOutput": 60}, 0.99 * 40),
    ],
)
def test_telemetry_of_2024_follows_the_text_of_its_time(resource, megawatts):
    stamps = pl.DataFrame({"SCEDTimestamp": [f"2024-08-20T16:{m}:00-05:00" for m in ("00", "15")]})
    unit = {"QSE": "Q", "Resource": "R", "Status": "ON", "HSL": 100, "LSL": 0, "NetOutput": 0}
    unit |= dict.fromkeys(["RegUp", "RRS", "NonSpin", "ECRS"], 0) | {"ColdStart30": False}
    adders = stamps.with_columns(PRC=5000, RTORPA=1000, RTOFFPA=400, RTORDPA=0)
    table = settle(
        [stamps.join(pl.DataFrame([unit | resource]), how="cross"), adders], set=NO_LOADS
    )
    assert table["RTASIAMT"][0] == pytest.approx(-megawatts / 4 * 1000)


@pytest.mark.parametrize("year", [2019, 2023])
@pytest.mark.parametrize(("metered", "expected"), [(["A", "B"], -9900), (["A"], -29700)])
def test_meter_data_replaces_telemetered_output_and_a_resource_with_none_is_named(
    year, metered, expected
):
    stamps = [f"{year}-04-03T16:{minute}:00-05:00" for minute in ("00", "15")]
    runs = pl.DataFrame({"SCEDTimestamp": stamps})
    unit = {"QSE": "Q", "ResourceType": "CCGT90", "Status": "ON", "HSL": 400, "LSL": 100}
    unit |= {"NetOutput": 300, "RegUp": 0, "RRS": 0, "NonSpin": 0}
    units = runs.join(pl.DataFrame([unit | {"Resource": each} for each in "AB"]), how="cross")
    meters = pl.DataFrame({"IntervalStart": stamps[0], "QSE": "Q", "Resource": metered, "RTMG": 95})
    adders = runs.with_columns(PRC=5000, RTORPA=1000, RTOFFPA=400, RTORDPA=0)
    result = nodalrules.run("as-imbalance", [units, meters, adders], rules=Rules(set=NO_LOADS))
    assert result.frame["RTASIAMT"][0] == expected
    named = [note.message for note in result.notes if note.code == "not-metered"]
    assert ["B" in message for message in named] == [True] * (2 - len(metered))

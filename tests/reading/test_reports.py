import pandas as pd
import pytest

from nodalrules.plugin import FILE, ROW
from nodalrules_plugins.reading import reissues
from reading.support import COLUMNS, RUNS, frame, notes, reply, rows, tables, utc, zipped

CURVES = COLUMNS | {"OfferMW": "number", "OfferPrice": "number"}
HENRY_HUB = "Henry Hub Natural Gas Spot Price Dollars per Million Btu"


@pytest.mark.parametrize(
    ("pattern", "report", "height", "time", "name", "value"),
    [
        ("*/np6-323_2014*", "NP6-323", 1, "2014-06-01T00:01:06-05:00", "RTORPA", 0.0033),
        ("*/np6-323_2026*", "NP6-323", 1, "2026-09-07T12:20:19-05:00", "SystemLambda", 34.8972),
        ("*/np6-324*", "NP6-324", 1, "2014-05-31T23:45-05:00", "RTRSVPOR", 0),
        ("*/np6-325*", "NP6-325", 3, "2014-06-01T00:15-05:00", "RTORPA", 0.0882),
        ("*/np6-792_2021*", "NP6-", 14, "2021-02-15T11:57:55-06:00", "RTORPA", 194.5017),
        ("*/uri*", "NP6-792", 2880, "2021-02-10T00:00-06:00", "PRC", 4198.41),
        ("*/np4-790*", "NP4-790", 4159, "2010-12-22T15:30-06:00", "PNM", 52314.51),
        ("pnm/*.zip", "NP4-790", 1, "2021-02-17T15:30-06:00", "PNM", 445900.81),
        ("*/*hubs_2020*", "", 35136, "2020-01-01T00:00-06:00", "HB_HUBAVG", 12.46),
        ("*/np3-965*", "NP3-965", 3, "2014-03-02T00:00:14-06:00", "Status", "EMR"),
        ("*/np4-212_asdc*", "NP4-212", 3, "2026-09-06T00:00-05:00", "Price", 5050),
        ("*/np4-33*", "NP4-33", 3, "2026-09-07T00:00-05:00", "PlanMW", 1150),
    ],
)
def test_real_files(ercot_data, pattern, report, height, time, name, value):
    (table,) = tables(*ercot_data.glob(pattern))
    assert (table.report or "").startswith(report)
    assert (table.frame.height, table.frame[0, 0], table.frame[0, name]) == (
        height,
        utc(time),
        value,
    )
    assert [each.code for each in table.notes] == (["look-ahead"] if report == "NP6-325" else [])


def test_real_gas_prices_under_their_titles(ercot_data):
    found = rows(ercot_data / "fuel", mapped={"FIP": HENRY_HUB})
    assert (len(found), found[0]) == (6422, ("2022-07-26T05:00:00Z", 9.46))


def test_the_real_table_of_mu_and_sigma_has_no_time(ercot_data):
    assert rows(*ercot_data.glob("*/np6-576*"))[0] == (904.08, 1332.55, "summer", "1")


def test_real_offer_curves_lose_their_padding(ercot_data):
    _, curves = tables(ercot_data / "sced_gen", columns=CURVES)
    points = curves.frame.filter(Resource="AMISTAD_AMISTAG1").select("Point", "OfferPrice")
    assert points.rows() == [("01", -250), ("02", 4999.990234375), ("03", 5000)]


def test_gridstatus_curves_in_a_frame_or_saved(save):
    given = pd.DataFrame(
        {
            "SCED Timestamp": ["2024-06-01 14:00:21-05:00"] * 2,
            "Resource Name": ["A", "B"],
            "SCED1 Offer Curve": [[[0.0, -250.0], [28.5, 30.0]], None],
        }
    )
    for each in (given, save(given.to_csv(index=False))):
        points = tables(each, columns=CURVES)[1].frame.select("Resource", "OfferMW", "OfferPrice")
        assert points.rows() == [("A", 0, -250), ("A", 28.5, 30)]


def test_each_file_is_read_by_its_header_when_a_report_changes(save, tmp_path):
    save("SCEDTimestamp,SystemLambda,RTORPA\n12/04/2025 23:55:10,30,1.5\n", "a.csv")
    save("SCEDTimestamp,RTRDPA,SystemLambda\n12/05/2025 00:00:10,0.25,31\n", "b.csv")
    found = frame(tmp_path).select("SystemLambda", "RTORPA", "RTRDPA")
    assert found.rows() == [(30, 1.5, None), (31, None, 0.25)]


def test_the_15_minute_rtrdpa_is_not_the_adder_of_a_run(save):
    found = frame(save("DeliveryDate,DeliveryHour,DeliveryInterval,RTRDPA\n09/07/2026,13,1,2\n"))
    assert found.columns == ["IntervalStart", "RTRDP", FILE, ROW]


def test_a_load_zone_with_two_types_is_kept_twice(save):
    text = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,"
    text += "SettlementPointPrice\n07/30/2025,9,3,LZ_WEST,LZ,19\n07/30/2025,9,3,LZ_WEST,LZEW,20\n"
    assert [row[1:] for row in rows(save(text))] == [(19, "LZ_WEST"), (20, "LZ_WEST_EW")]


def test_the_60_day_zip_gives_only_its_telemetry(save):
    start = "SCED Time Stamp,Resource Name,"
    members = {
        "60d_SCED_Gen_Resource_Data-03-AUG-25.csv": f"{start}HSL\n06/04/2025 00:00:25,G,28\n",
        "60d_HDL_LDL_ManOverride-03-AUG-25.csv": f"{start}HSL\n06/04/2025 00:00:25,G,1\n",
    }
    assert frame(save(zipped(members), "a.zip"))["HSL"].to_list() == [28]


@pytest.mark.parametrize("room", [1, 1000])
def test_the_latest_look_ahead_run_is_kept(save, tmp_path, monkeypatch, room):
    monkeypatch.setattr(reissues, "_HELD_ROWS", room)
    header = "RTDTimestamp,RepeatedHourFlag,IntervalEnding,IERepeatedHourFlag,RTORPA\n"
    earlier = "11/03/2024 01:55:01,N,11/03/2024 01:{}:00,Y,1\n"
    save(f"Title\n{header}11/03/2024 01:00:01,Y,11/03/2024 01:10:00,Y,2\n", "a.csv")
    save(header + earlier.format("05") + earlier.format("10"), "b.csv")
    assert sorted(rows(tmp_path)) == [("2024-11-03T07:05:00Z", 1), ("2024-11-03T07:10:00Z", 2)]
    assert "1 row" in notes(tmp_path)["superseded"].message


def test_look_ahead_intervals_among_real_runs_get_a_warning(save):
    text = "RTDTimestamp,IntervalEnding,RTORPA\n06/01/2024 14:00:01,06/01/2024 14:05:00,1\n"
    ahead, real = save(text, "ahead.csv"), save(RUNS)
    assert list(notes(ahead)) == ["look-ahead"]
    assert "look-ahead-mixed" in notes(ahead, real)
    assert "look-ahead-mixed" in notes(real, ahead)


def test_a_curve_posted_again_is_replaced_whole(save, tmp_path):
    header = "DeliveryDate,HourEnding,ASType,DemandCurvePoint,Price\n"
    name = "cdr.00024893.0000000000000000.{}.ASDC.csv"
    old = ["ECRS,1,50", "ECRS,2,40", "RRS,1,30"]
    save(
        header + "".join(f"09/06/2026,01:00,{x}\n" for x in old), name.format("20260905.060000123")
    )
    save(header + "09/06/2026,01:00,ECRS,1,55\n", name.format("20260905.140000456"))
    assert frame(tmp_path).select("ASType", "Price").rows() == [("RRS", 30), ("ECRS", 55)]


def test_the_api_says_when_a_curve_was_posted(save):
    fields = ["postedDatetime", "deliveryDate", "hourEnding", "ASType", "demandCurvePoint", "price"]
    data = [
        [f"2026-09-05T{hour}:00:00", "2026-09-06", "24:00", "ECRS ", 1, hour] for hour in (14, 10)
    ]
    assert rows(save(reply(data, fields), "a.json")) == [("2026-09-07T04:00:00Z", 14, "ECRS", "1")]


def test_other_reposted_files_are_left_for_the_engine_to_compare(save):
    assert len(rows(save(RUNS, "a.csv"), save(RUNS, "a_retry.csv"))) == 4

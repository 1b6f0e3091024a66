"""Ordinary files that could give a wrong number in silence. All are synthetic."""

import json

import polars as pl
import pytest

import nodalrules
from nodalrules.plugin import bundled_layouts
from nodalrules_plugins.reading import siblings
from reading.support import (
    API_ROWS,
    CLEAN,
    FIRST,
    HEADER,
    RUNS,
    SECOND,
    frame,
    notes,
    refusal,
    reply,
    rows,
    workbook,
)

UNITS = {
    "RTOLCAP": {"SCEDTimestamp": "MW", "IntervalStart": "MWh"},
    "SystemLambda": {None: "$/MWh"},
}


def coded(result, code):
    return [each for each in result.notes if each.code == code]


def daily(save, dates, separator=","):
    lines = "SCEDTimestamp,RTOLCAP\n{} 16:00:14,1\n".replace(",", separator)
    return [save(lines.format(date), f"days/{n}.csv") for n, date in enumerate(dates)]


@pytest.mark.parametrize("separator", [",", "\t"])
@pytest.mark.parametrize("step", [1, -1])
def test_what_one_file_proves_about_dates_holds_for_its_siblings(save, separator, step):
    files = daily(save, [f"{day}/03/2022" for day in ("05", "11", "12", "13")], separator)[::step]
    assert sorted(row[0][:10] for row in rows(*files)) == [
        f"2022-03-{n:02}" for n in (5, 11, 12, 13)
    ]
    assert "day-first" in notes(*files)


@pytest.mark.parametrize(
    "dates",
    [["13/03/2022", "03/14/2022", "05/03/2022"], ["13/03/2022", "03/12/2022"]],
    ids=["both orders are proved", "it lies nearer when read month first"],
)
def test_a_sibling_that_could_be_either_is_refused(save, dates):
    assert refusal(*daily(save, dates, "\t")).code == "ambiguous-date"


def test_a_proof_that_comes_too_late_to_apply_is_an_error(save, monkeypatch):
    monkeypatch.setattr(siblings, "MOST_WAITING_CELLS", 0)
    assert refusal(*daily(save, ["12/03/2022", "13/03/2022"], "\t")).code == "ambiguous-date"


def test_a_file_of_another_kind_is_doubted_beside_one_with_the_day_first(save):
    other = save("SCEDTimestamp,PRC\n03/12/2022 16:00:14,1\n")
    assert "month-first" in notes(other, *daily(save, ["13/03/2022"]))


@pytest.mark.parametrize(
    "text",
    [
        "SCEDTimestamp,SystemLambda (c/kWh),RTOLCAP [GW]\n{},3.125,7.34524\n",
        "SCEDTimestamp,SystemLambda_usd_per_mwh,rtolcap_kw\n{},31.25,7345240\n",
        "SCEDTimestamp,SystemLambda,RTOLCAP\n,$/kWh,kilowatts\n{},0.03125,7345240\n",
        "SCEDTimestamp;SystemLambda;RTOLCAP\nCPT;[$/MWh];[GW]\n{};31,25;7,34524\n",
    ],
)
def test_a_unit_in_a_header_or_beneath_it_is_honoured(save, text):
    path = save(text.format("06/01/2024 14:00:21"))
    assert rows(path, units=UNITS) == [(FIRST, pytest.approx(31.25), pytest.approx(7345.24))]
    assert "unit-converted" in notes(path, units=UNITS)


def test_a_converted_value_is_the_float_that_its_copy_in_mw_would_be(save):
    lines = "06/01/2024 14:00:21,1400\n06/01/2024 14:05:19,\n06/01/2024 14:10:19,700\n"
    path = save(f"SCEDTimestamp,RTOLCAP (kW)\n{lines}")
    assert [value for _, value in rows(path, units=UNITS)] == [1.4, None, 0.7]


def test_a_row_of_units_holds_for_its_own_file_and_sheet(save, tmp_path):
    save(f"{HEADER}\n,,$/MWh,kW\n06/01/2024 14:00:21,N,31.25,7345240\n", "a.csv")
    save(f"{HEADER}\n06/01/2024 14:05:19,N,-2.5,12000\n", "b.csv")
    assert rows(tmp_path, units=UNITS) == CLEAN
    lines = [["SCEDTimestamp", "RTOLCAP"], [None, "GW"], ["06/01/2024 14:00:21", 2]]
    assert rows(save(workbook({"a": lines}), "c.xlsx"), units=UNITS) == [(FIRST, 2000)]


@pytest.mark.parametrize(
    "text",
    [
        "SCEDTimestamp,RTOLCAP (MWh)\n06/01/2024 14:00:21,1\n",
        "IntervalStart,RTOLCAP (MW)\n06/01/2024 14:00,1\n",
        "SCEDTimestamp,SystemLambda (EUR/MWh)\n06/01/2024 14:00:21,1\n",
        "SCEDTimestamp,SystemLambda,RTOLCAP\n,$/MWh,horsepower\n06/01/2024 14:00:21,1,1\n",
    ],
)
def test_a_unit_of_another_kind_is_refused(save, text):
    assert refusal(save(text), units=UNITS).code == "wrong-unit"


def test_the_rules_say_which_unit_a_column_has(save):
    def adder(header, reserves):
        text = f"SCEDTimestamp,SystemLambda,Online{header},RTOFFCAP\n"
        text += f"08/20/2020 15:00:10,40,{reserves},900\n"
        result = nodalrules.run("ordc", save(text), columns={"RTOLCAP": f"Online{header}"})
        return result.frame["RTORPA"].item()

    assert adder(" (kW)", 4_000_000) == adder("", 4000) > 1


@pytest.mark.parametrize(
    ("header", "stamp", "options"),
    [
        ("SCEDTimestamp (UTC)", "2024-06-01 19:00:21", {}),
        ("sced_timestamp_utc", "2024-06-01 19:00:21", {"stamp_zone": "Asia/Tokyo"}),
        ("SCEDTimestamp [Eastern]", "2024-06-01 15:00:21", {}),
        ("SCEDTimestamp (UTC-6)", "2024-06-01 13:00:21", {}),
        ("SCEDTimestamp (CDT)", "2024-06-01 14:00:21", {}),
        ("SCEDTimestamp (CST)", "2024-06-01 13:00:21", {"stamp_zone": "Etc/GMT+6"}),
        ("UTC time", "2024-06-01 19:00:21", {"mapped": {"SCEDTimestamp": "UTC time"}}),
        ("SCEDTimestamp", "UTC,MW\n2024-06-01 19:00:21", {}),
        ("SCEDTimestamp", "2024-06-01 21:00:21", {"stamp_zone": "Europe/Paris"}),
        ("SCEDTimestamp", "2024-06-01 14:00:21-05:00", {"stamp_zone": "Europe/Paris"}),
    ],
)
def test_a_zone_that_is_stated_or_given_is_honoured(save, header, stamp, options):
    assert rows(save(f"{header},RTOLCAP\n{stamp},1\n"), **options) == [(FIRST, 1)]


def test_standard_time_in_summer_could_mean_two_things(save):
    assert (
        refusal(save("SCEDTimestamp (CST),PRC\n2024-06-01 14:00:21,1\n")).code == "ambiguous-zone"
    )


def test_operating_days_and_their_hours_stay_the_markets(save):
    path = save("DeliveryDate,HourEnding,PRC\n06/01/2024,1,1\n")
    assert rows(path, stamp_zone="UTC") == [("2024-06-01T05:00:00Z", 1)]


@pytest.mark.parametrize(
    ("text", "mapped", "start"),
    [
        ("IntervalEnding,PRC\n2024-06-01 14:15,1", {}, "2024-06-01T19:00:00Z"),
        ("Interval End,PRC\n2024-06-01T19:15Z,1", {}, "2024-06-01T19:00:00Z"),
        (
            "Period end,PRC\n2024-06-01 14:15,1",
            {"IntervalStart": "Period end"},
            "2024-06-01T19:00:00Z",
        ),
        ("HourEnding,PRC\n2024-06-01 15:00,1", {}, "2024-06-01T19:00:00Z"),
        ("Date,IntervalEnding,PRC\n06/01/2024,24:00,1", {}, "2024-06-02T04:45:00Z"),
        ("IntervalEnding,PRC\n2024-03-10 02:00,1", {}, "2024-03-10T07:45:00Z"),
        ("IntervalEnding,PRC\n2024-03-10 03:00,1", {}, "2024-03-10T07:45:00Z"),
    ],
)
def test_a_stamp_that_ends_its_period(save, text, mapped, start):
    assert rows(save(text + "\n"), mapped=mapped) == [(start, 1)]


def test_a_look_ahead_interval_may_end_as_the_clock_springs_forward(save):
    text = "RTDTimestamp,IntervalEnding,PRC\n03/10/2024 01:50:03,03/10/2024 02:00:00,1\n"
    assert rows(save(text)) == [("2024-03-10T08:00:00Z", 1)]
    assert refusal(save(text.replace("02:00:00", "02:05:00"))).code == "no-such-time"


def test_a_date_and_a_time_in_two_columns(save):
    assert rows(save("Date,Time,PRC\n06/01/2024,2:00:21 PM,1\n")) == [(FIRST, 1)]
    path = save("Date,Time,PRC\n06/01/2024,14:15,1\n")
    assert frame(path, mapped={"IntervalStart": "Time"}).columns[0] == "IntervalStart"


@pytest.mark.parametrize("title", ["", "A title\n"])
def test_joined_files_are_each_read_under_their_own_header(save, title):
    first = f"{title}{HEADER}\n06/01/2024 14:00:21,N,31.25,7345.24\n"
    second = "RTOLCAP,SystemLambda,SCEDTimestamp\n12000,-2.5,06/01/2024 14:05:19\n"
    assert rows(save(first + second)) == CLEAN
    assert refusal(save(first + second.replace("12000", "x"))).place.line == 4 + bool(title)


@pytest.mark.parametrize("footer", ["(2 rows affected)", "2 rows selected.", "(2 rows)"])
def test_what_a_database_adds_is_left_out(save, footer):
    header, body = RUNS.split("\n", 1)
    assert rows(save(f"{header}\n-----,---,---,---\n{body}\n{footer}\n")) == CLEAN


@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_file_cut_inside_quotation_marks(save, ending):
    problem = refusal(save(f'{RUNS}"06/01/2024 14:10:19","N","2","12{ending}'))
    assert (problem.code, problem.place.line) == ("damaged-file", 4)


def test_a_last_number_that_is_shorter_than_all_others_may_be_cut(save):
    lines = "".join(f"06/01/2024 14:{n}0:21,N,1,7345.24\n" for n in range(5))
    assert "cut-short" in notes(save(f"{HEADER}\n{lines}"[:-5]))
    assert not notes(save(f"{HEADER}\n{lines}"[:-1]))


def test_a_split_number_cannot_hide_under_a_trailing_comma(save):
    text = RUNS.replace("\n", ",\n")
    assert rows(save(text)) == CLEAN
    assert rows(save(text.replace("12000,", "12000,checked"))) == CLEAN
    problem = refusal(save(text.replace("12000,", "12,000")))
    assert (problem.code, problem.place.line) == ("bad-row", 3)


@pytest.mark.parametrize("label", ["Total", "GRAND TOTAL", "QA Total"])
def test_a_total_with_a_time_is_no_key(save, label):
    text = "IntervalStart,QSE,PRC\n" + "".join(
        f"2024-06-01 14:00,{q},1\n" for q in ("QTOTAL", label)
    )
    assert frame(save(text))["QSE"].to_list() == ["QTOTAL"]
    assert notes(save(text))["row-skipped"].rows == 1


def test_a_spreadsheets_copy_of_the_runs_does_not_count_again(save, tmp_path):
    save(RUNS, "runs.csv")
    save(RUNS.replace(":21", "").replace(":19", "") + "06/01/2024 14:10,N,1,2\n", "a copy.csv")
    assert sorted(row[0] for row in rows(tmp_path)) == [FIRST, SECOND, "2024-06-01T19:10:00Z"]
    assert notes(tmp_path)["copied-runs"].rows == 2


@pytest.mark.parametrize(
    ("version", "code"),
    [("v1 +VOLL=2000", "saved-what-if"), ("v1 -nprr1", "saved-what-if"), ("v-1", "saved-result")],
)
def test_a_saved_result_says_what_rules_made_it(save, version, code):
    path = save(f"SCEDTimestamp,RTORPA,version\n{FIRST},1,{version}\n")
    said = notes(path)[code]
    assert (version in said.message, said.place.file) == (True, str(path))


def test_the_apis_error_reply_among_good_files_is_an_error(save, tmp_path):
    save(RUNS)
    save(json.dumps({"code": 429, "status": "TOO_MANY", "message": "Slow down."}), "page.json")
    assert "Slow down" in refusal(tmp_path).message


def test_the_apis_total_may_grow_between_pages(save, tmp_path):
    save(reply(API_ROWS[:1], total=2, size=1), "1.json")
    save(reply(API_ROWS[1:], total=3, size=1, page=2), "2.json")
    assert "page 3 missing" in refusal(tmp_path).message
    save(reply([["2024-06-01T14:10:19", False, 1, 2]], total=3, size=1, page=3), "3.json")
    assert (len(rows(tmp_path)), list(notes(tmp_path))) == (3, ["total-changed"])


def test_curves_as_postgres_writes_them(save):
    text = (
        'SCED Timestamp,Resource Name,SCED1 Offer Curve\n2024-06-01 14:00:21,A,"{{1,20},{4,50}}"\n'
    )
    columns = {"Resource": "text", "OfferMW": "number", "OfferPrice": "number"}
    found = frame(save(text), columns=columns).drop_nulls("Point")
    assert found.select("OfferMW", "OfferPrice").rows() == [(1, 20), (4, 50)]


def runs(minutes, **columns):
    stamps = [f"2020-08-20T{15 + each // 60}:{each % 60:02}:00-05:00" for each in minutes]
    return pl.DataFrame({"SCEDTimestamp": stamps}).with_columns(
        pl.lit(pl.Series(value) if isinstance(value, list) else value).alias(name)
        for name, value in columns.items()
    )


def test_a_value_outside_its_range_is_named():
    given = runs([0, 5, 10], SystemLambda=40, RTOLCAP=[4000, -99999, 10**9], RTOFFCAP=900)
    (said,) = coded(nodalrules.run("ordc", given), "outside-range")
    assert (said.subject, said.place.line, said.severity) == (("RTOLCAP",), 2, "warning")
    assert "2 rows" in said.message
    rules = nodalrules.Rules(set={"RTOLCAP": 4_000_000})
    assert coded(nodalrules.run("ordc", given, rules=rules), "outside-range")[0].subject == (
        "RTOLCAP",
    )
    assert not coded(nodalrules.run("ordc", given.head(1)), "outside-range")


@pytest.mark.parametrize(
    ("minutes", "gap", "is_held"),
    [
        ([0, 5, 10, 20, 25, 30, 35, 40, 45], "15:10 to 2020-08-20 15:20", True),
        ([0, 5, 10, 40, 45], "15:10 to 2020-08-20 15:40", True),
        ([0, 5, 10, 41, 45], "15:10 to 2020-08-20 15:41", False),
        ([0, 15, 45, 60, 75], "15:15 to 2020-08-20 15:45", True),
        ([0, 15, 30, 45], None, True),
        ([0, 1, 2, 3, 5, 10, 15, 16, 17, 20, 25, 30], None, True),
    ],
)
def test_a_gap_is_judged_by_the_files_rhythm_and_held_for_half_an_hour(minutes, gap, is_held):
    result = nodalrules.run("reserve-prices", runs(minutes, RTORPA=8, RTOFFPA=0, RTORDPA=0))
    assert result.frame["RTRSVPOR"][1] == (8 if is_held else None)
    assert [gap in each.message for each in coded(result, "gap")] == ([True] if gap else [])


def test_adders_that_are_set_need_no_runs():
    lmps = runs([0, 5, 10, 15], SettlementPoint="A_RN", LMP=[10, 20, 60, 0])
    result = nodalrules.run("spp", lmps, rules=nodalrules.Rules(set={"RTORPA": 2, "RTORDPA": 1}))
    assert result.frame["RTSPP"][0] == pytest.approx(33)


def test_a_clash_spoils_only_what_reads_it():
    prices = pl.DataFrame(
        {"SettlementPoint": ["HB_HUBAVG", "LZ_WEST", "LZ_WEST"], "SPP": [50.0, 1.0, 2.0]}
    ).with_columns(IntervalStart=pl.lit("2023-01-01T00:00:00-06:00"))
    rules = nodalrules.Rules(set={"FIP": 1})
    result = nodalrules.run("pnm", prices, rules=rules)
    assert (result.frame["Margin"].item(), len(coded(result, "unread-conflict"))) == (10, 1)
    with pytest.raises(nodalrules.NodalRulesError, match="HB_HUBAVG at 2023-01-01 is given twice"):
        nodalrules.run("pnm", [prices, prices.head(1).with_columns(SPP=51.0)], rules=rules)


def test_a_clash_in_what_is_published_stops_verify_and_not_run():
    given = runs([0, 0], SystemLambda=40, RTOLCAP=4000, RTOFFCAP=900, RTORPA=[1, 2])
    assert nodalrules.run("ordc", given).frame.height == 1
    with pytest.raises(nodalrules.NodalRulesError, match="given twice"):
        nodalrules.verify("ordc", given)


@pytest.mark.parametrize(("status", "total"), [("ONFFRRRS", 150), ("FRRSUP", 150), ("NA", 100)])
def test_a_batterys_status_does_not_empty_the_system(status, total):
    fleet = runs([0, 0], Resource=["G", "B"], Status=["ON", status], HSL=[100, 50])
    fleet = fleet.with_columns(ResourceType=pl.lit("SCGT90"), LSL=0, NetOutput=0, NonSpin=0)
    result = nodalrules.run("reserves", fleet)
    assert result.frame["RTHSL"].item() == total
    assert [each.subject for each in coded(result, "stand-in-code")] == [("Status", "B")] * (
        status == "NA"
    )


def test_generators_offers_beside_loads_bids_give_no_warning():
    offer = {"SCED1 Curve-MW1": 100, "SCED1 Curve-Price1": 20}
    offer |= {"SCED1 Curve-MW2": 400, "SCED1 Curve-Price2": 50}
    limits = {"HSL": 400, "HDL": 400, "LSL": 100, "LDL": 100, "BasePoint": 250, "NetOutput": 250}
    units = runs([0], Resource="G", ResourceType="CCGT90", Status="ON", **limits, **offer)
    bid = {"SCED Bid to Buy Curve-MW1": [None, 30], "SCED Bid to Buy Curve-Price1": [None, 800]}
    loads = runs([0, 0], Resource=["L1", "L2"], Status=["ONRL", "ONCLR"], MPC=30, LPC=0, **bid)
    loads = loads.with_columns(Consumption=20, HDL=30, LDL=0, BasePoint=pl.Series([None, 20]))
    result = nodalrules.run("sced", [units, loads])
    assert result.frame["SystemLambda"].item() == pytest.approx(20 + 30 * (260 - 100) / 300)
    assert [each.code for each in result.notes if each.severity != "note"] == []


def test_ercots_own_files_keep_their_zone_beside_one_in_another(save, tmp_path):
    save("SCEDTimestamp,PRC\n06/01/2024 14:00:21,1\n", "cdr.00013221.0.20240601.140030.a.csv")
    save("SCEDTimestamp,PRC\n06/01/2024 19:05:19,2\n", "mine.csv")
    found = rows(tmp_path, stamp_zone="UTC", layouts=bundled_layouts("ercot"))
    assert found == [(FIRST, 1), (SECOND, 2)]


def test_an_empty_status_is_unavailable_only_in_ercots_own_layout(save):
    rest = "Status\n06/01/2024 14:00:21,G,1,\n"
    theirs = save(f"SCED Time Stamp,Resource Name,Telemetered Net Output,{rest}")
    assert (frame(theirs)["Status"].item(), list(notes(theirs))) == ("OUT", ["stand-in-code"])
    assert frame(save(f"SCEDTimestamp,Resource,NetOutput,{rest}"))["Status"].item() is None


def test_a_table_above_a_wider_one_is_not_taken_for_its_title(save):
    lines = [
        ["SCEDTimestamp", "PRC"],
        [FIRST, "1"],
        ["SCEDTimestamp", "RTOLCAP", "PRC"],
        [SECOND, "5", "2"],
    ]
    assert frame(save("".join(",".join(line) + "\n" for line in lines)))["PRC"].to_list() == [1, 2]
    assert refusal(save(workbook({"a": lines}), "a.xlsx")).code == "bad-time"


@pytest.mark.parametrize(
    ("parts", "absent"),
    [("MW1 Price1 MW2", "Price2"), ("Price1", "MW1"), ("MW1 Price1 MW3 Price3", "MW2")],
)
def test_a_curve_that_lacks_a_column_is_refused(save, parts, absent):
    headers = [f"SCED1 Curve-{part}" for part in parts.split()]
    text = f"SCEDTimestamp,Resource,{','.join(headers)}\n{FIRST},G{',1' * len(headers)}\n"
    problem = refusal(save(text), columns={"OfferMW": "number", "OfferPrice": "number"})
    assert (problem.code, problem.subject) == ("missing-column", (f"SCED1 Curve-{absent}",))


def test_only_a_sheet_with_a_table_is_worth_a_note(save):
    sheets = {"Report Info": [["Name", "Adders"]], "Jan": [["SCEDTimestamp", "PRC"], [FIRST, 1]]}
    assert not notes(save(workbook(sheets), "a.xlsx"))
    sheets["Other"] = [["When", "What", "Who"], [1, 2, 3]]
    assert "sheet Other," in notes(save(workbook(sheets), "a.xlsx"))["sheet-skipped"].message

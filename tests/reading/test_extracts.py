"""Settlement extracts and NP1-300. The rows are synthetic, in the order of ERCOT's schemas."""

import pytest

from reading.support import KEYS, notes, refusal, tables
from reading.test_todays_files import facts, statement

COLUMNS = dict.fromkeys(("RTRUIMBAMT", "PCRUAMT", "RTMG", "RTAML"), "number")
COLUMNS |= dict.fromkeys(KEYS, "text")
PERIODS = [f"INT{n:03}" for n in range(1, 101)]


def series(number, recorder, channel=1, resource="", source=""):
    return f"{number},{recorder},{channel},77,QA,,{source},,,{resource},,09/13/2026 01:00:00,\n"


def day(number, values, seconds=900, start="09/07/2026 00:00:00"):
    cells = [*map(str, values), *[""] * (100 - len(values))]
    lead = f"9{number},{number},{start},,1,1,{seconds},,Y,C,,CST,0,0,0,{len(values)}"
    return f"{lead},{','.join(cells)},09/13/2026 01:00:00\n"


def xml(table, **cells):
    row = "".join(f"<{name}>{value}</{name}>" for name, value in cells.items())
    return f"<{table}_DATA><{table}>{row}</{table}></{table}_DATA>"


@pytest.fixture
def pair(save):
    def saved(headers, intervals):
        name = "123456789-RTMOUTPUT{}_CODE_RTM(20260907_1).csv"
        return save(intervals, name.format("INTERVAL")), save(headers, name.format("HEADER"))

    return saved


def test_a_pair_without_header_rows_gives_intervals_and_hours_of_the_last_run(pair):
    headers = series(1, "RTRUIMBAMT_7") + series(2, "PCRUAMT_7") + series(3, "OTHER_7", resource=5)
    headers += series(4, "PCRUAMT_7", channel=2)
    days = day(1, range(96)) + day(4, range(100, 124), 3600) + day(2, range(24), 3600)
    files = pair(headers, days + day(3, range(96)))
    found = facts(*files, columns=COLUMNS)
    assert len(found) == 96 + 24
    assert found["RTRUIMBAMT", "09-07 17:30:00", "QA"] == 50
    assert found["PCRUAMT", "09-07 17:00:00", "QA"] == 112
    said = notes(*files, columns=COLUMNS)
    assert (said["rows-unread"].subject, said["superseded"].rows) == (("OTHER",), 1)


def test_the_long_day_is_counted_straight_through(pair):
    files = pair(series(1, "RTRUIMBAMT_7"), day(1, range(100), start="11/01/2026 00:00:00"))
    found = facts(*files, columns=COLUMNS)
    assert found["RTRUIMBAMT", "11-01 07:00:00", "QA"] == 8
    assert found["RTRUIMBAMT", "11-02 05:45:00", "QA"] == 99


def test_ids_take_their_names_from_the_reference_extract_or_are_refused(pair, save):
    files = pair(series(1, "X_7", resource=5), day(1, [2.5] * 96))
    codes = save(xml("BILLDETERMINANT", UIDBILLDETERMINANT=77, BILLDETERMCODE="RTMG"), "b.xml")
    units = save("UIDRESOURCE,RESOURCECODE\n4,OTHER\n5,UNIT1\n", "r.csv")
    found = facts(*files, codes, units, columns=COLUMNS)
    assert found["RTMG", "09-07 05:00:00", "QA", "UNIT1"] == 2.5
    assert "ResourceId 5" in refusal(*files, codes, columns=COLUMNS).message
    assert refusal(files[0], columns=COLUMNS).code == "missing-key"
    assert notes(files[1], columns=COLUMNS)["no-rows"].severity == "warning"


def test_each_pair_of_tables_has_its_own_ids(pair, save):
    files = pair(series(1, "RTRUIMBAMT_7"), day(1, [1] * 96))
    what = {"SAVERECORDER": "PCRUAMT_7", "UIDBILLDETERMINANT": 3, "QSECODE": "QA"}
    when = {"STARTTIME": "2026-09-07T00:00:00", "SPI": 3600, "INTERVALCOUNT": 24, "INT013": -40}
    header = save(xml("DAMOUTPUTHEADER", UIDDAMOUTPUTHEADER=1, **what), "h.xml")
    hours = save(xml("DAMOUTPUTINTERVAL", UIDDAMOUTPUTHEADER=1, **when), "i.xml")
    found = facts(*files, header, hours, columns=COLUMNS)
    assert (len(found), found["PCRUAMT", "09-07 17:00:00", "QA"]) == (97, -40)


@pytest.mark.parametrize(
    ("headers", "days"),
    [
        (series(1, "RTMG_7", source=3), day(1, [1] * 96)),
        (series(1, "RTMG_7"), day(1, [1] * 96, seconds=300)),
        (series(1, "RTMG_7"), day(1, [1] * 4, start="09/07/2026 13:00:00")),
    ],
)
def test_a_row_that_cannot_be_placed_is_left_out_with_a_warning(pair, headers, days):
    files = pair(headers, days)
    assert facts(*files, columns=COLUMNS) == {}
    assert notes(*files, columns=COLUMNS)["rows-unread"].severity == "warning"


def test_each_reason_for_leaving_rows_out_is_said_once(pair):
    days = day(1, [1] * 96, seconds=300) + day(1, [1] * 4, start="09/08/2026 13:00:00")
    days += day(1, [1] * 96, seconds=300, start="09/09/2026 00:00:00")
    read = tables(*pair(series(1, "RTMG_7"), days), columns=COLUMNS)
    said = [each for table in read for each in table.notes if each.code == "rows-unread"]
    assert [each.place.line for each in said] == [1, 2]


def test_posted_load_is_read_by_zone_with_a_warning_about_its_keys(save):
    text = ",".join(["SAVERECORDER", "SAVECHANNEL", "STARTTIME", *PERIODS, "LSTIME"])
    text += f"\nPOSTEDAML_1_2_LZ_WEST,3,11-MAR-26,{','.join(map(str, range(96)))},,,,,04-SEP-26\n"
    found = facts(save(text), columns=COLUMNS)
    assert (len(found), found["RTAML", "03-11 06:00:00", "1_2", "LZ_WEST"]) == (96, 4)
    assert notes(save(text), columns=COLUMNS)["doubtful-report"].severity == "warning"


def test_a_statements_charge_with_no_intervals_is_named(save):
    file = save(statement("09/13/2026", ("PCRUAMT", 0, {}), ("RTRUIMBAMT", 96, {1: 3})), "s.xml")
    assert facts(file, columns=COLUMNS) == {("RTRUIMBAMT", "09-07 05:00:00", "QA"): 3}
    said = notes(file, columns=COLUMNS)["no-periods"]
    assert (said.subject, said.severity) == (("PCRUAMT",), "warning")

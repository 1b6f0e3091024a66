import gzip
import io
import json
import os
import subprocess
import sys
from datetime import date, datetime, time, timedelta

import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nodalrules.plugin import FILE, ROW, NodalRulesError
from nodalrules_plugins.reading import batches, delimited, markup, read_table
from reading.support import (
    API_FIELDS,
    API_ROWS,
    CLEAN,
    FIRST,
    HEADER,
    RUNS,
    SECOND,
    as_xml,
    frame,
    notes,
    refusal,
    reply,
    rows,
    tables,
    workbook,
    zipped,
)

NAIVE = [datetime(2024, 6, 1, 14, 0, 21), datetime(2024, 6, 1, 14, 5, 19)]
TYPED = {"SCEDTimestamp": NAIVE, "SystemLambda": [31.25, -2.5], "RTOLCAP": [7345.24, 12000.0]}
SHEET = [list(TYPED), *map(list, zip(*TYPED.values(), strict=True))]
RECORDS = [dict(zip(API_FIELDS, row, strict=True)) for row in API_ROWS]
SOAP = "<Envelope><Body><Header><Verb>reply</Verb></Header><Payload>{}</Payload></Body></Envelope>"


def parquet():
    buffer = io.BytesIO()
    pl.DataFrame(TYPED).write_parquet(buffer)
    return buffer.getvalue()


FILES = {
    "a.csv": RUNS,
    "a.tsv": RUNS.replace(",", "\t"),
    "a.csv.gz": gzip.compress(RUNS.encode()),
    "a.parquet": parquet(),
    "a.xlsx": workbook({"Sheet1": SHEET}),
    "a.xml": as_xml(RUNS),
    "wide.xml": as_xml(RUNS).encode("utf-16"),
    "service.xml": SOAP.format(as_xml(RUNS).partition("\n")[2]),
    "reply.json": reply(),
    "wide.json": reply().encode("utf-16"),
    "records.json": json.dumps(RECORDS),
    "records.jsonl": "\n".join(map(json.dumps, RECORDS)),
    "split.json": json.dumps({"columns": API_FIELDS, "data": API_ROWS}),
    "nested.zip": zipped({"in.zip": zipped({"a.csv": RUNS}), "__MACOSX/._in.zip": "x"}),
    "workbook-named.csv": workbook({"Sheet1": SHEET}),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_rows(save, monkeypatch, name):
    content = save(FILES[name], name).read_bytes()
    assert rows(save(content, name)) == CLEAN
    assert rows(save(zipped({name: content}), "outer.zip")) == CLEAN
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert rows("-") == CLEAN


@pytest.mark.parametrize(
    "source",
    [
        pl.DataFrame(TYPED),
        pl.LazyFrame(TYPED),
        pl.DataFrame(TYPED).cast({"RTOLCAP": pl.Float32, "SCEDTimestamp": pl.Datetime("ns")}),
        pd.DataFrame(TYPED),
        pd.DataFrame(TYPED).astype(object),
        pd.DataFrame(TYPED).set_index("SCEDTimestamp").tz_localize("US/Central").tz_convert("UTC"),
        pd.read_csv(io.StringIO(RUNS)),
    ],
)
def test_frames(source):
    assert rows(source) == CLEAN


def test_nan_in_a_frame_is_missing_and_infinity_is_refused():
    assert rows(pl.DataFrame(TYPED | {"RTOLCAP": [float("nan"), 1]}, strict=False))[0][2] is None
    assert refusal(pd.DataFrame(TYPED | {"RTOLCAP": [1, float("inf")]})).place.line == 2


def test_what_is_neither_path_nor_frame_is_refused():
    assert refusal(TYPED).code == "bad-input"


def test_files_are_read_without_pandas(save, tmp_path):
    for name, content in FILES.items():
        save(content, name)
    script = (
        "import sys; from nodalrules.plugin import ReadRequest;"
        "from nodalrules_plugins.reading import read_ercot;"
        "request = ReadRequest('UTC', {'SCEDTimestamp': None}, (), {'RTOLCAP': 'number'});"
        "print(sum(t.frame.height for t in read_ercot(sys.argv[1:], request)),"
        "'pandas' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True)
    assert printed.split() == [str(2 * len(FILES)), "False"]


def test_gridstatus_runs_are_keyed_by_their_own_stamp(save):
    stamps = pd.Series(NAIVE).dt.tz_localize("US/Central")
    source = pd.DataFrame(
        {
            "Interval Start": stamps.dt.floor("5min"),
            "Interval End": stamps.dt.ceil("5min"),
            "SCED Timestamp": stamps,
            "System Lambda": TYPED["SystemLambda"],
            "RTOLCAP": TYPED["RTOLCAP"],
        }
    )
    assert rows(source) == rows(save(source.to_csv())) == CLEAN


def test_gridstatus_hours_are_not_taken_for_intervals(save):
    text = "Interval Start,Interval End,Location,SPP\n"
    text += "2024-06-01 14:00:00-05:00,2024-06-01 15:00:00-05:00,HB_WEST,20\n"
    assert frame(save(text)).columns[0] == "HourStart"


def test_the_yearly_workbook(save):
    top = [["ERCOT"], [], ["Historical Real-Time ORDC and Reliability Deployment"], *[[]] * 5]
    top.append(["Batch ID", "      SCED Timestamp      ", "Repeated Hour Flag", "System Lamda"])
    book = {
        "Report Info": [["Report", "NP6-792-ER"]],
        "Jan": [*top, [1, datetime(2020, 1, 1, 0, 0, 25, 999000), "N", 27.4455]],
        "Nov": [*top, *([2, datetime(2020, 11, 1, 1, 30), flag, 9] for flag in "NY")],
        "Dec": top,
    }
    path = save(zipped({"RSRV_2020.xlsx": workbook(book)}), "2020.zip")
    assert rows(path) == [
        ("2020-01-01T06:00:26Z", 27.4455),
        ("2020-11-01T06:30:00Z", 9),
        ("2020-11-01T07:30:00Z", 9),
    ]
    assert frame(path).select(FILE, ROW).row(2) == (f"{path}/RSRV_2020.xlsx[Nov]", 11)
    assert tables(path)[0].report.startswith("NP6-792-ER")
    assert not notes(path)


def test_a_workbook_keeps_every_digit(save):
    values = [1.234567890123e-7, 123456789.12]
    lines = [SHEET[0][:2], *map(list, zip(NAIVE, values, strict=True))]
    assert frame(save(workbook({"a": lines}), "a.xlsx"))["SystemLambda"].to_list() == values


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "=B2*2", "n/a", True, NAIVE[0]])
def test_a_workbook_cell_that_is_no_number_is_never_taken_as_empty(save, cell):
    lines = [[None, *line] for line in (*SHEET[:2], [NAIVE[1], 1, cell])]
    problem = refusal(save(workbook({"June": [[], *lines]}), "a.xlsx"))
    assert problem.code == "not-a-number"
    assert str(problem.place).endswith("a.xlsx[June]:4:4")


def test_a_formula_in_a_row_of_totals_does_no_harm(save):
    path = save(workbook({"a": [*SHEET, ["Total", "=SUM(B2:B3)"]]}), "a.xlsx")
    assert rows(path) == CLEAN


def test_a_hidden_sheet_is_left_out_with_a_warning(save):
    path = save(workbook({"old": SHEET[:2], "new": SHEET}, hidden=["old"]), "a.xlsx")
    assert rows(path) == CLEAN
    assert "old" in notes(path)["sheet-hidden"].message


def test_hours_ending_that_a_spreadsheet_made_into_times(save):
    day = date(2024, 6, 1)
    lines = [["DeliveryDate", "HourEnding", "Price"], [day, time(1), 1], [day, timedelta(1), 2]]
    found = rows(save(workbook({"a": lines}), "a.xlsx"))
    assert found == [("2024-06-01T05:00:00Z", 1), ("2024-06-02T04:00:00Z", 2)]


def test_a_stored_number_is_not_read_by_the_decimal_comma_of_typed_text(save):
    lines = [SHEET[0], [NAIVE[0], "31,25", "7,5"], [NAIVE[1], 1.234, "8,5"]]
    assert refusal(save(workbook({"a": lines}), "a.xlsx")).code == "ambiguous-number"


def test_a_column_of_decimal_commas_beside_one_of_stored_numbers(save):
    lines = [SHEET[0], [NAIVE[0], 1.234, "7.345,24"], [NAIVE[1], 2.5, "12.000"]]
    found = rows(save(workbook({"a": lines}), "a.xlsx"))
    assert found == [(FIRST, 1.234, 7345.24), (SECOND, 2.5, 12000)]


def test_whole_numbers_among_decimal_commas(save):
    lines = [SHEET[0], [NAIVE[0], "31,25", "7.345,24"], [NAIVE[1], 0, "12.000"]]
    assert rows(save(workbook({"a": lines}), "a.xlsx")) == [CLEAN[0], (SECOND, 0, 12000)]


def test_an_xml_row_may_leave_out_a_cell(save):
    text = as_xml(RUNS).replace("<SystemLambda>31.25</SystemLambda>", "")
    assert rows(save(text, "a.xml")) == [(FIRST, None, 7345.24), CLEAN[1]]


def test_xml_whose_root_is_named_like_its_value(save):
    text = "<PeakerNetMargin><Row><AsOfDate>2021-02-16T16:00:00-06:00</AsOfDate>"
    text += "<PeakerNetMargin>5.5</PeakerNetMargin></Row></PeakerNetMargin>"
    assert rows(save(text, "a.xml")) == [("2021-02-16T21:30:00Z", 5.5)]


def test_a_mixed_folder(save, tmp_path):
    save(RUNS, "adders.csv")
    save("DeliveryDate,DeliveryHour,DeliveryInterval,RTRSVPOR\n06/01/2024,1,1,3\n", "sub/b.csv")
    save("Name,Phone\nAda,555\n", "contacts.csv")
    save(b"%PDF-1.4", "guide.pdf")
    save("", "failed.csv")
    save("lock", "~$adders.xlsx")
    found = tables(tmp_path)
    assert [each.frame.height for each in found if each.frame.width] == [2, 1]
    said = [(note.code, note.place.file.rpartition("/")[2]) for t in found for note in t.notes]
    assert said == [
        ("no-rows", "failed.csv"),
        ("file-skipped", "contacts.csv"),
        ("file-skipped", "guide.pdf"),
    ]


def test_small_files_make_one_table_and_keep_their_places(save, tmp_path):
    for minute in range(30):
        run = f"{HEADER}\r\n06/01/2024 14:{minute:02}:21,N,1,{minute}\r\n"
        save(zipped({"run.csv": run}), f"{minute:02}.zip")
    (table,) = tables(tmp_path)
    assert table.frame.select("RTOLCAP", FILE, ROW).rows() == [
        (minute, f"{tmp_path}/{minute:02}.zip/run.csv", 2) for minute in range(30)
    ]


def test_tables_come_in_the_order_of_the_files(save, tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "MOST_FILES", 2)
    for minute in range(7):
        title = "A title\n" if minute == 3 else ""
        save(f"{title}{HEADER}\n06/01/2024 14:0{minute}:21,N,1,{minute}\n", f"{minute}.csv")
    found = [each.frame["RTOLCAP"].to_list() for each in tables(tmp_path)]
    assert found == [[0, 1], [2], [3], [4, 5], [6]]


@pytest.mark.parametrize("form", [lambda text: f"A title\n{text}", as_xml])
def test_a_large_file_comes_in_pieces_with_its_rows_numbered(save, monkeypatch, form):
    monkeypatch.setattr(delimited, "BLOCK", 200)
    monkeypatch.setattr(markup, "_ROWS_AT_ONCE", 7)
    monkeypatch.setattr(batches.RecordBatch, "most", 20)
    lines = [f"06/01/2024 14:{minute:02}:21,N,1,{minute}" for minute in range(40)]
    path = save(form("\n".join([HEADER, *lines])))
    assert len(tables(path)) > 4
    first = 1 if form is as_xml else 3
    assert frame(path).select("RTOLCAP", ROW).rows() == [(n, n + first) for n in range(40)]


def test_the_plain_reader_knows_only_the_names_in_the_request(save):
    text = f"scedtimestamp,System Lamda,RTOLCAP\n{SECOND},1,2\n"
    assert rows(save(text), reader=read_table) == [(SECOND, 2)]


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_is_cut_short_is_refused(save, name):
    content = save(FILES[name], name).read_bytes()
    problem = refusal(save(content[:-12], name))
    assert problem.code in ("damaged-file", "bad-row")
    assert name in problem.place.file


@pytest.mark.parametrize(
    "content", ["<!DOCTYPE html><html><body>Access denied", "Access denied", b"\0" * 100]
)
def test_a_failed_download_in_a_folder_is_refused(save, tmp_path, content):
    save(RUNS)
    save(content, "next.zip")
    assert refusal(tmp_path).place.file.endswith("next.zip")


def test_a_file_whose_name_is_not_utf8(save, tmp_path):
    save(RUNS, os.fsdecode(b"caf\xe9.csv"))
    assert rows(tmp_path) == CLEAN


@given(st.sampled_from(sorted(FILES)), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=3))
@settings(max_examples=300)
def test_damage_anywhere_gives_tables_or_a_refusal(tmp_path_factory, name, share, cut, patch):
    content = FILES[name].encode() if isinstance(FILES[name], str) else FILES[name]
    at = int(share * len(content))
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(content[:at] + patch + content[at + cut :])
    try:
        assert all(each.frame.height < 5 for each in tables(path))
    except NodalRulesError as fault:
        problem = fault.problems[0]
    else:
        return
    assert name in problem.place.file


def test_a_missing_file_suggests_its_neighbour(save):
    assert "adders.csv" in refusal(save(RUNS, "adders.csv").with_name("aders.csv")).fix


def test_an_empty_folder_or_file_is_refused(save, tmp_path):
    assert refusal(tmp_path).code == "no-files"
    assert refusal(save("")).code == "no-rows"


def test_a_header_alone_gives_its_columns_and_a_warning(save):
    (table,) = tables(save(HEADER + "\n"))
    assert "RTOLCAP" in table.frame.columns
    assert [each.code for each in table.notes] == ["no-rows"]


def test_the_blocks_of_a_wide_file_are_put_together_and_keep_their_rows(save, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK", 2000)
    lines = [f"06/01/2024 14:{minute:02}:21,N,1,{minute},{'x' * 600}" for minute in range(60)]
    lines.insert(31, "Total,,60,1770,")
    found = tables(save("\n".join(["A title", f"{HEADER},Remark", *lines])))
    rows = pl.concat(each.frame for each in found)
    assert 1 < len(found) < 6
    assert rows["RTOLCAP"].to_list() == list(range(60))
    assert rows[ROW].to_list() == [*range(3, 34), *range(35, 64)]
    assert [each.code for table in found for each in table.notes] == ["row-skipped"]

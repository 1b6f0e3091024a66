import csv
import json
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path

import jsonschema
import openpyxl
import polars as pl
import pytest

from nodalrules.plugin import NodalRulesError, Output, Place, Problem
from nodalrules_plugins.writing import nodalrules_writers, slices, workbook
from reading.support import frame

WRITERS = {each.name: each.write for each in nodalrules_writers()}
NAMES = ["=1+1", "+A", "-B", "@C", "'=D", "'E", 'F,"G"', "Peña", "007", "http://example.com"]
INSTANTS = [datetime(2024, 11, 3, 6 + n % 2, 30, tzinfo=UTC) for n in range(len(NAMES))]
PRICES = [0.1 + 0.2, -2.5, None, 1.234567890123e-30, 123456789.12, 0, 1, 2, 3, 4]
TABLE = pl.DataFrame(
    {
        "IntervalStart": pl.Series(INSTANTS).dt.convert_time_zone("America/Chicago"),
        "QSE": pl.Series(NAMES, dtype=pl.Categorical),
        "Price": pl.Series(PRICES, dtype=pl.Float64),
    }
)
NOTE = Problem("gap", "=A gap.", Place("a.csv", 3), severity="warning")


@pytest.fixture
def write(tmp_path):
    def to(kind, tables=None, **more):
        path = tmp_path / f"out.{kind}"
        tables = {"qse-interval": TABLE} if tables is None else tables
        WRITERS[kind](Output("run", "example", tables, [NOTE], **more), path)
        return path

    return to


@pytest.mark.parametrize("kind", WRITERS)
def test_output_reads_back_as_input(write, kind):
    found = frame(write(kind))
    assert found["IntervalStart"].to_list() == INSTANTS
    assert found["QSE"].to_list() == NAMES
    # xlsxwriter keeps 16 digits, which is one more than Excel does.
    assert found["Price"].to_list() == ([0.3, *PRICES[1:]] if kind == "xlsx" else PRICES)


def test_csv_has_offsets_and_no_cell_that_a_spreadsheet_would_run(write):
    _, *lines = csv.reader(write("csv").read_text("utf-8").splitlines())
    assert lines[0][:2] == ["2024-11-03T01:30:00-05:00", "'=1+1"]
    assert lines[1] == ["2024-11-03T01:30:00-06:00", "'+A", "-2.5"]
    assert not any(name.startswith(tuple("=+-@")) for _, name, _ in lines)


def test_xlsx_holds_text_as_text(write):
    book = openpyxl.load_workbook(write("xlsx"))
    assert book.sheetnames == ["qse-interval", "notes"]
    cells = [*book["qse-interval"]["B"][1:], book["notes"]["C2"]]
    assert [cell.value for cell in cells] == [*NAMES, "=A gap."]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_json_follows_its_schema(write):
    odd = pl.DataFrame({"x": [float("nan"), float("inf")], "list": [["a"], []]})
    summary = {"worst": float("nan"), "at": INSTANTS[0]}
    text = write("json", {"a": TABLE, "odd": odd, "none": TABLE.clear()}, summary=summary)
    found = json.loads(text.read_bytes(), parse_constant=pytest.fail)
    schema = json.loads(files("nodalrules_schemas").joinpath("output.schema.json").read_text())
    jsonschema.validate(found, schema)
    assert found["summary"] == {"worst": None, "at": "2024-11-03T06:30:00+00:00"}
    assert found["tables"]["odd"] == [{"x": None, "list": ["a"]}, {"x": None, "list": []}]
    assert found["tables"]["none"] == []


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_slices_leave_no_seam(write, monkeypatch, kind):
    whole = write(kind).read_bytes()
    monkeypatch.setattr(slices, "_SLICE_ROWS", 3)
    assert write(kind).read_bytes() == whole


@pytest.mark.parametrize("kind", WRITERS)
def test_a_table_with_no_rows_keeps_its_header(write, kind):
    path = write(kind, {"a": TABLE.clear()})
    if kind == "json":
        assert json.loads(path.read_bytes())["tables"] == {"a": []}
    else:
        assert frame(path).columns[:3] == ["IntervalStart", "Price", "QSE"]


def test_a_table_too_long_for_a_sheet_is_refused(write, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 5)
    with pytest.raises(NodalRulesError, match=r"Write \.parquet"):
        write("xlsx")


def test_sheet_names_are_made_legal_and_distinct(write):
    path = write("xlsx", {"a/b": TABLE, "a:b": TABLE, "Notes": TABLE})
    assert openpyxl.load_workbook(path).sheetnames == ["a-b", "a-b 2", "Notes", "notes 2"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("kind", WRITERS)
def test_a_full_disk_is_an_os_error(kind):
    with pytest.raises(OSError, match="No space left"):
        WRITERS[kind](Output("run", "example", {"a": TABLE}), Path("/dev/full"))

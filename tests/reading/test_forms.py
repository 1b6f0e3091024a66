from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nodalrules.plugin import ROW
from nodalrules_plugins.reading import delimited, shape
from reading.support import CLEAN, FIRST, HEADER, RUNS, frame, notes, refusal, rows, tables

EUROPEAN = RUNS.replace(",", ";").replace(".", ",")
FORMS = {
    "bom": RUNS.encode("utf-8-sig"),
    "utf-16": RUNS.encode("utf-16"),
    "utf-16 without a mark": RUNS.encode("utf-16-be"),
    "unicode text": RUNS.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": f"Résumé\n{RUNS}".encode("cp1252"),
    "crlf": RUNS.replace("\n", "\r\n"),
    "cr": RUNS.replace("\n", "\r"),
    "doubled cr": RUNS.replace("\n", "\r\r\n"),
    "no last line end": RUNS.rstrip(),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("7345,24", "7.345,24").replace("12000", "12.000"),
    "declared separator": "sep=;\n" + RUNS.replace(",", ";"),
    "thousands commas": RUNS.replace("7345.24", '"7,345.24"').replace("12000", '"12,000"'),
    "currency": RUNS.replace("31.25", "$31.25 ").replace("-2.5", "($2.50)"),
    "typographic minus": RUNS.replace("-2.5", "\u22122.5"),
    "trailing minus": RUNS.replace("-2.5", "2.5-"),
    "exponent": RUNS.replace("12000", "1.2E+04"),
    "quoted": "\n".join('"' + line.replace(",", '","') + '"' for line in RUNS.splitlines()),
    "padded": RUNS.replace(",", "  ,   "),
    "titles": f"[Draft] Adders, June\nSaved 06/02/2024\n\n{RUNS}",
    "empty rows": RUNS.replace("\n", "\n\n,,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in RUNS.splitlines()),
    "re-cased": RUNS.replace(HEADER, " sced timestamp ,REPEATED_HOUR_FLAG,System Lambda,rtolcap"),
    "units in headers": RUNS.replace("RTOLCAP", "RTOLCAP (MW)").replace("da,", "da [$/MWh],"),
    "joined files": RUNS.replace("7345.24\n", f"7345.24\n{HEADER}\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_reads_as_the_clean_file(save, form):
    assert rows(save(FORMS[form])) == CLEAN


@pytest.mark.parametrize(
    "stamp",
    [
        "6/1/2024 14:00:21",
        "6/1/24 2:00:21 PM",
        "06/01/2024 14:00:20.999",
        "2024-06-01 14:00:21",
        "2024/06/01 14:00:21",
        "01.06.2024 14:00:21",
        "1-Jun-24 14:00:21",
        '"Saturday, June 1, 2024 2:00:21 PM"',
        "45444.58357638889",
        "2024-06-01T14:00:21-05:00",
        "2024-06-01 14:00:21-0500",
        "2024-06-01 14:00:21 CDT",
        "2024-06-01T19:00:21Z",
        "2024-06-02T04:00:21.000+09:00",
    ],
)
def test_a_stamp_in_any_spelling(save, stamp):
    assert rows(save(RUNS.replace("06/01/2024 14:00:21", stamp))) == CLEAN


def test_dropped_seconds_are_read_with_a_warning(save):
    path = save(f"{HEADER}\n6/1/2024 14:00,N,1,2\n")
    assert rows(path) == [("2024-06-01T19:00:00Z", 1, 2)]
    assert notes(path)["no-seconds"].severity == "warning"


def test_units_totals_and_remarks_are_left_out_with_a_note(save):
    text = RUNS.replace("RTOLCAP\n", "RTOLCAP\n,,$/MWh,MW\n") + "Total,,28.75,1\nSource: a study\n"
    (table,) = tables(save(text))
    assert table.frame[ROW].to_list() == [3, 4]
    assert [(each.code, each.place.line) for each in table.notes] == [
        ("row-skipped", line) for line in (2, 5, 6)
    ]


def test_an_empty_cell_is_missing(save):
    assert rows(save(RUNS.replace("31.25", "")))[0] == (FIRST, None, 7345.24)


def test_a_code_page_that_changes_a_name_is_reported(save):
    path = save("OperatingDay,QSE,Price\n2024-06-01,Peña,1\n".encode("cp1252"))
    assert frame(path)["QSE"].to_list() == ["Peña"]
    assert "Peña" in notes(path)["code-page"].message


def test_a_stray_byte_does_not_garble_the_rest(save):
    text = "OperatingDay,QSE,Price,Remark\n2024-06-01,Peña,1,".encode() + b"\x96\n"
    assert frame(save(text))["QSE"].to_list() == ["Peña"]


def test_odd_lines_in_a_large_file_leave_its_rows_in_place(save, monkeypatch):
    monkeypatch.setattr(delimited, "_SLOW_BLOCK", 100)
    lines = [f"06/01/2024 14:{n:02}:21,N,1,{n}" if n % 25 else "" for n in range(60)]
    path = save("\n".join(["A title", HEADER, *lines]))
    assert len(tables(path)) > 3
    assert frame(path).select("RTOLCAP", ROW).rows() == [(n, n + 3) for n in range(60) if n % 25]


@given(st.lists(st.lists(st.sampled_from(["", "1", "x" * 70, '"a,b"']), min_size=2, max_size=4)))
def test_lines_are_regular_only_if_each_has_all_its_cells(lines):
    lines = [["a", "b", "c"], *lines]
    data = "\n".join(map(",".join, lines)).encode()
    expected = len(lines), all(len(each) == 3 for each in lines), False
    assert shape.measure(data, ",", 3)[:3] == expected


@pytest.mark.parametrize("size", [20, 30, 45])
def test_a_cell_of_several_lines_is_not_cut_between_blocks(save, monkeypatch, size):
    monkeypatch.setattr(delimited, "BLOCK", size)
    lines = [f'06/01/2024 14:{n:02}:21,N,1,{n},"one\ntwo\nthree"' for n in range(9)]
    path = save("\n".join(["A title", f"{HEADER},Remark", *lines]))
    assert len(tables(path)) > 3
    assert frame(path).select("RTOLCAP", ROW).rows() == [(n, 3 * n + 3) for n in range(9)]


def test_names_stay_as_they_are_written(save):
    names = ["007", "NA", "null", "1e5", "ON"]
    text = "OperatingDay,QSE,Price\n" + "".join(f"2024-06-01,{name},1\n" for name in names)
    assert frame(save(text))["QSE"].to_list() == names


def test_each_file_of_a_folder_has_its_own_way_with_numbers(save, tmp_path):
    save(RUNS, "a.csv")
    save(RUNS.replace("31.25", '"31,25"').replace("7345.24", '"7345,24"').replace("-2.5", '"-2,5"'))
    assert rows(tmp_path) == CLEAN * 2


def test_an_exact_header_wins_and_a_mapped_one_wins_over_it(save):
    path = save("OperatingDay,price,Price,Gas\n2024-06-01,1,2,3\n")
    assert frame(path)["Price"].item() == 2
    assert frame(path, mapped={"Price": "gas", "FIP": "Gas"}).select("Price", "FIP").row(0) == (
        3,
        3,
    )


def test_a_time_column_can_be_mapped(save):
    path = save(RUNS.replace("SCEDTimestamp", "When"))
    assert rows(path, mapped={"SCEDTimestamp": "When"}) == CLEAN


def test_a_header_from_the_specs_serves_beside_its_own_name(save):
    found = frame(save(RUNS), aliases={"RTOLCAP": "PRC"})
    assert found["PRC"].to_list() == found["RTOLCAP"].to_list() == [7345.24, 12000]


def test_a_mapped_header_that_no_file_has_is_refused(save):
    assert refusal(save(RUNS), mapped={"PRC": "RTOLCP"}).fix == "Did you mean RTOLCAP?"


def test_a_column_given_twice_is_refused(save):
    assert refusal(save(RUNS.replace("SystemLambda", "RTOLCAP"))).code == "ambiguous-column"


def test_decimal_places_are_counted_on_request(save):
    path = save(RUNS.replace("31.25", "31.2500"))
    assert tables(path)[0].decimals == {}
    assert tables(path, wants_decimals=True)[0].decimals == {"SystemLambda": 4, "RTOLCAP": 2}


@given(
    st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=5),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]),
    st.sampled_from(",;\t"),
)
def test_amounts_survive_any_locale(tmp_path_factory, cents, marks, separator):
    amounts = [Decimal(each) / 100 for each in cents]
    cells = [f"{each:,.2f}".translate({44: marks[0], 46: marks[1]}) for each in amounts]
    path = tmp_path_factory.mktemp("locale") / "a.csv"
    lines = [f'2024-06-01{separator}"{cell}"' for cell in cells]
    path.write_text("\n".join([f"OperatingDay{separator}Price", *lines]))
    assert frame(path)["Price"].to_list() == [float(each) for each in amounts]

import openpyxl
import polars as pl
import pytest

from analysis.support import checked_json, demo, records, toy_rows

(AFTERNOON,) = demo("ordc", "afternoon")
(TOTALS,) = demo("as-imbalance", "qse-totals")
NEW_YEAR = ("diff", "ordc", AFTERNOON, "--from", "2021-12-31", "--to", "2022-01-01")
SWEEP = (
    "sweep",
    "ordc",
    AFTERNOON,
    "--set",
    "VOLL=5000,9000",
    "--set",
    "X=1375,1750",
    "--set",
    "S=0",
)


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (
            ("diff", "ordc", "--from", "nprr568", "--to", "nprr555"),
            ["RTOFFCAP: - RTNCLRNS", "[nprr555]", "RTCLRBP", "RTASIAMT"],
        ),
        (
            ("diff", "as-imbalance", "--with", "nprr568-phase2"),
            ["RTOLCAP: + RTOFF10", "never in force", "New input columns"],
        ),
        (
            ("diff", "prc", "--from", "nprr568", "--to", "nprr573"),
            ["This is the former PRC3.", "RDFW", "required"],
        ),
        (
            NEW_YEAR,
            ["VOLL: 2000 -> 5000 $/MWh", "X: 2000 -> 3000 MW", "Attribution", "RTBP-weighted mean"],
        ),
        (
            ("diff", "ordc", "--from", "2021-11-30", "--to", "2021-12-01"),
            ["winter, hour ending 1-24:"],
        ),
        (("diff", "ordc", "--from", "2020-01-01", "--set", "X=1"), ["1 January 2020 with X=1"]),
        (("diff", "ordc", "--as-of", "2020-01-01", "--set", "X=1"), ["X: 2000 -> 1 MW"]),
        (
            ("explain", "as-imbalance", "RTASIAMT", TOTALS, "--qse", "QBRAVO"),
            ["QBRAVO at 2014-08-14 16:00", "qse-totals.csv:3", "Citations"],
        ),
        (("explain", "--qse=QBRAVO", "as-imbalance", "RTASIAMT", TOTALS), ["QBRAVO at"]),
        (("explain", "as-imbalance", "RTASIAMT", TOTALS, "--key", "QSE=QALPHA"), ["QALPHA at"]),
        (SWEEP, ["X=1375", "RTBP-weighted mean"]),
    ],
)
def test_what_is_printed(cli, arguments, phrases):
    status, out, _ = cli(*arguments)
    assert status == 0
    assert [each for each in phrases if each not in out] == []


def test_the_limit_is_stated_once_and_gaps_go_to_standard_error(cli):
    _, out, err = cli("diff", "as-imbalance", TOTALS, "--with", "nprr568-phase2")
    assert (out + err).count("Offers and behaviour are held") == 1
    assert "warning: unmeasured" in err
    assert "Net charge by QSE" in out


@pytest.mark.parametrize(
    "arguments",
    [
        NEW_YEAR,
        ("diff", "ordc", "--from", "nprr568", "--to", "2024-01-01"),
        ("diff", "as-imbalance", TOTALS, "--with", "nprr568-phase2"),
        ("diff", "pnm", *demo("pnm", "prices", "gas"), "--set", "THRESHOLD=25000"),
        ("explain", "as-imbalance", "RTASIAMT", TOTALS, "--qse", "QALPHA"),
        ("explain", "reserves", "RTOLHSL", *demo("reserves", "generators", "loads")),
        SWEEP,
    ],
)
def test_json_meets_the_published_schema(cli, arguments):
    status, out, _ = cli(*arguments, "--format", "json")
    assert status == 0
    assert next(iter(checked_json(out, arguments[0])["tables"].values()))


def test_a_csv_has_the_keys_and_both_sides(cli, tmp_path):
    assert cli(*NEW_YEAR, "-o", tmp_path / "rows.csv")[0] == 0
    rows = records(tmp_path / "rows.csv")
    assert list(rows[0]) == [
        "SCEDTimestamp",
        "RTORPA_before",
        "RTORPA_after",
        "RTOFFPA_before",
        "RTOFFPA_after",
    ]
    # With all reserve below X, the adder is VOLL less System Lambda.
    assert rows[11]["SCEDTimestamp"] == "2020-08-14T16:55:13-05:00"
    assert float(rows[11]["RTORPA_after"]) == pytest.approx(5000 - 2526.0055)


def test_one_table_can_be_chosen(cli):
    _, out, _ = cli(*NEW_YEAR, "--table", "attribution", "--format", "csv")
    assert set(pl.read_csv(out.encode())["cause"]) == {"VOLL", "X"}
    status, _, err = cli(*NEW_YEAR, "--table", "months")
    assert status == 2
    assert "by_month" in err


def test_a_workbook_has_a_sheet_for_each_table(cli, tmp_path):
    cli("diff", "as-imbalance", TOTALS, "--with", "nprr568-phase2", "-o", tmp_path / "impact.xlsx")
    book = openpyxl.load_workbook(tmp_path / "impact.xlsx")
    assert book.sheetnames[:4] == ["summary", "impact", "attribution", "parties"]
    assert {"changes", "by_month", "qse-interval", "qse-day", "notes"} <= set(book.sheetnames)
    summary = dict(book["summary"].values)
    assert "held as they were" in summary["limit"]
    assert "RTRSVPOR" in summary["unmeasured"]
    assert list(book["parties"].values)[1][1:] == ("QALPHA", "$", -4610, -4830, -220, "gains")


def test_a_sweeps_workbook_has_a_sheet_for_each_result(cli, tmp_path):
    cli(*SWEEP, "-o", tmp_path / "grid.xlsx")
    book = openpyxl.load_workbook(tmp_path / "grid.xlsx")
    assert {"summary", "all-figures", "RTORPA", "RTOFFPA"} <= set(book.sheetnames)
    assert [row[0] for row in book["RTORPA"].values] == ["VOLL", "5000", "9000"]


def test_a_drafts_words_stay_text(cli, toy):
    toy_rows(a=[1.0, 2.0], b=[1.0, 1.0]).write_parquet(rows := toy.folder / "rows.parquet")
    draft = toy.draft(
        title="[bold]x[/bold]\x1b[2J", parameters={"P": {"value": 5, "description": "[red]y"}}
    )
    _, out, _ = cli("diff", "toy", rows, "--specs", toy.specs, "--with", draft)
    assert "[bold]x[/bold]" in out
    assert "[red]y" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("diff", "ordc", "--as-of", "2020-01-01", "--to", "2021-01-01"), "Keep one"),
        (("diff", "ordc", "--to", "nprr556"), "Did you mean"),
        (("diff", "ordc", "--from", "2001-01-01", "--to", "2002-01-01"), "either side"),
        (("explain", "ordc", "RTORPA", AFTERNOON), "Choose one, as in --at"),
        (("explain", "ordc", "RTORPA", AFTERNOON, "--loud"), "--loud is unknown"),
        (("sweep", "ordc", AFTERNOON), "nothing to sweep"),
    ],
)
def test_bad_usage(cli, arguments, message):
    status, out, err = cli(*arguments)
    assert (status, out) == (2, "")
    assert message in err

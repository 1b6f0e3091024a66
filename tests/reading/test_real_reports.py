"""ERCOT's own files: what each is, and the prices that they posted."""

import re
from datetime import date

import polars as pl
import pytest

import nodalrules

# Files whose names do not start with their report's id.
NAMED = {
    "corrections/dam": "NP4-196-M",
    "corrections/rtm": "NP4-197-M",
    "dam60/": "NP3-966-ER",
    "sced60/|esr_day/sced|60d_SCED": "NP3-965-ER",
    "PNMNP4790": "NP4-790-CD",
    "lmp/|/lmp.csv": "NP6-788-CD",
    "ercot_rtm_2024|/spp.csv": "NP6-785-ER",
    "sced_reserves/": "NP6-792-ER",
}
# Another publisher's data, columns that a third party chose, and replies that hold no report.
NOT_REPORTS = "fuel/|chart|hubs_20|runs.csv|esr_day/dam|_list.json|error_400|nprr/|README"


def report_of(path):
    text = path.as_posix()
    if named := next((report for part, report in NAMED.items() if re.search(part, text)), None):
        return named
    return re.match(r"(?i)np\d-\d+", path.name)[0].upper()


def test_inspect_names_every_report(ercot_data):
    files = [
        path for path in ercot_data.rglob("*.*") if not re.search(NOT_REPORTS, path.as_posix())
    ]
    by_report = {}
    for path in files:
        by_report.setdefault(report_of(path), []).append(path)
    contents = nodalrules.inspect(files).frame
    # Files are taken together only if they are the same report, so the first speaks for the rest.
    for name, report in contents.select("files", "report").rows():
        expected = next(each for each, paths in by_report.items() for p in paths if str(p) in name)
        assert expected in (report or ""), name
    assert all(any(each in report for report in contents["report"]) for each in by_report)


def test_inspect_finds_no_gap_between_daily_postings_and_no_mw_among_prices(ercot_data):
    result = nodalrules.inspect(ercot_data / "originals")
    assert [each.date() for each in result.gaps["to"]] == [date(2014, 3, 25), date(2021, 2, 16)]
    prices = result.frame.filter(pl.col("report").str.starts_with("NP4-181"))
    assert sorted(prices["columns"].item()) == ["MCPCNS", "MCPCRD", "MCPCRR", "MCPCRU"]


def test_six_days_of_hub_prices_match_ercots(ercot_data):
    result = nodalrules.verify("spp", ercot_data / "matched_2025-01")
    statuses = dict(result.rows["status"].value_counts().rows())
    assert (statuses["match"], statuses.get("mismatch")) == (2276, None)


# On 2024-04-02 the posted prices of the outage are not those of its last run.
@pytest.mark.parametrize(("day", "last_run"), [("04-29", "15:30:23"), ("07-18", "15:35:07")])
def test_the_last_run_is_held_through_an_outage_as_ercot_held_it(ercot_data, day, last_run):
    lmps = pl.read_parquet(ercot_data / "lmp/rtm_LMP_HB_NORTH.parquet")
    lmps = lmps.filter(pl.col("SCEDTimestamp").str.starts_with(f"2024-{day}T{last_run[0]}"))
    rules = nodalrules.Rules(set={"RTORPA": 0, "RTORDPA": 0})
    result = nodalrules.run("spp", lmps, rules=rules)
    assert [last_run in each.message for each in result.notes if each.code == "gap"] == [True]
    posted = pl.scan_parquet(ercot_data / "prices/ercot_rtm_2024.parquet").filter(
        Location="HB_NORTH"
    )
    start = pl.col("Interval Start").dt.convert_time_zone("America/Chicago").dt.cast_time_unit("us")
    both = result.frame.join(posted.select("SPP", IntervalStart=start).collect(), "IntervalStart")
    outage = both.filter(pl.col("IntervalStart").dt.hour() == int(last_run[:2]))
    assert outage["RTSPP"].to_list() == pytest.approx(outage["SPP"].to_list(), abs=0.011)
    assert outage.height == 4

import csv
import hashlib
import shlex
import subprocess
from datetime import datetime
from importlib.resources import files

import numpy as np
import polars as pl
import pytest
import yaml
from scipy.special import ndtr

from nodalrules import Rules
from nodalrules.plugin import Output
from nodalrules.rules.rulebook import Rulebook
from nodalrules.views.closing import FOLDER_HASH
from nodalrules.views.curves import curve_values
from nodalrules.views.diff.finding import limit_text
from nodalrules_plugins.report import write_html
from report.reading import Report, number

DEMOS = {
    folder.name: yaml.safe_load(demo.read_text(encoding="utf-8"))
    for folder in files("nodalrules_specs").iterdir()
    if (demo := folder / "demo" / "demo.yaml").is_file() and folder.name != "markets"
}
DIFF = "diff ordc afternoon.csv --from 2021-12-31 --to 2022-01-01"
RUNS = "SCEDTimestamp,SystemLambda,RTOLCAP,RTOFFCAP\n"


@pytest.mark.parametrize("methodology", sorted(DEMOS))
def test_every_methodology_has_a_page_of_results_and_a_rulebook(report, methodology):
    page = report(DEMOS[methodology]["steps"][0]["run"])
    assert methodology in page.texts["p"][0]
    assert any(len(row) > 2 for row in page.rows[:-3])
    rulebook = report(f"show {methodology}")
    assert {"Results", "Revisions"} <= set(rulebook.texts["h2"])
    assert "cannot be drawn" not in page.text + rulebook.text


def test_the_mean_of_a_run_is_that_of_the_files_own_adders(report, tmp_path):
    page = report("run ordc afternoon.csv")
    with (tmp_path / "afternoon.csv").open() as file:
        rows = list(csv.DictReader(file))
    times = [datetime.strptime(row["SCEDTimestamp"], "%m/%d/%Y %H:%M:%S") for row in rows]
    seconds = [each.total_seconds() for each in np.diff(times)]
    mean = np.average([float(row["RTORPA"]) for row in rows[:-1]], weights=seconds)
    assert number(page.row("RTORPA")[3]) == pytest.approx(mean, abs=0.006)
    assert "peaks at $6,473.99/MWh at 2020-08-14 16:55" in page.text


def test_a_diff_has_every_part_and_states_its_limit_once(report):
    page = report(DIFF)
    assert page.texts["h2"] == [
        *("What changes", "The demand curve", "Impact", "Attribution"),
        *("Over time", "By month and hour", "Most affected", "Downstream"),
        *("Revisions", "Caveats", "To reproduce"),
    ]
    assert page.text.count(limit_text()) == 1
    assert page.row("VOLL")[2:4] == ["2,000", "5,000"]
    assert "holding SystemLambda at $50/MWh and RTOFFCAP at 1,000 MW" in page.text
    parts = [number(row[2]) for row in page.rows if "puct-2022" in row[1]]
    assert len(parts) == 2
    assert sum(parts) == pytest.approx(number(page.row("RTORPA", "$/MWh")[5]), abs=0.011)


def test_the_same_command_gives_the_same_page(report):
    command = "diff asdc --set VOLL=2000"
    assert report(command).path.read_bytes() == report(command).path.read_bytes()


def test_the_curve_is_the_methodologys_formula():
    rules = Rulebook("ordc", Rules(as_of="nprr568")).chosen(0)
    reserve = np.array([500.0, 2000, 2001, 4000])
    fixed = {"RTOLCAP": reserve, "RTOFFCAP": np.float64(1000), "SystemLambda": np.float64(50)}
    values, hour = curve_values(rules, "ordc.RTORPA", fixed, np.array(["2014-07-01T16"], "M8[us]"))
    mu, sigma = -270.54, 1284.96
    spinning = np.where(reserve <= 2000, 1, ndtr((2000 + mu / 2 - reserve) / (0.707 * sigma)))
    hourly = np.where(reserve <= 1000, 1, ndtr((1000 + mu - reserve) / sigma))
    assert values == pytest.approx(8950 * (spinning + hourly) / 2)
    assert hour == ["summer", "hour ending 17"]


@pytest.mark.parametrize(
    ("plot", "cause"),
    [
        ("{against: RTOLCP}", "Did you mean RTOLCAP?"),
        ("{against: RTOLCAP, holding: {RTOFFCAP: 0}}", "It needs SystemLambda"),
        ("{against: RTOLCAP, holding: {RTOFFCAP: 0, SystemLambda: 0}}", "Give its `plot` an `at`"),
        ("{against: RTOLCAP, holding: {Lambda: 0}}", "ordc has no Lambda"),
    ],
)
def test_a_plot_that_cannot_be_drawn_says_why(report, tmp_path, plot, cause):
    (tmp_path / "draft.yaml").write_text(
        "{methodology: ordc, revision: a, title: A, status: draft,"
        f" variables: {{RTORPA: {{plot: {plot}}}, RTOFFPA: {{plot: {plot}}}}}}}"
    )
    page = report("show ordc --as-of 2022-01-01 --with draft.yaml")
    assert cause in next(each for each in page.texts["p"] if "RTORPA cannot be drawn" in each)


def test_a_change_to_one_season_is_drawn_in_that_season(report, tmp_path):
    (tmp_path / "draft.yaml").write_text(
        "{methodology: ordc, revision: a, title: A, status: draft, effective: 2014-07-01,"
        " parameters: {mu: {table: {winter: {7-8: 900}}}}}"
    )
    page = report("diff ordc --with draft.yaml")
    assert "Tables are read for winter, hour ending 7." in page.text
    assert page.row("7 to 8") == ["7 to 8", "136.32 \N{RIGHTWARDS ARROW} 900"]


def test_a_wide_table_is_cut_into_bands_that_repeat_its_keys(tmp_path):
    frame = pl.DataFrame({"Key": ["k"], **{f"Column{at}": [at] for at in range(40)}})
    write_html(Output("other", "", {"wide": frame}), tmp_path / "wide.html")
    bands = [row for row in Report(tmp_path / "wide.html").rows if row[0] == "k"]
    assert len(bands) > 2
    assert [int(cell) for band in bands for cell in band[1:]] == list(range(40))


def test_many_months_are_laid_out_by_year(report, tmp_path):
    # At so little reserve the adder is VOLL less the price, so it rises by just what VOLL does.
    starts = [f"{year}-{month:02}-01 12:0" for year in (2015, 2016, 2017) for month in range(1, 13)]
    runs = [f"{start}{minute},50,100,0" for start in starts[1:] for minute in (0, 5)]
    (tmp_path / "runs.csv").write_text(RUNS + "\n".join(runs))
    page = report("diff ordc runs.csv --set VOLL=9250")
    assert page.row("2015") == ["2015", "\N{EN DASH}", *["+250"] * 11]


def test_demand_curves_are_drawn_for_each_service_on_either_side(report):
    page = report("diff asdc plan.csv --from asdc-proposal-2018 --to rtc")
    assert {"REGUP", "RRS", "ECRS (new)", "NSPIN (new)", "SOR", "NSOR"} <= set(page.texts["h4"])


def test_a_changed_curve_upstream_is_drawn_beside_the_dollars(report):
    page = report("diff as-imbalance generators.csv loads.csv system.csv --set VOLL=5000")
    assert "RTORPA in ordc" in page.texts["h4"]
    before, after, change = map(number, page.row("QBRAVO")[1:4])
    assert (change, page.row("QBRAVO")[4]) == (pytest.approx(after - before), "loses")


def test_an_unmeasured_change_is_named_above_the_figures(report, tmp_path):
    (tmp_path / "runs.csv").write_text(RUNS + "2020-08-14 16:00,50,4000,1000\n")
    page = report("diff ordc runs.csv --with nprr568-phase2")
    assert any(each.startswith("Not measured") for each in page.texts["p"][:5])


@pytest.mark.parametrize(
    "rows",
    [
        ["2020-08-14 16:00,50,4000,1000"],
        ["2020-08-14 16:00,50,4000,1000", "2020-08-14 16:05,,4000,1000", "2023-02-01,50,3000,0"],
        ["2020-08-14 16:00,9001,4000,1000", "2020-08-14 16:05,9001,4000,1000"],
        ["2025-12-04 23:55,50,4000,1000", "2025-12-05 00:00,50,4000,1000"],
    ],
    ids=["one row", "an empty cell and a gap", "all zero", "past the last rule"],
)
@pytest.mark.parametrize("command", ["run", "diff"])
def test_sparse_data_gives_a_page_with_no_false_number(report, tmp_path, rows, command):
    (tmp_path / "runs.csv").write_text(RUNS + "\n".join(rows))
    page = report(f"{command} ordc runs.csv --set X=2500")
    assert "RTORPA" in page.text if command == "diff" else page.row("SCEDTimestamp")
    assert not {"nan", "none", "null", "inf"} & set(page.text.lower().split())


def test_rules_that_differ_by_nothing_say_so(report):
    page = report("diff spp lmps.csv afternoon.csv --from 2022-01-01 --to 2022-01-01")
    assert "The two sides have the same rules." in page.texts["p"]


def test_the_page_has_the_command_and_the_hash_of_each_input(report, tmp_path):
    folder = tmp_path / "my runs"
    (folder / "Later").mkdir(parents=True)
    (folder / "a.csv").write_text(RUNS + "2020-08-15 16:00,50,4000,1000\n")
    (folder / "Later" / "b.csv").write_text(RUNS + "2020-08-15 16:05,50,4000,1000\n")
    page = report("run ordc afternoon.csv 'my runs'")
    assert shlex.split(page.texts["pre"][0])[1:5] == ["run", "ordc", "afternoon.csv", "my runs"]
    expected = hashlib.sha256((tmp_path / "afternoon.csv").read_bytes()).hexdigest()
    assert page.row("afternoon.csv")[2] == expected
    done = subprocess.run(FOLDER_HASH, shell=True, cwd=folder, capture_output=True, text=True)
    if done.stderr:
        pytest.skip("this system lacks GNU sha256sum")
    assert page.row("my runs")[1:] == ["2 files", done.stdout.split()[0]]


def test_another_command_gets_its_tables_and_says_where_one_is_cut(report, tmp_path):
    assert "2022-01-01" in report("timeline ordc").text
    tables = {"long": pl.DataFrame({"a\x1b": range(2001)}), "empty": pl.DataFrame({"b": []})}
    write_html(Output("other", "", tables), tmp_path / "other.html")
    page = Report(tmp_path / "other.html")
    assert "The first 2,000 of 2,001 rows" in page.text
    assert "There are no rows." in page.text
    assert page.rows[0] == ["A\N{REPLACEMENT CHARACTER}"]

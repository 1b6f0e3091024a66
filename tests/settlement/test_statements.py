"""A statement against its determinants, and what is said of files that lack something."""

from datetime import datetime, timedelta

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules
from nodalrules.analysis.demo import load_demo
from nodalrules.cli import main
from nodalrules.views.messages import in_brief

START = datetime(2026, 4, 2, 9)
RUNS = pl.DataFrame({"SCEDTimestamp": [START + timedelta(minutes=5 * at) for at in range(4)]})
PRICES = RUNS.with_columns(RTMCPCRUS=pl.Series([30.5, 60.5, 90.5, 0.5]), RTRDPARUS=0.0)
AWARDS = RUNS.with_columns(QSE=pl.lit("Q"), Resource=pl.lit("G"), RTRUAWDS=8.0)
SOLD = pl.DataFrame({"HourStart": [START], "QSE": "Q", "Resource": "G", "PCRUR": 20.0})


def with_statement(price):
    """The runs average $60.50. The 8 MW earn that, and 20 MW are bought back at `price`."""
    posted = pl.DataFrame({"IntervalStart": [START], "RTMCPCRU": price})
    amount = -(8 * 60.5 - 20 * price) / 4
    statement = pl.DataFrame({"IntervalStart": [START], "QSE": "Q", "RTRUIMBAMT": amount})
    return [PRICES, AWARDS, SOLD, posted, statement]


def test_a_statement_that_agrees_with_its_own_wrong_price_fails():
    found = nodalrules.verify("as-imbalance", with_statement(70.5))
    assert not found.passed
    assert found.in_dispute == 50
    dispute = found.disputes.filter(name="RTRUIMBAMT")
    assert dispute.select("first_difference", "its_published", "its_computed").rows() == [
        ("RTMCPCRU", 70.5, pytest.approx(60.5))
    ]


def test_a_pass_names_the_charges_that_the_statement_leaves_out():
    found = nodalrules.verify("as-imbalance", with_statement(60.5))
    assert found.passed
    assert "do not state RTRUOAMT" in found.finding


def test_explain_says_which_determinants_verify_would_recompute():
    why = nodalrules.explain("as-imbalance", "RTRUIMBAMT", with_statement(70.5), at=START)
    assert [each.subject for each in why.notes if each.code == "as-given"] == [("RTMCPCRU",)]


def test_a_service_that_lacks_one_column_is_not_said_to_have_no_data():
    prices = PRICES.drop("RTRDPARUS").with_columns(RTMCPCRDS=1.0, RTRDPARDS=0.0)
    notes = nodalrules.run("as-imbalance", [prices, AWARDS.with_columns(RTRDAWDS=1.0)]).notes
    missing = {each.severity: each.subject for each in notes if each.code == "missing-column"}
    assert "RTRUIMBAMT" in missing["warning"]
    assert "Reg-Up" not in missing["note"]


def test_an_empty_award_is_not_blamed_on_a_qse_that_serves_no_load():
    awards = AWARDS.with_columns(RTRUAWDS=pl.Series([8.0, None, 8.0, 8.0]))
    load = pl.DataFrame({"IntervalStart": START, "QSE": ["L", "M"], "RTAML": [9000.0, 3000.0]})
    notes = nodalrules.run("load-allocation", [PRICES, awards, load]).notes
    assert "empty-cell" in {each.code for each in notes}
    assert "unmatched-rows" not in {each.code for each in notes}


def test_many_unmeasured_parts_take_two_lines():
    after = Rules(set={"VOLL": 2000})
    found = nodalrules.diff("as-imbalance", [PRICES, AWARDS], before=Rules(), after=after)
    assert len(found.unmeasured) > 3
    brief = [each for each in in_brief(found.notes) if each.code == "unmeasured"]
    assert len(brief) == 2
    assert {it for each in brief for it in each.subject} == {
        it for each in found.unmeasured for it in each.subject
    }


def test_a_clean_day_of_telemetry_with_a_nuclear_unit_has_three_notes(tmp_path, capsys):
    times = [datetime(2023, 7, 5) + timedelta(minutes=5 * at, seconds=9) for at in range(-1, 289)]
    runs = pl.DataFrame({"SCEDTimestamp": times})
    fleet = pl.DataFrame({"Resource": ["G", "N"], "ResourceType": ["SCGT90", "NUC"]})
    fleet = fleet.with_columns(QSE=pl.lit("Q"), Status=pl.lit("ON"), HSL=200, LSL=50, NetOutput=120)
    duties = dict.fromkeys(("RegUp", "RRS", "NonSpin", "ECRS"), 0)
    runs.join(fleet.with_columns(**duties), how="cross").write_csv(tmp_path / "fleet.csv")
    adders = runs.with_columns(SystemLambda=40, PRC=5000, RTORPA=10, RTOFFPA=2, RTORDPA=0)
    adders.write_csv(tmp_path / "adders.csv")
    files = [str(tmp_path / name) for name in ("fleet.csv", "adders.csv")]
    flags = ["--none", "load-run", "-o", str(tmp_path / "amounts.csv")]
    assert main(["run", "as-imbalance", *files, *flags]) == 0
    *notes, last = capsys.readouterr().err.splitlines()
    assert last.startswith("Wrote ")
    assert len(notes) <= 3, notes
    assert all(each.startswith("note: ") for each in notes), notes


def test_a_total_that_is_empty_where_its_part_moves_is_not_called_unchanged(tmp_path):
    """Without day-ahead prices, the day's revenue is empty for whoever has a day-ahead award."""
    load_demo("as-imbalance").save(tmp_path)
    after = nodalrules.Rules(set={"RTRDPARRS": 50})
    result = nodalrules.diff("resource-revenue", tmp_path / "today", after=after)
    impact = dict(result.impact.select("result", "complete").iter_rows())
    assert result.impact.filter(result="RRRealTime")["change"].item() != 0
    assert (impact["RRRevenue"], impact["NSRevenue"]) == (False, True)
    assert result.replay.is_empty()

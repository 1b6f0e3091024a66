"""A layout is a spec: a user can add one, and its faults have a place and a fix."""

import polars as pl
import pytest

import nodalrules
from nodalrules.plugin import bundled_layouts
from nodalrules.spec.library import bundled_root
from nodalrules.spec.revision import load_file

OWN = """
market: ercot
headers:
  RTOFFCAP: [Offline reserves]
reports:
  - name: Our historian's export
    marks: [Tag time, Spin]
    columns: {SCEDTimestamp: Tag time, RTOLCAP: Spin, SystemLambda: [Price, Lambda]}
"""
STAMP = "2020-08-20T15:00:10-05:00"


def test_the_bundled_layouts_meet_their_schema():
    files = [load_file(path) for path in (bundled_root() / "layouts").glob("*.yaml")]
    stated = sum(len(each.get("reports", ())) for file in files for each in file.markets)
    assert stated == len(bundled_layouts("ercot").reports) > 0


def test_a_users_layout_reads_a_new_file(save):
    rules = nodalrules.Rules(specs=save(OWN, "own.yaml"))
    export = save(f"Tag time,Spin,Offline reserves,Lambda\n{STAMP},4000,900,40\n")
    plain = save(f"SCEDTimestamp,RTOLCAP,RTOFFCAP,SystemLambda\n{STAMP},4000,900,40\n", "a.csv")
    found = nodalrules.run("ordc", export, rules=rules).frame
    assert found.equals(nodalrules.run("ordc", plain).frame)


def test_a_column_that_displaces_the_layouts_own_is_warned_of(save):
    rules = nodalrules.Rules(specs=save(OWN, "own.yaml"))
    export = save(f"Tag time,Spin,RTOLCAP,Offline reserves,Lambda\n{STAMP},4000,9,900,40\n")
    result = nodalrules.run("ordc", export, rules=rules, show="RTOLCAP")
    assert result.frame["RTOLCAP"].to_list() == [9]
    warnings = [(each.code, each.subject) for each in result.notes if each.severity == "warning"]
    assert ("unused-column", ("RTOLCAP",)) in warnings


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ("marks:", "mark:", "schema", "Did you mean marks?"),
        ("    marks: [Tag time, Spin]\n", "", "bad-layout", "Add marks"),
        ("marks: [Tag time, Spin]", "file: 'a(b'", "bad-layout", "not a regular expression"),
    ],
)
def test_a_faulty_layout_is_named(save, old, new, code, words):
    rules = nodalrules.Rules(specs=save(OWN.replace(old, new), "own.yaml"))
    with pytest.raises(nodalrules.NodalRulesError) as caught:
        nodalrules.run("ordc", save("SCEDTimestamp,PRC\n"), rules=rules)
    problem = caught.value.problems[0]
    assert (problem.code, words in str(problem), problem.place.line > 5) == (code, True, True)


def test_a_draft_service_needs_no_layout():
    draft = {
        "methodology": "services",
        "revision": "fast",
        "status": "draft",
        "title": "A sixth service",
        "families": {"AS": {"members": {"FS": {"name": "Fast", "ASType": "FAST", "section": "1"}}}},
    }
    stamps = [f"2026-09-07T12:{minute}:00-05:00" for minute in (30, 35, 40, 45)]
    prices = pl.DataFrame({"SCEDTimestamp": stamps, "ASType": "FAST", "MCPC": [3.0, 6, 9, 0]})
    adders = pl.DataFrame({"SCEDTimestamp": stamps, "RTRDPAFSS": 1.0})
    result = nodalrules.run("reserve-prices", [prices, adders], rules=nodalrules.Rules(with_=draft))
    assert result.frame["RTMCPCFS"][0] == pytest.approx(7)


def test_a_code_added_to_a_list_reaches_the_entries_that_name_it(save):
    fleet = pl.DataFrame({"SCEDTimestamp": STAMP, "Resource": "G", "Status": "ONNEW", "HSL": 80})
    fleet = fleet.with_columns(ResourceType=pl.lit("SCGT90"), LSL=0, NetOutput=0, NonSpin=0)
    rules = nodalrules.Rules(
        specs=save("market: ercot\ncodes: {LastingStatuses: [ONNEW]}", "a.yaml")
    )
    assert nodalrules.run("reserves", fleet, rules=rules).frame["RTHSL"].item() == 80
    assert "unknown-code" in [each.code for each in nodalrules.run("reserves", fleet).notes]

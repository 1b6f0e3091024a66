"""A redline reads back as the change that it was written from, or says what it left out."""

import pytest

import nodalrules
from nodalrules import Rules
from word.documents import Box, Table, Writer

HEAD = {"revision": "idea", "title": "An idea", "status": "draft"}
SAME = {
    "a second formula": ("ordc", {"variables": {"RTNCLRCAP": {"otherwise": "2 * RTNCLRRRS"}}}),
    "a formula that keeps its second": (
        "ordc",
        {"variables": {"RTNCLRCAP": {"formula": "2 * RTNCLRRRS", "otherwise": "RTNCLRRRS"}}},
    ),
    "a formula that loses its second": ("ordc", {"variables": {"RTNCLRCAP": "2 * RTNCLRRRS"}}),
    "cells of a table": (
        "ordc",
        {"parameters": {"mu": {"by": ["season", "hour_ending"], "table": {"fall": {"3-4": -7.5}}}}},
    ),
    "a small letter after a comma": ("ordc", {"variables": {"RTORPA": "min(RTOFFPA, v)"}}),
}


def read_back(folder, methodology, change):
    draft = Rules(with_={"methodology": methodology, **HEAD, **change})
    written = nodalrules.diff(methodology, after=draft)
    assert written.changes
    written.write(folder / "redline.docx")
    return draft, nodalrules.new(methodology, "back", start_from=folder / "redline.docx")


@pytest.mark.parametrize("name", SAME)
def test_it_reads_back_to_the_same_change(tmp_path, name):
    draft, text = read_back(tmp_path, *SAME[name])
    (path := tmp_path / "back.yaml").write_text(text)
    assert nodalrules.diff(SAME[name][0], before=draft, after=Rules(with_=path)).changes == []


def test_a_solvers_arguments_become_a_gap(tmp_path):
    arguments = {"available": "IsControllable", "lpc": "MPC", "mpc": "MPC"}
    arguments |= {"bid_mw": "BidMW", "bid_price": "BidPrice"}
    solver = {"plugin": "bid_curve_ends", "arguments": arguments}
    change = {"solvers": {"own_bid": solver}, "variables": {"UnbidPrice": "SWCAP - 1"}}
    _, text = read_back(tmp_path, "sced", change)
    assert "formula: BidLastMW_GAP" in text


def test_a_value_that_belongs_upstream_is_drafted_there(tmp_path):
    day = "2024-07-01"
    sides = {"before": Rules(as_of=day), "after": Rules(as_of=day, set={"X": 2500})}
    nodalrules.diff("reserve-prices", **sides).write(path := tmp_path / "redline.docx")
    text = nodalrules.new("reserve-prices", "back", start_from=path, effective=day)
    assert "methodology: ordc" in text
    assert "X:\n    value: 2500" in text


def test_a_change_to_a_version_that_the_specs_do_not_follow_is_not_passed(tmp_path):
    rows = ["RTRROAMT_{q} | $ | A charge.", "DARROAWD_{q} | MW | MW.", "RTMCPCRR | $/MW | A price."]
    blocks = [
        "6.7.2.4\tCharges",
        "RTRROAMT_{q} = (1/4) * DARROAWD_{q} * RTMCPCRR",
        Box(
            "[NPRR9000: Replace the formula above with the following upon system implementation:]",
            ["RTRROAMT_{q} = <+(-1) * +>(1/4) * DARROAWD_{q} * Max(5, RTMCPCRR)"],
        ),
        Table(rows),
    ]
    result = nodalrules.validate(Writer().save(tmp_path / "a.docx", blocks))
    assert [each.code for each in result.warnings] == ["not-translated"]
    assert not result.is_complete

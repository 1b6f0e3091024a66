"""A redline reads back as the change that it was written from, or says what it left out."""

from dataclasses import replace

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
    "a solver's argument": (
        "sced",
        {"solvers": {"own_bid": {"arguments": {"lpc": "max(LPC, MPC / 2)"}}}},
    ),
    "an argument that reads new names": (
        "sced",
        {
            "parameters": {"SHARE": {"value": 0.5, "unit": "1"}},
            "inputs": {"Spare": {"unit": "MW", "grain": "run"}},
            "solvers": {"dispatch": {"arguments": {"bid_cap": "SHARE * BID_CAP"}}}
            | {"own_bid": {"arguments": {"lpc": "LPC + Spare"}}},
        },
    ),
    "an argument that is dropped": ("sced", {"solvers": {"dispatch": {"without": ["bid_cap"]}}}),
    "a solver that another is like": (
        "rtordpa",
        {"methodology": "sced", "solvers": {"dispatch": {"arguments": {"bid_cap": "2 * BID_CAP"}}}},
    ),
    "a formula in place of an output": ("sced", {"variables": {"BidFirstPrice": "SWCAP"}}),
    "an output in place of a formula": (
        "sced",
        {"variables": {"UnbidPrice": {"solver": "own_bid.first_price"}}},
    ),
    "a new solver": (
        "sced",
        {
            "solvers": {"other": {"like": "own_bid", "arguments": {"lpc": "MPC"}}},
            "variables": {"UnbidPrice": {"solver": "other.first_price"}},
        },
    ),
    "a parameter that is a formula": ("sced", {"parameters": {"BID_CAP": {"value": "2 * VOLL"}}}),
    "new names with a default, a type and a second formula": (
        "sced",
        {
            "inputs": {"CLR": {"type": "flag", "grain": "load-run", "default": False}},
            "variables": {
                "Worth": {"formula": "VOLL if CLR else SWCAP", "otherwise": "SWCAP"}
                | {"unit": "$/MWh", "grain": "load-run"},
                "UnbidPrice": "Worth",
            },
        },
    ),
    "a new name that is also one upstream": (
        "as-imbalance",
        {
            "variables": {
                "RelayDuty": {"formula": "2 * DANSOAWD", "unit": "MW", "grain": "qse-interval"},
                "RTNSOAMT": "QuarterHour * RelayDuty * RTMCPCNS",
            }
        },
    ),
    "a grain that has the indices of another": (
        "lolp",
        {
            "inputs": {"Idle": {"unit": "MW", "grain": "resource-run"}},
            "variables": {"SCEDReserve": "OnLineHSL - sum(Idle)"},
        },
    ),
    "a quarter that is a share of MW": ("ordc", {"variables": {"RTNCLRCAP": "RTNCLRRRS / 4"}}),
    "a total for a site, which has no index": (
        "energy-imbalance",
        {"variables": {"SiteOutput": "2 * sum(max(GSSPLITSCA, 0))"}},
    ),
    "a total for a point, which its terms do not show": (
        "energy-imbalance",
        {"variables": {"MeteredAmounts": "2 * sum(RESREV + WSLAMTTOT + ESRNWSLAMTTOT)"}},
    ),
    "a plugin function": ("back-cast", {"functions": {"curve": "lolp_back_cast_linear"}}),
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


BUNDLED = [
    ("as-imbalance", "nprr568-phase2"),
    ("as-imbalance", "nprr595"),
    ("as-imbalance", "nprr1093"),
    ("as-imbalance", "discount-factor"),
    ("energy-imbalance", "nprr1188"),
    ("lolp", "lolp-exclusions"),
    ("offer-cap", "emergency-pricing"),
    ("prc", "nprr495"),
    ("prc", "nprr573"),
    ("spp", "nprr1057"),
]


def bundled_read_back(folder, methodology, revision):
    """The draft, and the names in which it differs from the revision."""
    before, after = Rules(as_of=revision, without=revision), Rules(as_of=revision)
    nodalrules.diff(methodology, before=before, after=after).write(folder / "redline.docx")
    text = nodalrules.new(methodology, "back", start_from=folder / "redline.docx")
    apart = nodalrules.diff(methodology, before=after, after=replace(before, with_=text))
    return text, [each.name for each in apart.changes]


@pytest.mark.parametrize(("methodology", "revision"), BUNDLED)
def test_a_bundled_revision_reads_back_to_itself(tmp_path, methodology, revision):
    assert bundled_read_back(tmp_path, methodology, revision)[1] == []


def test_a_new_service_keeps_its_own_code_and_not_its_siblings(tmp_path):
    after = Rules(with_="nprr1309")
    nodalrules.diff("sced", after=after).write(tmp_path / "redline.docx")
    text = nodalrules.new("sced", "back", start_from=tmp_path / "redline.docx")
    assert nodalrules.diff("sced", before=after, after=Rules(with_=text)).changes == []


def test_a_methodology_that_begins_is_said_to_be_left_out(tmp_path):
    text, apart = bundled_read_back(tmp_path, "as-imbalance", "nprr626")
    assert apart == ["rtordpa"]
    assert "rtordpa" in text.partition("no part of this draft:")[2].partition("methodology:")[0]


def test_a_solver_that_is_changed_in_words_becomes_a_gap(tmp_path):
    path = Writer().save(tmp_path / "a.docx", ["<+The solver own_bid: ends bids earlier+>"])
    assert "formula: BidLastMW_GAP" in nodalrules.new("sced", "back", start_from=path)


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

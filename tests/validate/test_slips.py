"""The errors in ERCOT's printed 2013 draft, each caught for the right reason."""

from pathlib import Path

import pytest
import yaml

import nodalrules

SLIPS = Path(__file__).parent / "slips"


def validate(*names):
    return nodalrules.validate([SLIPS / f"{name}.yaml" for name in names])


def refuted(result):
    return {each.invariant: each for each in result.verdicts if each.outcome == "refuted"}


def test_the_missing_bracket_charges_a_qse_that_is_long_off_line():
    result = validate("missing-bracket")
    assert {each.code for each in result.errors} == {"invariant-refuted"}
    both_ways = {"long-is-paid", "short-is-charged"}
    assert refuted(result).keys() == both_ways | {"on-line-reserve-covers-off-line"}
    [example] = yaml.safe_load(refuted(result)["long-is-paid"].counterexample)["examples"]
    given = example["given"]
    printed = -given["RTASOLIMB"] * given["RTRSVPOR"] + given["RTASOFFIMB"] * given["RTRSVPOFF"]
    assert given["RTASOLIMB"] >= 0
    assert given["RTASOFFIMB"] > 0
    assert example["expect"]["RTASIAMT"] == pytest.approx(printed)
    assert printed > 0


@pytest.mark.parametrize(
    ("slip", "names"),
    [
        ("declared-mw", ["RTCLRNSRESP", "RTNCLRNSRESP", "RTRMRRESP", "RTRUCNBBRESP"]),
        ("mw-in-one-version", ["RTRUCRESP"]),
    ],
)
def test_responsibilities_are_declared_in_mw_but_computed_in_mwh(slip, names):
    errors = validate(slip).errors
    assert {each.code for each in errors} == {"unit-mismatch"}
    for line, name in enumerate(names, 7):
        start = f"{name} is declared to be in MW, but its definition is in MWh"
        assert {each.place.line for each in errors if each.message.startswith(start)} == {line}


def test_misspelt_names_get_the_right_suggestion():
    assert [(each.code, each.fix) for each in validate("misspelt").errors] == [
        ("unknown-name", "Did you mean RTRMRRESP?"),
        ("unknown-name", "Did you mean RTOFFCCTH?"),
    ]


def test_both_unbalanced_brackets_are_found_at_once():
    errors = validate("unbalanced").errors
    places = [(each.code, each.place.line, each.place.column) for each in errors]
    assert places == [("unbalanced-bracket", 8, 8), ("unbalanced-bracket", 17, 26)]


def test_pending_revisions_rewrite_the_same_formula():
    result = validate("pending-loads", "pending-phase-2")
    [error] = result.errors
    assert error.code == "same-entry"
    assert "phase-2 both rewrite RTOFFCAP" in error.message
    pending = [each.message for each in result.warnings if each.code == "pending-conflict"]
    assert any("nprr555 (effective 2014-06-01) also rewrites RTOFFCAP" in each for each in pending)


def test_a_floor_lifts_the_price_past_voll():
    result = validate("voll-7000")
    assert refuted(result).keys() == {"price-within-voll"}
    [example] = yaml.safe_load(refuted(result)["price-within-voll"].counterexample)["examples"]
    price = example["given"]["SystemLambda"]
    assert price + example["expect"]["RTORPA"] > max(7000, price)
    assert {"as-imbalance", "reserve-prices", "spp"} < result.checked.keys()


def test_the_invariants_hold_on_ercots_own_run(ercot_data, check):
    run = ercot_data / "sced_adders" / "np6-323_2014-06-01_one_run.csv"
    result = check("parameters:\n  VOLL: 18000 - 31.3914", "ordc", "2014-06-02", data=run)
    assert result.rows.filter(invariant="price-within-voll").row(0)[2:] == (1, 0)
    [impact] = result.impact.filter(result="RTORPA").to_dicts()
    # ERCOT posted 0.0033 at a price of 31.3914, and this VOLL doubles the room above that price.
    assert (impact["before"], impact["after"]) == pytest.approx((0.0033, 0.0066), abs=0.0001)

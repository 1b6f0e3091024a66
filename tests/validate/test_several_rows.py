"""Faults that show only where a total has more than one row."""

import pytest

SHARES = """
variables:
  Whole: {formula: '%s', unit: MW}
  Part: {formula: 'Price * Output / Whole if Whole > 0 else 0', grain: resource-run, round: 2}
  Left: {formula: Price - sum(Part), result: true}
invariants:
  neutral: {holds: abs(Left) <= 1, when: Whole > 0}
"""


def verdict(result, name):
    (found,) = [each for each in result.verdicts if each.invariant == name]
    return found


@pytest.mark.parametrize("whole", ["highest(Output)", "mean(Output)", "first(Output)"])
def test_shares_that_do_not_add_up_are_refuted(check, whole):
    result = check(SHARES % whole)
    assert [each.code for each in result.errors] == ["invariant-refuted"]
    assert verdict(result, "neutral").basis.startswith("on 2 rows by Resource, with ")


def test_shares_that_add_up_pass_but_are_not_called_proved(check):
    result = check(SHARES % "sum(Output)", strict=True)
    assert result.passed
    assert verdict(result, "neutral").outcome == "not refuted"
    assert "up to 100 rows" in verdict(result, "neutral").basis


def test_a_limit_that_only_many_rows_pass_is_refuted(check):
    result = check("invariants: {small: {holds: Total <= 20000}}")
    assert verdict(result, "small").basis.startswith("on 100 rows by Resource, the last 99 alike")


def test_rows_of_several_times_are_tried(check):
    variables = "  Mean: {formula: time_average(Price), grain: interval, result: true}\n"
    variables += "  Top: {formula: highest(Price), grain: interval, result: true}\n"
    result = check(f"variables:\n{variables}invariants: {{flat: {{holds: Mean >= Top}}}}")
    assert verdict(result, "flat").basis.startswith("on 2 rows by SCEDTimestamp")


def test_two_rows_never_share_a_key(check):
    body = """
inputs:
  Resource: {type: text, grain: resource-run, values: [A, B]}
variables:
  OfA: {formula: 'sum(Output, where=Resource == "A")', result: true}
invariants:
  one-unit: {holds: OfA <= 500}
"""
    assert verdict(check(body), "one-unit").outcome == "not refuted"


@pytest.mark.parametrize(("test", "outcome"), [('== "TEST"', "proved"), ('!= "TEST"', "refuted")])
def test_a_combination_of_totals_is_settled_for_any_number_of_rows(check, test, outcome):
    variables = f"variables:\n  Rest: sum(Output, where=Mode {test})\n  All: sum(Output)\n"
    result = check(variables + "invariants: {once: {holds: Total + Rest <= All}}")
    assert verdict(result, "once").outcome == outcome


@pytest.mark.parametrize(("term", "outcome"), [("Output", "proved"), ("Output - 1", "refuted")])
def test_a_total_is_no_less_than_one_of_its_terms(check, term, outcome):
    result = check(
        f"variables: {{All: sum({term})}}\ninvariants: {{part: {{holds: {term} <= All}}}}"
    )
    assert verdict(result, "part").outcome == outcome

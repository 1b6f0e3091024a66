"""A branch that no case takes."""

import pytest


def dead(result):
    return [each.message for each in result.findings if each.code == "dead-branch"]


def extra(formula):
    return f"variables:\n  Extra: {{formula: '{formula}', unit: MW, result: true}}"


@pytest.mark.parametrize(
    ("formula", "told"),
    [
        ("3 if Reserve < 5000 else 2 if Reserve < 4000 else 1", "the branch 2 is never taken"),
        ("3 if Reserve > 65000 else 1", "the branch 3 is never taken"),
        ("3 if Reserve <= 65000 else 1", "the branch 1 is never taken"),
        ("3 if Reserve < 2000 and Reserve > LOW else 1", "the branch 3 is never taken"),
        ('sum(Output, where=Mode == "RUN" and Mode == "TEST")', "no row is ever gathered"),
        ("(4 if Price > 5 else 3) if Reserve < 0 else 1", "Reserve < 0 is never true"),
    ],
)
def test_a_dead_branch_is_named_once(check, formula, told):
    result = check(extra(formula), strict=True)
    (message,) = dead(result)
    assert told in message
    assert not result.passed


@pytest.mark.parametrize(
    "formula",
    [
        "3 if Reserve < 4000 else 2 if Reserve < 4000.5 else 1",
        "Reserve if PEAK > 5 else 1",
        "Reserve * CAP / (Price + 1) if Price + 1 > 0 else 0",
        'sum(Output if Mode == "RUN" else 1 if Mode == "TEST" else 0)',
        "Reserve if has_value(Total) else 0",
    ],
    ids=["narrow", "switch", "guard", "end of the codes", "missing value"],
)
def test_a_branch_with_a_purpose_is_left_alone(check, formula):
    result = check(extra(formula))
    assert not result.errors
    assert dead(result) == []


def test_a_parameter_can_cut_off_a_branch_that_the_draft_does_not_state(check):
    result = check("parameters: {LOW: 30000}")
    (finding,) = [each for each in result.findings if each.code == "dead-branch"]
    assert "Reserve < LOW is always true" in finding.message
    assert finding.place.file.endswith("draft.yaml")


def test_a_branch_that_one_use_of_previous_takes_is_alive(check):
    assert dead(check("variables: {Fee: previous if Reserve < 2000 else 0.5 * previous}")) == []

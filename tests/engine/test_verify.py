import json

import pytest

from engine.support import notes, refusal

RULES = """
inputs: {a: {}, b: {}, Level: {}}
parameters: {K: 100}
variables:
  Total: a + b
  Spare: 0 if Level <= 50 else a
  Price: {formula: K * Total, result: true}
  Amount: {formula: K * a, round: 2, result: true}
"""


@pytest.fixture
def world(world):
    return world.found(RULES)


def table(world, header, *rows):
    lines = (f"2024-05-15 {hour:02}:00,{row}\n" for hour, row in enumerate(rows))
    return world.file("data.csv", f"Hour,{header}\n" + "".join(lines))


def statuses(world, header, *rows):
    return world.verify(table(world, header, *rows)).rows["status"].to_list()


def test_each_step_is_checked_from_the_files_own_values(world):
    result = world.verify(table(world, "a,b,Total,Price", "1,2,3,300", "1,2,9,900", ",2,3,300"))
    counts = result.steps.select("name", "match", "mismatch", "not_computed", "versions").rows()
    assert counts == [("Total", 1, 1, 1, "tariff-base"), ("Price", 3, 0, 0, "tariff-base")]
    assert not result.passed
    assert result.worst.select("name", "published", "computed").rows() == [("Total", 9, 3)]
    assert "1 of 5" in result.finding


@pytest.mark.parametrize(
    ("header", "inside", "outside"),
    [
        # Each of three values may be half a hundredth out.
        ("a,b,Total", "1.11,2.22,3.34", "1.11,2.22,3.35"),
        ("a,b,Total", "1.1111,2.2222,3.3334", "1.1111,2.2222,3.3335"),
        # Half a hundredth in Total is half a unit in Price.
        ("Total,Price", "1.11,111.50", "1.11,111.52"),
        ("Total,Price", "1.1100,111.00", "1.1100,111.02"),
        # Whole numbers count as written to two places.
        ("a,b,Total", "1,2,3", "1,2,4"),
        # An amount that the rules round must be right to the cent.
        ("a,Amount", "1.11,111.00", "1.11,111.01"),
    ],
)
def test_the_tolerance_follows_the_files_rounding(world, header, inside, outside):
    assert statuses(world, header, inside, outside) == ["match", "mismatch"]


def test_at_a_threshold_either_side_matches_but_nothing_between_or_beyond(world):
    rows = [f"50.00,800.00,{spare}" for spare in (0, 800, 800.01, 400, -800, 1)]
    assert statuses(world, "Level,a,Spare", *rows) == ["match"] * 3 + ["mismatch"] * 3
    assert statuses(world, "Level,a,Spare", "50.01,800,0", "49.99,800,800") == ["mismatch"] * 2


def test_a_kink_keeps_its_tolerance(world):
    world.found(RULES.replace("K * Total", "'K * max(Total, 0)'"))
    rows = ("0.00,0.00", "0.00,0.30", "0.00,0.52")
    assert statuses(world, "Total,Price", *rows) == ["match", "match", "mismatch"]


@pytest.mark.parametrize(("provenance", "blamed"), [("approximate", True), ("published", False)])
def test_a_doubtful_value_is_the_likely_cause_only_of_steps_that_use_it(world, provenance, blamed):
    world.found(RULES.replace("{K: 100}", f"{{K: {{value: 100, provenance: {provenance}}}}}"))
    result = world.verify(table(world, "a,b,Total,Price", "1,2,3,310"))
    assert not result.passed
    assert any(" K (approximate)" in each for each in notes(result, "likely-cause")) == blamed
    assert not notes(world.verify(table(world, "a,b,Total,Price", "1,2,4,400")), "likely-cause")


def test_an_unconfirmed_step_is_reported_apart_and_does_not_fail(world, cli):
    world.found(RULES.replace("Total: a + b", "Total: {formula: a + b, unconfirmed: A guess}"))
    data = table(world, "a,b,Total,Price", "1,2,9,900")
    result = world.verify(data)
    assert result.passed
    steps = result.steps.select("name", "confirmed", "mismatch").rows()
    assert steps == [("Total", False, 1), ("Price", True, 0)]
    status, out, _ = cli("verify", "tariff", data, "--specs", world.specs)
    assert (status, "unconfirmed formula" in out) == (0, True)
    assert not world.verify(table(world, "a,b,Total,Price", "1,2,9,300")).passed
    alone = world.verify(table(world, "a,b,Total", "1,2,3"))
    assert (alone.passed, "only steps" in alone.finding) == (False, True)


def test_a_result_that_rests_on_an_unconfirmed_step_fails_and_names_it(world):
    world.found(RULES.replace("Total: a + b", "Total: {formula: a + b, unconfirmed: A guess}"))
    result = world.verify(table(world, "a,b,Price", "1,2,900"))
    assert not result.passed
    assert result.disputes["possible_cause"].to_list() == ["Total"]
    assert "Total (an unconfirmed formula)" in notes(result, "likely-cause")[0]


@pytest.mark.parametrize(("header", "row"), [("a,b", "1,2"), ("Price", "3"), ("Total,Price", "1,")])
def test_with_nothing_to_compare_it_fails(world, header, row):
    assert refusal(world.verify, table(world, header, row)).code in (
        "nothing-to-compare",
        "not-checked",
    )


def test_a_result_that_cannot_be_checked_is_named(world):
    result = world.verify(table(world, "Total,Price,Amount", "1,100,5"))
    assert "Amount cannot be checked without a" in notes(result, "not-checked")[0]


def test_it_checks_under_the_chosen_rules(world):
    data = table(world, "Total,Price", "2,400")
    assert not world.verify(data).passed
    assert world.verify(data, set={"K": 200}).passed


@pytest.mark.parametrize(("row", "status"), [("1,100", 0), ("1,200", 1), ("1,", 2)])
def test_exit_statuses(world, cli, row, status):
    arguments = "verify", "tariff", table(world, "Total,Price", row), "--specs", world.specs
    assert cli(*arguments)[0] == status
    found, out, _ = cli(*arguments, "--format", "json")
    assert found == status
    assert out == "" if status == 2 else json.loads(out)

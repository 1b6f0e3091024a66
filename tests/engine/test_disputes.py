"""`verify` on a statement: what fails, what it is worth, and where the difference starts."""

import json

import polars as pl
import pytest

import nodalrules
from engine.support import notes, patch, refusal
from nodalrules import Rules
from nodalrules.compute.batches import windows

RULES = """
inputs:
  Energy: {unit: MWh, grain: meter-hour}
  Price: {unit: $/MWh, grain: hour}
  Extra: {unit: $}
variables:
  Metered: {formula: 2 * Energy, unit: MWh, grain: meter-hour}
  Volume: {formula: sum(Metered), unit: MWh}
  Charge: {formula: Volume * Price, unit: $, round: 2, result: true, charged_to: Owner}
  Fee: {formula: Extra, unit: $, round: 2, result: true, charged_to: Owner}
  Daily: {formula: sum(Charge), unit: $, grain: owner-day, round: 2, result: true}
"""
FIRST, SECOND, NEXT_DAY = "2024-05-15 10:00", "2024-05-15 11:00", "2024-05-16 10:00"
# At $10, A owes 2 x (1 + 2) x 10 = $60 an hour and B $100, and C nothing.
METERS = (("m1", "A", 1), ("m2", "A", 2), ("m3", "B", 5), ("m4", "C", 0))
RIGHT = [(hour, *each) for hour in (FIRST, SECOND, NEXT_DAY) for each in (("A", 60), ("B", 100))]


@pytest.fixture
def check(world):
    world.add(owners="market: alpine\ngrains: {owner-hour: {time: Hour, keys: [Owner]}}\n")
    world.found(RULES, grain="owner-hour")
    times = (FIRST, SECOND, NEXT_DAY)
    own = [
        csv(world, "meters", "Hour,Meter,Owner,Energy", [(t, *m) for t in times for m in METERS]),
        csv(world, "prices", "Hour,Price", [(time, 10) for time in times]),
    ]

    def checked(rows, header="Hour,Owner,Charge", more=(), **options):
        checked.files = [*own, csv(world, "statement", header, rows), *more]
        return nodalrules.verify("tariff", checked.files, rules=Rules(specs=world.specs), **options)

    return checked


def csv(world, name, header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    return world.file(f"{name}.csv", "\n".join(lines) + "\n")


def failing(result, *columns):
    return result.disputes.filter("fails").select(columns).rows()


def test_a_right_statement_passes_though_it_leaves_out_amounts_of_nothing(check):
    result = check(RIGHT)
    assert (result.passed, result.in_dispute) == (True, 0)
    assert result.disputes.select("Owner", "status").rows() == [("C", "not published")] * 3
    assert "Nothing is published for 3 computed values" in result.finding


def test_differences_are_listed_and_totalled_by_party_day_and_charge(check):
    result = check([(FIRST, "A", 67), (FIRST, "B", 100), (SECOND, "A", 55), *RIGHT[3:]])
    assert failing(result, "Owner", "published", "computed", "difference") == [
        ("A", 67, 60, -7),
        ("A", 55, 60, 5),
    ]
    totals = result.totals.filter(Owner="A").with_columns(pl.col("day").cast(pl.String))
    assert totals.rows() == [
        ("A", "2024-05-15", "Charge", 122, 120, -2, 12),
        ("A", "2024-05-16", "Charge", 60, 60, 0, 0),
    ]
    assert (result.passed, result.in_dispute, "$12.00" in result.finding) == (False, 12, True)


def test_an_amount_that_is_not_on_the_statement_fails(check):
    result = check(RIGHT[1:])
    assert failing(result, "Owner", "computed", "status") == [("A", 60, "not published")]
    assert "$60.00 of Charge is computed and not published" in result.finding
    assert result.rows.filter("fails").height == 1


@pytest.mark.parametrize("row", [("2024-05-15 12:00", "A", 88), ("2019-01-01 12:00", "A", 88)])
def test_an_amount_with_nothing_behind_it_fails(check, row):
    result = check([*RIGHT, row], threshold=1000)
    assert failing(result, "published", "status") == [(88, "not computed")]
    assert (result.passed, result.in_dispute) == (False, 88)


def test_a_charge_whose_inputs_are_absent_fails(check):
    result = check([(*row, 3) for row in RIGHT], "Hour,Owner,Charge,Fee")
    assert (result.passed, result.in_dispute) == (False, 18)
    assert "Extra" in notes(result, "not-checked")[0]


def test_a_charge_that_the_days_rules_do_not_have_fails(check, world):
    later = "variables: {Levy: {formula: Charge / 2, unit: $, result: true, charged_to: Owner}}"
    world.add(later=patch("later", later, "2030-01-01"))
    result = check([(*row, 3) for row in RIGHT], "Hour,Owner,Charge,Levy")
    assert set(failing(result, "name", "status")) == {("Levy", "not computed")}


def test_days_under_other_rules_need_their_amounts_too(check, world):
    world.add(later=patch("later", "variables: {Metered: 3 * Energy}", "2024-05-16"))
    assert failing(check(RIGHT[:4]), "Owner", "computed") == [("A", 90), ("B", 150)]


def test_the_threshold_is_for_each_amount_and_what_it_lets_pass_is_totalled(check):
    rows = [(FIRST, "A", 60.5), (FIRST, "B", 99.4), *RIGHT[2:]]
    assert failing(check(rows, threshold=0.5), "Owner") == [("B",)]
    result = check(rows, threshold=0.6)
    assert result.passed
    assert "4 of 6" in result.finding
    assert "2 differences of $0.60 or less, $1.10 in all" in result.finding
    assert refusal(check, rows, threshold=-1).code == "bad-flag"


def test_one_partys_statement_is_judged_alone_only_when_asked(check):
    result = check(RIGHT[::2])
    assert not result.passed
    assert "--only Owner=A" in notes(result, "not-published")[0]
    assert check(RIGHT[::2], only={"Owner": "A"}).passed
    assert refusal(check, RIGHT, only={"Owner": "a"}).code == "nothing-to-compare"
    assert "Did you mean Owner?" in str(refusal(check, RIGHT, only={"owner": "A"}))


def test_the_first_determinant_that_differs_is_named_and_priced(check, world):
    # The statement is consistent with itself, but meters 3 MWh too much at m2.
    theirs = [(FIRST, "m1", "A", 2), (FIRST, "m2", "A", 7), (FIRST, "m3", "B", 10)]
    metered = csv(world, "determinants", "Hour,Meter,Owner,Metered", theirs)
    rows = [(FIRST, "A", 90, 9), *((*row, row[2] / 10) for row in RIGHT[1:])]
    result = check(rows, "Hour,Owner,Charge,Volume", [metered])
    columns = ("name", "published", "computed", "first_difference", "its_published", "its_computed")
    assert sorted(failing(result, *columns)) == [
        ("Charge", 90, 60, "Metered of m2", 7, 4),
        ("Metered", 7, 4, None, None, None),
    ]
    assert result.in_dispute == 30


def test_a_days_total_is_not_counted_on_top_of_its_charges(check, world):
    days = [("2024-05-15", "A", 127), ("2024-05-15", "B", 200)]
    days += [("2024-05-16", "A", 60), ("2024-05-16", "B", 100)]
    daily = csv(world, "daily", "Day,Owner,Daily", days)
    result = check([(FIRST, "A", 67), *RIGHT[1:]], more=[daily])
    assert failing(result, "name", "first_difference") == [("Charge", None), ("Daily", "Charge")]
    assert result.in_dispute == 7


def test_batches_change_nothing(check, monkeypatch):
    rows = [(FIRST, "A", 67), *RIGHT[1:4], (NEXT_DAY, "A", 1), ("2024-05-16 12:00", "B", 88)]
    whole = check(rows)
    monkeypatch.setattr(windows, "BATCH_CELLS", 1)
    cut = check(rows)
    assert (cut.finding, cut.notes) == (whole.finding, whole.notes)
    for name, table in whole.tables.items():
        assert cut.tables[name].equals(table), name


def test_the_command_prints_and_writes_the_list(check, world, cli):
    check([(FIRST, "A", 67), *RIGHT[1:]])
    line = ("verify", "tariff", *check.files, "--specs", world.specs)
    status, out, _ = cli(*line, "--table", "disputes", "-o", world.folder / "list.csv")
    assert (status, "Disputes" in out, "Dollars" in out) == (1, True, True)
    assert pl.read_csv(world.folder / "list.csv").filter("fails")["difference"].to_list() == [-7]
    status, out, _ = cli(*line, "--threshold", "7", "--format", "json")
    assert (status, json.loads(out)["summary"]["in_dispute"]) == (0, 0)


def test_explain_shows_the_published_value_beside_ours(check, world, cli):
    check([(FIRST, "A", 67), *RIGHT[1:]])
    line = ("explain", "tariff", "Charge", *check.files, "--specs", world.specs, "--at", FIRST)
    _, out, _ = cli(*line, "--owner", "A")
    assert "The published value is 67; ours is 7 lower." in out
    _, out, _ = cli(*line, "--owner", "C", "--format", "json")
    assert json.loads(out)["summary"]["published"] is None


def test_an_amount_that_the_rules_do_not_round_must_still_be_right_to_the_cent(check, world):
    world.found(RULES.replace("round: 2, ", ""), grain="owner-hour")
    assert check(RIGHT).passed
    assert failing(check([(FIRST, "A", 60.02), *RIGHT[1:]]), "Owner") == [("A",)]

"""Several files make one table of each grain."""

import random

import polars as pl
import pytest

from engine.support import NOON, hours, notes, refusal

RULES = """
inputs: {x: {grain: meter-hour}, y: {grain: meter-hour}, p: {}}
variables: {Total: {formula: p * sum(x * y), result: true}}
"""
HEADER = "Hour,Meter,Owner,x,y,p\n"


@pytest.fixture
def world(world):
    return world.found(RULES)


@pytest.mark.parametrize("seed", range(6))
def test_totals_do_not_depend_on_row_order_or_on_how_files_are_split(world, seed):
    pick, stamps = random.Random(seed), [f"2024-10-27T0{hour}:00Z" for hour in range(4)]
    rows = [
        {"Hour": stamp, "Meter": meter, "x": pick.randint(1, 99), "y": pick.randint(1, 99)}
        for stamp in stamps
        for meter in pick.sample("abcdef", 4)
    ]
    expected = [2 * sum(r["x"] * r["y"] for r in rows if r["Hour"] == each) for each in stamps]
    pick.shuffle(rows)
    frame, cut = pl.DataFrame(rows), pick.randint(1, 12)
    files = [frame[:cut], frame[cut:].drop("x"), frame[cut - seed % 2 :].drop("y")]
    files = [*files, hours(*stamps, p=2)]
    pick.shuffle(files)
    assert world.column("Total", files) == expected


def test_a_row_given_twice_counts_once_with_a_note(world):
    row = hours(Meter="a", x=2, y=3, p=1)
    for data in ([row, row], pl.concat([row, row])):
        result = world.run(data)
        assert result.frame["Total"].to_list() == [6]
        assert "1 row" in notes(result, "repeated-rows")[0]


@pytest.mark.parametrize("other", ["a,Ann,5,3,1", "a,Ann,,3,1", "a,Bob,2,3,1", "b,Ann,2,3,9"])
def test_copies_that_differ_are_an_error_naming_both(world, other):
    first = world.file("first.csv", f"{HEADER}{NOON},z,Ann,1,1,\n{NOON},a,Ann,2,3,1\n")
    second = world.file("second.csv", f"{HEADER}{NOON},{other}\n")
    problem = refusal(world.run, [first, second])
    assert problem.code == "conflicting-rows"
    assert "first.csv:3" in str(problem)
    assert "second.csv:2" in str(problem)


def test_a_column_that_one_file_lacks_is_missing_there(world):
    later = hours("2024-05-15T13:00+02:00", Meter="a", x=2, p=1)
    result = world.run([hours(Meter="a", x=2, y=3, p=1), later])
    assert result.frame["Total"].to_list() == [6, None]
    assert "No file gives y" in notes(result, "unmatched-rows")[0]


def test_a_column_that_a_formula_does_without_is_not_blamed(world):
    draft = world.draft("variables: {Total: p * sum(x * (y if has_value(y) else 1))}")
    later = hours("2024-05-15T13:00+02:00", Meter="a", x=2, p=1)
    result = world.run([hours(Meter="a", x=float("nan"), y=3, p=1), later], with_=draft)
    assert result.frame["Total"].to_list() == [None, 2]
    assert notes(result, "unmatched-rows") == []


@pytest.mark.parametrize(
    "row",
    [f"{NOON},,Ann,1,1,1", "2024-05-15 12:07,b,Ann,1,1,1", f"{NOON},b,Ann,inf,1,1", ",b,Ann,1,1,1"],
)
def test_a_row_that_cannot_be_placed_is_refused_and_not_dropped(world, row):
    data = world.file("data.csv", f"{HEADER}{NOON},a,Ann,1,1,1\n{row}\n")
    assert "data.csv:3" in str(refusal(world.run, data))


def test_a_coarser_files_column_is_repeated_on_each_row_with_a_note(world):
    result = world.run([hours(NOON, NOON, Meter=["a", "b"], x=[1, 2]), hours(y=10, p=1)])
    assert result.frame["Total"].to_list() == [30]
    assert "y by hour, so each meter-hour" in notes(result, "repeated-value")[0]


def test_an_input_named_like_a_key_gives_that_key(world):
    rules = """
    inputs: {x: {grain: meter-hour}, Meter: {grain: meter-hour, type: text}}
    variables: {Total: {formula: 'sum(x, where=Meter != "1")', result: true}}
    """
    data = hours(NOON, NOON, Meter=["1", "2"], x=[3, 4])
    assert world.found(rules).column("Total", data) == [4]
    world.found(rules.replace(", type: text", "").replace('"1"', "1"))
    assert refusal(world.run, data).code == "type-mismatch"


def test_one_column_cannot_be_text_to_one_entry_and_a_number_to_another(world):
    world.found("""
    inputs: {Mode: {type: text}, Level: {columns: [Mode]}}
    variables: {Total: {formula: 'Level if Mode != "0" else 0', result: true}}
    """)
    assert refusal(world.run, hours(Mode="7")).code == "type-mismatch"

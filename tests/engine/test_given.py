"""A column that could also be computed is used as given, and moves with a change of rules."""

import random

import polars as pl
import pytest

from engine.support import NOON, hours, notes, patch

RULES = """
inputs: {a: {}, b: {}, c: {}, d: {}, Level: {}}
parameters: {K: 2, LIMIT: 100}
variables:
  Inner: K * a
  Total: Inner + b - c
  Spare: 0 if Level <= LIMIT else b + c
  Out: {formula: Total * 10, result: true}
  Rest: {formula: Spare, result: true}
"""


@pytest.fixture
def world(world):
    return world.found(RULES)


def outcome(world, name="Out", body=None, flags=None, **columns):
    result = world.run(hours(**columns), with_=[world.draft(body)] if body else [], **flags or {})
    return result.frame[name][0], " ".join(notes(result, "unmeasured"))


def test_a_result_is_always_computed_and_any_other_column_is_used_as_given(world):
    assert outcome(world, Out=1, Total=7, a=1, b=1, c=1) == (70, "")
    assert outcome(world, Out=1, a=1, b=5, c=3) == (40, "")


@pytest.mark.parametrize(
    ("change", "columns", "total"),
    [
        ("variables: {Total: previous + d}", {"d": 3}, 103),
        ("variables: {Total: Inner + b}", {"c": 4}, 104),
        ("variables: {Total: -c + b + Inner}", {}, 100),
        ("variables: {Total: previous * 2}", {"a": 1, "b": 5, "c": 3}, 104),
        ("variables: {Total: 55}", {}, 55),
        ("variables: {Inner: previous - d}", {"d": 3}, 97),
        ("variables: {Inner: previous - d}", {"d": 3, "Inner": 50}, 97),
        ("parameters: {K: 5}", {"a": 2}, 106),
        ("parameters: {K: 5}", {"a": 2, "Inner": 50}, 106),
        ("parameters: {K: 2.0}", {}, 100),
        ("parameters: {LIMIT: 5}", {}, 100),
        ("parameters: {K: {by: [season], table: {spring: 3}}}", {"a": 2}, 102),
        ("variables: {b: previous * 2}", {"b": 6}, 106),
        ("variables: {b: d}", {"b": 6, "d": 1}, 95),
        ("inputs: {Total: {}}", {}, 100),
    ],
)
def test_it_moves_by_the_parts_that_differ(world, change, columns, total):
    assert outcome(world, body=change, Total=100, **columns) == (total * 10, "")


@pytest.mark.parametrize(
    ("settings", "columns", "total"),
    [
        ({"K": 3}, {"a": 4}, 104),
        ({"b": 10}, {"b": 4}, 106),
        ({"b": "previous + 5"}, {}, 105),
        ({"Total": 5}, {}, 5),
        ({"Total": "previous + 5"}, {}, 105),
        ({"Total": "previous * 2", "K": 3}, {"a": 4}, 208),
    ],
)
def test_a_setting_moves_it_too(world, settings, columns, total):
    assert outcome(world, flags={"set": settings}, Total=100, **columns) == (total * 10, "")


@pytest.mark.parametrize(
    ("change", "columns", "wanted"),
    [
        ("variables: {Total: previous + d}", {}, "add d"),
        ("variables: {Total: previous + d}", {"d": [None]}, "empty cells"),
        ("parameters: {K: 5}", {"b": 1, "c": 1}, "add a"),
        ("parameters: {K: 5}", {"Inner": 50}, "add a"),
        ("variables: {Total: 'max(a, 0)'}", {"a": 1}, "add b and c"),
    ],
)
def test_without_those_parts_it_stays_and_a_warning_names_them(world, change, columns, wanted):
    value, warning = outcome(world, body=change, Total=100, **columns)
    assert value == 1000
    assert wanted in warning


@pytest.mark.parametrize(
    ("limit", "columns", "spare", "warned"),
    [
        (200, {"Level": 150, "Spare": 40}, 0, False),
        (200, {"Level": 80, "Spare": 40}, 40, False),
        (200, {"Level": 250, "Spare": 40}, 40, False),
        (50, {"Level": 80, "Spare": 0, "b": 3, "c": 4}, 7, False),
        (50, {"Level": 80, "Spare": 0}, 0, True),
        (200, {"Spare": 40}, 40, True),
    ],
)
def test_a_moved_threshold_needs_only_the_rows_between(world, limit, columns, spare, warned):
    value, warning = outcome(world, "Rest", flags={"set": {"LIMIT": limit}}, **columns)
    assert (value, bool(warning)) == (spare, warned)


def test_a_result_that_only_some_rows_can_have_still_carries_its_warnings(world):
    change = "variables: {Out: Total if Level > 0 else d}\nparameters: {K: 5}"
    assert outcome(world, body=change, Total=100, Level=1, a=2) == (106, "")
    value, warning = outcome(world, body=change, Total=100, Level=1)
    assert (value, "add a" in warning) == (100, True)
    draft = world.draft("parameters: {LIMIT: {value: 200, provenance: assumed}}")
    result = world.run(hours(Level=150), with_=draft)
    assert (result.frame["Rest"][0], "LIMIT" in notes(result, "assumed")[0]) == (0, True)


def test_each_row_moves_from_the_rules_of_its_own_instant(world):
    world.add(more=patch("more", "variables: {Total: previous + d}", "2024-01-01"))
    data = hours("2023-07-01T12:00Z", NOON, Total=100, d=3)
    assert world.column("Out", data) == [1000, 1000]
    assert world.column("Out", data, as_of="more") == [1030, 1000]
    assert world.column("Out", data, with_="more") == [1030, 1000]
    assert world.column("Out", data, as_of="2023-01-01") == [1000, 970]
    assert world.column("Out", data, without="more") == [1000, 970]


def test_an_empty_cell_stays_empty_but_a_file_without_the_column_is_computed(world):
    given = hours("2024-05-15T08:00Z", "2024-05-15T09:00Z", Total=[100, None], a=1, b=5, c=3)
    files = [given, hours(a=1, b=5, c=3)]
    assert world.column("Out", files) == [1000, None, 40]
    assert world.column("Out", files, set={"K": 3}) == [1010, None, 50]


def test_another_methodologys_result_is_used_as_given_and_moves(world):
    world.found("variables: {Out: {from: tariff}, Bill: {formula: Out + 1, result: true}}", "bill")
    flags = {"methodology": "bill", "set": {"K": 3}}
    assert outcome(world, "Bill", flags={"methodology": "bill"}, Out=7, a=1, b=1, c=1) == (8, "")
    assert outcome(world, "Bill", flags=flags, Out=7, a=2) == (28, "")
    value, warning = outcome(world, "Bill", flags=flags, Out=7)
    assert (value, "add a" in warning) == (8, True)


def test_a_given_sum_moves_with_its_terms(world):
    world.found("""
    inputs: {Energy: {grain: meter-hour}}
    parameters: {K: 2}
    variables: {Total: sum(K * Energy), Out: {formula: Total, result: true}}
    """)
    meters = hours(NOON, NOON, Meter=["A", "B"], Energy=[3, 4])
    assert world.column("Out", [hours(Total=100), meters], set={"K": 3}) == [107]
    value, warning = outcome(world, flags={"set": {"K": 3}}, Total=100)
    assert (value, "Energy" in warning) == (100, True)


def test_a_change_that_starts_inside_a_given_total_is_reported(world):
    body = """
    inputs: {Energy: {grain: hour}}
    parameters: {K: 2}
    variables: {Total: sum(K * Energy), Out: {formula: Total, result: true}}
    """
    world.found(body, grain="day").add(a=patch("a", "parameters: {K: 5}", "2024-05-15 12:00"))
    day = pl.DataFrame({"Day": "2024-05-15", "Total": 100})
    energy = hours("2024-05-15T11:00+02:00", NOON, Energy=[1, 10])
    for flags in ({"without": "a"}, {"as_of": "2024-01-01"}):
        for data in (day, [day, energy]):
            assert "K from 2024-05-15 12:00" in notes(world.run(data, **flags), "unmeasured")[0]
    assert world.column("Out", [day, energy], as_of="a") == [103]
    assert not notes(world.run([day, energy], as_of="a"), "unmeasured")
    assert world.column("Out", energy) == [52]


def test_building_on_a_given_column_does_not_repeat_a_revision_in_force(world):
    world.add(more=patch("more", "variables: {b: previous + 1}", "2024-01-01"))
    assert outcome(world, a=0, b=5, c=0)[0] == 50
    assert outcome(world, flags={"set": {"b": "previous * 2"}}, a=0, b=5, c=0)[0] == 100


def test_a_users_revision_in_force_is_not_hidden_in_silence(world):
    world.add(more=patch("more", "parameters: {K: 5}", "2024-01-01"))
    result = world.run(hours(Total=100, a=2))
    assert result.frame["Out"][0] == 1000
    assert all(word in notes(result, "as-given")[0] for word in ("Total", "more"))
    assert not notes(world.run(hours(a=2, b=0, c=0)), "as-given")


def test_a_setting_behind_a_column_that_only_a_draft_defines_is_not_hidden_in_silence(world):
    draft = world.draft("variables: {Extra: K * d, Out: previous + Extra}")
    result = world.run(hours(Total=1, Extra=5, d=1), with_=draft, set={"K": 9})
    assert result.frame["Out"][0] == 15
    assert "K=9" in " ".join(notes(result, "as-given"))


def test_the_parts_of_an_entry_that_only_the_draft_uses_are_read(world):
    world.found(RULES.replace("  Inner:", "  Idle: d + 1\n  Inner:"))
    change = "variables: {Idle: 1 + a, Out: Idle}"
    assert outcome(world, body=change, Idle=100, a=5, d=2, Total=0) == (103, "")


OUT = "Out: {formula: Total, result: true}"
FORMULAS = {
    "Inner": ["K * a", "K * a + d", "max(a, b) * K", "a if b > 5 else K", "a / K", "4"],
    "Total": [
        "Inner + b - c",
        "Inner * b",
        "2 * (Inner - d) + b",
        "0 if c > K else Inner + b",
        "b if Inner > 6 else Inner + c",
        "min(Inner, c) + b",
    ],
}


@pytest.mark.parametrize("seed", range(40))
def test_a_change_is_measured_rightly_or_a_warning_says_that_it_is_not(world, seed):
    pick = random.Random(seed)
    old = {"K": 2, **{name: pick.choice(each) for name, each in FORMULAS.items()}}
    new = {"K": pick.choice([2, 7])}
    new |= {name: pick.choice([old[name], pick.choice(each)]) for name, each in FORMULAS.items()}

    def body(rules):
        variables = ", ".join(f"{name}: '{rules[name]}'" for name in FORMULAS)
        return f"parameters: {{K: {rules['K']}}}\nvariables: {{{variables}, {OUT}}}"

    def reference(rules, row):
        values = {**row, "K": rules["K"]}
        for name in FORMULAS:
            values[name] = eval(rules[name], {}, values)
        return values

    rows = [{name: pick.randint(1, 9) for name in "abcd"} for _ in range(12)]
    before, after = ([reference(rules, row) for row in rows] for rules in (old, new))
    given = ["Total", *(name for name in ("Inner", *"abcd") if pick.random() < 0.75)]
    stamps = [f"2024-05-15T{hour:02}:00Z" for hour in range(len(rows))]
    data = hours(*stamps, **{name: [float(row[name]) for row in before] for name in given})
    world.found("inputs: {a: {}, b: {}, c: {}, d: {}}\n" + body(old))
    result = world.run(data, with_=world.draft(body(new)))
    if notes(result, "unmeasured"):
        assert not set("abcd") <= set(given)
    else:
        assert result.frame["Out"].to_list() == pytest.approx([row["Total"] for row in after])

"""lag, rolling_sum, hours_since and time_average(absent=), against plain loops over the rows."""

import random
from datetime import timedelta

import polars as pl
import pytest

import nodalrules
from engine.support import hours, local, notes, refusal
from nodalrules import Rules
from nodalrules.compute.batches import windows
from nodalrules.rules.rulebook import Rulebook

HOUR = timedelta(hours=1)
SERIES = """
inputs:
  x: {unit: MWh, range: [0, 9]}
variables:
  Before: {formula: lag(x), unit: MWh, result: true}
  TwoBefore: {formula: lag(Before), unit: MWh, result: true}
  Window: {formula: "rolling_sum(x, hours=27)", unit: MWh, result: true}
  Since: {formula: hours_since(x > 8.5), unit: h, result: true}
  Lately: {formula: "hours_since(x > 8.5, at_most=5)", unit: h, result: true}
"""


def readings(seed, start):
    """Two meters over five days and a clock change, with a few absent rows and empty cells."""
    chance, rows = random.Random(seed), {}
    for meter in "AB":
        for step in range(120):
            if chance.random() > 0.01 and step != 100:
                rows[meter, start + step * HOUR] = (
                    round(chance.uniform(0, 9), 3) if chance.random() > 0.01 else None
                )
    return rows


def frame_of(rows):
    return pl.DataFrame(
        [(*key, x) for key, x in rows.items()], ["Meter", "Hour", "x"], orient="row"
    )


def since(rows, meter, time, most=None):
    for back in range(200 if most is None else most + 1):
        key = meter, time - back * HOUR
        if key not in rows and most is None:
            continue
        if rows.get(key) is None:
            return None
        if rows[key] > 8.5:
            return back
    return most


@pytest.mark.parametrize(("seed", "start"), [(1, local(2024, 3, 29)), (2, local(2024, 10, 25))])
def test_they_agree_with_loops_however_the_days_are_batched(world, monkeypatch, seed, start):
    rows = readings(seed, start)
    whole = world.found(SERIES, grain="meter-hour").run(frame_of(rows)).frame
    for row in whole.iter_rows(named=True):
        meter, time = row["Meter"], row["Hour"].astimezone(start.tzinfo)
        window = [rows.get((meter, time - back * HOUR)) for back in range(27)]
        assert row["Before"] == window[1]
        assert row["TwoBefore"] == (window[2] if (meter, time - HOUR) in rows else None)
        assert row["Window"] == (None if None in window else pytest.approx(sum(window)))
        assert row["Since"] == since(rows, meter, time)
        assert row["Lately"] == since(rows, meter, time, 5)
    assert whole["Window"].count() > 20
    monkeypatch.setattr(windows, "BATCH_CELLS", 1)
    assert world.run(frame_of(rows)).frame.equals(whole)
    bounded = world.run(frame_of(rows), with_=world.draft("remove: [Since]")).frame
    assert bounded.drop("version").equals(whole.drop("Since", "version"))


def test_the_run_before_is_the_one_that_lasts_until_this_one(world):
    world.found(
        "inputs: {x: }\nvariables:\n  Step: {formula: x - lag(x), result: true}", grain="tick"
    )
    stamps = [f"2024-05-15T{time}+02:00" for time in ("12:00", "12:07", "13:00", "13:05")]
    result = world.run(pl.DataFrame({"Stamp": stamps, "x": [1, 3, 7, 15]}))
    assert result.frame["Step"].to_list() == [None, 2, None, 8]
    assert "lag() has no row before 2 rows" in notes(result, "short-history")[0]


def test_a_key_absent_from_a_run_can_count_as_a_number(world):
    body = """
    inputs:
      x: {grain: reading}
    variables:
      Zero: {formula: "time_average(x, absent=0)", result: true}
      Three: {formula: "time_average(x, absent=3)", result: true}
    """
    stamps = [f"2024-05-15T12:{minute:02}+02:00" for minute in (0, 5, 15, 0)]
    data = pl.DataFrame({"Stamp": stamps, "Meter": list("AAAB"), "x": [3, 6, 0, 9]})
    frame = world.found(body, grain="meter-quarter").run(data).frame
    assert frame.select("Zero", "Three").rows() == [(5, 5), (3, 5), (None, None)]


@pytest.mark.parametrize(
    ("formula", "grain"),
    [
        ("rolling_sum(x, hours=1.5)", "hour"),
        ("rolling_sum(x, hours=x)", "hour"),
        ("rolling_sum(x)", "day"),
        ("rolling_sum(x)", "tick"),
        ("lag(x)", "meter"),
        ("hours_since(x > 1, at_most=0)", "hour"),
    ],
)
def test_a_span_that_means_nothing_is_refused(world, formula, grain):
    world.found(
        f"inputs: {{x: }}\nvariables:\n  y: {{formula: '{formula}', result: true}}", grain=grain
    )
    fault = refusal(Rulebook("tariff", Rules(specs=world.specs)).chosen, 2**60)
    assert (fault.code, f"{formula.partition('(')[0]}() takes" in fault.fix) == (
        "grain-mismatch",
        True,
    )


def test_explain_shows_the_rows_and_diff_the_change(world):
    world.found(SERIES)
    data = hours(*(local(2024, 5, 15) + at * HOUR for at in range(4)), x=[9, 1, 2, 3])
    at, rules = "2024-05-15 03:00", Rules(specs=world.specs)
    trees = {
        name: nodalrules.explain("tariff", name, data, at=at, rules=rules).tree
        for name in ("Before", "Window", "Since")
    }
    assert [part.value for part in trees["Before"].parts] == [2]
    assert "4 of the 27 rows" in trees["Window"].detail
    assert (trees["Since"].value, trees["Since"].parts[0].filled) == (3, "9 > 8.5")

    for formula, status in [("x", "changed"), ("lag(x) + 0 * x", None)]:
        after = Rules(specs=world.specs, with_=world.draft(f"variables:\n  Before: {formula}"))
        changes = nodalrules.diff("tariff", data, before=rules, after=after).changes
        assert (
            next((each.status for each in changes if each.status != "equivalent"), None) == status
        )

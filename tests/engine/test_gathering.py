"""The functions that read other rows, against plain loops."""

import math
import random
import statistics
from collections import defaultdict
from datetime import date, timedelta

import polars as pl
import pytest

from engine.support import BERLIN, NOON, hours, local, notes, patch

HOUR, QUARTER = timedelta(hours=1), timedelta(minutes=15)
OWNERS = {"m1": "Ann", "m2": "Ann", "m3": "Bob"}
# The days before an ordinary day, a day of 23 hours and a day of 25 that ends a month of them.
EVES = [date(2024, 5, 30), date(2024, 3, 30), date(2024, 10, 26)]


def midnight(day, later=0):
    day += timedelta(days=later)
    return local(day.year, day.month, day.day)


def steps(start, end, step):
    return [start + step * at for at in range((end - start) // step)]


def by_key(frame, *keys):
    """Times become UTC, in which the two readings of a repeated hour differ."""
    frame = frame.with_columns(pl.selectors.datetime().dt.convert_time_zone("UTC"))
    return {tuple(row[key] for key in keys): row for row in frame.iter_rows(named=True)}


def results(formulas, **attributes):
    more = "".join(f", {key}: {value}" for key, value in attributes.items())
    return "variables:\n" + "".join(
        f"  {name}: {{formula: '{formula}', result: true{more}}}\n"
        for name, formula in formulas.items()
    )


def strict(function, fewest=1):
    return lambda values: None if None in values or len(values) < fewest else function(values)


REDUCTIONS = {
    "sum": strict(sum, 0),
    "count": lambda values: sum(each is not None for each in values),
    "mean": strict(statistics.fmean),
    "stdev": strict(statistics.stdev, 2),
    "lowest": strict(min),
    "highest": strict(max),
    "first": lambda values: values[0] if values else None,
    "last": lambda values: values[-1] if values else None,
}


@pytest.mark.parametrize("eve", EVES)
@pytest.mark.parametrize(
    ("grain", "keys"),
    [
        ("hour", ["Hour"]),
        ("owner-day", ["Day", "Owner"]),
        ("month", ["Month"]),
        ("meter", ["Meter"]),
    ],
)
def test_reductions(world, eve, grain, keys):
    pick, change = random.Random(str(eve)), midnight(eve, 1) + 12 * HOUR
    rows = [
        {"Hour": hour, "Meter": meter, "Owner": owner, "x": pick.randint(-9, 9)}
        for hour in steps(midnight(eve), midnight(eve, 3), HOUR)
        for meter, owner in OWNERS.items()
        if pick.random() < 0.85
    ]
    for row in rows:
        row["on"] = pick.random() < 0.6
    rows[5]["x"], rows[5]["on"] = None, False
    rows[9]["x"], rows[9]["on"] = None, True
    formulas = {f"{name}_all": f"{name}(K * x)" for name in REDUCTIONS}
    formulas |= {f"{name}_on": f"{name}(K * x, where=on)" for name in REDUCTIONS}
    head = "inputs: {x: {grain: meter-hour}, on: {grain: meter-hour, type: flag}}\n"
    world.found(head + "parameters: {K: 1}\n" + results(formulas), grain=grain)
    world.add(rise=patch("rise", "parameters: {K: 3}", change.isoformat()))

    groups = defaultdict(list)
    for row in rows:
        day = row["Hour"].astimezone(BERLIN).date()
        known = {**row, "Day": midnight(day), "Month": midnight(day.replace(day=1))}
        value = row["x"] and row["x"] * (3 if row["Hour"] >= change else 1)
        groups[tuple(known[key] for key in keys)].append((value, row["on"]))
    found = by_key(world.run(pl.DataFrame(pick.sample(rows, len(rows)))).frame, *keys)
    assert found.keys() == groups.keys()
    for key, group in groups.items():
        for name, reduce in REDUCTIONS.items():
            expected = [reduce([x for x, _ in group]), reduce([x for x, on in group if on])]
            assert [found[key][f"{name}_{part}"] for part in ("all", "on")] == pytest.approx(
                expected
            ), (name, key)


def test_long_and_short_totals_stand_side_by_side(world):
    pick, sizes = random.Random(3), [700, 3, 256, 255, 400]
    groups = [[pick.uniform(-9, 9) for _ in range(size)] for size in sizes]
    groups[-1][7] = None
    rows = [
        {"Hour": midnight(EVES[0]) + at * HOUR, "Meter": f"m{meter}", "x": x}
        for at, group in enumerate(groups)
        for meter, x in enumerate(group)
    ]
    world.found("inputs: {x: {grain: meter-hour}}\n" + results({"total": "sum(x)"}))
    totals = world.run(pl.DataFrame(rows)).frame["total"].to_list()
    assert totals == pytest.approx([*map(math.fsum, groups[:-1]), None], abs=1e-11)


def test_a_test_with_no_value_leaves_the_total_with_none(world):
    formulas = {name: f"{name}(x, where=y > 0)" for name in ("sum", "count", "mean", "highest")}
    formulas = {f"{name}_": formula for name, formula in formulas.items()} | {"n": "count(x)"}
    world.found("inputs: {x: {grain: meter-hour}, y: {grain: meter-hour}}\n" + results(formulas))
    frame = world.run(hours(NOON, NOON, Meter=["a", "b"], x=1, y=[1, None])).frame
    assert frame.select(list(formulas)).row(0) == (None, None, None, None, 2)


def test_a_sum_is_empty_and_not_0_at_a_time_that_its_source_lacks(world):
    world.found("inputs: {x: {grain: meter-hour}, p: {}}\n" + results({"y": "p + sum(x)"}))
    result = world.run([hours(NOON, "2024-05-15T13:00+02:00", p=1), hours(Meter="a", x=2)])
    assert result.frame["y"].to_list() == [3, None]
    assert "2024-05-15 13:00" in notes(result, "unmatched-rows")[0]


@pytest.mark.parametrize(("eve", "length"), list(zip(EVES, (24, 23, 25), strict=True)))
def test_days_have_92_96_or_100_quarters(world, eve, length):
    formulas = {"n": "count(x)", "h": "duration()", "total": "sum(x * duration())"}
    formulas |= {"average": "time_average(x)"}
    world.found("inputs: {x: {grain: quarter}}\n" + results(formulas), grain="day")
    quarters = steps(midnight(eve, 1), midnight(eve, 2) + HOUR, QUARTER)
    result = world.run(pl.DataFrame({"Quarter": quarters, "x": 2}))
    whole, partial = result.frame.select(list(formulas)).rows()
    assert whole == (4 * length, length, 2 * length, 2)
    assert partial == (4, 24, 2, None)
    assert len(notes(result, "partial-period") + notes(result, "partial-totals")) == 2


@pytest.mark.parametrize("eve", EVES)
def test_time_weighted_values(world, eve):
    pick, start = random.Random(str(eve)), midnight(eve, 1)
    seconds = [-100]
    while seconds[-1] < 6 * 3600:
        seconds.append(seconds[-1] + pick.choice([1, 290, 300, 310, 310, 600, 1800, 1801]))
    values = {
        meter: [None if pick.random() < 0.1 else pick.randint(1, 99) for _ in seconds]
        for meter in "ab"
    }
    formulas = {"average": "time_average(K * x)", "share": "coverage(x)"}
    head = "inputs: {x: {grain: reading}}\nparameters: {K: 1}\n"
    world.found(head + results(formulas), grain="meter-quarter")
    world.add(rise=patch("rise", "parameters: {K: 2}", (start + HOUR).isoformat()))
    rows = [
        {"Stamp": start + timedelta(seconds=second), "Meter": meter, "x": x}
        for meter in values
        for second, x in zip(seconds, values[meter], strict=True)
        # A meter's row may be absent, or there and empty.
        if x is not None or meter == "a"
    ]
    found = by_key(world.run(pl.DataFrame(rows)).frame, "Quarter", "Meter")

    held = defaultdict(list)
    for meter, own in values.items():
        for begin, end, x in zip(seconds, seconds[1:], own, strict=False):
            for second in range(begin, end) if x is not None and end - begin <= 1800 else ():
                held[start + second // 900 * QUARTER, meter].append(x * (2 if begin >= 3600 else 1))
    assert held.keys() <= found.keys()
    assert {len(each) == 900 for each in held.values()} == {True, False}
    for key, row in found.items():
        average = statistics.fmean(held[key]) if len(held[key]) == 900 else None
        assert (row["average"], row["share"]) == pytest.approx((average, len(held[key]) / 900))


def test_a_run_lasts_until_the_next_unless_a_long_gap_follows(world):
    world.found("inputs: {x: {}}\n" + results({"h": "x * duration()"}), grain="tick")
    stamps = [f"2024-10-27T{time}Z" for time in ("00:45", "01:00", "01:30", "02:01")]
    assert world.column("h", pl.DataFrame({"Stamp": stamps, "x": 1})) == [0.25, 0.5, None, None]


@pytest.mark.parametrize("eve", EVES)
def test_running_totals_restart_with_each_day_and_key(world, eve):
    formulas = {"daily": 'running_total(K * x, within="day")', "ever": "running_total(K * x)"}
    world.found("inputs: {x: {}}\nparameters: {K: 1}\n" + results(formulas), grain="meter-hour")
    change = midnight(eve, 1) + 6 * HOUR
    world.add(rise=patch("rise", "parameters: {K: 2}", change.isoformat()))
    pick, rows, expected, totals = random.Random(0), [], {}, defaultdict(int)
    for hour in steps(midnight(eve), midnight(eve, 3), HOUR):
        for meter in "ab":
            rows.append({"Hour": hour, "Meter": meter, "x": pick.randint(1, 9)})
            keys = (meter, hour.astimezone(BERLIN).date()), meter
            for key in keys:
                totals[key] += rows[-1]["x"] * (2 if hour >= change else 1)
            expected[hour, meter] = tuple(totals[key] for key in keys)
    result = world.run(pl.DataFrame(pick.sample(rows, len(rows))))
    found = by_key(result.frame, "Hour", "Meter")
    assert {key: (row["daily"], row["ever"]) for key, row in found.items()} == expected
    assert not result.notes


def test_a_running_total_warns_of_gaps_and_stops_at_a_missing_value(world):
    world.found("inputs: {x: {}}\n" + results({"y": 'running_total(x, within="day")'}))
    stamps = [f"2024-05-{each}:00+02:00" for each in ("15T00", "15T02", "15T03", "15T04", "16T00")]
    result = world.run(hours(*stamps, x=[1, 2, None, 4, 5]))
    assert result.frame["y"].to_list() == [1, 3, None, None, 5]
    assert "2024-05-15 02:00" in notes(result, "absent-periods")[0]


@pytest.mark.parametrize("eve", EVES)
def test_the_latest_value_is_carried_for_whole_local_days(world, eve):
    head = "inputs: {x: {}, p: {grain: day}}\n"
    world.found(head + results({"y": "x * latest(p, days=2)"}))
    prices = {-1: 5, 0: 7, 1: None, 5: 9}
    posted = {"Day": [midnight(eve, day) for day in prices], "p": list(prices.values())}
    stamps = steps(midnight(eve, -2), midnight(eve, 7), HOUR)
    expected = []
    for stamp in stamps:
        day = (stamp.astimezone(BERLIN).date() - eve).days
        expected.append(next(filter(None, (prices.get(day - back) for back in range(3))), None))
    assert world.column("y", [hours(*stamps, x=1), pl.DataFrame(posted)]) == expected


def test_finer_rows_read_coarser_values_and_unmatched_rows_are_named(world):
    body = """
    inputs: {x: {}, p: {grain: day}, size: {grain: meter}}
    variables:
      total: {formula: sum(x), grain: hour}
      y: {formula: x / total * p * size, result: true}
    """
    world.found(body, grain="meter-hour")
    files = [
        hours(NOON, NOON, NOON, Meter=["a", "b", "stray"], x=[1, 3, 4]),
        pl.DataFrame({"Day": ["2024-05-14", "2024-05-15"], "p": [1, 16]}),
        pl.DataFrame({"Meter": ["b", "a"], "size": [10, 100]}),
    ]
    result = world.run(files)
    assert result.frame["y"].to_list() == [200, 60, None]
    assert "stray" in notes(result, "unmatched-rows")[0]


def test_a_label_may_come_from_a_list_and_rows_without_it_are_named(world):
    head = "inputs: {x: {grain: meter-hour}, Owner: {grain: meter, type: text}}\n"
    world.found(head + results({"y": "sum(x)"}), grain="owner-day")
    owners = pl.DataFrame({"Meter": list(OWNERS), "Owner": list(OWNERS.values())})
    result = world.run([hours(*[NOON] * 4, Meter=[*OWNERS, "m4"], x=[1, 2, 4, 8]), owners])
    assert result.frame.select("Owner", "y").rows() == [("Ann", 3), ("Bob", 4)]
    assert "m4" in notes(result, "unmatched-rows")[0]

"""Nothing is dropped in silence, and one cause gets one warning."""

from datetime import timedelta

import polars as pl
import pytest

import nodalrules
from engine.support import local, notes, refusal
from nodalrules import Rules

RULES = """
inputs:
  Power: {unit: MW, grain: reading}
  Rate: {unit: $/MWh, grain: tick}
  Metered: {unit: MW, grain: meter-quarter}
  Sealed: {type: flag, grain: meter-quarter}
variables:
  Total: {formula: sum(Power), unit: MW, grain: owner-tick}
  Load: {formula: "sum(Metered, where=Sealed)", otherwise: time_average(Total), unit: MW}
  Price: {formula: time_average(Rate), unit: $/MWh, grain: quarter}
  Bill: {formula: Load * Price * duration(), unit: $, result: true}
  Daily: {formula: "sum(Bill, where=has_value(Bill))", unit: $, grain: owner-day, result: true}
"""
GRAINS = "market: alpine\ngrains: {owner-quarter: {time: Quarter, keys: [Owner]}}\n"
START = local(2024, 5, 15, 10)
TIMES = [START + timedelta(minutes=5 * step) for step in range(13)]
METERS = (("m1", "A"), ("m2", "A"), ("m3", "B"))


@pytest.fixture
def world(world):
    return world.add(owners=GRAINS).found(RULES, grain="owner-quarter")


def readings(times=TIMES, meters=METERS):
    rows = [(time, *meter, 4.0) for time in times for meter in meters]
    return pl.DataFrame(rows, ["Stamp", "Meter", "Owner", "Power"], orient="row")


def rates(times=TIMES):
    return pl.DataFrame({"Stamp": times, "Rate": 10.0})


def warnings(result):
    return [each for each in result.notes if each.severity == "warning"]


def test_the_edges_of_whole_files_are_one_note(world):
    result = world.run([readings(), rates()])
    assert result.frame["Bill"].to_list() == [20, 10] * 4 + [None, None]
    assert warnings(result) == []
    (edge,) = notes(result, "edge")
    assert "ends at 2024-05-15 11:00" in edge
    assert "for the part that the files cover" in edge


def test_a_file_that_ends_early_is_the_one_cause_of_what_is_empty(world):
    (said,) = warnings(world.run([readings(), rates(TIMES[:4])]))
    assert (said.code, said.rows) == ("files-differ", 4)
    assert {"Bill", "A", "B"} <= set(said.subject)
    assert "ends at 2024-05-15 10:15" in said.message


@pytest.mark.parametrize("step", [0, 4, 12])
def test_a_key_absent_from_one_run_is_named_with_the_run(world, step):
    data = readings().filter((pl.col("Stamp") != TIMES[step]) | (pl.col("Meter") != "m2"))
    (said,) = warnings(world.run([data, rates()]))
    assert (said.code, said.subject, said.span) == ("absent-rows", ("m2",), (TIMES[step],) * 2)


def test_names_that_stand_in_for_each_other_are_not_absent(world):
    text = (world.specs / "market.yaml").read_text()
    stated = "reading: {time: Stamp, keys: [Meter], labels: [Owner]"
    world.add(market=text.replace(stated, stated + ", comes_and_goes: '(train)[0-9]'"))
    first, second = readings(TIMES[:6], [("train1", "A")]), readings(TIMES[6:], [("train2", "A")])
    assert warnings(world.run([readings(), first, second, rates()])) == []
    (said,) = warnings(world.run([readings(), first, second[1:], rates()]))
    assert said.subject == ("train",)


@pytest.mark.parametrize("lacking", ["readings", "rates"])
def test_a_run_that_one_file_lacks_is_named_once(world, lacking):
    fewer = [*TIMES[:4], *TIMES[6:]]
    data = [readings(fewer), rates()] if lacking == "readings" else [readings(), rates(fewer)]
    (said,) = warnings(world.run(data))
    assert (said.code, said.rows, said.span) == ("absent-runs", 2, (TIMES[4], TIMES[5]))


def test_a_file_of_every_third_run_is_a_sample_until_it_misses_one(world):
    times = [START + timedelta(minutes=5 * step) for step in range(37)]
    result = world.run([readings(times[::3]), rates(times)])
    assert (warnings(result), len(notes(result, "sampled-runs"))) == ([], 1)
    fewer = [each for each in times[::3] if each != times[9]]
    assert [each.code for each in warnings(world.run([readings(fewer), rates(times)]))] == [
        "absent-runs"
    ]


def test_one_owners_empty_cell_empties_only_that_owner_and_names_it(world):
    is_spoilt = (pl.col("Stamp") == TIMES[4]) & (pl.col("Meter") == "m3")
    data = readings().with_columns(Power=pl.when(~is_spoilt).then("Power"))
    result = world.run([data, rates()])
    assert result.frame["Bill"].to_list()[:6] == [20, 10, 20, None, 20, 10]
    (said,) = warnings(result)
    assert said.subject == ("Bill", "B")
    assert "m3 of B" in notes(result, "empty-cell")[0]


def test_a_column_that_was_meant_to_count_and_did_not_is_a_warning(world):
    metered = pl.DataFrame({"Quarter": [START], "Meter": "m1", "Owner": "A", "Metered": 1.0})
    (said,) = warnings(world.run([readings(), rates(), metered]))
    assert (said.code, said.subject) == ("unused-column", ("Metered",))
    assert "also needs Sealed" in said.message


def test_a_column_at_a_grain_that_the_rules_cannot_read_is_a_warning(world):
    daily = pl.DataFrame({"Day": ["2024-05-15"], "Owner": "A", "Load": 1.0})
    (said,) = warnings(world.run([readings(), rates(), daily]))
    assert (said.subject, "read it by Quarter and Owner" in said.message) == (("Load",), True)


def test_parts_of_a_given_value_are_only_noted(world):
    prices = pl.DataFrame({"Quarter": TIMES[::3], "Price": 20.0})
    result = world.run([readings(), rates(), prices])
    assert warnings(result) == []
    assert "Rate" in notes(result, "unused-column")[0]


def test_a_table_that_cannot_be_made_names_the_file_and_the_flag(world):
    problem = refusal(
        nodalrules.run, "tariff", rates(), rules=Rules(specs=world.specs), table="owner-day"
    )
    assert problem.code == "missing-column"
    assert "--none" in problem.fix


def test_one_unit_is_not_taken_for_the_system_in_silence():
    times = [f"2019-08-13 16:{minute:02}" for minute in (0, 5, 10, 15)]
    unit = {"SCEDTimestamp": times, "Resource": "G1", "QSE": "Q", "ResourceType": "CCGT90"}
    unit |= {"Status": "ON", "HSL": 400.0, "LSL": 100.0, "BasePoint": 300.0, "NetOutput": 300.0}
    unit |= dict.fromkeys(("RegUp", "RRS", "NonSpin"), 0.0)
    system = pl.DataFrame({"SCEDTimestamp": times, "SystemLambda": 30.0, "PRC": 6000.0})
    system = system.with_columns(RTORDPA=0.0)
    posted = system.with_columns(RTORPA=1.0, RTOFFPA=1.0)
    for prices, count in ((system, 1), (posted, 0)):
        result = nodalrules.run("as-imbalance", [pl.DataFrame(unit), prices], none="load-run")
        assert len(notes(result, "fleet-too-small")) == count


def test_a_key_under_two_owners_at_once_is_named_and_one_that_changes_hands_is_not(world):
    metered = {"Quarter": TIMES[:12:3], "Meter": "m3", "Metered": 1.0, "Sealed": True}
    result = world.run([readings(), rates(), pl.DataFrame(metered | {"Owner": "A"})])
    assert "more than one Owner for m3" in notes(result, "rival-labels")[0]
    sold = [readings(TIMES[:6], [("m1", "A")]), readings(TIMES[6:], [("m1", "B")])]
    assert notes(world.run([*sold, rates()]), "rival-labels") == []

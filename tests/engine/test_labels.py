"""Labels that a later document adds to a grain, and labels taken from other files."""

import polars as pl
import pytest

import nodalrules
from engine.support import NOON, hours, notes, refusal
from nodalrules import Rules
from nodalrules.compute.batches import windows

NODES = """\
market: alpine
grains:
  node-hour: {time: Hour, keys: [Node]}
  meter-hour: {labels: [Node]}
  meter-quarter: {labels: [Node]}
"""
NODAL = """
inputs:
  Price: {unit: EUR/MWh, grain: node-hour, range: [0, 100]}
  Energy: {unit: MWh, range: [0, 100]}
  Booked: {unit: MWh, grain: meter-quarter, default: 0}
variables:
  Cost: {formula: Price * Energy, unit: EUR, result: true}
  NodeCost: {formula: sum(Cost), unit: EUR, grain: node-hour, result: true}
invariants:
  never-negative: {holds: NodeCost >= 0}
"""
PRICES = hours(NOON, NOON, Node=["N", "S"], Price=[10, 20])
USE = hours(NOON, NOON, NOON, Meter=list("ABC"), Energy=[1, 2, 4])
WHERE = {"Meter": list("ABC"), "Node": list("NSS")}


@pytest.fixture
def nodal(world):
    return world.add(added=NODES).found(NODAL, grain="meter-hour")


@pytest.mark.parametrize(
    "files",
    [
        [USE.with_columns(Node=pl.Series(WHERE["Node"]))],
        [USE, pl.DataFrame(WHERE)],
        [USE, pl.DataFrame({"Quarter": "2024-05-01T00:00+02:00", **WHERE, "Booked": 1})],
        [USE[:1].with_columns(Node=pl.lit("N")), USE[1:], pl.DataFrame(WHERE)[1:]],
    ],
    ids=["own column", "list", "another dated file", "some of each"],
)
def test_values_are_read_and_summed_through_a_label(nodal, files):
    tables = nodal.run([PRICES, *files]).tables
    assert tables["meter-hour"]["Cost"].to_list() == [10, 40, 80]
    assert tables["node-hour"].select("Node", "NodeCost").rows() == [("N", 10), ("S", 120)]


def test_a_label_that_no_file_has_is_named(nodal):
    assert "Node" in str(refusal(nodal.run, [PRICES, USE]))


def test_a_key_that_moves_takes_the_label_of_its_day_in_any_batch(nodal, monkeypatch):
    days = [f"2024-05-{day}T12:00+02:00" for day in (10, 11, 12, 13, 14)]
    prices = pl.concat(hours(day, day, Node=["N", "S"], Price=[10, 20]) for day in days)
    moves = {"Quarter": [days[0], days[2], days[4]], "Meter": "A", "Node": list("NNS"), "Booked": 1}
    files = [prices, hours(*days, Meter="A", Energy=1), pl.DataFrame(moves)]
    result = nodal.run(files)
    assert result.tables["meter-hour"]["Cost"].to_list() == [10, 10, 10, None, 20]
    assert "No Node is given for A" in " ".join(notes(result, "unmatched-rows"))
    monkeypatch.setattr(windows, "BATCH_CELLS", 1)
    assert nodal.run(files).tables["meter-hour"].equals(result.tables["meter-hour"])


def test_explain_diff_and_validate_follow_the_label(nodal):
    files, rules = [PRICES, USE, pl.DataFrame(WHERE)], Rules(specs=nodal.specs)
    tree = nodalrules.explain("tariff", "NodeCost", files, keys={"Node": "S"}, rules=rules).tree
    assert [(part.row, part.value) for part in tree.parts] == [("C", 80), ("B", 40)]
    after = Rules(specs=nodal.specs, with_=nodal.draft("variables:\n  Cost: 2 * previous"))
    changes = nodalrules.diff("tariff", files, before=rules, after=after).changes
    assert [each.name for each in changes] == ["Cost"]
    assert [each.outcome for each in nodalrules.validate(nodal.specs).verdicts] == ["proved"]


def test_labels_for_a_grain_that_nobody_declares_are_refused(nodal):
    nodal.add(slip="market: alpine\ngrains:\n  meter-huor: {labels: [Node]}\n")
    assert refusal(nodal.run, [PRICES, USE]).fix == "Did you mean meter-hour?"

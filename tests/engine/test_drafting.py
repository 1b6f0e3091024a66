"""Parameters' ranges, `approved`, drafts with no file, and names that a release takes."""

import polars as pl
import pytest

import nodalrules
from engine.support import hours, notes, patch
from nodalrules import Rules
from nodalrules.rules.rulebook import Rulebook

RANGED = """
inputs:
  Energy: {unit: MWh}
parameters:
  SHARE: {value: 0.5, range: [0, 1]}
  REST: {value: 0.8 - SHARE, range: [0, 1]}
variables:
  Kept: {formula: REST * Energy, unit: MWh, result: true}
"""
TABLE = "{by: [month], table: {3: 0.9}}"


def errors(result):
    return [str(each) for each in result.findings if each.severity == "error"]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (
            "98",
            "SHARE is 98, outside its range of 0 to 1. Write a share as a fraction: 98% is 0.98.",
        ),
        ("0.9", "REST is -0.1, outside its range of 0 to 1."),
        (TABLE, "REST is -0.1 for month 3, outside"),
    ],
)
def test_a_parameter_outside_its_range_is_named(world, value, words):
    draft = world.found(RANGED).draft(f"parameters:\n  SHARE: {value}")
    assert (
        f"{draft}:5:3: outside-range: {words}"
        in notes(world.run(hours(Energy=1), with_=draft), "outside-range")[0]
    )
    found = errors(nodalrules.validate(draft, rules=Rules(specs=world.specs)))
    assert any(f"{draft}:5:3: outside-range: {words}" in each for each in found)


def test_a_setting_is_held_to_the_range_and_its_ends_are_inside(world):
    def named(**flags):
        return notes(world.run(hours(Energy=1), **flags), "outside-range")

    world.found(RANGED)
    assert named(set={"SHARE": 0.8}) == []
    assert named(set={"SHARE": -0.1})[0].startswith("--set SHARE=-0.1: outside-range: SHARE is")
    assert named(given={"SHARE": -0.1})


def test_approved_text_waits_until_it_is_asked_for(world):
    waiting = patch("waiting", "parameters: {RATE: 20}", "2024-01-01", status="approved")
    world.found().add(waiting=waiting)
    assert world.column("Charge", hours(Energy=1)) == [11]
    assert world.column("Charge", hours(Energy=1), with_="waiting") == [21]
    assert world.column("Charge", hours(Energy=1), adopt="waiting") == [21]
    rival = world.draft("parameters: {RATE: 30}", citation="Made up")
    found = nodalrules.validate(rival, rules=Rules(specs=world.specs)).findings
    assert "pending-conflict" in {each.code for each in found}


def test_a_draft_needs_no_file(world):
    rules = Rules(specs=world.found().specs)
    text = nodalrules.new("tariff", "mine", start_from="RATE", rules=rules)
    assert nodalrules.validate(text, rules=rules).checked.keys() == {"tariff"}
    draft = {"methodology": "tariff", "revision": "slip", "status": "draft"}
    (fault,) = errors(nodalrules.validate(draft | {"variables": {"Charge": "RAT"}}, rules=rules))
    assert "Did you mean RATE?" in fault
    assert errors(nodalrules.validate("methodology: tariff\nstatus: [", rules=rules))


OWN = """\
market: ercot
grains:
  resource-hour: {time: HourStart, keys: [Unit]}
---
methodology: %s
revision: rtc
status: in-force
effective: 2020-01-01
grain: resource-hour
inputs: {Output: {unit: MWh}}
variables: {Double: {formula: 2 * Output, unit: MWh, result: true}}
"""


@pytest.mark.parametrize("name", ["dam-as", "offer-cap", "services"])
def test_a_users_methodology_and_grain_keep_their_names(tmp_path, name):
    (spec := tmp_path / "own.yaml").write_text(OWN % name)
    data = pl.DataFrame({"HourStart": ["2026-01-05T12:00-06:00"], "Unit": "U", "Output": 4})
    result = nodalrules.run(name, data, rules=Rules(specs=spec))
    assert result.frame["Double"].to_list() == [8]
    assert f"bundled-{name}" in notes(result, "own-methodology")[0]
    assert errors(nodalrules.validate(spec)) == []

    def names(rules):
        book = Rulebook("as-imbalance", rules)
        chosen = book.chosen(book.clock.instant("2026-01-05"))
        return [chosen.node(key).entry.name for key in chosen.upstream(chosen.results())]

    assert sorted(names(Rules(specs=spec))) == sorted(names(Rules()))


def test_a_patch_that_states_a_grain_is_still_a_patch(tmp_path):
    body = "grain: qse-hour\nvariables: {Twice: {formula: 2 * PCRUAMT, unit: $, result: true}}"
    book = Rulebook("dam-as", Rules(with_=patch("twice", body, methodology="dam-as")))
    assert book.chosen(book.latest()).node("dam-as.Twice").uses == ("dam-as.PCRUAMT",)

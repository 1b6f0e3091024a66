"""`given` states a fact about the data, and `adopt` follows a draft's own dates."""

from datetime import date, datetime

import polars as pl
import pytest
import yaml

import nodalrules
from nodalrules import NodalRulesError, Rules

FEE = """
methodology: fee
revision: first
title: A fee
citation: Made up
status: in-force
effective: 2020-01-01
grain: hour
inputs:
  Use: {unit: "1"}
parameters:
  RATE: {value: 2, unit: "1"}
  DOUBLE: {value: 2 * RATE, unit: "1"}
  PEAK: {unit: "1", by: [hour_ending], table: {1-24: 100}}
variables:
  Base: {formula: RATE * Use, unit: "1", posted: true}
  Bill: {formula: Base + DOUBLE + PEAK, unit: "1", result: true}
"""
DAYS = [datetime(2021, 3, day, 12) for day in (1, 2, 3)]
USE = pl.DataFrame({"HourStart": DAYS, "Use": [10.0] * 3})
POSTED = USE.with_columns(Base=pl.lit(50.0))


def draft(name="draft", **body):
    head = {"methodology": "fee", "revision": name, "title": name, "citation": "Made up"}
    return {**head, "status": "draft", **body}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "fee.yaml").write_text(FEE)
    return lambda data, **flags: nodalrules.run("fee", data, rules=Rules(specs=tmp_path, **flags))


def bills(result):
    return result.frame["Bill"].to_list()


def codes(result):
    return {each.code for each in result.notes}


def test_a_fact_moves_no_posted_column_and_is_not_in_the_version(run):
    result = run(POSTED, given={"RATE": 5})
    assert bills(result) == [50 + 10 + 100] * 3
    assert set(result.frame["version"]) == {"first"}
    assert "set-moves-column" not in codes(result)


def test_a_setting_moves_it_and_says_so(run):
    result = run(POSTED, set={"RATE": 5})
    assert bills(result) == [50 + 30 + 10 + 100] * 3
    assert "--given RATE" in next(n.fix for n in result.notes if n.code == "set-moves-column")


def test_a_fact_outlasts_a_draft(run):
    assert bills(run(USE, given={"RATE": 5}, with_=draft(parameters={"RATE": 9}))) == [160] * 3


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ({"given": {"RATE": 5}, "set": {"fee.RATE": 6}}, "bad-choice"),
        ({"given": {"RAET": 5}}, "unknown-name"),
        ({"adopt": draft(parameters={"RATE": 9})}, "undated"),
    ],
)
def test_contradictions_are_refused(run, flags, code):
    with pytest.raises(NodalRulesError) as caught:
        run(USE, **flags)
    assert caught.value.problems[0].code == code


def test_a_dated_column_gives_a_parameter_and_the_rules_fill_the_other_days(run):
    days = [date(2021, 3, 1), date(2021, 3, 2)]
    daily = pl.DataFrame({"OperatingDay": days, "RATE": [5.0, 7.0], "PEAK": [0.0, 1.0]})
    result = run([USE, daily])
    assert bills(result) == [50 + 10 + 0, 70 + 14 + 1, 20 + 4 + 100]
    assert "given" in codes(result)
    assert bills(run([POSTED, daily])) == [60, 65, 154]
    # A setting is a change from the true value.
    assert bills(run([POSTED, daily], set={"RATE": 6})) == [72, 53, 202]


def test_an_adopted_draft_keeps_its_start_and_its_end(run):
    sunset = draft(effective="2021-03-02", ends="2021-03-03", parameters={"RATE": 3})
    adopted = run(POSTED, adopt=sunset)
    assert bills(adopted) == [154, 166, 154]
    assert adopted.frame["version"].to_list() == ["first", "first +draft", "first"]
    everywhere = run(POSTED, with_=sunset)
    assert bills(everywhere) == [166] * 3
    assert "dates-ignored" in codes(everywhere) - codes(adopted)
    assert bills(run(USE, adopt=sunset, as_of="2021-03-02")) == [136] * 3
    assert bills(run(USE, adopt=sunset, as_of="2021-03-05")) == [124] * 3


def test_an_adopted_draft_keeps_its_phases(run):
    phases = [
        draft("one", effective="2021-03-02", parameters={"RATE": 3}),
        draft("two", effective="2021-03-03", parameters={"RATE": 4}),
    ]
    text = yaml.safe_dump_all(phases)
    assert bills(run(USE, adopt=text)) == [124, 136, 148]
    assert "dates-ignored" in codes(run(USE, with_=text))


def test_a_draft_dated_after_all_rows_needs_no_note(run):
    later = draft(effective=date(2030, 1, 1), parameters={"RATE": 3})
    assert "dates-ignored" not in codes(run(USE, with_=later))


@pytest.mark.parametrize(("day", "how", "value"), [(1, "given", 5), (3, "parameter", 2)])
def test_explain_says_where_a_dated_parameter_came_from(run, tmp_path, day, how, value):
    daily = pl.DataFrame({"OperatingDay": [date(2021, 3, 1)], "RATE": [5.0]})
    at, rules = f"2021-03-0{day} 12:00", Rules(specs=tmp_path)
    why = nodalrules.explain("fee", "Base", [USE, daily], at=at, rules=rules)
    assert (why.tree.parts[0].how, why.tree.parts[0].value) == (how, value)

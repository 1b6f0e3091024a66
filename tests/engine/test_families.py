"""A formula written once for several members, and a member added later."""

import pytest

import nodalrules
from engine.support import founding, hours, patch, refusal
from nodalrules import Rules
from nodalrules.rules.rulebook import Rulebook

FUELS = """
families:
  F:
    defaults: {kind: fossil, use: <F>Use}
    members:
      Gas: {name: natural gas, rate: 2}
      Oil: {name: oil, rate: 1 + 2}
      Sun: {name: sunlight, rate: 0.5, kind: clean, use: Yield}
  FOSSIL: {of: F, where: {kind: fossil}}
"""
BILL = """
families:
  F: {from: fuels}
  FOSSIL: {from: fuels}
inputs:
  <F.use>: {unit: MWh, range: [0, 100], columns: [Metered <F.name>]}
parameters:
  RATE_<F>: {value: 10 * <F.rate>, unit: EUR/MWh}
variables:
  <F>Charge:
    formula: RATE_<F> * <F.use>
    unit: EUR
    result: true
    description: What <F.name> costs
  SunCharge: {formula: -RATE_Sun * Yield}
  Total: {formula: "sum_over(F, <F>Charge)", unit: EUR, result: true}
  Dearest: {formula: "max_over(FOSSIL, <FOSSIL>Charge)", unit: EUR, result: true}
invariants:
  never-paid-for-<FOSSIL>: {holds: <FOSSIL>Charge >= 0}
examples:
  - name: no <F.name>, no charge
    given: {<F.use>: 0}
    expect: {<F>Charge: 0}
"""
USES = {"GasUse": 1, "OilUse": 2, "Yield": 4}
COAL = "families:\n  F:\n    members:\n      Coal: {name: coal, rate: %s}\n"


@pytest.fixture
def bill(world):
    return world.found(FUELS, "fuels").found(BILL)


def row(result, at=0):
    return result.frame.drop("Hour", "version").row(at, named=True)


def test_each_member_gets_its_own_names_and_one_its_own_formula(bill):
    assert row(bill.run(hours(**USES))) == {
        **{"GasCharge": 20, "OilCharge": 60, "SunCharge": -20},
        **{"Total": 60, "Dearest": 60},
    }
    entry = Rulebook("tariff", Rules(specs=bill.specs)).chosen(2**60).entry("tariff.SunCharge")
    assert (entry.description, entry.member.name) == ("What sunlight costs", "sunlight")


def test_a_later_member_reaches_earlier_templates_from_its_date(bill):
    bill.add(coal=patch("coal", COAL % 7, "2024-01-01", "fuels"))
    data = hours("2023-05-15T12:00+02:00", "2024-05-15T12:00+02:00", **USES, **{"Metered coal": 1})
    frame = bill.run(data).frame
    assert frame.select("CoalCharge", "Total", "Dearest").rows() == [(None, 60, 60), (70, 130, 70)]


def test_a_drafts_member_can_be_set_and_its_change_measured(bill):
    draft = bill.draft(COAL % 7, methodology="fuels")
    data = hours(**USES, CoalUse=1)
    assert bill.column("Total", data, with_=draft, set={"RATE_Coal": 5}) == [65]
    both = bill.draft("variables:\n  <F>Charge: {formula: 2 * previous}", "double")
    assert bill.column("Total", data, with_=[both, draft]) == [260]


def test_a_member_can_be_dropped_or_restated(bill):
    draft = bill.draft(
        "families:\n  F: {members: {Oil: null, Gas: {rate: 5}}}", methodology="fuels"
    )
    assert row(bill.run(hours(**USES), with_=draft)) == {
        **{"GasCharge": 50, "SunCharge": -20, "Total": 30, "Dearest": 50}
    }


def test_invariants_reach_a_drafts_member(bill):
    def codes(rate):
        draft = bill.draft(COAL % rate, methodology="fuels", citation="Made up")
        result = nodalrules.validate(draft, rules=Rules(specs=bill.specs))
        return {each.code for each in result.findings if each.severity == "error"}

    assert (codes(7), codes(-7)) == (set(), {"invariant-refuted"})


@pytest.mark.parametrize(
    ("line", "code", "column", "words"),
    [
        ("<F>Tax: {formula: <F>Charge + <F>Chrge}", "unknown-name", 33, "GasChrge"),
        ("<F>Tax: {formula: <F.rat> * Total}", "unknown-name", 21, "Did you mean rate?"),
        ("<G>Tax: {formula: Total}", "unknown-name", 3, "no family G"),
        ("Tax: {formula: <F>Charge}", "bad-template", 18, "sum_over(F"),
        ("<F.kind>Tax: {formula: Total}", "repeated-key", 3, "fossilTax for two members"),
        (
            'Tax: {formula: "sum_over(F, <F>Charge + <F.use>)"}',
            "unit-mismatch",
            43,
            "which is in MWh",
        ),
    ],
)
def test_errors_point_into_the_template(bill, line, code, column, words):
    fault = refusal(bill.run, hours(**USES), with_=bill.draft(f"variables:\n  {line}"))
    assert (fault.code, fault.place.line, fault.place.column) == (code, 5, column)
    assert words in str(fault)


def test_a_new_member_that_lacks_a_field_is_named(bill):
    draft = bill.draft("families:\n  F: {members: {Coal: {}}}", methodology="fuels")
    assert "Coal has no field rate" in str(refusal(bill.run, hours(**USES), with_=draft))


def test_a_member_is_added_where_the_family_is_listed(bill):
    assert "revision of fuels" in refusal(bill.run, hours(**USES), with_=bill.draft(COAL % 1)).fix


def test_a_chained_comparison_is_no_template(world):
    body = "inputs: {a: {columns: [<A>]}, b: , c: }\n"
    body += "variables: {Peak: {formula: a<b>c, result: true}}"
    world.add(tariff=founding(body))
    assert world.column("Peak", hours(a=1, b=3, c=2)) == [True]


def test_one_slip_in_a_template_is_one_error(bill):
    draft = bill.draft("variables:\n  <F>Tax: {formula: <F>Chrge, result: true}")
    found = nodalrules.validate(draft, rules=Rules(specs=bill.specs)).findings
    assert [each.code for each in found if each.severity == "error"] == ["unknown-name"]

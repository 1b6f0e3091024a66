import time

import pytest
import yaml

from nodalrules.analysis.validate import proof

RESOURCE = "variables:\n  Each: {{formula: '{}', unit: MW, result: true}}\n"


def verdict(result, name):
    [found] = [each for each in result.verdicts if each.invariant == name]
    return found


def given(found):
    return [each["given"] for each in yaml.safe_load(found.counterexample)["examples"]]


def claimed(check, invariant, more="", **options):
    return verdict(check(f"{more}\ninvariants:\n  it: {{{invariant}}}", **options), "it")


@pytest.mark.parametrize(
    ("invariant", "outcome"),
    [
        ("holds: Fee <= 100", "proved"),
        ("holds: Fee < 100", "refuted"),
        ("holds: Fee <= 20, when: Price <= 100", "proved"),
        ("holds: Fee <= 20, when: Price <= 100.001", "refuted"),
        ("of: Fee, never_falls_with: Price", "proved"),
        ("of: Fee, never_rises_with: Price", "refuted"),
        ("of: Fee, never_falls_with: CAP", "proved"),
        ("holds: Fee <= 150, given: [Fee]", "refuted"),
        ("holds: Total >= 0", "proved"),
        ("of: Total, never_falls_with: Output", "proved"),
        # True of one resource, and false of two.
        ("holds: Total <= 500", "refuted"),
        ("holds: Total <= 100000", "not refuted"),
        ("holds: Total >= Output", "refuted"),
        ("""holds: 'Total <= Output', when: 'Mode == "RUN"'""", "refuted"),
        ("holds: 'abs(round(Price, 2) - Price) <= 0.00501'", "proved"),
        ("holds: 'round(Price, 2) <= Price + 0.004'", "refuted"),
        ("holds: floor(Price) <= 7, when: Price < 7.5", "proved"),
        ("holds: normal_tail(Reserve / LOW) <= 0.51", "proved"),
        ("holds: normal_tail(Reserve / LOW) <= 0.49", "refuted"),
        ("holds: hour_ending() < 24", "refuted"),
        ("holds: Price / Price == 1", "refuted"),
        ("holds: Price / Price == 1, when: Price > 0", "proved"),
        ("holds: has_value(Price)", "refuted"),
    ],
)
def test_outcome(check, invariant, outcome):
    found = claimed(check, invariant)
    assert found.outcome == outcome
    assert outcome == "refuted" or found.counterexample is None


def test_a_proof_says_what_it_covers_and_a_search_how_hard_it_was(check):
    assert claimed(check, "holds: Total >= 0").basis == (
        "for Output from 0 to 500, any Mode and any number of rows"
    )
    doubt = claimed(check, "holds: Total <= 100000")
    assert doubt.cases >= 10_000
    assert f"{doubt.cases:,} cases" in doubt.basis


def test_a_part_of_a_sum_is_no_more_than_the_sum(check):
    more = RESOURCE.format("sum(Output)")
    assert claimed(check, "holds: Total <= Each", more).outcome == "proved"
    assert claimed(check, "holds: Each <= Total", more).outcome == "refuted"


def test_no_rows_is_not_an_undefined_value(check):
    more = RESOURCE.format('mean(Output, where=Mode == "TEST")')
    assert claimed(check, "holds: 0 <= Each <= 500", more).outcome == "proved"


def test_a_division_inside_a_sum_is_found(check):
    result = check(RESOURCE.format("sum(LOW * Output / (Output - 123.5))"))
    assert given(verdict(result, "Each-defined")) == [{"Output": 123.5}]


@pytest.mark.parametrize(
    "formula",
    [
        "LOW * LOW / Reserve if Reserve > 0 else 0",
        "LOW if Reserve == 0 or LOW / Reserve > 1 else 0",
        "sum(LOW * LOW / Output, where=Output > 1)",
        "LOW * sqrt(Reserve / LOW)",
    ],
)
def test_a_guarded_operation_is_proved_to_have_a_value(check, formula):
    assert verdict(check(RESOURCE.format(formula)), "Each-defined").outcome == "proved"


def test_an_undefined_value_is_one_error_and_can_be_waived(check):
    body = "variables:\n  Fee: previous * Reserve / Reserve"
    result = check(body)
    assert [each.code for each in result.errors] == ["undefined-value"]
    assert verdict(result, "fee-within-cap").outcome == "refuted"
    waived = check(RESOURCE.format("LOW * LOW / Reserve") + "waive:\n  Each-defined: No reserve.")
    assert waived.passed
    assert verdict(waived, "Each-defined").waiver == "No reserve."


def test_both_formulas_of_an_entry_are_covered(check):
    body = "inputs:\n  Guess: {unit: MW, range: [-5, 5]}\n"
    body += "variables:\n  Total: {formula: previous, otherwise: Guess}"
    assert given(claimed(check, "holds: Total >= 0", body)) == [{"Guess": -2}]


def test_one_cell_of_a_table_is_enough(check):
    table = "parameters:\n  PEAK: {by: [season, hour_ending], table: {fall: {17: 0.9}}}"
    found = verdict(check(table), "fee-falls-with-reserve")
    assert "at: 2022-09-01 16:00" in found.counterexample


def test_a_table_is_proved_cell_by_cell(check):
    tables = (
        "parameters:\n  SHARE: {by: [season], table: {summer: 0.5}}\n"
        "  PEAK: {by: [season], table: {winter: 10}}"
    )
    assert verdict(check(tables), "share-below-price").outcome == "proved"


@pytest.mark.parametrize("uses_solver", [True, False])
def test_a_fault_half_a_megawatt_wide_is_found(check, monkeypatch, uses_solver):
    if not uses_solver:
        monkeypatch.setattr(proof, "_solved", lambda *_: ("unknown", None))
    test = "4321.25 < 0.97 * Reserve + SHARE * LOW < 4321.75 and 777 < Price < 777.5"
    [case] = given(
        verdict(check(f"variables:\n  Fee: -1 if {test} else previous"), "fee-within-cap")
    )
    assert 4321.25 < 0.97 * case["Reserve"] + 300 < 4321.75
    assert 777 < case["Price"] < 777.5


def test_a_counterexample_can_be_pasted_and_is_the_same_each_time(check):
    body = "parameters:\n  PEAK: 0.5\n"
    first, second = check(body), check(body)
    assert first.verdicts == second.verdicts
    found = verdict(first, "fee-falls-with-reserve")
    assert given(found) == [{"Price": 30, "Reserve": 0}, {"Price": 30, "Reserve": 3000}]
    pasted = check(body + found.counterexample)
    assert pasted.examples == 2
    assert [each.code for each in pasted.errors] == ["invariant-refuted"]


def test_a_sign_flipped_upstream_is_refuted_downstream(check):
    result = check("variables:\n  Fee: -previous")
    assert verdict(result, "never-paid").outcome == "refuted"


def test_the_time_limit_gives_not_refuted(check):
    result = check("variables:\n  Fee: previous + 1", time_limit=0)
    assert verdict(result, "fee-within-cap").outcome == "not refuted"
    assert "time limit" in verdict(result, "fee-within-cap").basis
    assert {each.code for each in result.warnings} == {"not-proved"}


def test_a_solver_that_overruns_is_left_behind(check, monkeypatch):
    monkeypatch.setattr(proof, "_GRACE", 0.01)
    monkeypatch.setattr(proof.z3.Solver, "check", lambda _: time.sleep(3) or "unsat")
    assert {each.outcome for each in check("", time_limit=0.1).verdicts} == {"not refuted"}


def test_a_deep_chain_of_totals_ends(check):
    chain = "".join(f"  T{at + 1}: running_total(T{at} - Total)\n" for at in range(30))
    found = claimed(check, "holds: T30 <= 0", f"variables:\n  T0: Total\n{chain}", time_limit=5)
    assert found.outcome == "not refuted"


def test_a_solvers_argument_must_have_a_value(check):
    body = """inputs:
  Error: {unit: MW, grain: hour, range: [-10, 10]}
solvers:
  estimate:
    plugin: error_convolution
    arguments: {demand: LOW * LOW / (Error - 4), renewable: Error, outage: Error, step: LOW,
                season: season(), block: hour_ending()}
variables:
  Chance: {solver: estimate.exceedance, grain: season-block-level, result: true}"""
    assert given(verdict(check(body), "Chance-defined")) == [{"Error": 4}]

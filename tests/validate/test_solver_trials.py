"""Solvers are run on the demo data."""

from pathlib import Path

import pytest

import nodalrules

SERVICES = "inputs: {ASType: {values: [REGUP, REGDN, RRS, ECRS, NSPIN, INERTIA]}}\n"


def errors(findings):
    return [each for each in findings if each.severity == "error"]


def test_a_misspelt_code_in_an_argument_is_an_error(check_alone):
    body = """solvers: {deal: {arguments: {flat: '"REGDOWN"'}}}"""
    (error,) = errors(check_alone(body, "asdc", "2027-01-01"))
    assert error.code == "solver-fails"
    assert "REGDN" in error.message
    assert Path(error.place.file).name == "draft.yaml"


def test_a_new_code_is_given_rows_of_its_own(check_alone):
    (error,) = errors(check_alone(SERVICES, "asdc", "2027-01-01"))
    assert error.message.startswith("A solver of asdc fails on the demo data with rows for INERTIA")


def test_a_flat_service_that_the_solver_knows_passes(check_alone):
    body = SERVICES + """solvers: {deal: {arguments: {flat: '"REGDN, INERTIA"'}}}\n"""
    body += """variables: {MaxPrice: '40 if ASType == "INERTIA" else previous'}"""
    assert [it for it in check_alone(body, "asdc", "2027-01-01") if it.severity != "note"] == []


OWN = """
methodology: curves
revision: first
citation: Synthetic
grain: curve-point
status: draft
effective: 2027-01-01
inputs:
  ASType: {type: text, grain: service-hour, values: [A]}
  PlanMW: {unit: MW, grain: service-hour, range: [0, 100]}
solvers:
  deal:
    plugin: deal_segments
    arguments: {service: ASType, plan: PlanMW, block: PlanMW,
                first: "10", last: "20", in_turn: '"%s"'}
variables:
  Point: {solver: deal.point, unit: "1", result: true}
"""


@pytest.mark.parametrize(
    ("has_demo", "code", "expected"),
    [(True, "A", []), (True, "B", ["solver-fails"]), (False, "B", ["not-checked"])],
)
def test_a_new_methodology_is_tried_on_the_demo_folder_beside_it(
    tmp_path, has_demo, code, expected
):
    (tmp_path / "curves.yaml").write_text(OWN % code)
    if has_demo:
        (tmp_path / "demo").mkdir()
        (tmp_path / "demo" / "plan.csv").write_text(
            "HourStart,ASType,PlanMW\n2027-01-05 10:00,A,5\n"
        )
    result = nodalrules.validate(tmp_path / "curves.yaml")
    assert [each.code for each in result.findings] == expected

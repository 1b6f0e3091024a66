"""The bundled NPRRs, and the invariants that would have caught their slips."""

from importlib.resources import files

import numpy as np
import polars as pl
import pytest
from scipy.stats import norm

import nodalrules
from dispatch.frames import run, table
from nodalrules import Rules

SPECS = files("nodalrules_specs")
PLAN = {"REGUP": 600, "REGDN": 420, "RRS": 2500, "ECRS": 2000, "NSPIN": 2900, "DRRS": 2000}


def curves(revision, **changes):
    rows = (("2026-09-08 18:00:00", name, mw) for name, mw in (PLAN | changes).items())
    frame = run(
        "asdc", [table("HourStart ASType PlanMW", *rows, at=None)], ["Reserve"], with_=revision
    ).frame
    return {name: own for (name,), own in frame.partition_by("ASType", as_dict=True).items()}


@pytest.mark.parametrize("non_spin", [2900, 4500])
def test_nprr1309_gives_the_plans_the_dearest_segments_each_once(non_spin):
    built = curves("nprr1309", NSPIN=non_spin)
    steps = pl.concat(built.values()).filter(pl.col("Reserve") > 0, pl.col("Quantity") > 0)
    planned = steps.filter(
        pl.col("Quantity") <= pl.col("ASType").replace_strict(PLAN | {"NSPIN": non_spin})
    )
    # All plans but Reg-Down's, less the 3,000 MW of flat blocks
    count = 600 + 2500 + 2000 + non_spin + 2000 - 3000
    assert sorted(planned["Reserve"]) == list(range(3000, 3000 + count))
    assert sorted(steps["Reserve"]) == list(range(3000, max(3000 + count, 10703)))
    drrs = built["DRRS"]
    assert drrs["Quantity"].to_list() == list(range(2001))
    aggregate = 5000 * norm.sf(drrs["Reserve"].to_numpy(), 3675, 1524)
    assert drrs["Price"].to_numpy() == pytest.approx(np.maximum(aggregate, 10), abs=0.0051)


def test_as_first_filed_drrs_has_a_straight_line_and_the_others_stay():
    built = curves("nprr1309-as-filed")
    assert built.pop("DRRS")["Price"].to_numpy() == pytest.approx(np.linspace(150, 10, 2001))
    today = curves(())
    assert all(built[name]["Price"].equals(today[name]["Price"]) for name in today)


def test_without_nprr1269_the_curves_lose_their_floor():
    plan = table(
        "HourStart ASType PlanMW",
        *(("2026-09-08 18:00:00", *each) for each in (PLAN | {"NSPIN": 4000}).items()),
        at=None,
    )

    def at_the_plan(**rules):
        return (
            run("asdc", [plan], **rules).frame.filter(ASType="NSPIN", Quantity=4000)["Price"].item()
        )

    # 9,100 MW of plans end at the segment from 9,099 MW.
    assert (at_the_plan(), at_the_plan(without="nprr1269")) == (
        15,
        round(5000 * norm.sf(9099, 3675, 1524), 2),
    )


def test_nprr1311_lowers_the_reserve_adders_in_load_shed():
    shed = table(
        "FirmLoadShed SystemLambda lambda_pr MCPCRUS MCPCRUS_pr",
        (100, 5000, 5000, 5000, 5000),
        at="2026-12-01 12:00:10",
    )
    adders = [
        run("rtordpa", [shed], without=undone).frame["RTRDPARUS"].item()
        for undone in ((), "nprr1311")
    ]
    assert adders == [0, 4052]


def refuted(*drafts, **rules):
    found = nodalrules.validate(*drafts, rules=Rules(**rules)).findings
    return " ".join(each.message for each in found if each.severity == "error")


def test_nprr1290_is_refuted_without_nprr1323():
    phase_two = str(SPECS / "sced" / "nprr1290.yaml")
    assert refuted(phase_two) == ""
    assert "reserve-price-within-voll-RU" in refuted(phase_two, without="nprr1323")


def test_the_ecrs_award_in_the_drrs_total_is_caught():
    draft = """
methodology: dam-as
revision: as-printed
title: The DRRS total as NPRR1309 prints it
citation: NPRR1309 PRS Report, 6.7.1(1)(f)
status: draft
variables:
  DAPCDRRQTOT: {formula: sum(PCDRR + %s + DASADRRQ)}
"""
    assert refuted(draft % "DADRROAWD", with_="nprr1309") == ""
    assert "DRR" in refuted(draft % "DAECROAWD", with_="nprr1309")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ("parameters: {RU_MAX_PRICE: VOLL + 40}", "faster-services-are-worth-more"),
        ("parameters: {RUPCT: 95}", "RUPCT"),
        (
            "variables: {AORDC: 'VOLL * normal_tail((Reserve - MCL - 2 * mu) / sigma)'}",
            "last-segments-follow-the-curve",
        ),
        ("variables: {NSMW: previous + ECRSMW}", "a-megawatt-counts-once"),
    ],
)
def test_unsound_curves_are_refuted(change, fault):
    assert fault in refuted(f"methodology: asdc\nrevision: slip\nstatus: draft\n{change}\n")


def test_a_flat_sixth_curve_is_sound():
    draft = """
methodology: asdc
revision: flat
status: draft
inputs: {ASType: {values: [REGUP, REGDN, RRS, ECRS, NSPIN, FAST]}}
solvers: {deal: {arguments: {flat: '"REGDN, FAST"'}}}
variables: {MaxPrice: '90 if ASType == "FAST" else previous'}
"""
    assert refuted(draft) == ""

"""Formulas written as in a spreadsheet get their translation."""

import pytest

from engine.support import hours, refusal
from nodalrules.formula.parser import parse


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("$7,500", "7500"),
        ("$1,234,567.50", "1234567.5"),
        ("7,500 MW", "7500"),
        ("2%", "0.02"),
        ("0.5% * Energy", "0.005 * Energy"),
        ("=Energy*2", "Energy * 2"),
        ("IF(Energy<=6500, 25, 0)", "25 if Energy <= 6500 else 0"),
        ("IF(Energy=1;IF(RATE<>2;3;4);5)", "(3 if RATE != 2 else 4) if Energy == 1 else 5"),
        ("if(Energy > 1, $2,000, 0)", "2000 if Energy > 1 else 0"),
        (
            "2 * IF(AND(Energy > 1, NOT(RATE > 2)), 1, 0)",
            "2 * (1 if Energy > 1 and (not RATE > 2) else 0)",
        ),
        ("Max(0, Energy)", "max(0, Energy)"),
        ("MIN(Energy, 7,500)", "min(Energy, 7500)"),
        ("min(Energy, 7,500)", "min(Energy, 7500)"),
        ("max(Energy, 1,000 * RATE)", "max(Energy, 1000 * RATE)"),
        ("SUM(Energy, 2) / AVERAGE(1, RATE)", "(Energy + 2) / ((1 + RATE) / 2)"),
        ("(1 + RATE)^2", "(1 + RATE) ** 2"),
        ("1 - NORM.DIST(Energy, 1 + 2, 3, TRUE)", "normal_tail((Energy - (1 + 2)) / 3)"),
        ("NORM.S.DIST(Energy, TRUE)", "1 - normal_tail(Energy)"),
        ("IFERROR(1 / Energy, 0)", "1 / Energy if has_value(1 / Energy) else 0"),
        ("Energy \N{MULTIPLICATION SIGN} [RATE \N{MINUS SIGN} 1]", "Energy * (RATE - 1)"),
    ],
)
def test_the_fix_is_the_translation(world, written, meant):
    draft = world.found().draft(f"variables:\n  Charge: {written}")
    assert refusal(world.run, hours(Energy=1), with_=draft).fix == f"Write `{meant}`."


def test_a_setting_and_a_flow_mapping_get_theirs(world):
    assert (
        refusal(world.found().run, hours(Energy=1), set={"RATE": "$7,500"}).fix == "Write `7500`."
    )
    draft = world.draft("parameters:\n  RATE: {value: 7,500}")
    assert "without commas" in refusal(world.run, hours(Energy=1), with_=draft).fix


@pytest.mark.parametrize(
    "formula", ["max(0,500)", "max(100,250*x)", "x in (100,200)", 's == "1,000"']
)
def test_commas_between_arguments_are_left_alone(formula):
    assert parse(formula).op in ("call", "in", "==")


def test_a_density_is_not_offered_a_tail():
    assert "normal_tail" not in refusal(parse, "NORM.DIST(x, 0, 1, FALSE)").fix

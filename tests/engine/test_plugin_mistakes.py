"""A plugin's slips end in the right number or in a refusal, never in a wrong number."""

from decimal import Decimal
from math import inf
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

import nodalrules
from engine.support import MARKET, hours, local, refusal
from nodalrules import Problem, Rules
from nodalrules.plugin import Calendar, Check, Function, Reader, Table, hookimpl

DATA = hours(*(f"2024-05-15T{hour}:00+02:00" for hour in (12, 13, 14)), x=[4, -9, 1])
FAILING = Check("failing", lambda rules: [Problem("no-good", "It is no good.")])


class Plugin:
    def __init__(self, **hooks):
        for hook, items in hooks.items():
            setattr(self, f"nodalrules_{hook}", hookimpl(lambda items=items: items))


def found(world, formula, more=""):
    variables = f"variables: {{y: {{formula: '{formula}', result: true}}}}"
    return world.found(f"inputs: {{x: {{}}}}\n{variables}\n{more}")


@pytest.mark.parametrize(
    ("call", "bounds", "expected"),
    [
        (np.max, None, [3, -9, 1]),
        (lambda x: 2, None, [2, 2, 2]),
        (np.emath.sqrt, None, [2, None, 1]),
        (np.ma.sqrt, None, [2, None, 1]),
        (lambda x: np.where(x < 0, inf, x), (0, inf), [3, None, 1]),
    ],
)
def test_a_function_gives_each_row_its_own_value_or_none(world, call, bounds, expected):
    plugins = [Plugin(functions=[Function("f", call, ("1",), bounds=bounds)])]
    assert found(world, "min(f(x), 3)").column("y", DATA, plugins=plugins) == expected


@pytest.mark.parametrize(("takes", "gives"), [("MW/", "1"), ("1", "$/(MWh")])
def test_a_functions_unit_that_cannot_be_read_is_refused(world, takes, gives):
    plugins = [Plugin(functions=[Function("f", abs, (takes,), gives)])]
    assert refusal(found(world, "f(x)").run, DATA, plugins=plugins).code == "plugin-broken"


@pytest.mark.parametrize("position", [-1, 2, 0.5])
def test_a_calendar_must_give_the_position_of_a_label(world, position):
    peak = Calendar("peak", ("low", "high"), lambda wall: np.full(len(wall), position))
    found(world, "RATE * x", "parameters: {RATE: {by: [peak], table: {low: 1, high: 2}}}")
    problem = refusal(world.run, DATA, plugins=[Plugin(functions=[peak])])
    assert (problem.code, problem.subject) == ("plugin-failed", ("peak",))


def test_a_readers_decimals_keep_their_point(world):
    frame = pl.DataFrame({"Hour": [local(2024, 5, 15, 12)], "x": [Decimal("12.50")]})
    reader = Reader("ledger", lambda inputs, request: iter([Table("ledger", frame)]))
    found(world, "2 * x").add(market=MARKET.replace("reader: table", "reader: ledger"))
    assert world.column("y", frame, plugins=[Plugin(readers=[reader])]) == [25]


class Unmarked(Plugin):
    def nodalrules_checks(self):
        return [FAILING]


@pytest.mark.parametrize(
    "plugin",
    [
        "the_name_of_a_module",
        FAILING,
        Unmarked(functions=[]),
        Plugin(functions=[FAILING]),
        Plugin(checks=[SimpleNamespace(name="failing")]),
        Plugin(checks=None),
    ],
)
def test_a_check_that_would_never_run_lets_nothing_pass(world, plugin):
    rules = Rules(specs=world.found().specs, plugins=[plugin])
    draft = world.draft("parameters: {FEE: 2}")
    assert refusal(nodalrules.validate, draft, rules=rules).code == "plugin-broken"


def test_a_finding_of_no_known_severity_fails_the_draft(world):
    check = Check("odd", lambda rules: [Problem("no-good", "It is no good.", severity="Error")])
    rules = Rules(specs=world.found().specs, plugins=[Plugin(checks=[check])])
    result = nodalrules.validate(world.draft("parameters: {FEE: 2}"), rules=rules)
    assert [each.code for each in result.errors] == ["plugin-failed"]

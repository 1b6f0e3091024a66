"""Every operator and gathering function, through the kernel, SMT, printing and explain."""

import math
import statistics
from itertools import product

import numpy as np
import polars as pl
import pytest
from sympy import symbols

import nodalrules
from engine.support import NOON, World, hours
from nodalrules import Rules
from nodalrules.formula import algebra
from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.gathering.reductions import Average, Statistic
from nodalrules.formula.kernel import compile_kernel
from nodalrules.formula.nodes import Apply, Inert
from nodalrules.formula.operators import OPERATORS
from nodalrules.formula.parser import parse
from nodalrules.formula.printing import formula_text
from nodalrules.formula.readback import expr_text
from nodalrules.registry import load_registry
from nodalrules.rules.rulebook import Rulebook

A, B = 6.25, 2.0
# A formula in a and b, and its value by Python's own arithmetic.
CASES = {
    "if": ("a if a < b else b", B),
    "or": ("a < b or b > 1", True),
    "and": ("a < b and b > 1", False),
    "not": ("not a < b", True),
    "in": ("b in (1, 2)", True),
    "<": ("a < b", False),
    "<=": ("b <= 2", True),
    "==": ("a == b", False),
    ">": ("a > b", True),
    ">=": ("b >= a", False),
    "!=": ("a != b", True),
    "+": ("a + b - 1", A + B - 1),
    "*": ("a * b", A * B),
    "/": ("a / b", A / B),
    "neg": ("-a", -A),
    "**": ("a ** 3", A**3),
    "min": ("min(a, b, 3)", B),
    "max": ("max(a, b, 3)", A),
    "has_value": ("has_value(a + 1) or b > 1", True),
    "abs": ("abs(b - a)", A - B),
    "sqrt": ("sqrt(a)", 2.5),
    "exp": ("exp(b - 2)", math.exp(0)),
    "log": ("log(b - 1)", math.log(1)),
    "floor": ("floor(a)", 6),
    "ceil": ("ceil(a)", 7),
    "round": ("round(a + 0.02, 1)", 6.3),
}
X = [4.0, 1.0, 8.0, 3.0]
# A formula over four quarters of x, its grain, its last value, and its bounds for x in [1, 8].
GATHERED = {
    "sum": ("sum(x, where=x > 1)", "hour", 15, "0 <= {}"),
    "count": ("count(where=x > 1)", "hour", 3, "0 <= {}"),
    "mean": ("mean(x)", "hour", 4, "1 <= {} <= 8"),
    "stdev": ("stdev(x)", "hour", statistics.stdev(X), "0 <= {}"),
    "lowest": ("lowest(x)", "hour", 1, "1 <= {} <= 8"),
    "highest": ("highest(x)", "hour", 8, "1 <= {} <= 8"),
    "first": ("first(x)", "hour", 4, "1 <= {} <= 8"),
    "last": ("last(x)", "hour", 3, "1 <= {} <= 8"),
    "time_average": ("time_average(x, absent=0)", "hour", 4, "0 <= {} <= 8"),
    "coverage": ("coverage(x)", "hour", 1, "0 <= {} <= 1"),
    "running_total": ('running_total(x, within="hour")', "quarter", 16, "0 <= {}"),
    "lag": ("lag(x)", "quarter", 8, "1 <= {} <= 8"),
    "rolling_sum": ("rolling_sum(x, hours=0.75)", "quarter", 12, "3 <= {} <= 24"),
    "hours_since": ("hours_since(x < 2, at_most=5)", "quarter", 0.5, "0 <= {} <= 5"),
    "latest": ("latest(x, days=2)", "quarter", 3, "1 <= {} <= 8"),
}
NAMES = {name: f"F{at}" for at, name in enumerate([*CASES, *GATHERED])}
QUARTERS = pl.DataFrame(
    {"Quarter": [f"2024-05-15T12:{m:02}+02:00" for m in (0, 15, 30, 45)], "x": X}
)
DATA = [hours(a=A, b=B), QUARTERS]


def _spec():
    lines = ["inputs:", f"  a: {{range: [{A}, {A}]}}", f"  b: {{range: [{B}, {B}]}}"]
    lines += ["  x: {grain: quarter, range: [1, 8]}", "variables:"]
    claims = {}
    for name, (formula, value) in CASES.items():
        lines.append(f"  {NAMES[name]}: {{formula: '{formula}', result: true}}")
        claims[name] = f"abs({NAMES[name]} - {float(value)}) < 1e-6"
    for name, (formula, grain, _, bounds) in GATHERED.items():
        lines.append(f"  {NAMES[name]}: {{formula: '{formula}', grain: {grain}, result: true}}")
        claims[name] = bounds.format(NAMES[name])
    lines.append("invariants:")
    for name, claim in claims.items():
        lines.append(f"  true-{NAMES[name]}: {{holds: {claim}}}")
        lines.append(f"  false-{NAMES[name]}: {{holds: not ({claim})}}")
    return "\n".join(lines)


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    world = World(tmp_path_factory.mktemp("operators")).found(_spec())
    rules = Rules(specs=world.specs)
    verdicts = nodalrules.validate(world.specs).verdicts
    outcomes = {each.invariant: each.outcome for each in verdicts}
    return rules, world.run(DATA).tables, outcomes, Rulebook("tariff", rules).chosen(2**60)


def test_each_has_a_case():
    assert (CASES.keys(), GATHERED.keys()) == (OPERATORS.keys(), GATHERING.keys())


@pytest.mark.parametrize("name", NAMES)
def test_every_back_end_agrees(everything, name):
    rules, tables, outcomes, ruleset = everything
    entry = NAMES[name]
    formula, grain, value = (
        (CASES[name][0], "hour", CASES[name][1]) if name in CASES else GATHERED[name][:3]
    )
    assert tables[grain][entry][-1] == pytest.approx(value)

    assert outcomes[f"true-{entry}"] == "proved"
    assert outcomes[f"false-{entry}"] != "proved"

    assert formula_text(parse(formula)) == formula
    expr = ruleset.node(f"tariff.{entry}").expr
    if name in CASES:
        assert ruleset.expression("tariff", expr_text(expr), "The printed formula").expr == expr
    else:
        assert expr_text(expr).startswith(f"{name}(")

    at = NOON if grain == "hour" else QUARTERS["Quarter"][-1]
    tree = nodalrules.explain("tariff", entry, DATA, at=at, rules=rules).tree
    assert (tree.value, tree.formula) == (pytest.approx(value), formula)
    assert tree.parts


APPLIED = [name for name, each in OPERATORS.items() if each.meaning and each.meaning.node is Apply]


@pytest.mark.parametrize("name", APPLIED)
def test_a_numpy_call_is_missing_only_as_its_row_says(name):
    """An infinity would be a number to the next `min` or test, and proofs trust `can_fail`."""
    operator = OPERATORS[name]
    operands = symbols(f"tariff.x0:{operator.arity[1]}")
    kernel = compile_kernel((operator.build(*operands),), (), load_registry())
    cases = np.array(list(product([-2.0, -1.0, 0.0, 1.0, 3.0, np.nan], repeat=len(operands))))
    with np.errstate(all="ignore"):
        (values,) = kernel.call(*cases.T)
    has_operands = ~np.isnan(cases).any(axis=1)
    assert not np.isinf(values).any()
    assert np.isnan(values[~has_operands]).all()
    assert operator.meaning.can_fail or not np.isnan(values[has_operands]).any()


def test_a_node_with_no_operator_is_refused():
    class Median(Inert):
        pass

    with pytest.raises(TypeError, match="Median"):
        compile_kernel((Median(algebra.YES, algebra.NO),), (), load_registry())
    with pytest.raises(TypeError, match="Median"):
        expr_text(Median(algebra.YES, algebra.NO))


class Middle(Statistic):
    """A median as a newcomer might write it: by sorting, which puts a missing value last."""

    name = "middle"

    def of_groups(self, groups, values, counts):
        ordered = np.append(values[np.lexsort((values, groups))], np.nan)
        return ordered[np.cumsum(counts) - counts + counts // 2]

    def on_two_rows(self, first, second):
        return second


def test_a_new_statistic_must_say_what_a_proof_may_assume():
    with pytest.raises(TypeError, match="assume"):
        Middle()


def test_a_missing_value_makes_any_statistic_missing(world, monkeypatch):
    monkeypatch.setitem(GATHERING, "middle", type("Median", (Middle, Average), {})())
    world.found("inputs: {x: {grain: quarter}}\nvariables: {M: {formula: middle(x), result: true}}")
    assert world.column("M", QUARTERS) == [4]
    later = QUARTERS.with_columns(
        pl.col("Quarter").str.replace("T12", "T13"), x=pl.Series([4.0, None, 8, 3])
    )
    assert world.column("M", [QUARTERS, later]) == [4, None]

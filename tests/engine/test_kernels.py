"""Formulas against a plain-Python evaluator, where None is a missing value."""

import ast
import math
import operator
import random
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import polars as pl
import pytest

from engine.support import hours, local, notes
from nodalrules.formula import runtime
from nodalrules.formula.kernel import CHUNK
from nodalrules.formula.parser import parse
from nodalrules.formula.printing import formula_text

INPUTS = "inputs: {a: {}, b: {}, c: {}, d: {}, f: {type: flag}, s: {type: text}}\n"
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.Not: operator.not_,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.In: lambda value, choices: value in choices,
    ast.NotIn: lambda value, choices: value not in choices,
}


def rounded(value, places=0):
    return float(Decimal(repr(value)).quantize(Decimal(10) ** -places, ROUND_HALF_UP))


FUNCTIONS = {"min": min, "max": max, "abs": abs, "round": rounded, **vars(math)}


def strictly(function, *values):
    try:
        return None if None in values else function(*values)
    except (ZeroDivisionError, ValueError, OverflowError):
        return None


def decided(tests, by):
    return by if by in tests else None if None in tests else not by


def reference(node, row):
    def of(*nodes):
        return [reference(each, row) for each in nodes]

    match node:
        case ast.Constant():
            return node.value
        case ast.Name():
            return row[node.id]
        case ast.Tuple():
            return of(*node.elts)
        case ast.UnaryOp():
            return strictly(OPERATORS[type(node.op)], *of(node.operand))
        case ast.BinOp():
            return strictly(OPERATORS[type(node.op)], *of(node.left, node.right))
        case ast.BoolOp():
            return decided(of(*node.values), by=isinstance(node.op, ast.Or))
        case ast.IfExp():
            test = reference(node.test, row)
            return None if test is None else reference(node.body if test else node.orelse, row)
        case ast.Compare():
            sides = of(node.left, *node.comparators)
            links = zip(node.ops, sides, sides[1:], strict=False)
            return decided([strictly(OPERATORS[type(op)], *pair) for op, *pair in links], by=False)
    if node.func.id == "has_value":
        return of(*node.args)[0] is not None
    return strictly(FUNCTIONS[node.func.id], *of(*node.args))


class Formulas:
    """Below the top, values stay exact in binary, so that a comparison cannot go either way."""

    NUMBERS = (
        *("(@ + @)", "(@ - @)", "(@ * @)", "(-@)", "(@ / 4)", "(@ ** 2)", "(@ if ? else @)"),
        *("min(@, @)", "max(@, @, @)", "abs(@)", "floor(@)", "ceil(@)", "round(@)", "(@ * ?)"),
        *("floor(@ / @)", "floor(sqrt(@))"),
    )
    TESTS = (
        *("(@ < @)", "(@ <= @)", "(@ > @)", "(@ >= @)", "(@ == @)", "(@ != @)", "(@ < @ <= @)"),
        *("(? and ?)", "(? or ?)", "(? or ? or ?)", "(not ?)", "(? if ? else ?)", "(? == ?)"),
        *("has_value(@)", "(@ in (1, 2.5))"),
    )
    TOPS = ("@", "?", "@ / @", "log(@)", "exp(@)", "@ ** @", "round(@, 1)", "@ / 10 + 0.1 * @")
    FLAGS = ("f", "True", "False", '(s == "ON")', '(s not in ("ON", "OFF"))')

    def __init__(self, seed):
        self.pick = random.Random(seed)

    def formula(self):
        # Like terms cancel, missing or not, so no input is used twice.
        self.names = self.pick.sample("abcd", 4)
        return self.filled(self.pick.choice(self.TOPS), 3)

    def filled(self, pattern, depth):
        return "".join(self.part(each, depth) if each in "@?" else each for each in pattern)

    def part(self, kind, depth):
        if depth and self.pick.random() < 0.7:
            pattern = self.pick.choice(self.NUMBERS if kind == "@" else self.TESTS)
            return self.filled(pattern, depth - 1)
        if kind == "?":
            return self.pick.choice(self.FLAGS[:1] + self.FLAGS[3:])
        if self.names and self.pick.random() < 0.7:
            return self.names.pop()
        return self.pick.choice(["K", "1.25", "3.0625", "7"])


def stamps(count):
    return [local(2024, 1, 1) + timedelta(hours=at) for at in range(count)]


def computed(world, formulas, **columns):
    lines = (f"  y{at}: {{result: true, formula: '{each}'}}" for at, each in enumerate(formulas))
    body = INPUTS + "parameters: {K: 2.5}\nvariables:\n  ok: {formula: 1, result: true}\n"
    count = max(len(each) for each in columns.values())
    result = world.found(body + "\n".join(lines)).run(hours(*stamps(count), **columns))
    return [result.frame[f"y{at}"].to_list() for at in range(len(formulas))]


@pytest.mark.parametrize("seed", range(8))
def test_random_formulas(world, seed):
    maker = Formulas(seed)
    choices = dict.fromkeys("abcd", (None, 0.0, 0.0, 1.0, 2.5, 2.5, -0.5, -1.25, 7.0))
    choices |= {"f": (None, True, False), "s": (None, "ON", "OFF", "OUT")}
    columns = {name: maker.pick.choices(each, k=60) for name, each in choices.items()}
    rows = [{"K": 2.5, **row} for row in pl.DataFrame(columns).iter_rows(named=True)]
    formulas = [maker.formula() for _ in range(40)]
    for formula, values in zip(formulas, computed(world, formulas, **columns), strict=True):
        tree, printed = (
            ast.parse(text, mode="eval").body for text in (formula, formula_text(parse(formula)))
        )
        expected = [reference(tree, row) for row in rows]
        for found in (values, [reference(printed, row) for row in rows]):
            pair = (np.array(each, dtype=float) for each in (found, expected))
            np.testing.assert_allclose(*pair, rtol=1e-12, atol=1e-12, err_msg=formula)


def test_missing_values_and_untaken_branches(world):
    expected = {
        "1 / a": [None, None, 0.5],
        "0 if a == 0 else 1 / a": [None, 0, 0.5],
        "a / a": [None, None, 1],
        "a ** 0": [None, 1, 1],
        "min(a, 1)": [None, 0, 1],
        "1 if a > 1 else 1": [None, 1, 1],
        "False and a > 1": [False, False, False],
        "True or a > 1": [True, True, True],
        "True and a > 1": [None, False, True],
        "a if has_value(a) else 9": [9, 0, 2],
        "exp(a * 1000)": [None, 1, None],
        "normal_tail(min(a, 0))": [None, 0.5, 0.5],
        "b + a - a": [1, 1, 1],
        '"high" if a > 1 else "low"': [None, "low", "high"],
    }
    values = computed(world, list(expected), a=[None, 0, 2], b=[1, 1, 1])
    assert dict(zip(expected, values, strict=True)) == expected


def test_the_normal_tail_keeps_its_digits_far_out(world):
    (values,) = computed(world, ["normal_tail(a)"], a=[-3, 1, 12, 30])
    expected = [math.erfc(z / math.sqrt(2)) / 2 for z in (-3, 1, 12, 30)]
    assert values == pytest.approx(expected, rel=1e-11, abs=0)


def test_names_that_mean_something_to_sympy_or_numpy_are_ordinary(world):
    names = ["E", "S", "N", "I", "pi", "oo", "lambda_", "gamma", "np", "v0", "a0", "c1", "NAN"]
    parameters = ", ".join(f"{name}: {2**at}" for at, name in enumerate(names))
    formula = " + ".join(names)
    world.found(
        f"{INPUTS}parameters: {{{parameters}}}\n"
        f"variables: {{y: {{formula: a * ({formula}), result: true}}}}"
    )
    assert world.column("y", hours(a=1)) == [2 ** len(names) - 1]


def test_money_is_rounded_once_half_away_from_zero(world):
    pick = random.Random(0)
    prices = [Decimal(pick.randint(-900_000, 900_000)) / 100 for _ in range(3000)]
    amounts = [Decimal(pick.randint(0, 20_000)) / 10 for _ in prices]
    world.found(INPUTS + "variables: {y: {formula: a * b / 4, round: 2, result: true}}")
    data = hours(*stamps(3000), a=list(map(float, prices)), b=list(map(float, amounts)))
    exact = [price * amount / 4 for price, amount in zip(prices, amounts, strict=True)]
    assert sum(abs(each) * 1000 % 10 == 5 for each in exact) > 100
    cents = [float(each.quantize(Decimal("0.01"), ROUND_HALF_UP)) for each in exact]
    assert world.column("y", data) == cents


@pytest.mark.parametrize("name", ["floor", "ceil", "round"])
def test_a_whole_number_of_any_size_stays_as_it_is(name):
    whole = np.floor(np.random.default_rng(0).uniform(1, 10, (200, 30)) * 10.0 ** np.arange(30))
    for values in (whole, -whole):
        assert (getattr(runtime, name.replace("round", "round_half_away"))(values) == values).all()


def test_decimal_arithmetic_does_not_step_over_a_whole_number(world):
    formulas = ["ceil(a * b)", "floor(c / a)", "round(d, -5)", "round(-a)", "-min(a, 0)"]
    values = computed(world, formulas, a=[0.1], b=[30], c=[0.3], d=[250_000])
    assert values == [[3], [3], [300_000], [0], [0]]
    assert [math.copysign(1, zero) for (zero,) in values[-2:]] == [1, 1]


def test_a_value_exactly_at_a_decimal_threshold_is_neither_above_nor_below(world):
    limits = [Decimal(tenths) / 10 for tenths in range(-200, 800) if tenths]
    outputs = [float(each * Decimal("0.95")) for each in limits]
    columns = {"a": outputs, "b": list(map(float, limits)), "c": [each - 1e-9 for each in outputs]}
    signs = {"<": False, "<=": True, "==": True, "!=": False, ">=": True, ">": False}
    formulas = [f"a {sign} 0.95 * b" for sign in signs] + [
        "c < 0.95 * b",
        "b - a + 19 < 19 + b / 20",
    ]
    found = [set(values) for values in computed(world, formulas, **columns)]
    assert found == [{each} for each in (*signs.values(), True, False)]


def test_chunks_on_threads_line_up_with_their_rows(world):
    world.found(INPUTS + "variables: {y: {formula: 2 * a + 1, result: true}}", grain="tick")
    a = pl.int_range(3 * CHUNK + 7, eager=True).shuffle(0)
    data = pl.DataFrame({"Stamp": (a + 1_700_000_000) * 1_000_000, "a": a})
    data = data.with_columns(pl.col("Stamp").cast(pl.Datetime("us", "UTC")))
    assert world.column("y", data) == list(range(1, 2 * len(a), 2))


def test_a_rare_branch_changes_only_its_rows_and_not_its_input(world):
    a = [None if at == 9 else float(at) for at in range(200)]
    rare, given = computed(world, ["7 if a < 3 else b", "b + 1"], a=a, b=[100.0] * 200)
    assert rare == [7] * 3 + [100] * 6 + [None] + [100] * 190
    assert given == [101] * 200


def test_an_empty_result_is_noted_with_the_empty_cell(world):
    data = world.file("data.csv", "Hour,Energy\n2024-05-15 12:00,2\n2024-05-15 13:00,\n")
    result = world.found().run(data)
    assert result.frame["Charge"].to_list() == [21, None]
    assert "Charge on 1 row (2024-05-15 13:00)" in notes(result, "empty-result")[0]
    assert "data.csv:3: " in notes(result, "empty-cell")[0]


def test_an_unknown_code_is_reported_and_not_guessed(world):
    world.found("""
    inputs: {Mode: {values: [ON, OFF]}}
    variables: {y: {formula: '1 if Mode == "ON" else 0', result: true}}
    """)
    result = world.run(hours(*stamps(3), Mode=["ON", "OFF", "ODD"]))
    assert result.frame["y"].to_list() == [1, 0, None]
    assert "ODD" in notes(result, "unknown-code")[0]


def test_defaults_second_formulas_and_other_headers(world):
    world.found("""
    inputs: {a: {columns: [Alpha]}, b: {default: 5}, c: {}}
    variables: {y: {formula: c, otherwise: a + b, result: true}}
    """)
    result = world.run(hours(Alpha=1))
    assert result.frame["y"].to_list() == [6]
    assert "b = 5" in notes(result, "default")[0]
    assert notes(result, "otherwise")
    assert world.column("y", hours(*stamps(2), a=1, b=[2, None])) == [3, None]
    assert world.column("y", hours(*stamps(2), a=1, c=[2, None])) == [2, None]

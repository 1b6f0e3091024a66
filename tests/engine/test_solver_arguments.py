"""A solver's declared arguments, and solvers made like one another."""

import polars as pl
import pytest

import nodalrules
from engine.support import hours, refusal
from nodalrules import Rules
from nodalrules.plugin import Argument, Solution, Solver, hookimpl


def _clear(given):
    table, constants = given.tables["hour"], given.constants
    price = pl.min_horizontal(pl.col("demand") * constants["slope"], constants.get("offer_cap"))
    fees = {f"{name[:-4]}_due": pl.lit(constants[name]) for name in constants if "_fee" in name}
    return Solution({"hour": table.select("Hour", price=price, **fees)})


class Plugin:
    @hookimpl
    def nodalrules_functions(self):
        arguments = (
            Argument("demand", "MW", "hour", required=True),
            Argument("slope", "<p>", Argument.CONSTANT, required=True),
            Argument("offer_cap", "EUR/MWh", "hour"),
            Argument("label", type="text"),
            Argument("spare", "MW", may_be_absent=True),
            Argument("*_fee", "EUR"),
        )
        return [
            Solver("clearing", _clear, ("price", "*_due"), arguments=arguments),
            Solver("undeclared", _clear, ("price",)),
        ]


PLUGINS = [Plugin()]
MARKET = """
inputs:
  Demand: {unit: MW}
  Spare: {unit: MW}
  Metered: {unit: MW, grain: meter-hour}
parameters:
  CAP: {value: 50, unit: EUR/MWh}
solvers:
  clear:
    plugin: clearing
    arguments: {demand: Demand, slope: 2, offer_cap: CAP, spare: Spare, gas_fee: 3}
variables:
  Price: {solver: clear.price, unit: EUR/MWh, result: true}
  Due: {solver: clear.gas_due, unit: EUR, result: true}
"""
SHADOW = """
inputs:
  Extra: {unit: MW}
  Demand: {unit: MW}
solvers:
  again: {like: tariff.clear, arguments: {demand: Demand + Extra}%s}
variables:
  Shadow: {solver: again.price, unit: EUR/MWh, result: true}
"""


def changed(world, body):
    return {"with_": world.found(MARKET).draft(f"solvers:\n  clear: {body}"), "plugins": PLUGINS}


def test_patterns_match_and_an_argument_may_be_absent(world):
    frame = world.found(MARKET).run(hours(Demand=10), plugins=PLUGINS).frame
    assert frame.select("Price", "Due").row(0) == (20, 3)


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ("{arguments: {offer_cpa: 25}}", "unknown-argument", "Did you mean offer_cap?"),
        ("{arguments: {oil_fe: 25}}", "unknown-argument", "Did you mean oil_fee?"),
        ("{arguments: {offer_cap: Demand}}", "unit-mismatch", "is in MW, where"),
        ("{arguments: {label: 3}}", "type-mismatch", "takes text"),
        ("{arguments: {demand: Metered}}", "grain-mismatch", "takes one for each hour"),
        ("{arguments: {slope: Demand}}", "grain-mismatch", "one for all rows"),
        ("{without: [slope]}", "bad-call", "lacks slope"),
        ("{without: [slop]}", "unknown-name", "Did you mean slope?"),
        ("{like: clear}", "cycle", "like itself"),
    ],
)
def test_a_draft_is_checked_against_the_declaration(world, body, code, words):
    flags = changed(world, body)
    fault = refusal(world.run, hours(Demand=10), **flags)
    assert (fault.code, fault.place.line, words in str(fault)) == (code, 5, True)
    found = nodalrules.validate(flags["with_"], rules=Rules(specs=world.specs, plugins=PLUGINS))
    assert [each.code for each in found.findings if each.severity == "error"] == [code]


def test_a_plugin_that_declares_nothing_takes_anything(world):
    body = "{plugin: undeclared, arguments: {whatever: Demand}, optional: [spare]}\nremove: [Due]"
    assert world.column("Price", hours(Demand=10), **changed(world, body)) == [20]


def test_a_solver_like_another_follows_its_revisions(world):
    world.found(SHADOW % "", "shadow")
    data = hours(Demand=10, Extra=30)
    assert world.found(MARKET).column("Shadow", data, methodology="shadow", plugins=PLUGINS) == [50]
    flags = changed(world, "{arguments: {offer_cap: CAP + 5}}")
    assert world.column("Shadow", data, methodology="shadow", **flags) == [55]
    world.found(SHADOW % ", without: [offer_cap]", "shadow")
    assert world.column("Shadow", data, methodology="shadow", **flags) == [80]


def test_a_table_is_no_constant(world):
    table = "parameters: {SLOPE: {by: [hour_ending], table: {1-12: 1, 13-24: 2}}}"
    flags = changed(world, "{arguments: {slope: SLOPE}}\n" + table)
    problem = refusal(world.run, hours(Demand=10), **flags)
    assert (problem.code, problem.subject) == ("grain-mismatch", ("slope",))


@pytest.mark.parametrize("value", ["TABLE", "2 * TABLE", "hour_ending()"])
def test_validate_fails_a_constant_that_varies_by_the_calendar(world, value):
    table = "{by: [hour_ending], table: {1-12: 1, 13-24: 2}}"
    parameters = f"parameters: {{TABLE: {table}, SLOPE: {value}}}"
    flags = changed(world, "{arguments: {slope: SLOPE}}\n" + parameters)
    rules = Rules(specs=world.specs, plugins=flags["plugins"])
    errors = nodalrules.validate(flags["with_"], rules=rules).errors
    assert [(each.code, each.subject) for each in errors] == [("grain-mismatch", ("slope",))]


def _own(tables, *arguments):
    class Own:
        @hookimpl
        def nodalrules_functions(self):
            def call(given):
                return Solution(tables(given.tables["hour"]))

            return [Solver("own", call, ("price",), arguments=arguments)]

    return [Own()]


HOUR = pl.col("Hour")
OWN = """
inputs: {Demand: {unit: MW}}
solvers: {clear: {plugin: own, arguments: {price: Demand}}}
variables: {Price: {solver: clear.price, unit: EUR/MWh, result: true}}
"""


@pytest.mark.parametrize(
    ("tables", "code"),
    [
        (lambda rows: {"hour": rows.with_columns(price=pl.lit("12.5"))}, "type-mismatch"),
        (lambda rows: {"quarter": rows.rename({"Hour": "Quarter"})}, "grain-mismatch"),
        (lambda rows: {"hour": pl.concat([rows, rows.with_columns(price=1.0)])}, "plugin-failed"),
        (lambda rows: {"hour": rows.with_columns(price=pl.duration(hours=1))}, "plugin-failed"),
        (lambda rows: {"hour": rows.with_columns(HOUR.dt.offset_by("7m"))}, "plugin-failed"),
        (lambda rows: {"hour": rows.with_columns(HOUR.dt.date())}, "plugin-failed"),
        (lambda rows: {"hour": rows.lazy()}, "plugin-failed"),
    ],
)
def test_an_output_that_is_not_what_the_spec_says_is_refused(world, tables, code):
    assert refusal(world.found(OWN).run, hours(Demand=10), plugins=_own(tables)).code == code


@pytest.mark.parametrize("argument", [Argument("price", "MW^^"), Argument("price", type="float")])
def test_a_declaration_that_cannot_be_read_is_refused(world, argument):
    plugins = _own(lambda rows: {"hour": rows}, argument)
    problem = refusal(world.found(OWN).run, hours(Demand=10), plugins=plugins)
    assert (problem.code, problem.subject) == ("plugin-broken", ("price",))


def test_a_decimal_output_keeps_its_point(world):
    cents = pl.col("price").cast(pl.Decimal(10, 2))
    plugins = _own(lambda rows: {"hour": rows.with_columns(cents)})
    assert world.found(OWN).column("Price", hours(Demand=12.5), plugins=plugins) == [12.5]


def test_times_with_no_zone_are_warned_of(world):
    plugins = _own(lambda rows: {"hour": rows.with_columns(HOUR.dt.replace_time_zone(None))})
    result = world.found(OWN).run(hours(Demand=10), plugins=plugins)
    assert result.frame["Price"].to_list() == [10]
    assert [(each.code, each.severity) for each in result.notes] == [("solver-zone", "warning")]


def test_a_solver_does_not_run_where_files_give_its_output_under_two_names(world):
    world.found(OWN.replace("clear.price,", "clear.price, grain: meter-hour,"), "auction")
    world.found(
        "variables:\n  Bid: {from: auction.Price}\n  Paid: {formula: 2 * Bid, result: true}",
        grain="meter-hour",
    )
    data = [hours(Meter="a", Bid=3), hours(Meter="b", Price=4), hours(Demand=10)]
    assert world.column("Paid", data, plugins=_own(lambda rows: 1 / 0)) == [6, 8]

import polars as pl
import pytest

from engine.support import hours, patch, refusal
from nodalrules import Rules, validate
from nodalrules.formula.vocabulary import BUILT_IN, ORIGINAL
from nodalrules.plugin import Function, Solution, Solver, Writer, hookimpl
from nodalrules.rules.rulebook import Rulebook

RULES = """
functions: {curve: twice}
inputs: {x: {}}
variables: {y: {formula: curve(x), result: true}}
"""
STAMPS = ("2023-12-31T23:00+01:00", "2024-01-01T00:00+01:00")


class Plugin:
    def __init__(self, *items):
        self.items = list(items)

    @hookimpl
    def nodalrules_functions(self):
        return self.items


def plugin(name, call):
    return Plugin(Function(name, call, ("<u>",), "<u>"))


TWICE, THRICE = plugin("twice", lambda x: 2 * x), plugin("thrice", lambda x: 3 * x)


@pytest.mark.parametrize("plugins", [(TWICE, THRICE), (THRICE, TWICE)])
def test_a_revision_swaps_a_function_by_date_whatever_the_order_of_plugins(world, plugins):
    world.found(RULES).add(swap=patch("swap", "functions: {curve: thrice}", "2024-01-01"))
    data = hours(*STAMPS, x=5)
    assert world.column("y", data, plugins=plugins) == [10, 15]
    assert world.column("y", data, plugins=plugins, without="swap") == [10, 10]


def test_a_swapped_function_moves_a_given_column(world):
    world.found(RULES.replace("{y: {formula: curve(x)", "{z: curve(x), y: {formula: z"))
    draft = world.draft("functions: {curve: thrice}")
    assert world.column("y", hours(x=5, z=100), plugins=[TWICE, THRICE], with_=draft) == [105]


def test_another_plugin_of_the_same_name_is_not_served_from_a_cache(world):
    world.found(RULES)
    assert world.column("y", hours(x=5), plugins=[TWICE]) == [10]
    assert world.column("y", hours(x=5), plugins=[plugin("twice", lambda x: x + 2)]) == [7]


@pytest.mark.parametrize("name", ["twice", "normal_tail", "season"])
def test_two_plugins_claiming_one_name_is_an_error(world, name):
    problem = refusal(world.found(RULES).run, hours(x=5), plugins=[TWICE, plugin(name, abs)])
    assert (problem.code, name in problem.message) == ("plugin-clash", True)


def test_a_function_cannot_turn_a_missing_value_into_a_number(world):
    plugins = [plugin("twice", lambda x: 1.0)]
    assert world.found(RULES).column("y", hours(*STAMPS, x=[5, None]), plugins=plugins) == [1, None]


@pytest.mark.parametrize("call", [lambda x: 1 // 0, lambda x: [1, 2, 3], lambda x: "word"])
def test_a_failing_function_is_named(world, call):
    problem = refusal(world.found(RULES).run, hours(*STAMPS, x=5), plugins=[plugin("twice", call)])
    assert (problem.code, "twice" in problem.message) == ("plugin-failed", True)


def test_a_function_cannot_alter_the_values_that_others_read(world):
    def in_place(x):
        x *= 2
        return x

    world.found(RULES.replace("curve(x)", "curve(x + 1) + abs(x + 1)"))
    problem = refusal(world.run, hours(*STAMPS, x=5), plugins=[plugin("twice", in_place)])
    assert problem.code == "plugin-failed"


def test_a_solver_gets_each_eras_rows_and_constants(world):
    def share(given):
        part = pl.col("weight") / pl.col("weight").sum().over("Hour") * given.constants["pot"]
        return Solution({"meter-hour": given.tables["meter-hour"].select("Hour", "Meter", y=part)})

    body = """
    inputs: {x: {}}
    parameters: {POT: 100}
    solvers: {split: {plugin: share, arguments: {weight: x, pot: POT}}}
    variables: {y: {solver: split, result: true}}
    """
    later = "solvers: {split: {arguments: {pot: 2 * POT}}}"
    world.found(body, grain="meter-hour").add(later=patch("later", later, "2024-01-01"))
    data = hours(*STAMPS * 2, Meter=list("aabb"), x=[1, 1, 3, 4])
    plugins = [Plugin(Solver("share", share, ("y",)))]
    assert world.column("y", data, plugins=plugins) == [25, 75, 40, 160]


def test_a_plugins_function_keeps_a_name_that_the_language_took_later(world):
    world.found("inputs: {x: {}}\nvariables: {y: {formula: lag(x), result: true}}")
    data, plugins = hours(*STAMPS, x=[5, 7]), [plugin("lag", lambda x: x + 1)]
    assert world.column("y", data) == [None, 5]
    result = world.run(data, plugins=plugins)
    assert result.frame["y"].to_list() == [6, 8]
    assert [each.subject for each in result.notes if each.code == "own-function"] == [("lag",)]
    example = "examples: [{name: one more, given: {x: 1}, expect: {y: 20}}]"
    draft = world.draft(f"variables: {{y: 10 * lag(x)}}\n{example}")
    assert validate(draft, rules=Rules(specs=world.specs, plugins=plugins)).passed
    assert not validate(draft, rules=Rules(specs=world.specs)).passed


def test_a_local_name_that_the_language_took_later_holds_in_later_revisions(world):
    body = (
        "functions: {lag: next}\ninputs: {x: {}}\nvariables: {y: {formula: lag(x), result: true}}"
    )
    world.found(body)
    data, plugins = hours(*STAMPS, x=[5, 7]), [plugin("next", lambda x: x + 1)]
    assert world.column("y", data, plugins=plugins) == [6, 8]
    draft = world.draft("variables: {y: 10 * lag(x)}")
    assert world.column("y", data, plugins=plugins, with_=draft) == [60, 80]


def test_bundled_rules_mean_the_languages_functions_whatever_is_installed():
    later = [Function(name, abs, ("1",)) for name in set(BUILT_IN) - ORIGINAL]
    rules = Rulebook("offer-cap", Rules(plugins=[Plugin(*later)])).chosen(2**60)
    calls = {name for entry in rules.entries() if entry.formula for name in entry.formula.calls}
    assert calls & {each.name for each in later}
    assert rules.problems() == []


def test_a_users_own_word_writer_takes_the_place_of_the_bundled_one(world):
    class Own:
        @hookimpl
        def nodalrules_writers(self):
            return [Writer("docx", lambda output, path: path.write_text(output.command))]

    result = world.found(RULES).run(hours(x=5), plugins=[TWICE, Own()])
    result.write(world.folder / "out.docx")
    assert (world.folder / "out.docx").read_text() == "run"

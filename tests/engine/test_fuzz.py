"""Whatever a spec holds, the engine gives a result or a NodalRulesError."""

from contextlib import suppress
from copy import deepcopy

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import nodalrules
from engine.support import MARKET, World, founding, patch
from nodalrules import NodalRulesError, Rules
from nodalrules.analysis.examples import examples_of
from nodalrules.cli.tables import cell_texts
from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.parser import parse
from nodalrules.formula.printing import formula_text
from nodalrules.formula.vocabulary import BUILT_IN
from nodalrules.rules.rulebook import Rulebook

BASE = founding("""
inputs:
  x: {}
  f: {type: flag}
  s: {values: [ON, OFF]}
  z: {}
  m: {grain: reading}
  p: {grain: day, unit: EUR}
  size: {grain: meter}
parameters:
  K: 2
  T: {by: [season], table: {winter-fall: 3}}
variables:
  g: K * x
  y: {formula: g + T, result: true}
""")
DRAFT = patch(
    "draft",
    """
effective: 2024-01-01
ends: 2030-01-01
order: 5
remove: [z]
functions: {curve: normal_tail}
inputs:
  w: {unit: MW, default: 1, range: [0, 9], columns: [x], provenance: assumed}
parameters:
  K: {value: previous * 2, unconfirmed: Why}
  T: {by: [month, hour_ending], table: {1-6: {1-24: 1}, "7, 8": 2}}
  D: {value: "2024-01-01", unit: date}
variables:
  g: {formula: previous + curve(x), otherwise: T, round: 2, posted: true}
  h: {formula: 'sum(m, where=m > size)', grain: owner-day, result: true}
  late: {formula: D if date() > D else date(), result: true}
notices:
  odd: {when: x > 0, by: s, message: Odd}
examples:
  - {name: one, at: "2024-05-01 12:00", given: {x: 0}, expect: {y: 1.5, late: "2024-05-01"}}
""",
)
FILES = {
    "hours.csv": "Hour,x,f,s,g,y\n2024-05-15 12:00,1,Y,ON,2,5\n2024-05-15 13:00,0,N,ODD,,3\n",
    "readings.csv": "Stamp,Meter,Owner,m\n2024-05-15 12:00,a,Ann,1\n2024-05-15 12:20,b,Bob,\n",
    "days.csv": "Day,p\n2024-05-15,7\n",
    "meters.csv": "Meter,size\na,0\n",
}
NAMES = [*"xfszmpKTgyhD", "size", "previous", "Meter", "Owner", "Hour", "version"]
ATOMS = [*NAMES, "0", "1", "2.5", "1e30", "1e-30", "True", '"ON"', '"day"', "date()", "duration()"]
CALLS = [*BUILT_IN, "normal_tail", "season", "hour_ending"]
OPERATORS = ["+", "-", "*", "/", "**", "<", ">=", "==", "!=", "and", "or", "in", "not in"]
TOKENS = [*ATOMS, *CALLS, *OPERATORS, *"()[]{},.=:'\"\\#@%é\0\n", "if", "else", "not", "where="]
GRAINS = list(yaml.safe_load(MARKET)["grains"])


def larger(inner):
    keyword = st.builds("{}={}".format, st.sampled_from(["where", "within", "days"]), inner)
    arguments = st.lists(inner | keyword, max_size=3).map(", ".join)
    return st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(OPERATORS), inner),
        st.builds("({} {})".format, st.sampled_from(["-", "not"]), inner),
        st.builds("({} if {} > 0 else {})".format, inner, inner, inner),
        st.builds("{}({})".format, st.sampled_from(CALLS), inner | arguments),
    )


formulas = st.recursive(st.sampled_from(ATOMS), larger, max_leaves=5)


def numeric(inner):
    patterns = ["({} + {})", "({} * {})", "({} / {})", "({} ** {})", "max({}, {})", "round({}, {})"]
    patterns += ["({} if {} > 1 else 0)", "({} - {} > 0)", "sum({}, where={} > 0)", "(-{})"]
    patterns += [f"{name}({{}})" for name in (*GATHERING, "floor", "log", "normal_tail")]
    return st.builds(str.format, st.sampled_from(patterns), inner, inner)


# Most of `formulas` are refused for their types, and these get further.
NUMBERS = [*"xfzmKTg012", "size", "m", "1e30", "duration()", "hour_ending()"]
sound = st.recursive(st.sampled_from(NUMBERS), numeric, max_leaves=4)
soup = st.lists(st.sampled_from(TOKENS) | st.text(max_size=2), max_size=8).map(" ".join)
WORDS = [
    *(*NAMES, *GRAINS, "tariff", "tariff.K", "ordc", "a.b.c", "", "always", "in-force", "text"),
    *("flag", "date", "MW", "1/0", "1h", "1d\n", "1mo", "Stamp", "Day", "month", "1-24", "UTC"),
    *("1900-01-01", "2200-12-31", "2024-05-15 12:30", "2024-10-27 02:30", "formula", "value"),
    *("table", "by", "from", "solver", "solvers", "type", "unit", "values", "default", "grain"),
    *("result", "round", "otherwise", "keys", "labels", "period", "time", "repeals", "market"),
]
scalars = st.sampled_from([*WORDS, None, True, False, 0, -1, 3, 0.5, 1e30, 10**25]) | formulas
values = scalars | st.lists(scalars, max_size=2) | st.dictionaries(scalars, scalars, max_size=2)


def containers(value):
    if isinstance(value, dict | list):
        yield value
        for inner in value.values() if isinstance(value, dict) else value:
            yield from containers(inner)


@st.composite
def mutations(draw, text):
    """The document with a few values replaced, added or removed."""
    document = yaml.safe_load(text.replace("[ON, OFF]", "['ON', 'OFF']"))
    for _ in range(draw(st.integers(1, 2))):
        holder = draw(st.sampled_from(list(containers(document))))
        keys = list(holder) if isinstance(holder, dict) else range(len(holder))
        how = draw(st.sampled_from(["replace", "replace", "add", "remove"])) if keys else "add"
        value = deepcopy(draw(scalars | values))
        if how == "remove":
            del holder[draw(st.sampled_from(keys))]
        elif how == "replace":
            holder[draw(st.sampled_from(keys))] = value
        elif isinstance(holder, dict):
            holder[draw(st.sampled_from(WORDS))] = value
        else:
            holder.append(value)
    return yaml.safe_dump(document, sort_keys=False)


@st.composite
def typos(draw, text):
    start = draw(st.integers(0, len(text)))
    typed = draw(st.text("-:[]{},&*!|>'\"#%?\n\t 0é", max_size=3) | st.text(max_size=2))
    return text[:start] + typed + text[start + draw(st.integers(0, 5)) :]


@st.composite
def drafts(draw):
    name = draw(st.sampled_from(["new", "g", "y", "x"]))
    entry = {"formula": draw(st.one_of(sound, sound, formulas)), "result": name in ("new", "y")}
    entry |= {"grain": draw(st.sampled_from(GRAINS))} if name == "new" else {}
    return patch("draft", yaml.safe_dump({"variables": {name: entry}}))


specs = st.one_of(
    st.fixed_dictionaries({"draft": drafts()}),
    st.fixed_dictionaries({"draft": mutations(DRAFT) | typos(DRAFT)}),
    st.fixed_dictionaries({"base": mutations(BASE)}),
    st.fixed_dictionaries({"market": mutations(MARKET)}),
    st.fixed_dictionaries({"setting": st.tuples(st.sampled_from(NAMES), sound | formulas | soup)}),
)


def exercise(world, draft=DRAFT, base=BASE, market=MARKET, setting=None):
    world.add(market=market, base=base)
    files = [world.file(name, text) for name, text in FILES.items()]
    path = world.file("draft.yaml", draft.encode(errors="replace"))
    rules = Rules(specs=world.specs, with_=path, set=dict([setting] if setting else []))
    result = nodalrules.run("tariff", files, rules=rules)
    for series in (series for frame in result.tables.values() for series in frame):
        cell_texts(series)
    nodalrules.show("tariff", rules=rules)
    book = Rulebook("tariff", rules)
    for example in (each for revision in book.added for each in examples_of(revision)):
        example.failures(book.chosen(book.latest()))
    return result


@pytest.fixture(scope="module")
def shared_world(tmp_path_factory):
    return World(tmp_path_factory.mktemp("fuzz"))


def test_the_specs_that_are_mutated_are_sound(shared_world):
    assert set(exercise(shared_world).tables) == {"hour", "owner-day"}


@settings(max_examples=150)
@given(formulas | soup)
def test_a_formula_is_refused_or_survives_printing(text):
    try:
        printed = formula_text(parse(text))
    except NodalRulesError:
        return
    assert formula_text(parse(printed)) == printed


@settings(max_examples=60)
@given(specs)
def test_a_spec_is_refused_or_computed(shared_world, changed):
    with suppress(NodalRulesError):
        exercise(shared_world, **changed)

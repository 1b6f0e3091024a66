"""No proof may contradict what `run` computes, on many rows, for formulas made at random."""

import random
import time
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest

import nodalrules
from nodalrules.analysis.validate import proof
from nodalrules.analysis.validate.claims import claims_of
from nodalrules.analysis.validate.space import Space
from nodalrules.rules.rulebook import Rulebook

SPEC = """
methodology: made-up
revision: first
status: in-force
effective: always
grain: run
inputs:
  x: {{range: [-3, 3]}}
  y: {{range: [0, 2]}}
  r: {{range: [-2, 2], grain: resource-run}}
parameters:
  T: {{by: [season], table: {{winter: -1, spring: 0, summer: 0.5, fall: 2}}}}
variables:
  g: {{formula: "{gathered}"}}
  h: {{formula: "{other}"}}
  f: {{formula: "{formula}", result: true}}
invariants:
  any: {{holds: x <= 3}}
{invariants}"""
FORMS = (
    *("({} + {})", "({} - {})", "({} * {})", "({} / {})", "min({}, {})", "max({}, {})"),
    *("({} if {} < {} else {})", "({} if {} == {} or not {} >= {} else {})"),
    *("abs({})", "sqrt({})", "log({})", "exp(min({}, 3))", "floor({})", "ceil({})"),
    *("round({})", "round({}, 1)", "({} ** 2)", "({} ** -1)", "({} ** 1.5)", "normal_tail({})"),
    "({} if has_value({}) else {})",
)
GATHERERS = ("sum", "sum", "mean", "lowest", "highest", "first", "last", "count", "stdev")
RUNS = 30


def formula(chance, names, depth):
    if depth == 0 or chance.random() < 0.15:
        return chance.choice([*names, *names, "1", "0.5"])
    form = chance.choice(FORMS)
    return form.format(*(formula(chance, names, depth - 1) for _ in range(form.count("{}"))))


def gathered(chance):
    where = chance.choice(["", ", where=r > x", ", where=y > 1"])
    return f"{chance.choice(GATHERERS)}(r * {formula(chance, ['r', 'x', 'T'], 1)}{where})"


def frames(chance):
    """Runs come in pairs that differ only in a higher x, and have up to four resources."""
    runs, resources = [], []
    for pair in range(RUNS):
        start = datetime(2024, 1, 5, tzinfo=ZoneInfo("America/Chicago")) + timedelta(days=12 * pair)
        xs = sorted(chance.sample([step / 4 for step in range(-12, 13)], 2))
        y = chance.randint(0, 4) / 2
        values = [chance.randint(-4, 4) / 2 for _ in range(chance.randint(1, 4))]
        for stamp, x in zip((start, start + timedelta(minutes=5)), xs, strict=True):
            runs.append({"SCEDTimestamp": stamp, "x": x, "y": y})
            resources += [
                {"SCEDTimestamp": stamp, "Resource": f"R{at}", "r": r}
                for at, r in enumerate(values)
            ]
    return [pl.DataFrame(runs), pl.DataFrame(resources)]


def seen_to_be_false(values):
    """Invariants that the computed values break."""
    known = [each for each in values if each is not None and abs(each) < 1e6]
    pairs = [pair for pair in zip(values[::2], values[1::2], strict=True) if None not in pair]
    if known:
        yield f"holds: f <= {max(known) - 0.001:.6f}"
        yield f"holds: f >= {min(known) + 0.001:.6f}"
    if any(after > before + 1e-6 for before, after in pairs):
        yield "of: f, never_rises_with: x"
    if any(after < before - 1e-6 for before, after in pairs):
        yield "of: f, never_falls_with: x"


@pytest.mark.parametrize("seed", range(20))
def test_what_a_run_breaks_is_never_proved(seed, tmp_path):
    chance, path = random.Random(seed), tmp_path / "spec.yaml"
    parts = {"gathered": gathered(chance), "other": gathered(chance)}
    parts["formula"] = f"{formula(chance, ['x', 'y', 'T', 'g', 'h'], 2)} + {chance.choice('0gx')}"
    parts["formula"] = f"{parts['formula']} if y >= 0 else y"
    path.write_text(SPEC.format(**parts, invariants=""))
    rules = nodalrules.Rules(specs=path)
    try:
        values = nodalrules.run("made-up", frames(chance), rules=rules).frame["f"].to_list()
    except nodalrules.NodalRulesError as fault:
        assert fault.problems[-1].code == "nothing-computed"  # noqa: PT017
        values = []
    stated = [f"  false-{at}: {{{each}}}\n" for at, each in enumerate(seen_to_be_false(values))]
    path.write_text(SPEC.format(**parts, invariants="".join(stated)))
    ruleset = Rulebook("made-up", rules).chosen(0)
    claims = [each for each in claims_of(ruleset) if each.name.startswith("false")]
    assert len(claims) == len(stated)
    for claim in claims:
        space, deadline = Space(ruleset, claim), time.monotonic() + 2
        assert not proof.prove_quickly(space, deadline), (parts, claim.statement)
        assert not proof.prove(space, deadline).proved, (parts, claim.statement)

"""Turns a breaking case into round numbers and an `examples` entry that the engine confirms."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import floor, isnan, log10
from typing import Any

import numpy as np
from sympy import Symbol

from nodalrules.analysis.examples import Example
from nodalrules.analysis.validate.claims import failure_text
from nodalrules.analysis.validate.search import limits
from nodalrules.analysis.validate.several_rows import RowsTrial
from nodalrules.analysis.validate.space import Free
from nodalrules.analysis.validate.trial import AFTER, HOUR, NOISE, Case, Trial
from nodalrules.compute.data.columns import to_python
from nodalrules.compute.evaluate.point import DURATION
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.readback import expr_text
from nodalrules.formula.runtime import Floats, code_of
from nodalrules.problems import listing
from nodalrules.spec.nodes import parse_yaml

_ROUND = [
    0.0,
    *(
        sign * digit * 10.0**power
        for power in range(7)
        for sign in (1, -1)
        for digit in range(1, 10)
    ),
]


@dataclass(frozen=True)
class Counterexample:
    """`story` says in a sentence what happens; `examples` is YAML, ready to paste.

    `failure` names the operation that has no value, if that is what breaks the claim.
    """

    story: str
    examples: str
    failure: str


def confirmed(trial: Trial, case: Case) -> Counterexample | None:
    """None unless the engine, given the printed text, gives the printed values."""
    if not trial.broken(_single(case))[0]:
        return None
    case = _rounded(trial, case)
    if not trial.broken(_single(case))[0]:
        return None
    if isinstance(trial, RowsTrial):
        return Counterexample(_story_of_rows(trial, case), "", "")
    when, value = (each[0] for each in trial.values([trial.when, trial.subject], _single(case)))
    is_slope = trial.along is not None and not (isnan(when) or isnan(value))
    scenes = [_scene(trial, case, after) for after in ((False, True) if is_slope else (False,))]
    names = [
        f"{trial.claim.name} fails{suffix}"
        for suffix in ((", before", ", after") if is_slope else ("",))
    ]
    text = "examples:\n" + "".join(map(_entry, names, scenes))
    rules = trial.space.rules
    revision = rules.methodologies[rules.subject].revisions[-1]
    for body in parse_yaml(text, "counterexample", [])[0][0]["examples"]:
        if body["expect"] and Example(revision, body).failures(rules):
            return None
    failure = "" if is_slope else _failure(trial, case)
    return Counterexample(
        _story(trial, case, scenes, failure), text if scenes[0].expect else "", failure
    )


def _single(case: Case, size: int = 1) -> dict[str, Floats]:
    return {name: np.full(size, value) for name, value in case.items()}


def _rounded(trial: Trial, case: Case) -> Case:
    """Gives each value in turn the roundest number that still breaks the claim."""
    margin = next(each for each in (1, 0.01, NOISE) if trial.broken(_single(case), each)[0])
    columns = [(free.key, free) for free in trial.frees]
    columns += [(AFTER, trial.along)] if trial.along else []

    def settle(name: str, choices: list[float]) -> None:
        works = trial.broken({**_single(case, len(choices)), name: np.array(choices)}, margin)
        case[name] = choices[int(np.argmax(works))] if works.any() else case[name]

    case = dict(case)
    for _ in range(2):
        settle(HOUR, list(range(len(trial.hours))))
        for name, free in columns:
            settle(name, _choices(trial, free, case[name]))
    return case


def _choices(trial: Trial, free: Free, value: float) -> list[float]:
    if free.type == "text":
        return [code_of(word) for word in free.codes or reversed(trial.space.words)]
    if free.type == "flag":
        return [0.0, 1.0]
    near = []
    for digits in range(1, 16) if value and not isnan(value) else ():
        places = digits - 1 - floor(log10(abs(value)))
        near += [round(value + shift * 10.0**-places, places) for shift in (0, -1, 1)]
    low, high = limits(free)
    choices = [each for each in (*_ROUND, *near) if low <= each <= high]
    return [*(each for each in choices if free.type != "date" or each.is_integer()), value]


@dataclass(frozen=True)
class _Scene:
    """A counterexample in the form of a spec's example."""

    at: str | None
    given: Mapping[str, Any]
    expect: Mapping[str, Any]
    parameters: Sequence[str]


def _shown_keys(trial: Trial) -> list[str]:
    """The entries whose values show the breach."""
    if trial.claim.defines:
        return [trial.claim.defines]
    named = [key for expr in reversed(trial.claim.exprs) for key in algebra.references(expr)]
    return [key for key in named if key in trial.space.nodes] or named


def _scene(trial: Trial, case: Case, after: bool) -> _Scene:
    space = trial.space
    given: dict[str, Any] = {}
    for free in trial.frees:
        value = to_python(case[AFTER if after and free is trial.along else free.key], free.type)
        given |= dict.fromkeys([DURATION] if free.key == DURATION else space.labels(free), value)
    keys = _shown_keys(trial)
    found = trial.values([Symbol(key) for key in keys], _single(case), after) if keys else []
    expect = {
        key.rpartition(".")[2]: to_python(values[0], space.rules.node(key).type)
        for key, values in zip(keys, found, strict=True)
        if not abs(values[0]) > 1e30
    }
    # Four places are enough for an example, unless the breach is smaller than that.
    places = 4 if trial.broken(_single(case), 0.001)[0] else 9
    expect = {
        name: round(value, places) if isinstance(value, float) else value
        for name, value in expect.items()
    }
    hour = str(trial.hours[int(case[HOUR])].astype("datetime64[m]")).replace("T", " ")
    entries = (space.rules.node(key).entry for key in keys)
    parameters = [entry.name for entry in entries if entry.kind == "parameter"]
    return _Scene(hour if space.calendars or space.facts else None, given, expect, parameters)


def _written(value: Any) -> str:
    if isinstance(value, float):
        return repr(value + 0.0).removesuffix(".0")
    if isinstance(value, str):
        is_plain = re.fullmatch(r"[A-Za-z][\w ,-]*", value) and "," not in value
        return (
            value
            if is_plain and value.lower() not in ("true", "false", "null")
            else json.dumps(value)
        )
    return json.dumps(value) if value is None or isinstance(value, bool) else str(value)


def _entry(name: str, scene: _Scene) -> str:
    def mapping(values: Mapping[str, Any]) -> str:
        return "{" + ", ".join(f"{key}: {_written(value)}" for key, value in values.items()) + "}"

    expect = {name: value for name, value in scene.expect.items() if name not in scene.parameters}
    at = f"    at: {scene.at}\n" if scene.at else ""
    return (
        f"  - name: {name}\n{at}    given: {mapping(scene.given)}\n    expect: "
        f"{mapping(expect or scene.expect)}\n"
    )


def _failure(trial: Trial, case: Case) -> str:
    own = [(operation, trial.flat(test)) for operation, test in trial.claim.operations]
    has_value = not (own or any(np.isnan(trial.values([trial.when, trial.subject], _single(case)))))
    for operation, test in () if has_value else own or trial.operations:
        if trial.values([test], _single(case))[0][0] == 1:
            return failure_text(operation)
    return ""


def _story(trial: Trial, case: Case, scenes: list[_Scene], failure: str) -> str:
    def stated(values: Mapping[str, Any]) -> str:
        # Where some must be left out, the zeros go first.
        items = sorted(values.items(), key=lambda each: len(values) > 6 and each[1] == 0)
        pairs = (
            f"{name} missing" if value is None else f"{name} = {_written(value)}"
            for name, value in items
        )
        return listing(pairs, 6)

    first, last = scenes[0], scenes[-1]
    # The time is worth telling only where the first hour would not do.
    setting = f"at {first.at}, " if case[HOUR] else ""
    if len(scenes) == 2:
        name = next(name for name in first.given if first.given[name] != last.given[name])
        before, after = (
            trial.values([trial.subject], _single(case), side)[0][0] for side in (False, True)
        )
        return (
            f"{setting}as {name} goes from {_written(first.given[name])} to "
            f"{_written(last.given[name])}, "
            f"{expr_text(trial.claim.subject)} goes from {round(before, 6) + 0.0:.10g} to "
            f"{round(after, 6) + 0.0:.10g}"
        )
    setting += f"with {stated(first.given)}, " if first.given else ""
    if failure:
        return setting + failure
    results = {name: value for name, value in first.expect.items() if name not in first.given}
    return f"{setting}the rules give {stated(results)}" if results else f"{setting}it is false"


def _story_of_rows(trial: RowsTrial, case: Case) -> str:
    """An example has one row of each grain, so such a case can only be told."""
    layout, claim = trial.layout, trial.claim

    def given(free: Free) -> str:
        values = (to_python(case[each.key], free.type) for each in trial.copies[free])
        return f"{free.name} = {' / '.join(map(_written, values))}"

    def outcome(expr: Expr, after: bool = False) -> str:
        value = trial.values([expr], _single(case), after)[0][0]
        kind = trial.space.rules.node(expr.name).type if algebra.is_reference(expr) else "number"
        return _written(to_python(np.round(value, 6), kind))

    def is_telling(free: Free) -> tuple[bool, bool]:
        values = {case[each.key] for each in trial.copies[free]}
        return len(values) > 1, free.is_number and values != {0}

    # Where some must be left out, what the rows share goes first, and then the zeros.
    frees = sorted(trial.copies, key=is_telling, reverse=True)
    alike = f", the last {layout.counts[-1]} alike" if layout.counts[-1] > 1 else ""
    setting = f"on {layout.rows} rows by {layout.by}{alike}, with {listing(map(given, frees), 6)}"
    if trial.along:
        return (
            f"{setting}, as the first {trial.along.name} goes to {_written(case[AFTER])}, "
            f"{expr_text(claim.subject)} goes from {outcome(claim.subject)} to "
            f"{outcome(claim.subject, after=True)}"
        )
    if claim.defines:
        return f"{setting}, {_failure(trial, case)}"
    results = (f"{key.rpartition('.')[2]} = {outcome(Symbol(key))}" for key in _shown_keys(trial))
    return f"{setting}, the rules give {listing(results, 6)}"

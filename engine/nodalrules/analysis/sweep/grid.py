"""The cases of a sweep: each option, under every combination of the values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from nodalrules.analysis.sweep.figures import FIGURES
from nodalrules.problems import error
from nodalrules.rules.choice import Draft, Rules, as_list
from nodalrules.rules.drafts import Loaded, is_id, revisions_in

MOST_COMBINATIONS = 1_000
OPTION, BASE = "option", "base"

Value = str | float | bool


@dataclass(frozen=True)
class Case:
    """One choice of rules, named by `point`. `base` is the place of the case to compare with."""

    point: Mapping[str, str]
    rules: Rules
    base: int


def checked_values(
    grid: Mapping[str, Sequence[Value] | Value], rules: Rules, options: Sequence[Draft]
) -> dict[str, list[str]]:
    values = {
        name.strip(): list(dict.fromkeys(str(each).strip() for each in _listed(given)))
        for name, given in grid.items()
    }
    if not (values or options):
        fix = "List values, as in --set NAME=1,2,3, or rival drafts with --option."
        raise error("bad-flag", "There is nothing to sweep.", fix=fix)
    for name, texts in values.items():
        if not texts or not all(texts):
            message = f"A value of {name} is empty."
            raise error("bad-flag", message, fix="Put one comma between values.")
        if name in rules.set:
            raise error("bad-flag", f"{name} is both swept and set.", fix="Keep one.")
        if name in (*FIGURES, OPTION, "change"):
            message = f"{name} is also a column of the output."
            raise error("bad-flag", message, fix=f"Write METHODOLOGY.{name}.")
    if (count := prod(map(len, values.values())) * (len(options) + 1)) > MOST_COMBINATIONS:
        message = f"The grid has {count:,} combinations, and the limit is {MOST_COMBINATIONS:,}."
        raise error("too-large", message, fix="List fewer values.")
    return values


def _listed(given: Sequence[Value] | Value) -> list[Value]:
    return [given] if isinstance(given, str | int | float) else list(given)


def named_options(options: Sequence[Draft], loaded: Loaded) -> dict[str, Draft]:
    """Each by the id of its first revision."""
    named: dict[str, Draft] = {}
    for option in options:
        held = [] if is_id(option) else revisions_in(option, loaded[1])
        name = held[0].id if held else str(option)
        if name in named:
            raise error("bad-flag", f"The option {name} is given twice.", fix="Keep one.")
        named[f"{name} (draft)" if name == BASE else name] = option
    return named


def cases_of(
    rules: Rules, values: Mapping[str, Sequence[str]], options: Mapping[str, Draft]
) -> list[Case]:
    """An option is set against the same values without it, and all else against the first case."""
    points = [dict(zip(values, each, strict=True)) for each in product(*values.values())]
    label = {OPTION: BASE} if options else {}
    bases = [Case({**label, **it}, replace(rules, set={**rules.set, **it}), 0) for it in points]
    rivals = [
        Case(
            {**base.point, OPTION: name},
            replace(base.rules, with_=[*as_list(rules.with_), option]),
            at,
        )
        for name, option in options.items()
        for at, base in enumerate(bases)
    ]
    return [*bases, *rivals]

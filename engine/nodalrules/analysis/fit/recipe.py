"""What the specs say is fitted, and the periods and blocks that have values of their own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from nodalrules.clock import DAY, MINUTE
from nodalrules.plugin import Calendar
from nodalrules.problems import error
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.tables import calendar_axis, key_positions
from nodalrules.spec.nodes import Text

FIT = "fit"
_TICK, _YEAR = 15 * MINUTE, 367 * DAY


@dataclass(frozen=True)
class Unknown:
    """A parameter to recover, and the range to search."""

    name: str
    key: str
    unit: str
    within: float
    lowest: float
    highest: float


@dataclass(frozen=True)
class Recipe:
    """`targets` are keys. `blocks` has the positions on `axis` of each table key.

    `posted` maps a posted table's inputs to the entries that they give, both by key.
    """

    unknowns: Sequence[Unknown]
    targets: Sequence[str]
    each: Calendar
    axis: Calendar | None
    blocks: Mapping[str, Sequence[int]]
    posted: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Period:
    """`rules` are those of its start."""

    start: int
    end: int
    label: str
    rules: Ruleset
    recipe: Recipe


def recipe_of(rules: Ruleset) -> Recipe | None:
    stated: dict[str, Any] = {}
    place = None
    for revision in rules.methodologies[rules.subject].revisions if rules.stands else ():
        if FIT in revision.body:
            stated |= revision.body[FIT]
            place = revision.body.key_place(FIT)
    if place is None:
        return None
    if absent := [key for key in ("parameters", "to", "each") if key not in stated]:
        raise error("schema", f"`{FIT}` has no `{absent[0]}`.", place, "Add it.")
    axis, blocks = None, {}
    for name, keys in stated.get("blocks", {}).items():
        axis = calendar_axis(name, rules.registry)
        blocks = {str(key): key_positions(Text(str(key), name.place), axis) for key in keys}
        if sorted(at for each in blocks.values() for at in each) != list(range(len(axis.labels))):
            message = f"The blocks must hold each {axis.name} once."
            raise error("bad-table", message, name.place, "Correct their keys.")
    return Recipe(
        [_unknown(rules, name, body) for name, body in stated["parameters"].items()],
        [rules.require(name, name.place) for name in stated["to"]],
        calendar_axis(stated["each"], rules.registry),
        axis,
        blocks,
        {
            rules.require(column, column.place): rules.require(name, name.place)
            for column, name in stated.get("posted", {}).items()
        },
    )


def _unknown(rules: Ruleset, name: Text, body: Mapping[str, Any]) -> Unknown:
    node = rules.node(rules.require(name, name.place))
    lowest, highest = body.get("range", (-np.inf, np.inf))
    if node.entry.kind != "parameter" or node.entry.methodology != rules.subject:
        message = f"{name} is not a parameter of {rules.subject}, so it cannot be fitted."
        raise error("schema", message, name.place, "Name one that is.")
    if lowest >= highest:
        raise error("schema", f"The range of {name} is empty.", name.place, "Put the lowest first.")
    return Unknown(str(name), node.key, node.unit, body["within"], lowest, highest)


def latest_recipe(book: Rulebook) -> Recipe:
    """It is an error if the methodology has none."""
    if (recipe := recipe_of(book.chosen(book.latest()))) is None:
        fix = f"Add the key `{FIT}` to one of its specs, or choose another methodology."
        raise error("nothing-to-fit", f"{book.subject} names no parameter to fit.", fix=fix)
    return recipe


def periods_between(book: Rulebook, first: int, last: int) -> list[Period]:
    """Those that reach into the span and have rules.

    A period also ends where a revision restates what is fitted, since that would replace the fit.
    """
    recipe, timeline = latest_recipe(book), book.timeline
    ticks = np.arange((first - _YEAR) // _TICK * _TICK, last + _YEAR, _TICK)
    labels = recipe.each.positions(book.clock.wall(ticks))
    cuts = {*ticks[np.flatnonzero(np.diff(labels)) + 1].tolist(), int(ticks[0]), int(ticks[-1])}
    names = {unknown.name for unknown in recipe.unknowns}
    for revision in (each for each in timeline.binding if each.methodology == book.subject):
        if names & revision.touched().keys() or {FIT, "repeals"} & revision.body.keys():
            bounds = (revision.start(book.clock), revision.end(book.clock))
            cuts |= {at for at in bounds if at is not None and ticks[0] < at < ticks[-1]}
    periods, ordered = [], sorted(cuts)
    for start, end in pairwise(ordered):
        if start <= last and end > first and (own := recipe_of(rules := book.chosen(start))):
            label = recipe.each.labels[labels[(start - ticks[0]) // _TICK]]
            periods.append(Period(start, end, str(label), rules, own))
    return periods

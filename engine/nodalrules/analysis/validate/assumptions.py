"""An invariant takes its `given` variables to stay in range. A draft upstream can end that."""

from __future__ import annotations

from dataclasses import replace

from sympy import Symbol

from nodalrules.analysis.validate.claims import Claim
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.verdicts import Judge
from nodalrules.formula.algebra import AllOf, AtMost, number
from nodalrules.formula.printing import number_text
from nodalrules.problems import NodalRulesError, Problem, warning
from nodalrules.rules.reading import entries_behind

# A range that rests on more formulas than this is an assumption, with no try at a proof.
_MOST_FORMULAS = 40


def reopened(scene: Scene, space: Space, judge: Judge, findings: list[Problem]) -> Space:
    """The space, with each variable that no longer provably keeps its range computed instead."""
    claim = space.claim
    given = dict.fromkeys(claim.given)
    for key in (key for key in claim.given if key in space.free_at):
        behind = entries_behind(scene.rules, [key])
        free = space.free_at[key]
        if free.high > 1e308 or not any(entry.revision in scene.drafts for entry in behind):
            continue
        test = AllOf(AtMost(number(free.low), Symbol(key)), AtMost(Symbol(key), number(free.high)))
        in_range = Claim(f"{free.name}-in-range", "", scene.rules.node(key).grain, test, about=key)
        try:
            if not scene.before.entry(key):
                continue
            parts, before = Space(scene.rules, in_range), Space(scene.before, in_range)
            if parts.fingerprint == before.fingerprint or len(before.nodes) > _MOST_FORMULAS:
                continue
            if judge.is_plain(parts) or not judge.is_plain(before):
                continue
            found = judge.glance(parts, scene.day)
        except NodalRulesError:
            continue
        if found and not found.failure:
            message = (
                f"{free.name} can now leave its range of {number_text(free.low)} to "
                f"{number_text(free.high)}, "
                f"on which invariants of {scene.subject} rely: {found.story}."
            )
            place = scene.place_in_draft([*parts.free_at, *parts.nodes])
            findings.append(
                warning("leaves-range", message, place, "If that is meant, widen the range.")
            )
        if key != claim.along:
            del given[key]
            given |= dict.fromkeys(each.key for each in parts.frees)
    return (
        space
        if tuple(given) == claim.given
        else Space(scene.rules, replace(claim, given=tuple(given)))
    )

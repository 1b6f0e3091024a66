"""A draft inherits every invariant, and cannot be rid of one by removing or restating it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nodalrules.analysis.validate.claims import Claim, readable_claim
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.specs import is_history
from nodalrules.problems import Problem

INHERITED = " (as inherited)"


def dropped(scene: Scene, findings: list[Problem]) -> Iterator[Claim]:
    """Inherited invariants that a draft removes or restates, which only a waiver can lift."""
    if not scene.before.stands:
        return
    now, old = (rules.methodologies[scene.subject] for rules in (scene.rules, scene.before))
    for draft in (each for each in scene.own_drafts if not is_history(each)):
        for name, place in draft.touched().items():
            if name not in old.invariants or name in {*now.waivers, *old.waivers}:
                continue
            claim, current = (
                readable_claim(scene.rules, old.invariants[name]),
                now.invariants.get(name),
            )
            if claim and current and readable_claim(scene.rules, current) == claim:
                continue
            message = (
                f"{draft.id} {'restates' if current else 'removes'} the invariant {name}, but "
                "only a waiver can lift it."
            )
            fix = "List it under `waive` with the reason, and give any new invariant a new name."
            findings.append(
                Problem(
                    "invariant-dropped",
                    message,
                    place,
                    fix,
                    "warning" if claim and current else "error",
                )
            )
            if claim:
                yield replace(claim, name=name + INHERITED if current else name)

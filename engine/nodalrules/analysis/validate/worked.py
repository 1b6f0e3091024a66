"""A revision's own examples, and the existing examples that a draft changes."""

from __future__ import annotations

from collections.abc import Iterator
from math import isclose
from typing import Any

from nodalrules.analysis.examples import TOLERANCE, Example, examples_of
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.problems import NodalRulesError, Problem, listing, note
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.revision import Revision


def _rules_for(example: Example, scene: Scene, drafts: tuple[Revision, ...]) -> Ruleset:
    """The scene's rules, with the revisions that the example adds or leaves out."""
    book = scene.book
    added, left_out = (
        [each for name in example.body.get(key, ()) for each in book.named(name)]
        for key in ("with", "without")
    )
    kept = (
        each
        for each in (*scene.base, *drafts, *added)
        if each in book.timeline.points and each not in left_out
    )
    return book.ruleset(tuple(dict.fromkeys(kept)))


def own_failures(scene: Scene, example: Example) -> list[Problem]:
    """Less the faults of the entries themselves, which are findings of form."""
    try:
        rules = _rules_for(example, scene, scene.drafts)
    except NodalRulesError as fault:
        return [
            Problem(each.code, each.message, each.place or example.body.place, each.fix)
            for each in fault.problems
        ]
    failures = example.failures(rules)
    known = set(scene.rules.problems()) if failures else set()
    return [each for each in failures if each not in known]


def changed_examples(scene: Scene) -> Iterator[Problem]:
    """Of the examples that hold just before the draft, those that no longer do."""
    changed = {f"{each.methodology}.{name}" for each in scene.drafts for name in each.touched()}
    swaps = any(each.section("functions") or each.section("families") for each in scene.drafts)
    revisions = scene.before.methodologies[scene.subject].revisions if scene.before.stands else ()
    for example in (each for revision in revisions for each in examples_of(revision)):
        names = (name for case in example.cases(scene.before) for name in case.body["expect"])
        expected = [key for name in names if (key := scene.before.find(name))]
        keys = [entry.key for entry in entries_behind(scene.before, expected)]
        if not (swaps or changed.intersection(keys)):
            continue
        before, after = _rules_for(example, scene, ()), _rules_for(example, scene, scene.drafts)
        if example.failures(after) and not example.failures(before):
            message = (
                f"The example {_named(example, before, after)} of {scene.subject} "
                f"({example.revision.id}) {_change(example, before, after)}."
            )
            place = scene.place_in_draft(keys[::-1])
            yield note("example-changed", message, place, "Check that this is meant.")


def _named(example: Example, before: Ruleset, after: Ruleset) -> str:
    """One that is written for a family goes by its first member that no longer holds."""
    try:
        cases = example.cases(after)
    except NodalRulesError:
        cases = example.cases(before)
    failing = cases if len(cases) == 1 else [each for each in cases if each.failures(after)]
    first, *others = failing or [example]
    return f"{first.name!r} (and {len(others)} like it)" if others else repr(first.name)


def _change(example: Example, before: Ruleset, after: Ruleset) -> str:
    try:
        old, new = example.outcomes(before), example.outcomes(after)
    except NodalRulesError:
        return "can no longer be run"
    tolerance = example.body.get("tolerance", TOLERANCE)

    def differs(name: str) -> bool:
        if isinstance(old[name], float) and isinstance(new[name], float):
            return not isclose(old[name], new[name], abs_tol=tolerance)
        return bool(old[name] != new[name])

    names = [name for name in old if name in new and differs(name)]
    if not names:
        return "does not hold for " + listing(sorted(new.keys() ^ old.keys()) or old, 4)
    return "changes: " + listing(
        (f"{name} from {_shown(old[name])} to {_shown(new[name])}" for name in names), 4
    )


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{round(value, 4) + 0.0:.12g}"
    return "no value" if value is None else str(value)

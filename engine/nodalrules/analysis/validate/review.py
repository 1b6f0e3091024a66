"""Puts the checks together, for drafts and for the whole timeline."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from nodalrules import progress
from nodalrules.analysis.examples import examples_of
from nodalrules.analysis.validate import conflicts, drafting, rules_to_check
from nodalrules.analysis.validate.branches import dead_branches
from nodalrules.analysis.validate.extra import plugin_findings
from nodalrules.analysis.validate.foresight import future_reads
from nodalrules.analysis.validate.form import faults_of, form_findings
from nodalrules.analysis.validate.invariants import Invariants
from nodalrules.analysis.validate.rules_to_check import Draft, Scene
from nodalrules.analysis.validate.solver_trials import solver_findings
from nodalrules.analysis.validate.specs import Specs, is_bundled, is_history
from nodalrules.analysis.validate.worked import changed_examples, own_failures
from nodalrules.clock import MAX_INSTANT
from nodalrules.problems import NodalRulesError, Problem, listing, warning
from nodalrules.spec.revision import Revision


class Review:
    """Its methods yield findings as they are made. `last` has the final scene of each subject.

    Drafts are checked in all that they reach, or `only` in these methodologies if any are given.
    """

    def __init__(self, specs: Specs, time_limit: float, only: Sequence[str] = ()) -> None:
        self.specs, self._only = specs, only
        self.invariants = Invariants(time_limit)
        self.checked: dict[str, dict[str, None]] = {}
        self.examples = 0
        self.last: dict[str, Scene] = {}

    def soundness(self, scene: Scene) -> Iterator[Problem]:
        """Everything that holds of rules, whoever wrote them."""
        self.checked.setdefault(scene.subject, {})[scene.version] = None
        self.last[scene.subject] = scene
        yield from (faults := form_findings(scene))
        yield from self.invariants.findings(scene)
        if not (faults or faults_of(scene.rules)):
            yield from plugin_findings(scene)

    def own_examples(self, scene: Scene, revision: Revision) -> Iterator[Problem]:
        for example in examples_of(revision):
            self.examples += 1
            yield from own_failures(scene, example)

    def methodology(self, subject: str) -> Iterator[Problem]:
        """Every revision's examples, and every era."""
        try:
            book = self.specs.book(subject)
        except NodalRulesError as fault:
            if not all(each.place for each in fault.problems):
                raise
            yield from fault.problems
            return
        timeline = book.timeline
        for revision in (each for each in timeline.revisions if each.methodology == subject):
            yield from drafting.missing_citation(revision)
            named = book.named(revision.id)
            point = max(timeline.points[each] for each in named)
            applied = tuple(timeline.through(point, named))
            yield from self.own_examples(Scene(book, point[0], applied), revision)
            if not is_history(revision):
                others = tuple(each for each in applied if each not in named)
                scene = Scene(book, point[0], others, tuple(it for it in applied if it in named))
                yield from self._behaviour(scene) if scene.rules.stands else ()
        for scene in rules_to_check.era_scenes(book):
            yield from self.soundness(scene)

    def timeline(self) -> Iterator[Problem]:
        subjects = self.specs.library.methodologies()
        for done, subject in enumerate(subjects):
            progress.report("Methodologies", done, len(subjects))
            yield from self.methodology(subject)

    def drafts(self) -> list[Problem]:
        found: list[Problem] = []
        drafts = rules_to_check.drafts_of(self.specs, found)
        drafts = [rules_to_check.in_force_instead(self.specs, each, found) for each in drafts]
        rivals = [
            each
            for each in drafts
            if each.revisions[0] in self.specs.loose and not is_bundled(each.revisions[0])
        ]
        own: dict[Draft, list[Scene]] = {}
        for done, draft in enumerate(drafts):
            progress.report("Drafts", done, len(drafts))
            needed = self._needed(draft, rivals[: rivals.index(draft)] if draft in rivals else [])
            if others := [each.id for each in needed if each.id != draft.id]:
                message = (
                    f"{draft.id} is not whole without {listing(others)}, and is checked on top of "
                    "it."
                )
                found.append(
                    warning("needs-draft", message, draft.revisions[0].place, "File them together.")
                )
            own[draft] = self._scenes(draft, needed)
            found += self.alone(draft, own[draft])
        for first, second in combinations(rivals, 2):
            for scene in own[first]:
                pairs = ((mine, theirs) for mine in scene.own_drafts for theirs in second.revisions)
                for mine, theirs in (
                    pair for pair in pairs if pair[1].methodology == scene.subject
                ):
                    found += conflicts.rival_drafts(scene, mine, theirs)
        return [*found, *self._together(rivals, found)]

    def _scenes(self, draft: Draft, after: Sequence[Draft] = ()) -> list[Scene]:
        subjects = self._only or rules_to_check.reached_by(self.specs, draft)
        made = (
            rules_to_check.draft_scene(self.specs, subject, draft, after) for subject in subjects
        )
        return [scene for scene in made if scene.rules.stands]

    def _needed(self, draft: Draft, earlier: Sequence[Draft]) -> list[Draft]:
        """The earlier drafts without which this one has more faults of form."""

        def faults(after: Sequence[Draft]) -> int:
            return sum(
                len(form_findings(scene))
                for scene in self._scenes(draft, after)
                if scene.own_drafts
            )

        if not earlier or not faults([]):
            return []
        return [
            each
            for each in earlier
            if faults([other for other in earlier if other is not each]) > faults(earlier)
        ]

    def alone(self, draft: Draft, reached: list[Scene]) -> Iterator[Problem]:
        """One draft by itself, in each methodology that it has `reached`."""
        unused = [] if is_history(draft.revisions[0]) else drafting.unused(reached)
        is_whole = not any(map(form_findings, reached))
        for revision in draft.revisions:
            yield from drafting.missing_citation(revision)
        for scene in reached:
            places = {entry.place for entry in scene.entries}
            findings = [*self.soundness(scene), *(each for each in unused if each.place in places)]
            findings = conflicts.too_early(scene, findings) if scene.own_drafts else findings
            early = {each.place for each in findings if each.code == "not-in-force"}
            yield from findings
            for revision in scene.own_drafts:
                yield from self.own_examples(scene, revision)
                yield from drafting.stray_names(scene, revision)
                if not is_history(revision):
                    yield from drafting.no_effect(scene, revision)
                    yield from drafting.narrowed_ranges(scene, revision)
                    pending = conflicts.pending_conflicts(scene, revision, self.specs.drafts)
                    yield from (each for each in pending if each.place not in early)
            if is_whole:
                yield from changed_examples(scene)
                yield from self._behaviour(scene)

    def _behaviour(self, scene: Scene) -> Iterator[Problem]:
        """What is amiss in how well-formed drafts would work, though no invariant speaks of it."""
        if faults_of(scene.rules):
            return
        if not all(map(is_history, scene.drafts)):
            yield from dead_branches(scene, self.invariants.judge)
            yield from future_reads(scene)
        if scene.own_drafts:
            yield from solver_findings(scene)

    def _together(self, drafts: Sequence[Draft], alone: Sequence[Problem]) -> Iterator[Problem]:
        """On each date on which several drafts apply, the errors that none has alone."""
        known = {_identity(each) for each in alone}
        for instant in dict.fromkeys(each.point[0] for each in drafts):
            live = [each for each in drafts if each.point[0] <= instant < self._end(each)]
            if len(live) < 2:
                continue
            joint = replace(
                live[-1], revisions=tuple(each for draft in live for each in draft.revisions)
            )
            for scene in self._scenes(joint):
                names = list(dict.fromkeys(each.id for each in scene.drafts))
                if len(names) < 2:
                    continue
                for finding in self.soundness(scene):
                    if finding.severity != "note" and _identity(finding) not in known:
                        known.add(_identity(finding))
                        message = (
                            f"With {listing(names)} together, and with neither alone: "
                            f"{finding.message}"
                        )
                        yield (
                            replace(finding, code="unsound-together", message=message)
                            if finding.severity == "error"
                            else finding
                        )

    def _end(self, draft: Draft) -> int:
        first = draft.revisions[0]
        is_pinned = self.specs.rules.as_of is not None
        return (
            None if is_pinned else first.end(self.specs.book(first.methodology).clock)
        ) or MAX_INSTANT + 1


def _identity(finding: Problem) -> Hashable:
    """What stays the same when a finding is met again under other rules."""
    if finding.code in ("invariant-refuted", "undefined-value", "not-proved", "never-applies"):
        return finding.code, finding.subject
    return finding.place, finding.severity

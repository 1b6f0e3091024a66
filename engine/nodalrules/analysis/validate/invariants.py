"""Gives each invariant of a scene its verdict, and words what a drafter should know of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nodalrules.analysis.validate.assumptions import reopened
from nodalrules.analysis.validate.claims import Claim, claims_of
from nodalrules.analysis.validate.inheritance import INHERITED, dropped
from nodalrules.analysis.validate.result import NOT_REFUTED, PROVED, REFUTED, Verdict
from nodalrules.analysis.validate.rules_to_check import Scene, orphans
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.verdicts import Judge, Ruling
from nodalrules.formula import algebra
from nodalrules.problems import NodalRulesError, Place, Problem, listing, note, warning
from nodalrules.rules.compose import Declared
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.ruleset import Ruleset

# Sections of a draft that can change an entry without stating it.
_RESHAPING = ("functions", "families", "remove", "replaces", "repeals")


def _space(rules: Ruleset, claim: Claim) -> Space | None:
    try:
        return Space(rules, claim)
    except NodalRulesError:
        return None


class Invariants:
    """Checks the invariants of each set of rules, and keeps their verdicts."""

    def __init__(self, time_limit: float) -> None:
        self.judge = Judge(time_limit)
        self._undefined: set[str] = set()
        self._verdicts: dict[Verdict, dict[str, None]] = {}

    @property
    def verdicts(self) -> list[Verdict]:
        """Eras that end alike share one. The declared invariants come first."""
        return [
            replace(verdict, versions=tuple(versions))
            for verdict, versions in sorted(
                self._verdicts.items(), key=lambda each: not each[0].declared
            )
        ]

    def findings(self, scene: Scene) -> Iterator[Problem]:
        methodology = scene.rules.methodologies[scene.subject]
        lapses: list[Problem] = []
        kept, shown = list(dropped(scene, lapses)), set()
        absent = {entry.key for entry in orphans(scene.rules)}
        broken, idle = [], []
        for claim in (each for each in (*claims_of(scene.rules), *kept) if _is_asked(scene, each)):
            if (space := _space(scene.rules, claim)) is None:
                broken += [] if claim.defines else [claim.name]
            elif absent & space.free_at.keys():
                idle += [] if claim.defines else [claim.name]
            elif not (claim.defines and scene.drafts) or _is_touched(scene, space):
                shown.add(claim.name)
                try:
                    space = reopened(scene, space, self.judge, lapses) if scene.drafts else space
                    for each in self._settled(scene, space, methodology.waivers.get(claim.name)):
                        about = (scene.subject, claim.name)
                        yield each if each.code == "waived" else replace(each, subject=about)
                except NodalRulesError as fault:
                    yield from (
                        replace(each, place=each.place or _blamed(scene, space))
                        for each in fault.problems
                    )
        yield from lapses
        for waiver in methodology.waivers.values():
            if waiver.revision in scene.drafts and waiver.name not in shown:
                yield _waived(scene, waiver)
        if broken:
            message = (
                f"These invariants of {scene.subject} rest on an entry that is at fault, and are "
                f"not checked: {listing(broken)}."
            )
            yield note(
                "not-checked",
                message,
                scene.drafts[-1].place if scene.drafts else None,
                "Mend the errors first.",
            )
        if idle and scene.own_drafts:
            message = (
                f"{scene.subject} reads parameters that are not in force on the draft's date, so "
                f"{listing(idle)} cannot be checked."
            )
            yield warning("not-checked", message, scene.own_drafts[-1].place, "Move the date.")

    def _settled(self, scene: Scene, space: Space, waiver: Declared | None) -> Iterator[Problem]:
        claim, ruling = space.claim, self.judge.ruling(space, scene.day)
        reason = " ".join(waiver.body.split()) if waiver else None
        verdict = Verdict(
            scene.subject,
            claim.name,
            claim.statement,
            ruling.outcome,
            ruling.basis,
            ruling.cases,
            (),
            ruling.examples or None,
            reason,
            declared=not claim.defines,
        )
        self._verdicts.setdefault(verdict, {})[scene.version] = None
        label = f"{claim.name} of {scene.subject}"
        if waiver:
            if waiver.revision in scene.drafts and ruling.outcome == PROVED and not claim.defines:
                message = f"The invariant {label} is waived, but it is proved to hold."
                yield warning("needless-waiver", message, waiver.place, "Remove the waiver.")
            elif ruling.outcome != PROVED and (
                not scene.drafts or _is_touched(scene, space) or waiver.revision in scene.drafts
            ):
                yield _waived(scene, waiver)
        elif ruling.outcome == REFUTED:
            # One undefined value refutes all that rests on it, and is reported once.
            if claim.defines or ruling.failure not in self._undefined:
                yield _refutation(scene, space, ruling)
            self._undefined |= {ruling.failure} if claim.defines else set()
        elif ruling.outcome == NOT_REFUTED and self._is_new_doubt(scene, space, ruling):
            message = f"The invariant {label} is neither proved nor refuted: {ruling.basis}."
            fix = "Declare ranges, or name its parts in `given`, to help the proof."
            if ruling.ran_out_of_time:
                fix = "Raise --time-limit."
            if ruling.holds_as_far_as_tried:
                yield note("not-proved", message, _blamed(scene, space), "Try it with --data.")
            else:
                yield warning("not-proved", message, _blamed(scene, space), fix)
        elif ruling.is_vacuous:
            message = f"The invariant {label} says nothing: its `when` is never true."
            yield warning(
                "never-applies", message, _blamed(scene, space), "Correct `when`, or the ranges."
            )

    def _is_new_doubt(self, scene: Scene, space: Space, ruling: Ruling) -> bool:
        """A draft does not answer for what could not be proved before it either."""
        if not scene.drafts:
            return True
        if ruling.ran_out_of_time:
            is_stated = any(space.claim.name in it.section("invariants") for it in scene.drafts)
            return is_stated or _is_touched(scene, space)
        earlier = (
            _space(scene.before, each) for each in claims_of(scene.before) if each == space.claim
        )
        return not any(
            each and self.judge.ruling(each, scene.day).outcome == NOT_REFUTED for each in earlier
        )


def _waived(scene: Scene, waiver: Declared) -> Problem:
    reason = " ".join(waiver.body.split())
    return note(
        "waived",
        f"{waiver.revision.id} waives {waiver.name} of {scene.subject}: {reason}",
        waiver.place,
    )


def _is_asked(scene: Scene, claim: Claim) -> bool:
    """Downstream of a draft, only the claims that it can bear on are checked again."""
    reshapes = any(key in each.body for each in scene.drafts for key in _RESHAPING)
    if reshapes or scene.own_drafts or not scene.drafts:
        return True
    keys = [*algebra.references(algebra.AllOf(*claim.exprs)), *claim.given]
    # A proof holds for any output of a solver, whatever the solver is given.
    behind = entries_behind(scene.rules, keys, stops=lambda entry: bool(entry.solver))
    return any(entry.revision in scene.drafts for entry in behind)


def _keys(space: Space) -> list[str]:
    return [*space.free_at, *space.nodes, space.claim.defines or ""]


def _is_touched(scene: Scene, space: Space) -> bool:
    entries = (scene.rules.entry(key) for key in _keys(space))
    return any(entry and entry.revision in scene.drafts for entry in entries) or any(
        each.section("functions") or each.section("solvers") or each.section("families")
        for each in scene.drafts
    )


def _blamed(scene: Scene, space: Space) -> Place | None:
    is_own = space.claim.place and space.claim.place.file in {
        each.place.file for each in scene.drafts
    }
    return (
        scene.place_in_draft(_keys(space))
        if _is_touched(scene, space) and not is_own
        else space.claim.place
    )


def _refutation(scene: Scene, space: Space, ruling: Ruling) -> Problem:
    claim, place = space.claim, _blamed(scene, space)
    waive = f"waive {claim.name.removesuffix(INHERITED)} with the reason"
    unbounded = [free.name for free in space.frees if free.type == "number" and free.high > 1e308]
    hint = f" No `range` is declared for {listing(unbounded, 4)}." if unbounded else ""
    if claim.defines:
        message = (
            f"{claim.defines.rpartition('.')[2]} of {scene.subject} can be undefined: "
            f"{ruling.basis}."
        )
        return Problem("undefined-value", message, place, f"Guard it with `if`, or {waive}.{hint}")
    message = (
        f"The invariant {claim.name} of {scene.subject} ({claim.statement}) is refuted: "
        f"{ruling.basis}."
    )
    return Problem("invariant-refuted", message, place, f"Correct the formula, or {waive}.{hint}")

"""Tries the invariants on real rows, and measures a draft's impact on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from sympy import Symbol

from nodalrules.analysis.diff import DiffResult, diff
from nodalrules.analysis.validate.claims import Claim
from nodalrules.analysis.validate.comparisons import comparison_of
from nodalrules.analysis.validate.form import faults_of
from nodalrules.analysis.validate.invariants import claims_of
from nodalrules.analysis.validate.result import ValidateResult
from nodalrules.analysis.validate.review import Review
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.trial import AFTER, HOUR, NOISE, Trial, lenient
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset, read_dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.printing import number_text
from nodalrules.formula.runtime import Floats
from nodalrules.problems import NodalRulesError, Problem, counted, error, listing, note, warning
from nodalrules.rules.choice import Rules
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

_IMPACT = (
    "result",
    "unit",
    "measure",
    "before",
    "after",
    "change",
    "largest_change",
    "rows_affected",
    "rows",
    "complete",
)
_ROWS = {
    "methodology": pl.String(),
    "invariant": pl.String(),
    "rows": pl.Int64(),
    "broken": pl.Int64(),
}
# The rises that a slope is tried with on each row.
_RISES = (1.0, 100.0)


def with_data(
    result: ValidateResult,
    review: Review,
    data: Input | Sequence[Input],
    reading: ReadOptions,
    findings: list[Problem],
) -> ValidateResult:
    """Adds to `findings`. With drafts, every row is under the rules that they were checked with."""
    scenes = list(review.last.values())
    if not scenes or any(map(_is_malformed, scenes)):
        findings.append(
            note(
                "not-checked",
                "The data is not used while the rules have faults of form.",
                fix="Mend the errors first.",
            )
        )
        return result
    if scenes[0].drafts:
        scenes = [scene for scene in scenes if scene.own_drafts or _reached(scene)]
    books = [_book(scene) for scene in scenes]
    dataset = read_dataset(data, books, reading)
    findings += dataset.note_log.problems(books[0].clock)
    counts, impacts = [], []
    measured: dict[str, DiffResult] = {}
    for scene, book in zip(scenes, books, strict=True):
        rows = _Rows(scene, book, dataset)
        try:
            counts += _tried(scene, rows, findings)
            has_results = bool(scene.drafts) and rows.has_any(_reached(scene))
        except NodalRulesError as fault:
            # Files meant for one methodology may be too few for a solver of another.
            if scene.own_drafts or not scene.drafts:
                raise
            message = f"{scene.subject} is not tried on the data: {fault.problems[0].message}"
            findings.append(note("not-checked", message, subject=[scene.subject]))
            continue
        if has_results:
            impacts += _impact(scene, review.specs.rules, data, reading, findings, measured)
    if not (counts or impacts):
        message = (
            "The data gives no result or invariant of "
            f"{listing(each.subject for each in scenes)}: it has {dataset.contents()}."
        )
        raise error(
            "missing-column",
            message,
            fix=f"`nodalrules run {scenes[0].subject} FILE` names the columns needed.",
        )
    impact = pl.concat(impacts) if impacts else pl.DataFrame()
    return replace(
        result, rows=pl.DataFrame(counts, _ROWS, orient="row"), impact=impact, compared=measured
    )


def _tried(scene: Scene, rows: _Rows, findings: list[Problem]) -> list[tuple[str, str, int, int]]:
    """For each invariant that the rows can test, how many do and how many break it."""
    counts = []
    for name, grain in rows.claims:
        tried, broken = rows.tried(name, grain)
        if tried.any():
            counts.append((scene.subject, name, int(tried.sum()), int(broken.sum())))
        findings += rows.breaches(name, grain, broken)
    findings += rows.outliers()
    return counts


def _is_malformed(scene: Scene) -> bool:
    return bool(faults_of(scene.rules))


def _reached(scene: Scene) -> list[str]:
    """The keys of the results that rest on something that a draft states."""
    changed = {f"{each.methodology}.{name}" for each in scene.drafts for name in each.touched()}
    swaps = any(each.section("functions") or each.section("solvers") for each in scene.drafts)
    return [
        key
        for key in scene.rules.results()
        if swaps or any(entry.key in changed for entry in entries_behind(scene.rules, [key]))
    ]


def _book(scene: Scene) -> Rulebook:
    return scene.book.reselected(lambda _: scene.selection) if scene.drafts else scene.book


def _impact(
    scene: Scene,
    rules: Rules,
    data: Input | Sequence[Input],
    reading: ReadOptions,
    findings: list[Problem],
    measured: dict[str, DiffResult],
) -> list[pl.DataFrame]:
    if not scene.before.stands:
        return []
    sides = comparison_of(scene, rules)
    try:
        compared = diff(
            scene.subject,
            data,
            before=sides.before,
            after=sides.after,
            columns=dict(reading.columns) if scene.own_drafts else None,
            none=reading.none,
            timezone=reading.timezone,
        )
    except NodalRulesError as fault:
        message = f"The impact on {scene.subject} is not measured: {fault.problems[0].message}"
        findings.append(note("not-checked", message, fix=fault.problems[0].fix))
        return []
    findings += compared.unmeasured
    measured[scene.subject] = compared
    names = [key.rpartition(".")[2] for key in _reached(scene)]
    impact = compared.impact.filter(pl.col("result").is_in(names))
    return [impact.select(pl.lit(scene.subject).alias("methodology"), *_IMPACT)]


@dataclass
class _Rows:
    """One methodology on the data. `claims` has each claim that the files can feed, by era."""

    scene: Scene
    book: Rulebook
    dataset: Dataset

    def __post_init__(self) -> None:
        self.computation = Computation(self.book, self.dataset, self._wanted)
        self.claims: dict[tuple[str, str], dict[Plan, Claim]] = {}
        self.plans = [era.plan for era in self.computation.eras.live if era.plan.rules.stands]
        for plan in self.plans:
            for claim in self._fed(plan):
                self.claims.setdefault((claim.name, claim.grain or ""), {})[plan] = claim

    def _fed(self, plan: Plan) -> Iterator[Claim]:
        for claim in claims_of(plan.rules):
            is_given = claim.defines and plan.step(claim.defines).how not in (
                "formula",
                "otherwise",
            )
            if (
                claim.grain
                and not is_given
                and not any(plan.lack(each, claim.grain) for each in claim.exprs)
            ):
                yield claim

    def _wanted(self, plan: Plan) -> list[tuple[Expr, str]]:
        return [(expr, claim.grain or "") for claim in self._fed(plan) for expr in claim.exprs]

    def has_any(self, keys: Sequence[str]) -> bool:
        return any(not plan.step(key).lack for plan in self.plans for key in keys)

    def tried(self, name: str, grain: str) -> tuple[Mask, Mask]:
        """The rows on which a claim says something, and those on which it is false."""
        size = self.computation.rows(grain).size
        tried, broken = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
        for plan, claim in self.claims[name, grain].items() if size else ():
            applies = self._values(plan, claim.when, grain) == 1
            if claim.defines:
                fails = self._values(plan, claim.subject, grain) == 0
                known = fails | ~np.isnan(self._values(plan, claim.exprs[1], grain))
            elif claim.along:
                known, fails = self._slope(plan, claim, grain)
            else:
                holds = self._values(plan, lenient(claim.subject, NOISE), grain)
                known, fails = ~np.isnan(holds), holds == 0
            tried |= applies & known
            broken |= applies & known & fails
        return tried, broken

    def _values(self, plan: Plan, expr: Expr, grain: str) -> Floats:
        return self.computation.by_plan(grain, {plan: expr})

    def _slope(self, plan: Plan, claim: Claim, grain: str) -> tuple[Mask, Mask]:
        """Raises the slope's variable on each row. It cannot where other rows would move too."""
        space, rows = Space(plan.rules, claim), self.computation.rows(grain)
        nowhere = np.zeros(rows.size, dtype=bool)
        is_fed = not any(plan.step(free.key).lack for free in space.frees)
        if (
            space.instances(algebra.Gather)
            or not is_fed
            or "duration" in space.facts
            or rows.time is None
        ):
            return nowhere, nowhere
        trial = Trial(space, space.routes()[0], self.scene.day)
        trial.hours, positions = np.unique(
            self.book.clock.wall(rows.time).astype("datetime64[h]").astype("datetime64[us]"),
            return_inverse=True,
        )
        cases = {free.key: self._values(plan, Symbol(free.key), grain) for free in trial.frees}
        cases[HOUR] = positions.astype(np.float64)
        assert trial.along is not None
        raised = (np.minimum(cases[trial.along.key] + rise, trial.along.high) for rise in _RISES)
        fails = np.any([trial.broken({**cases, AFTER: each}) for each in raised], axis=0)
        return ~np.isnan(trial.values([trial.subject], cases)[0]), np.asarray(fails)

    def breaches(self, name: str, grain: str, broken: Mask) -> Iterator[Problem]:
        if not broken.any():
            return
        plan, claim = list(self.claims[name, grain].items())[-1]
        first = self.computation.rows(grain).describe(int(np.argmax(broken)), self.book.clock)
        message = (
            f"The invariant {name} of {self.scene.subject} fails on "
            f"{counted(int(broken.sum()), 'row')} of the data, first at {first}."
        )
        if name in plan.rules.methodologies[self.scene.subject].waivers:
            yield note("waived", f"{message} It is waived.", claim.place)
            return
        keys = [
            entry.key
            for entry in entries_behind(plan.rules, algebra.references(algebra.AllOf(*claim.exprs)))
        ]
        place = (
            self.scene.place_in_draft([*keys[::-1], claim.defines or ""])
            if self.scene.drafts
            else claim.place
        )
        yield Problem(
            "broken-on-data", message, place, "`nodalrules explain` shows the working of that row."
        )

    def outliers(self) -> Iterator[Problem]:
        """Values that no proof covers."""
        for plan in self.plans[-1:]:
            exprs = [
                expr
                for claims in self.claims.values()
                if plan in claims
                for expr in claims[plan].exprs
            ]
            for step in plan.reach(exprs):
                ends = step.node and step.node.entry.attributes.get("range")
                for source in step.sources[:1] if ends else ():
                    grain_table = self.dataset.grain_tables.get(source.grain)
                    if not (ends and grain_table and source.column in grain_table.columns):
                        continue
                    values = grain_table.columns[source.column]
                    if len(outside := np.flatnonzero((values < ends[0]) | (values > ends[1]))):
                        message = (
                            f"{source.column} is outside its range of {number_text(ends[0])} to "
                            f"{number_text(ends[1])} "
                            f"on {counted(len(outside), 'row')}, where no proof applies."
                        )
                        yield warning(
                            "outside-range",
                            message,
                            grain_table.place(source.column, int(outside[0])),
                            "Check the data, or widen the range.",
                        )

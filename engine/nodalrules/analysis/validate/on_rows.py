"""Tries a methodology's invariants on the rows of files."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Symbol

from nodalrules.analysis.validate.claims import Claim, claims_of
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.trial import AFTER, HOUR, NOISE, Trial, lenient
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.printing import number_text
from nodalrules.formula.runtime import Floats
from nodalrules.problems import Problem, counted, note, warning
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

# The rises that a slope is tried with on each row.
_RISES = (1.0, 100.0)


@dataclass
class OnRows:
    """One methodology on the data. `claims` has each claim that the files can feed, by era.

    With `solvers_only`, it runs the solvers and keeps to the claims that rest on their outputs.
    """

    scene: Scene
    book: Rulebook
    dataset: Dataset
    solvers_only: bool = False

    def __post_init__(self) -> None:
        self.computation = Computation(self.book, self.dataset, self._wanted)
        self.claims: dict[tuple[str, str], dict[Plan, Claim]] = {}
        self.plans = [era.plan for era in self.computation.eras.live if era.plan.rules.stands]
        for plan in self.plans:
            for claim in self._fed(plan):
                self.claims.setdefault((claim.name, claim.grain or ""), {})[plan] = claim

    def _fed(self, plan: Plan) -> Iterator[Claim]:
        for claim in claims_of(plan.rules):
            if self.solvers_only and (claim.along or not _rests_on_solver(plan, claim)):
                continue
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
        claimed = [(expr, claim.grain or "") for claim in self._fed(plan) for expr in claim.exprs]
        return [*claimed, *self._outputs(plan)] if self.solvers_only else claimed

    def _outputs(self, plan: Plan) -> list[tuple[Expr, str]]:
        """The solvers' outputs that the files feed, and do not themselves give."""
        steps = (plan.step(entry.key) for entry in self.scene.entries if entry.solver)
        fed = (step for step in steps if step.how == "formula" and not step.lack)
        return [(Symbol(step.key), step.grain or "") for step in fed]

    def solve(self) -> bool:
        """Whether any solver gives a value. It raises a solver's refusal."""
        outputs = [self._values(plan, *each) for plan in self.plans for each in self._outputs(plan)]
        return any(not np.isnan(values).all() for values in outputs)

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

    def breaches(
        self, name: str, grain: str, broken: Mask, data: str = "the data"
    ) -> Iterator[Problem]:
        if not broken.any():
            return
        plan, claim = list(self.claims[name, grain].items())[-1]
        first = self.computation.rows(grain).describe(int(np.argmax(broken)), self.book.clock)
        message = (
            f"The invariant {name} of {self.scene.subject} fails on "
            f"{counted(int(broken.sum()), 'row')} of {data}, first at {first}."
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
        fix = "`nodalrules explain` shows the working of that row."
        yield Problem("broken-on-data", message, place, fix, subject=(name,))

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


def _rests_on_solver(plan: Plan, claim: Claim) -> bool:
    keys = algebra.references(algebra.AllOf(*claim.exprs))
    return any(entry.solver for entry in entries_behind(plan.rules, keys))

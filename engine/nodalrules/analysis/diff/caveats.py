"""Joins the two sides' notes, and finds each part of the change that the data cannot measure."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

import numpy as np

from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.impact import Outcome
from nodalrules.analysis.diff.measures import BY_TIME
from nodalrules.analysis.diff.sides import Pair
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.notes.provenance import used_steps
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.compute.results import Results
from nodalrules.formula.readback import expr_text, short_name
from nodalrules.problems import Problem, counted, listing, note, warning

UNMEASURED = "unmeasured"
_SIDES = ("Before", "After")


def given_keys(computation: Computation) -> Iterator[str]:
    """The entries that the results take from the files, though the rules could compute them."""
    for era in (each for each in computation.eras.live if each.plan.rules.stands):
        for step in used_steps(computation, era):
            if step.sources and step.node and step.node.formulas:
                yield step.key.removesuffix(BEFORE)


def keys_named(problem: Problem, keys: Collection[str]) -> list[str]:
    """Those of the column that a warning is about, which is the first that it names."""
    for word in re.findall(r"\w+", problem.message):
        if found := [key for key in keys if short_name(key) == word]:
            return found
    return []


class Caveats:
    """`incomplete` has the keys whose change is not wholly measured."""

    def __init__(
        self,
        pairs: Sequence[Pair],
        sides: Sequence[Results],
        outcomes: Sequence[Outcome],
        changed: Collection[str],
    ) -> None:
        self.pairs, self.sides, self.changed = pairs, sides, changed
        self.hidden: set[str] = set()
        self.unmeasured: list[Problem] = []
        self.notes: list[Problem] = []
        self._join_notes()
        self.unmeasured += dict.fromkeys(
            [*self._stand_ins(), *self._lost_rows(outcomes), *self._out_of_reach(outcomes)]
        )
        self.notes += _weightless(outcomes)
        graphs = pairs[-1].graphs
        self.incomplete = self.hidden | {
            above for key in self.hidden for graph in graphs for above in graph.above(key)
        }

    def _is_reached(self, key: str, graphs: Sequence[Graph]) -> bool:
        return any(each in self.changed for graph in graphs for each in graph.below([key]))

    def _steps(self, computation: Computation) -> Iterator[tuple[Pair, Plan, Step]]:
        for pair in self.pairs:
            eras = computation.eras
            era = eras.at(pair.instant) if eras.timeless.span else eras.timeless
            if era.plan.rules.stands:
                steps = (
                    each for each in used_steps(computation, era) if not each.key.endswith(BEFORE)
                )
                yield from ((pair, era.plan, step) for step in steps)

    def _join_notes(self) -> None:
        notes = [
            [each for each in side.notes if each not in side.computation.rulebook.notes]
            for side in self.sides
        ]
        given = {key: None for side in self.sides for key in given_keys(side.computation)}
        graphs = [graph for pair in self.pairs for graph in pair.graphs]
        alike: set[str] = set()
        for problem in dict.fromkeys([*notes[0], *notes[1]]):
            having = [word for word, own in zip(_SIDES, notes, strict=True) if problem in own]
            if problem.code == UNMEASURED:
                keys = keys_named(problem, given)
                if keys and not any(self._is_reached(key, graphs) for key in keys):
                    alike.update(short_name(key) for key in keys if problem in notes[0])
                    continue
                self.hidden.update(keys)
            if len(having) == 1 or problem.code == UNMEASURED:
                side_name = having[0] if len(having) == 1 else "On both sides"
                problem = replace(problem, message=f"{side_name}: {problem.message}")
            (self.unmeasured if problem.code == UNMEASURED else self.notes).append(problem)
        if alike:
            message = (
                f"Both sides define {listing(sorted(alike))} alike, but not as the rules that made "
                "the files did. The files' values are used on both."
            )
            self.notes.append(note("as-given", message, fix="`run --as-of` names the differences."))

    def _stand_ins(self) -> Iterator[Problem]:
        """Defaults that only one side reads, and columns with no rule to move them by."""
        for at, side in enumerate(self.sides):
            for pair, plan, step in self._steps(side.computation):
                if step.node is None or not pair.rulesets[1 - at].stands:
                    continue
                name = step.node.entry.column
                if step.how == "default" and step.key not in pair.graphs[1 - at].feeding_results:
                    self.hidden.add(step.key)
                    message = (
                        f"Only the rules {_SIDES[at].lower()} read {name}, which the files lack. "
                        f"Its default of {_default(step)} stands in, so its real effect is not "
                        "measured."
                    )
                    yield warning(UNMEASURED, message, fix=f"To measure it, add {name}.")
                elif (
                    step.how == "given"
                    and step.node.formulas
                    and plan.base.entry(step.key) is None
                    and pair.rulesets[1 - at].entry(step.key)
                    and self._is_reached(step.key, pair.graphs)
                ):
                    self.hidden.add(step.key)
                    message = (
                        f"The change reaches {name}, but the rules in force for the rows have no "
                        f"{name} to move it from. The files' values were kept, so that is not "
                        "measured."
                    )
                    yield warning(UNMEASURED, message, fix=f"Give its parts in place of {name}.")

    def _lost_rows(self, outcomes: Sequence[Outcome]) -> Iterator[Problem]:
        """Rows on which both sides' rules have a result, but one side has no value for it."""
        for at, side in enumerate(self.sides):
            lost: dict[tuple[int, Lack], list[str]] = {}
            for outcome in (each for each in outcomes if not each.both.all()):
                other, key = (outcome.after, outcome.before)[at], outcome.node.key
                count = int((~np.isnan(other) & ~outcome.both & ~outcome.unruled[at]).sum())
                lack = _lack(side.computation, key)
                # An empty date or code, such as "never", may be an answer in itself.
                if count and (lack or outcome.is_number):
                    self.hidden.add(key)
                    lost.setdefault((count, lack), []).append(outcome.name)
            for (count, lack), names in lost.items():
                message = (
                    f"The change in {listing(names)} is not measured on {counted(count, 'row')} "
                    f"with a value only {_SIDES[1 - at].lower()}."
                )
                fix = (
                    f"To measure it, add {lack_text(lack)}." if lack else "-o FILE writes the rows."
                )
                yield warning(UNMEASURED, message, fix=fix)

    def _out_of_reach(self, outcomes: Sequence[Outcome]) -> Iterator[Problem]:
        """Changes that reach only results which the files cannot feed."""
        measured = {each.node.key for each in outcomes}
        unfed: dict[str, Lack] = {}
        for graph, side in zip(self.pairs[-1].graphs, self.sides, strict=True):
            for key in sorted(self.changed):
                reached = {key, *graph.above(key)}
                results = [each for each in graph.rules.results() if each in reached]
                if not measured.intersection(results):
                    unfed |= {each: _lack(side.computation, each) for each in results}
        if unfed:
            lack = reduce(or_, unfed.values())
            names = listing(key.rpartition(".")[2] for key in unfed)
            message = f"The change to {names} is not measured, since these files give no value."
            yield warning(
                UNMEASURED, message, fix=f"To measure it, add {lack_text(lack)}." * bool(lack)
            )


def _lack(computation: Computation, key: str) -> Lack:
    plans = (era.plan for era in computation.eras.live if era.plan.rules.entry(key))
    return next(filter(None, (plan.step(key).lack for plan in plans)), Lack())


def _weightless(outcomes: Sequence[Outcome]) -> Iterator[Problem]:
    timed = (each for each in outcomes if each.measure == BY_TIME and each.is_number)
    if count := max(
        (int((each.affected & (each.weights == 0)).sum()) for each in timed), default=0
    ):
        message = (
            f"The means and hours leave out {counted(count, 'affected row')}: the last run, and "
            "one before a long gap, has no known length."
        )
        yield note("no-length", message)


def _default(step: Step) -> str:
    is_flag = step.node and step.node.type == "flag" and step.expr.is_Rational
    return str(bool(step.expr)) if is_flag else expr_text(step.expr)

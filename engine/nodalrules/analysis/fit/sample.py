"""Published rows, ready to be replayed through their own eras' rules under trial values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce

import numpy as np
from sympy import Symbol

from nodalrules.analysis.fit.recipe import Recipe, recipe_of
from nodalrules.analysis.tolerance import half_step, sensitivities
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.evaluate.hours import Wall
from nodalrules.compute.evaluate.point import PointPlan
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack
from nodalrules.formula import algebra
from nodalrules.formula.algebra import MISSING, Expr, Word
from nodalrules.formula.runtime import Floats, Values
from nodalrules.problems import error, listing
from nodalrules.rules.rulebook import Rulebook


@dataclass(frozen=True)
class Model:
    """One era's formulas, cut where they stop depending on the unknowns. `knowns` are the cuts."""

    plan: PointPlan
    targets: Sequence[Expr]
    knowns: Sequence[str]
    published: Sequence[Sequence[Source]]
    lack: Lack


@dataclass(frozen=True)
class Sample:
    """`published` and `rounding` have a line for each target, and a column for each row.

    `slack` is how far the rounding of the files could have moved each of `knowns`.
    """

    unknowns: Sequence[str]
    models: Sequence[Model]
    model_of_row: Index
    wall: Wall
    knowns: Mapping[str, Floats]
    slack: Mapping[str, Floats]
    published: Floats
    rounding: Floats

    def take(self, rows: Index | Mask) -> Sample:
        return replace(
            self,
            model_of_row=self.model_of_row[rows],
            wall=self.wall[rows],
            knowns={key: values[rows] for key, values in self.knowns.items()},
            slack={key: values[rows] for key, values in self.slack.items()},
            published=self.published[:, rows],
            rounding=self.rounding[:, rows],
        )

    def replay(self, values: Sequence[Values] | Floats, **moved: Floats) -> Floats:
        """The targets under these values of the unknowns."""
        columns = {**self.knowns, **moved, **dict(zip(self.unknowns, values, strict=True))}
        computed = np.full(self.published.shape, np.nan)
        bounds = np.searchsorted(self.model_of_row, np.arange(len(self.models) + 1))
        for model, rows in zip(self.models, map(slice, bounds, bounds[1:]), strict=True):
            if rows.start < rows.stop:
                given = {key: at[rows] if np.ndim(at) else at for key, at in columns.items()}
                results = model.plan.evaluate(model.targets, given, self.wall[rows])
                for line, result in zip(computed, results, strict=True):
                    line[rows] = result
        return computed

    def tolerance(self, values: Floats) -> Floats:
        """How far each published value may lie from its replay through rounding alone."""
        centre, total = self.replay(values), self.rounding.copy()
        for key, slack in self.slack.items():
            up, down = (
                np.abs(self.replay(values, **{key: self.knowns[key] + move}) - centre)
                for move in (slack, -slack)
            )
            total += np.nan_to_num(np.fmax(up, down))
        total += 1e-12 * (1 + np.abs(np.nan_to_num(self.published)))
        return total


class Observations:
    """Every row of the targets' grain. `current` has the values that the rules now give."""

    def __init__(self, book: Rulebook, dataset: Dataset, recipe: Recipe, allowance: float) -> None:
        self.recipe, self._model = recipe, cache(self._model_of)
        self.grain = _grain_of(book, recipe)
        self.computation = Computation(book, dataset, self._wanted)
        self.rows = self.computation.rows(self.grain)
        slices = list(self.computation.eras.slices(self.rows))
        self.lacks = [model.lack for era, _ in slices if (model := self._model(era.plan))]
        models: list[Model] = []
        model_of_row = np.full(self.rows.size, -1, dtype=np.intp)
        rounding = np.zeros((len(recipe.targets), self.rows.size))
        sources: list[Source] = []
        for era, part in slices:
            if (model := self._model(era.plan)) is None or model.lack:
                continue
            model_of_row[part] = len(models)
            models.append(model)
            for line, columns in zip(rounding, model.published, strict=True):
                steps = (
                    half_step(dataset.grain_tables[each.grain], each.column) for each in columns
                )
                line[part] = max(steps, default=0) + allowance
            sources += _rounded_inputs(era.plan, model, dataset)
        keys = list(dict.fromkeys(key for model in models for key in model.knowns))
        unknowns = [each.key for each in recipe.unknowns]
        slack = sensitivities(self.computation, sources, lambda on: self._values(on, keys))
        self.current = np.array(self._values(self.computation, unknowns))
        self.sample = Sample(
            unknowns,
            models,
            model_of_row,
            book.clock.wall(self.rows.spread(self.rows.times)),
            dict(zip(keys, self._values(self.computation, keys), strict=True)),
            {key: moves for key, moves in zip(keys, slack, strict=True) if moves.any()},
            np.array(self.computation.evaluate(self.grain, self._published, len(recipe.targets))),
            rounding,
        )

    def usable(self) -> Mask:
        """The rows with a published value that can be replayed."""
        usable = self.sample.model_of_row >= 0
        sample = self.sample.take(usable)
        gaps = sample.replay(self.current[:, usable]) - sample.published
        usable[usable] = ~np.isnan(gaps).all(axis=0)
        return usable

    def needs(self) -> str:
        """The columns that the files lack, for a message."""
        return lack_text(reduce(Lack.__or__, self.lacks, Lack()))

    def _values(self, on: Computation, keys: Sequence[str]) -> list[Floats]:
        def exprs(plan: Plan) -> list[Expr]:
            model = self._model(plan)
            read = model.plan.fixed if model and not model.lack else ()
            return [Symbol(key) if key in read else MISSING for key in keys]

        return on.evaluate(self.grain, exprs, len(keys)) if keys else []

    def _published(self, plan: Plan) -> list[Expr]:
        model = self._model(plan)
        return [
            reduce(
                algebra.Fallback,
                [algebra.Given(Word(each.column), Word(each.grain)) for each in sources]
                or [MISSING],
            )
            for sources in (model.published if model else [[]] * len(self.recipe.targets))
        ]

    def _wanted(self, plan: Plan) -> list[tuple[Expr, str]]:
        model = self._model(plan)
        exprs = [*map(Symbol, model.knowns), *self._published(plan)] if model else []
        return [(expr, self.grain) for expr in exprs]

    def _model_of(self, plan: Plan) -> Model | None:
        if (recipe := recipe_of(plan.rules)) is None:
            return None
        unknowns = [each.key for each in recipe.unknowns]
        if unknowns != [each.key for each in self.recipe.unknowns]:
            message = "The files span a change in which parameters are fitted."
            raise error("mixed-rules", message, fix="Fit each side apart.")
        published = [
            plan.bindings.sources(plan.rules.node(key)) if key in recipe.targets else []
            for key in self.recipe.targets
        ]
        targets = [
            Symbol(key) if sources else MISSING
            for key, sources in zip(self.recipe.targets, published, strict=True)
        ]
        lack = reduce(Lack.__or__, (plan.lack(each, self.grain) for each in targets))
        if not any(published):
            names = (key.rpartition(".")[2] for key in recipe.targets)
            lack = Lack.of(" or ".join(names), self.grain)
        knowns = _knowns(plan, targets, unknowns)
        return Model(PointPlan(plan.rules, [*knowns, *unknowns]), targets, knowns, published, lack)


def _grain_of(book: Rulebook, recipe: Recipe) -> str:
    rules = book.chosen(book.latest())
    grain, *others = {rules.node(key).grain for key in recipe.targets}
    if others or grain is None or book.market.grains[grain].time is None:
        message = f"{listing(recipe.targets)} must share one grain that has a time."
        raise error("grain-mismatch", message, fix="Correct `to` under `fit`.")
    return grain


def _knowns(plan: Plan, targets: Sequence[Expr], unknowns: Sequence[str]) -> list[str]:
    """The entries that the unknowns' formulas read, but that do not depend on them."""
    dependent, knowns = set(unknowns), [each.name for each in targets if each != MISSING]
    for step in plan.reach(targets):
        read = algebra.references(step.expr)
        if step.sources or step.key in unknowns or dependent.isdisjoint(read):
            continue
        if algebra.instances(step.expr, algebra.Gather, algebra.Solved):
            message = f"{step.key} reads other rows, so nothing can be fitted through it."
            raise error("nothing-to-fit", message, fix="Fit to a result that comes before it.")
        dependent.add(step.key)
        knowns += read
    return [key for key in dict.fromkeys(knowns) if key not in dependent]


def _rounded_inputs(plan: Plan, model: Model, dataset: Dataset) -> list[Source]:
    return [
        source
        for step in plan.reach(map(Symbol, model.knowns))
        if step.node and step.node.type == "number"
        for source in step.sources
        if source.grain in dataset.grain_tables
        and source.column in dataset.grain_tables[source.grain].columns
    ]

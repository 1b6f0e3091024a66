"""Sets each published value beside the computed one, on the rows of one batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from nodalrules.analysis.tolerance import half_step, sensitivities
from nodalrules.analysis.verify.checks import Published, determinants_of
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.formula.runtime import Floats


@dataclass(frozen=True)
class Compared:
    """One column's values on every row of its grain. NaN is a value that one side lacks."""

    column: Published
    published: Floats
    computed: Floats
    tolerance: Floats
    confirmed: Mask

    @property
    def differs(self) -> Mask:
        allowed = self.tolerance + 1e-12 * np.abs(self.published) + 1e-12
        return np.asarray(np.abs(self.computed - self.published) > allowed)


def compare(computation: Computation, columns: Sequence[Published]) -> list[Compared]:
    """Each step is recomputed from the files' own values of the steps before it.

    An amount is the exception, where one of those differs: it is then recomputed from the first
    inputs, since the dispute is over what it should have been.
    """
    tables = computation.dataset.grain_tables
    inputs = [
        source
        for column in columns
        for check in column.checks.values()
        for source in check.rounded_inputs
        if source.grain in tables and source.column in tables[source.grain].columns
    ]
    posted = [computation.values(column.expr, column.grain) for column in columns]
    slack = sensitivities(
        computation, inputs, lambda on: [recomputed(on, each) for each in columns], posted
    )
    compared = [_compared(computation, *each) for each in zip(columns, posted, slack, strict=True)]
    return _amounts_from_first_inputs(computation, compared)


def recomputed(computation: Computation, column: Published) -> Floats:
    return computation.evaluate(column.grain, lambda plan: [column.computed(plan)], 1)[0]


def _compared(
    computation: Computation, column: Published, published: Floats, slack: Floats
) -> Compared:
    rows, tables = computation.rows(column.grain), computation.dataset.grain_tables
    tolerance = np.full(
        rows.size, max(half_step(tables[each.grain], each.column) for each in column.sources)
    )
    confirmed = np.ones(rows.size, dtype=bool)
    for era, part in computation.eras.slices(rows):
        if check := column.checks.get(era.plan):
            confirmed[part] = not check.unconfirmed
            if check.rounded_inputs:
                tolerance[part] += slack[part]
    return Compared(column, published, recomputed(computation, column), tolerance, confirmed)


def _amounts_from_first_inputs(
    computation: Computation, compared: Sequence[Compared]
) -> list[Compared]:
    columns = [each.column for each in compared]
    behind = {each for one in columns if one.is_money for each in determinants_of(one, columns)}
    steps = [each for each in compared if each.column in behind and not each.column.is_result]
    mended = computation
    # Each round mends one more layer of determinants.
    for _ in steps:
        if not (wrong := [each for each in steps if (each.differs & each.confirmed).any()]):
            break
        mended = Computation(computation.rulebook, _with_ours(mended, wrong), computation.wanted)
        steps = [
            replace(
                each,
                published=mended.values(each.column.expr, each.column.grain),
                computed=recomputed(mended, each.column),
            )
            for each in steps
        ]
    if mended is computation:
        return list(compared)
    return [
        replace(each, computed=recomputed(mended, each.column)) if each.column.is_money else each
        for each in compared
    ]


def _with_ours(computation: Computation, wrong: Sequence[Compared]) -> Dataset:
    """The files, with the computed value in the place of each determinant that differs."""
    tables = dict(computation.dataset.grain_tables)
    for compared in wrong:
        rows, differs = computation.rows(compared.column.grain), compared.differs
        for source in compared.column.sources:
            table = tables[source.grain]
            if table.rows.grain.within(rows.grain):
                link = computation.link(table.rows, rows)
                is_replaced = (link >= 0) & (differs & compared.confirmed)[link]
                values = np.where(
                    is_replaced, compared.computed[link], table.columns[source.column]
                )
                tables[source.grain] = replace(
                    table, columns={**table.columns, source.column: values}
                )
    return replace(computation.dataset, grain_tables=tables, note_log=NoteLog())

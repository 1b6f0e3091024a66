"""Sets each published value beside the computed one, and judges it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from nodalrules.analysis.tolerance import half_step, sensitivities
from nodalrules.analysis.verify.checks import Check, checks_of
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import MISSING, Expr
from nodalrules.formula.runtime import Floats

MATCH, MISMATCH, NOT_COMPUTED = STATUSES = ("match", "mismatch", "not computed")


@dataclass(frozen=True)
class _Column:
    """One published column, with its check in each era that has one."""

    name: str
    grain: str
    checks: Sequence[Check]

    @property
    def sources(self) -> tuple[Source, ...]:
        return tuple(dict.fromkeys(source for check in self.checks for source in check.sources))

    def published(self, computation: Computation) -> Floats:
        """The files' values, also in the eras that cannot compute it."""
        everywhere = replace(self.checks[0], sources=self.sources)
        return computation.values(everywhere.published, self.grain)

    def computed(self, computation: Computation) -> Floats:
        def exprs(plan: Plan) -> list[Expr]:
            check = checks_of(plan).get(self.name)
            return [check.expr if check and check.node.grain == self.grain else MISSING]

        return computation.evaluate(self.grain, exprs, 1)[0]


def compared_rows(computation: Computation) -> pl.DataFrame | None:
    """None if no published value could be computed."""
    found: dict[tuple[str, str], list[Check]] = {}
    for era in computation.eras.live:
        for name, check in checks_of(era.plan).items():
            found.setdefault((name, check.node.grain or ""), []).append(check)
    columns = [_Column(name, grain, checks) for (name, grain), checks in found.items()]
    grain_tables = computation.dataset.grain_tables
    inputs = [
        source
        for column in columns
        for check in column.checks
        for source in check.rounded_inputs
        if source.grain in grain_tables and source.column in grain_tables[source.grain].columns
    ]
    posted = [column.published(computation) for column in columns]
    slack = sensitivities(
        computation, inputs, lambda on: [each.computed(on) for each in columns], posted
    )
    frames = [_frame(computation, *each) for each in zip(columns, posted, slack, strict=True)]
    return _judged(frames) if any(frame["computed"].count() for frame in frames) else None


def _frame(
    computation: Computation, column: _Column, published: Floats, slack: Floats
) -> pl.DataFrame:
    rows, grain_tables = computation.rows(column.grain), computation.dataset.grain_tables
    own = max(half_step(grain_tables[each.grain], each.column) for each in column.sources)
    slices = list(computation.eras.slices(rows))
    era_of_row = np.repeat(np.arange(len(slices)), [part.stop - part.start for _, part in slices])
    checks = [checks_of(era.plan).get(column.name) for era, _ in slices]
    confirmed = pl.Series([each is None or each.confirmed for each in checks], dtype=pl.Boolean)
    versions = pl.Series([era.version for era, _ in slices], dtype=pl.String)
    frame = rows.frame(computation.clock).with_columns(
        name=pl.lit(column.name),
        published=pl.Series(published, nan_to_null=True),
        computed=pl.Series(column.computed(computation), nan_to_null=True),
        tolerance=pl.Series(own + slack * any(check.rounded_inputs for check in column.checks)),
        version=versions.gather(era_of_row),
        confirmed=confirmed.gather(era_of_row),
    )
    return frame.drop_nulls("published")


def _judged(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    difference = pl.col("computed") - pl.col("published")
    within = difference.abs() <= pl.col("tolerance") + 1e-12 * pl.col("published").abs() + 1e-12
    status = (
        pl.when(difference.is_null())
        .then(pl.lit(NOT_COMPUTED))
        .when(within)
        .then(pl.lit(MATCH))
        .otherwise(pl.lit(MISMATCH))
    )
    rows = pl.concat(frames, how="diagonal").with_columns(difference=difference, status=status)
    last = (
        "name",
        "published",
        "computed",
        "difference",
        "tolerance",
        "status",
        "confirmed",
        "version",
    )
    return rows.select(pl.exclude(last), *last)


def summary(rows: pl.DataFrame) -> pl.DataFrame:
    counts = {
        status.replace(" ", "_"): (pl.col("status") == status).sum().cast(pl.Int64)
        for status in STATUSES
    }
    versions = pl.col("version").drop_nulls().unique(maintain_order=True)
    spanned = (
        pl.when(versions.len() > 3)
        .then(versions.first() + " to " + versions.last())
        .otherwise(versions.str.join(", "))
    )
    return rows.group_by("name", "confirmed", maintain_order=True).agg(
        **counts, largest_difference=pl.col("difference").abs().max(), versions=spanned
    )

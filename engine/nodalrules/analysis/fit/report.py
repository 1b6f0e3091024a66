"""The outcomes of a fit as tables and notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.fit.outcome import CONTRADICTED, UNDETERMINED, BlockFit
from nodalrules.analysis.fit.sample import Observations
from nodalrules.analysis.fit.writing import period_name
from nodalrules.problems import Problem, counted, listing, warning
from nodalrules.rules.rulebook import Rulebook

_FIXES = {
    UNDETERMINED: "Give more of its rows, or its posted table.",
    CONTRADICTED: (
        "Check that one set of values and these rules held throughout; --tolerance allows "
        "a larger miss."
    ),
}


def period_table(book: Rulebook, seen: Observations, outcomes: Sequence[BlockFit]) -> pl.DataFrame:
    names = [each.name for each in seen.recipe.unknowns]
    schema: dict[str, Any] = {
        **dict.fromkeys(("effective", "ends", "period", "block", "status"), pl.String),
        **dict.fromkeys((*names, *(f"{name}_within" for name in names)), pl.Float64),
        **dict.fromkeys(("rows", "informative", "held_out", "matched"), pl.Int64),
        "largest_residual": pl.Float64,
    }
    lines = []
    for each in outcomes:
        period, replay, nothing = each.period, each.replay, [None] * len(names)
        checks: list[Any] = [0, 0, 0, None]
        if replay:
            residuals = np.abs(replay.misses * replay.tolerance)[:, each.held_out]
            checks = [
                int(replay.informative.sum()),
                int(each.held_out.sum()),
                int(replay.matched[each.held_out].sum()),
                float(residuals.max()) if residuals.size else None,
            ]
        reaches = nothing if each.uncertainty is None else each.uncertainty.tolist()
        lines.append(
            [
                *map(book.clock.text, (period.start, period.end)),
                *(period.label, each.block or None, each.status),
                *(nothing if each.values is None else each.values.tolist()),
                *(None if reach == np.inf else reach for reach in reaches),
                len(each.rows),
                *checks,
            ]
        )
    return pl.DataFrame(lines, schema, orient="row")


def residual_table(
    book: Rulebook, seen: Observations, outcomes: Sequence[BlockFit]
) -> pl.DataFrame:
    """Each published value of the accepted periods beside its replay."""
    computed, tolerance = (np.full(seen.sample.published.shape, np.nan) for _ in range(2))
    held_out = np.zeros(seen.rows.size, dtype=bool)
    for each in outcomes:
        if each.replay and each.values is not None:
            computed[:, each.rows] = each.replay.computed
            tolerance[:, each.rows] = each.replay.tolerance
            held_out[each.rows] = each.held_out
    residual = pl.col("computed") - pl.col("published")
    frames = [
        seen.rows.frame(book.clock)
        .with_columns(
            name=pl.lit(key.rpartition(".")[2]),
            held_out=pl.Series(held_out),
            published=pl.Series(seen.sample.published[at], nan_to_null=True),
            computed=pl.Series(computed[at], nan_to_null=True),
            tolerance=pl.Series(tolerance[at]),
        )
        .with_columns(residual=residual, matches=residual.abs() <= pl.col("tolerance"))
        .drop_nulls("residual")
        for at, key in enumerate(seen.recipe.targets)
    ]
    return pl.concat(frames)


def outcome_notes(
    book: Rulebook, seen: Observations, outcomes: Sequence[BlockFit]
) -> Iterator[Problem]:
    for each in outcomes:
        name, axis = period_name(book, each.period), each.period.recipe.axis
        name += f", {axis.name} {each.block}" if axis and each.block else ""
        if each.values is None:
            message = f"No values are written for {name}. {each.reason}."
            yield warning(each.status, message, fix=_FIXES[each.status])
        elif len(missed := each.missed):
            times = [seen.rows.describe(row, book.clock) for row in missed[:3]]
            message = (
                f"In {name}, the values miss {counted(len(missed), 'row')} by more than rounding, "
                f"first at {listing(times)}."
            )
            yield warning(
                "rows-missed", message, fix="`nodalrules verify` with the spec lists them."
            )
    guessed = {
        period_name(book, each.period): 0 for each in outcomes if each.provenance == "assumed"
    }
    if guessed:
        message = (
            f"The table numbers its blocks, which for {listing(guessed)} are assumed to follow "
            "the order of the spec."
        )
        yield warning("assumed", message, fix="Name each block by its key to be sure.")

"""How far a recomputed value may lie from a published one, given how the files are rounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.binding import Source
from nodalrules.formula.runtime import Floats

# A column of whole numbers was more likely exact than rounded to the unit.
FEWEST_PLACES = 2
MOST_PLACES = 9
# The far side of a jump has rounding of its own, allowed for as this share of the jump.
_LANDING = 0.001


def half_step(grain_table: GrainTable, column: str) -> float:
    """Half of the last decimal place that a column is written to."""
    places = grain_table.decimals.get(column)
    if places is None:
        values = grain_table.columns[column][~np.isnan(grain_table.columns[column])]
        fitting = (
            each
            for each in range(FEWEST_PLACES, MOST_PLACES)
            if np.allclose(values.round(each), values, 1e-14, 0)
        )
        places = next(fitting, MOST_PLACES)
    return 0.5 * 10.0 ** -min(max(places, FEWEST_PLACES), MOST_PLACES)


def sensitivities(
    computation: Computation,
    sources: Iterable[Source],
    evaluate: Callable[[Computation], list[Floats]],
    published: Sequence[Floats] = (),
) -> list[Floats]:
    """For each value, the sum of the moves that the rounding of each input column could cause.

    Given the `published` values, a jump at a threshold counts only where it lands on one.
    """
    dataset, centres = computation.dataset, evaluate(computation)
    totals = [np.zeros(len(centre)) for centre in centres]

    def nudged(column: str, grain: str, step: float) -> list[Floats]:
        grain_table = dataset.grain_tables[grain]
        moved = replace(
            grain_table, columns={**grain_table.columns, column: grain_table.columns[column] + step}
        )
        other = replace(dataset, grain_tables={**dataset.grain_tables, grain: moved})
        return evaluate(Computation(computation.rulebook, other, computation.wanted))

    def moves(column: str, grain: str, step: float) -> list[Floats]:
        near = nudged(column, grain, step)
        if not published:
            return [np.abs(value - centre) for value, centre in zip(near, centres, strict=True)]
        far = nudged(column, grain, 2 * step)
        return [_allowed(*each) for each in zip(centres, near, far, published, strict=True)]

    for column, grain in sorted({source[:2] for source in sources}):
        step = half_step(dataset.grain_tables[grain], column)
        ups, downs = moves(column, grain, step), moves(column, grain, -step)
        for total, up, down in zip(totals, ups, downs, strict=True):
            total += np.nan_to_num(np.fmax(up, down))
    return totals


def _allowed(centre: Floats, near: Floats, far: Floats, published: Floats) -> Floats:
    """A move is smooth if a second nudge moves the value about as far again."""
    move, onward = np.abs(near - centre), np.nan_to_num(np.abs(far - near))
    lands = np.abs(published - near) <= _LANDING * move + onward
    landed = move * (1 + _LANDING) + onward * (move > 2 * onward)
    return np.asarray(np.where(lands, landed, np.minimum(move, 2 * onward)))

"""Takes the values from a posted table, whose columns may be functions of the parameters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Symbol

from nodalrules.analysis.fit.outcome import CONTRADICTED, POSTED, UNDETERMINED, BlockFit
from nodalrules.analysis.fit.recipe import Period, Recipe
from nodalrules.analysis.fit.search import solved
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.evaluate.point import PointPlan
from nodalrules.formula.runtime import Floats
from nodalrules.problems import Place, error, listing, suggest
from nodalrules.rules.rulebook import Rulebook

_PLACES = 6


@dataclass(frozen=True)
class Cell:
    """One row of a posted table of parameters."""

    block: str
    values: tuple[float, ...]
    place: Place | None


def posted_cells(book: Rulebook, dataset: Dataset, recipe: Recipe) -> dict[str, list[Cell]]:
    """The rows of the posted table by period label. There are none if no file holds one."""
    nodes = [book.chosen(book.latest()).node(key) for key in recipe.posted]
    grain_table = dataset.grain_tables.get(nodes[0].grain or "") if nodes else None
    if grain_table is None:
        return {}
    columns = [node.entry.column for node in nodes]
    if absent := [column for column in columns if column not in grain_table.columns]:
        fix = f"Add it, or name yours with --column {absent[0]}=HEADER."
        message = f"The posted table has no column {listing(absent)}."
        raise error("missing-column", message, Place(grain_table.origins[0].name), fix)
    labels = {str(label).casefold(): str(label) for label in recipe.each.labels}
    cells: dict[str, list[Cell]] = {}
    for row in range(grain_table.rows.size):
        label, *block = (grain_table.rows.key_text(key, row) for key in grain_table.rows.grain.keys)
        place = grain_table.place(columns[0], row)
        if label.casefold() not in labels:
            fix = suggest(label, labels.values(), f"Choose from {listing(labels.values(), 12)}.")
            raise error("bad-value", f"There is no {recipe.each.name} {label}.", place, fix)
        values = tuple(float(grain_table.columns[column][row]) for column in columns)
        if np.isnan(values).any():
            message = f"The posted table has an empty cell under {' or '.join(columns)}."
            raise error("bad-value", message, place, "Fill it in, or remove the row.")
        cells.setdefault(labels[label.casefold()], []).append(Cell("".join(block), values, place))
    return cells


def first_of_each_label(periods: Sequence[Period]) -> Iterator[Period]:
    """A table holds one round of the labels."""
    ends: dict[str, int] = {}
    for period in periods:
        if ends.setdefault(period.label, period.start) == period.start:
            ends[period.label] = period.end
            yield period


def posted_outcomes(book: Rulebook, period: Period, cells: Sequence[Cell]) -> Iterator[BlockFit]:
    blocks, distinct = list(period.recipe.blocks), {cell.values for cell in cells}
    if not blocks and len(distinct) > 1:
        reason = "The table's blocks differ, but the rules have one value for the whole period"
        yield BlockFit(period, "", CONTRADICTED, reason)
    elif not blocks:
        yield _inverted(book, period, "", cells[0], "published")
    else:
        by_block = _by_block(blocks, cells)
        for block in blocks:
            if cell := by_block.get(block):
                is_sure = cell.block == block or (len(distinct) == 1 and len(cells) == len(blocks))
                yield _inverted(book, period, block, cell, "published" if is_sure else "assumed")
            else:
                yield BlockFit(period, block, UNDETERMINED, "The table has no row for it")


def _by_block(blocks: Sequence[str], cells: Sequence[Cell]) -> Mapping[str, Cell]:
    """A block is named by its key, or by its number in the order that the spec lists them."""
    names = {str(number): block for number, block in enumerate(blocks, 1)}
    names |= {block: block for block in blocks}
    found: dict[str, Cell] = {}
    for cell in cells:
        if cell.block not in names:
            fix = f"Write one of {listing(blocks)}, or its number from 1 to {len(blocks)}."
            raise error("bad-value", f"There is no block {cell.block}.", cell.place, fix)
        if found.setdefault(names[cell.block], cell).values != cell.values:
            message = f"The block {names[cell.block]} is given twice, with different values."
            raise error("conflicting-rows", message, cell.place, "Remove the wrong row.")
    return found


def _inverted(book: Rulebook, period: Period, block: str, cell: Cell, provenance: str) -> BlockFit:
    """The parameters under which the period's rules give the posted values."""
    unknowns = period.recipe.unknowns
    keys = [each.key for each in unknowns]
    plan, wall = PointPlan(period.rules, keys), book.clock.wall(np.array([period.start]))
    entries = [Symbol(key) for key in period.recipe.posted.values()]

    def gaps(values: Floats) -> Floats:
        results = plan.evaluate(entries, dict(zip(keys, values, strict=True)), wall)
        return np.asarray(np.nan_to_num(np.hstack(results) - cell.values, nan=1e6))

    current = PointPlan(period.rules, ()).evaluate([Symbol(key) for key in keys], {}, wall)
    values = solved(gaps, unknowns, np.hstack(current)).round(_PLACES)
    if len(entries) < len(keys) or np.abs(gaps(values)).max() > 10.0 ** (1 - _PLACES):
        posted = listing(f"{value:g}" for value in cell.values)
        reason = f"The posted {posted} give no possible {listing(each.name for each in unknowns)}"
        return BlockFit(period, block, CONTRADICTED, reason)
    return BlockFit(period, block, POSTED, values=values, provenance=provenance)

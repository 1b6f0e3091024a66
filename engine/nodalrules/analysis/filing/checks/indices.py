"""Indices that disagree: with a name's row, with a summation sign, or between the two sides."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.sums import Sums, sum_faults, sums_in
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.filing import Formula, Name, Notation, Row

CODE = "index-mismatch"


def index_slips(table: VariableTable, notation: Notation, earlier: Sums) -> Iterator[Slip]:
    """`earlier` has the indices that the baseline's formulas sum over."""
    told: set[tuple[str, str]] = set()
    for formula in (*table.passage.formulas, *table.passage.tests):
        against_rows = list(_against_rows(formula, table, notation))
        yield from (slip for slip in against_rows if (slip.subject[0], slip.detail) not in told)
        told |= {(slip.subject[0], slip.detail) for slip in against_rows}
        # A wrong subscript would also upset the sums around it.
        if formula.left and formula.right and not against_rows:
            fix = "Check the summation signs and the subscripts."
            for index, message in sum_faults(formula, table, notation, earlier).items():
                yield Slip(CODE, formula.location, formula, (formula.name,), message, fix, index)


def _against_rows(formula: Formula, table: VariableTable, notation: Notation) -> Iterator[Slip]:
    bare = Counter(use.name for use in formula.uses if not use.indices)
    running = _running_indices(formula)
    for use in dict.fromkeys(filter(None, (formula.left, *formula.uses))):
        row = table.row(use.name, formula)
        # A name that stands twice with no index, as in "X - X", is spelt out in the text below.
        if row is None or row.value is not None or bare[use.name] > 1:
            continue
        # A condition is half prose, and often leaves the indices out.
        if formula.left is None and not use.indices:
            continue
        spellings = {use, replace(use, indices=tuple(running.get(it, it) for it in use.indices))}
        rows = table.by_name[use.name]
        if not any(_agree(it, each, notation) for it in spellings for each in rows):
            message = (
                f"{use.name} has {_told(use.indices)} here, but {_told(row.indices)} in its row."
            )
            detail = f"{sorted(set(use.indices) ^ set(row.indices))}"
            fix = "Make the two agree."
            yield Slip(CODE, formula.location, formula, (use.name,), message, fix, detail)


def _running_indices(formula: Formula) -> dict[str, str]:
    """In a sum from "hr = h - 23", the first index runs over values of the second."""
    starts = (re.match(r"(\w+) *= *([a-z]+)", each.limits) for each in sums_in(formula))
    return {found[1]: found[2] for found in starts if found}


def _told(indices: tuple[str, ...]) -> str:
    if not indices:
        return "no index"
    return f"the {'index' if len(indices) == 1 else 'indices'} {', '.join(indices)}"


def _agree(use: Name, row: Row, notation: Notation) -> bool:
    if use.indices == row.indices:
        return True
    # An index such as "afterChange" picks one member, in place of some of the others.
    if any(index[0].islower() and not index.islower() for index in use.indices):
        return True
    written, tabled = _meanings(use.indices, notation), _meanings(row.indices, notation)
    extra, lacking = written - tabled, tabled - written
    # A formula may say which period it takes of a value whose row leaves the period unsaid.
    periods = {index.time for index in notation.indices.values() if index.time and not index.weight}
    if not periods & set(tabled):
        extra = Counter({each: n for each, n in extra.items() if each not in periods})
    return not (extra or lacking)


def _meanings(indices: tuple[str, ...], notation: Notation) -> Counter[str]:
    """Letters that stand for the same column are one, and so are `y` and `y-1`."""
    letters = [index.partition("-")[0] for index in indices]
    known = notation.indices
    return Counter(
        known[each].key or known[each].time if each in known else each for each in letters
    )

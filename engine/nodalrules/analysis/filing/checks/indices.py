"""Indices that disagree: with a name's row, with a summation sign, or between the two sides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.filing import Formula, Name, Notation, Over, Row
from nodalrules.problems import listing

CODE = "index-mismatch"


def index_slips(table: VariableTable, notation: Notation) -> Iterator[Slip]:
    told: set[tuple[str, str]] = set()
    for formula in table.passage.formulas:
        against_rows = list(_against_rows(formula, table, notation))
        yield from (slip for slip in against_rows if (slip.subject[0], slip.detail) not in told)
        told |= {(slip.subject[0], slip.detail) for slip in against_rows}
        # A wrong subscript would also upset the sums around it.
        if formula.left and formula.right and not against_rows:
            yield from _in_sums(formula, formula.left, notation)


def _against_rows(formula: Formula, table: VariableTable, notation: Notation) -> Iterator[Slip]:
    bare = Counter(use.name for use in formula.uses if not use.indices)
    for use in dict.fromkeys(filter(None, (formula.left, *formula.uses))):
        row = table.row(use.name, formula)
        # A name that stands twice with no index, as in "X - X", is spelt out in the text below.
        if row is None or row.value is not None or bare[use.name] > 1:
            continue
        if not any(_agree(use, each, notation) for each in table.by_name[use.name]):
            message = (
                f"{use.name} has {_told(use.indices)} here, but {_told(row.indices)} in its row."
            )
            detail = f"{sorted(set(use.indices) ^ set(row.indices))}"
            fix = "Make the two agree."
            yield Slip(CODE, formula.location, formula, (use.name,), message, fix, detail)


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


def _in_sums(formula: Formula, left: Name, notation: Notation) -> Iterator[Slip]:
    assert formula.right is not None
    sums = [each for each in formula.right.walk() if isinstance(each, Over)]
    free = formula.right.free_indices
    faults = [fault for each in sums if not each.guessed for fault in _of_sum(each, notation)]
    summed = {index for each in sums if not each.guessed for index in each.indices}
    for index in sorted(summed & set(left.indices) - free):
        if not notation.implied(free) & {index}:
            faults.append(
                (index, f"{left.name} is for one {index}, but the formula sums over {index}.")
            )
    if not faults:
        faults += _left_over(formula, left, notation)
    for index, message in dict(faults).items():
        fix = "Check the summation signs and the subscripts."
        yield Slip(CODE, formula.location, formula, (left.name,), message, fix, index)


def _of_sum(over: Over, notation: Notation) -> Iterator[tuple[str, str]]:
    body = over.parts[0]
    inside = {index.partition("-")[0] for use in body.names for index in use.indices}
    if over.function != "sum" or not inside:
        return
    for index in over.indices:
        known = notation.indices.get(index)
        # A value need not show the period that it is for.
        if index in body.free_indices or (known and known.time and not known.weight):
            continue
        if index in inside:
            yield index, f"Two summation signs run over {index}."
        else:
            names = listing(dict.fromkeys(use.name for use in body.names), 3)
            yield index, f"A summation runs over {index}, which is no index of {names}."


def _left_over(formula: Formula, left: Name, notation: Notation) -> Iterator[tuple[str, str]]:
    assert formula.right is not None
    own, free = frozenset(left.indices), formula.right.free_indices
    sums = (each for each in formula.right.walk() if isinstance(each, Over))
    settled = own | {index for each in sums for index in each.indices}
    allowed = own | notation.implied(settled)
    columns = _meanings(left.indices, notation)
    for index in sorted(free - allowed):
        known = notation.indices.get(index)
        if known is None:
            # Nothing says what determines such an index, unless the left side has no strange one.
            is_plain = index.islower() and len(index) == 1 and not formula.condition
            if is_plain and own <= set(notation.indices):
                yield _unsummed(formula, left, index)
            continue
        if (known.key or known.time) in columns:
            continue
        # Periods are listed from the shortest, and a left side need not state its own.
        periods = [letter for letter, each in notation.indices.items() if each.time]
        is_shorter = index in periods and bool(own & set(periods[periods.index(index) + 1 :]))
        if known.key or known.weight or is_shorter:
            yield _unsummed(formula, left, index)


def _unsummed(formula: Formula, left: Name, index: str) -> tuple[str, str]:
    name = next(use.name for use in formula.uses if index in use.indices)
    return index, f"{name} is for each {index}, but {left.name} is not, and no sum covers it."

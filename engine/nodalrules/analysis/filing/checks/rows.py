"""Names with no row or with two, and rows that nothing uses.

A misspelt name leaves a row unused, and a doubled row leaves a name without one. Each such pair
has one cause, and so gets one message.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from difflib import get_close_matches

from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.filing import Formula, Passage, Row
from nodalrules.problems import listing

NO_TABLE = "no table"
_LIKENESS = 0.7


def row_slips(table: VariableTable, terms: Collection[str], told: Collection[str]) -> list[Slip]:
    """`terms` are acronyms that need no row. `told` has the names that other slips account for."""
    passage = table.passage
    missing = {name: at for name, at in _without_row(table, terms).items() if name not in told}
    if missing and not passage.rows:
        return [_no_table(missing)]
    unused = {row.name: row for row in _unused(passage) if row.name not in told}
    slips = []
    for row in (row for row in _doubled(passage) if row.name not in told):
        unexplained = [name for name in missing if not _nearest(name, unused)]
        meant = _nearest(row.name, unexplained, likeness=0)
        missing.pop(meant, None)
        slips.append(_two_rows(row, meant, table))
    for name, formula in missing.items():
        near = _nearest(name, unused)
        unused.pop(near, None)
        slips.append(_no_row(name, formula, near, table))
    # A parameter may be for the prose of a section that is not reprinted.
    for name, row in ((name, row) for name, row in unused.items() if row.value is None):
        message = f"{name} has a row in the table, but no formula or sentence uses it."
        fix = "Delete the row, or put the term back in its formula."
        slips.append(Slip("unused-row", row.location, None, (name,), message, fix))
    return slips


def _nearest(name: str, others: Collection[str], likeness: float = _LIKENESS) -> str:
    return next(iter(get_close_matches(name, list(others), n=1, cutoff=likeness)), "")


def _without_row(table: VariableTable, terms: Collection[str]) -> dict[str, Formula]:
    found: dict[str, Formula] = {}
    for formula in table.passage.formulas:
        for use in filter(None, (formula.left, *formula.uses)):
            is_acronym = use.name in terms and (not use.indices or bool(formula.unread))
            if not (is_acronym or table.row(use.name, formula)):
                found.setdefault(use.name, formula)
    # A condition may also compare things that only the prose knows, and those have no indices.
    for test in table.passage.tests:
        for use in test.uses:
            if use.indices and use.name not in terms and not table.row(use.name, test):
                found.setdefault(use.name, test)
    return found


def _unused(passage: Passage) -> Iterator[Row]:
    statements = (*passage.formulas, *passage.expressions)
    used = {each.name for each in statements} | passage.mentions
    used |= {use.name for each in statements for use in each.uses}
    # A table with no formula may belong to text that the document does not reprint.
    if passage.formulas:
        yield from (row for row in passage.rows if not row.is_index and row.name not in used)


def _doubled(passage: Passage) -> Iterator[Row]:
    """The later of two rows of one name. With other indices it is another variable."""
    seen: Counter[object] = Counter()
    for row in passage.rows:
        identity = (row.name, frozenset(row.indices), row.location.box, row.value is None)
        seen[identity] += 1
        if seen[identity] == 2:
            yield row


def _no_table(missing: dict[str, Formula]) -> Slip:
    formula = next(iter(missing.values()))
    message = f"No table of variables follows in the section, so {listing(missing)} have no row."
    fix = "Add the table, with the columns Variable, Unit and Description."
    return Slip("no-row", formula.location, formula, tuple(missing), message, fix, NO_TABLE)


def _two_rows(row: Row, meant: str, table: VariableTable) -> Slip:
    message, fix = f"{row.name} has two rows in the table.", "Delete or rename one."
    if meant:
        message = f"{row.name} has two rows in the table, and {meant} has none."
        fix = f"Rename one of them to {meant}."
    subject = tuple(filter(None, (row.name, meant)))
    return Slip("two-rows", row.location, table.formula_for(row.name), subject, message, fix)


def _no_row(name: str, formula: Formula, near: str, table: VariableTable) -> Slip:
    message, fix = f"{name} has no row in the table.", "Add its row."
    if near:
        message = f"{name} has no row in the table, which defines {near} and never uses it."
        fix = "Spell the two alike."
    elif name in table.by_name:
        message = f"{name} has a row only in a grey box, which is not in force."
    elif alike := _nearest(name, table.by_name):
        fix = f"Did you mean {alike}? If not, add its row."
    return Slip(
        "no-row", formula.location, formula, tuple(filter(None, (name, near))), message, fix
    )

"""Finds the slips in a document, and tells the draft's from the baseline's."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace

from nodalrules.analysis.filing.checks.indices import index_slips
from nodalrules.analysis.filing.checks.rows import NO_TABLE, row_slips
from nodalrules.analysis.filing.checks.services import Services
from nodalrules.analysis.filing.checks.siblings import sibling_slips
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.sums import Sums, sums_by_formula
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.analysis.filing.checks.units import unit_slips
from nodalrules.filing import Filing, Passage, Wording
from nodalrules.spec.market import Market


def find_slips(filing: Filing, market: Market, services: Services) -> list[Slip]:
    """The slips of the proposal, in the document's order."""
    tabled = {row.name for row in (*filing.baseline.rows, *filing.proposal.rows)}
    terms = {*filing.baseline.terms, *filing.proposal.terms} - tabled
    checks = _Checks(market, services, terms, sums_by_formula(filing.baseline))
    proposed = list(checks.slips(filing.proposal))
    earlier = list(replace(checks, earlier_sums={}).slips(filing.baseline))
    inherited: set[int] = set()
    # Each slip of the baseline excuses one of the proposal, so a copy of it is the draft's own.
    for identity in (_in_place, _in_kind):
        inherited |= _matched(proposed, earlier, inherited, identity)
    marked = [replace(slip, in_baseline=at in inherited) for at, slip in enumerate(proposed)]
    return sorted(marked, key=lambda slip: slip.location.position)


def _in_kind(slip: Slip) -> Hashable:
    return slip.code, slip.subject[: None if slip.code == "no-row" else 1], slip.detail


def _in_place(slip: Slip) -> Hashable:
    return slip.code, slip.subject[0], slip.detail, slip.location.position


def _matched(
    proposed: list[Slip], earlier: list[Slip], done: set[int], identity: Callable[[Slip], Hashable]
) -> set[int]:
    """The positions of the proposed slips that match an earlier one, which is then used up."""
    found = set()
    for at, slip in enumerate(proposed):
        alike = (each for each in earlier if identity(each) == identity(slip))
        # Where a whole table is lacking, a further name with no row is the draft's.
        match = next((each for each in alike if _covers(each, slip)), None)
        if match and at not in done:
            earlier.remove(match)
            found.add(at)
    return found


def _covers(earlier: Slip, slip: Slip) -> bool:
    return slip.detail != NO_TABLE or set(slip.subject) <= set(earlier.subject)


@dataclass(frozen=True)
class _Checks:
    """Runs every check on one reading. `terms` are acronyms that need no row."""

    market: Market
    services: Services
    terms: set[str]
    earlier_sums: Sums

    def slips(self, wording: Wording) -> Iterator[Slip]:
        for table in map(VariableTable, wording.passages):
            for slip in self._against_table(table):
                rows = (row for name in slip.subject for row in table.by_name.get(name, ()))
                yield replace(slip, rows=tuple(rows))
            yield from _bracket_slips(table.passage)

    def _against_table(self, table: VariableTable) -> Iterator[Slip]:
        siblings = sibling_slips(table, self.services)
        told = {name for slip in siblings if slip.detail != "row" for name in slip.subject}
        yield from siblings
        yield from row_slips(table, self.terms, told)
        yield from index_slips(table, self.market.notation, self.earlier_sums)
        yield from unit_slips(table, self.market)


def _bracket_slips(passage: Passage) -> Iterator[Slip]:
    for formula in (*passage.formulas, *passage.expressions, *passage.tests):
        if formula.unbalanced:
            message = f"The brackets do not balance: {formula.unbalanced}."
            surplus = sum(map(formula.text.count, "([{")) - sum(map(formula.text.count, ")]}"))
            place, fix = formula.location, "Add or delete a bracket."
            subject = (formula.name,)
            yield Slip("unbalanced-bracket", place, formula, subject, message, fix, str(surplus))

"""Finds the slips in a document, and tells the draft's from the baseline's."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace

from nodalrules.analysis.filing.checks.indices import index_slips
from nodalrules.analysis.filing.checks.rows import NO_TABLE, row_slips
from nodalrules.analysis.filing.checks.services import Services
from nodalrules.analysis.filing.checks.siblings import sibling_slips
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.analysis.filing.checks.units import unit_slips
from nodalrules.filing import Filing, Wording
from nodalrules.spec.market import Market


def find_slips(filing: Filing, market: Market, services: Services) -> list[Slip]:
    """The slips of the proposal, in the document's order."""
    tabled = {row.name for row in (*filing.baseline.rows, *filing.proposal.rows)}
    terms = {*filing.baseline.terms, *filing.proposal.terms} - tabled
    proposed = list(_slips(filing.proposal, market, services, terms))
    earlier = list(_slips(filing.baseline, market, services, terms))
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


def _slips(wording: Wording, market: Market, services: Services, terms: set[str]) -> Iterator[Slip]:
    for table in map(VariableTable, wording.passages):
        for slip in _in_passage(table, market, services, terms):
            rows = (row for name in slip.subject for row in table.by_name.get(name, ()))
            yield slip if slip.code == "unbalanced-bracket" else replace(slip, rows=tuple(rows))


def _in_passage(
    table: VariableTable, market: Market, services: Services, terms: set[str]
) -> Iterator[Slip]:
    passage = table.passage
    siblings = sibling_slips(table, services)
    told = {name for slip in siblings if slip.detail != "row" for name in slip.subject}
    yield from siblings
    yield from row_slips(table, terms, told)
    yield from index_slips(table, market.notation)
    yield from unit_slips(table, market)
    for formula in (*passage.formulas, *passage.expressions, *passage.tests):
        if formula.unbalanced:
            message = f"The brackets do not balance: {formula.unbalanced}."
            detail = str(sum(map(formula.text.count, "([{")) - sum(map(formula.text.count, ")]}")))
            fix = "Add or delete a bracket."
            yield Slip(
                "unbalanced-bracket",
                formula.location,
                formula,
                (formula.name,),
                message,
                fix,
                detail,
            )

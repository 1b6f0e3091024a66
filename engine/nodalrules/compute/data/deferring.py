"""Leaves unread what only an upstream solver needs, until the files turn out to need that solver.

Offer curves are most of a disclosure file, and settling on posted prices never looks at them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from nodalrules.compute.data.request import Demand, distinct_rulesets
from nodalrules.memo import remembered
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind, noticed_keys
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset


def asked_of(rules: Ruleset, show: Sequence[str] | None) -> list[str]:
    """The keys that a command may evaluate. Without `show`, any of the subject's own."""
    if not rules.stands:
        return []
    if show is None:
        return [entry.key for entry in rules.methodologies[rules.subject].entries.values()]
    return [*rules.results(), *filter(None, map(rules.find, show))]


@remembered
def deferring(demand: Demand, books: tuple[Rulebook, ...], show: tuple[str, ...] | None) -> Demand:
    """The demand with those columns moved from its request's `columns` to its `deferred`."""
    behind: set[str] = set()
    before: set[str] = set(demand.request.mapped)
    for rules in {each: None for book in books for each in distinct_rulesets(book)}:
        solving = {name for name, each in rules.methodologies.items() if each.solvers}
        solving.discard(rules.subject)
        notices = (key for key in noticed_keys(rules) if key.rpartition(".")[0] not in solving)
        near = entries_behind(rules, [*asked_of(rules, show), *notices], _within(solving))
        before |= _headers(near)
        edge = [each.key for each in near if each.methodology in solving]
        behind |= _headers(entries_behind(rules, edge))
    for grain in demand.market.grains.values():
        # These tell what the rows of a table are.
        before |= {*grain.keys, *grain.labels, *grain.marked_by}
    request = demand.request
    deferred = {name: kind for name, kind in request.columns.items() if name in behind - before}
    if not deferred:
        return demand
    columns = {name: kind for name, kind in request.columns.items() if name not in deferred}
    return replace(demand, request=replace(request, columns=columns, deferred=deferred))


def _within(methodologies: set[str]) -> Callable[[Entry], bool]:
    return lambda entry: entry.methodology in methodologies and entry.source is None


def _headers(entries: Iterable[Entry]) -> set[str]:
    return {name for entry in entries for name in entry.headers}


def needs_deferred(
    demand: Demand,
    rules: Ruleset,
    show: Sequence[str] | None,
    is_given: Callable[[Entry], bool] | None,
) -> bool:
    """Whether a deferred column lies behind the results, and not just behind what files give."""
    reached = entries_behind(rules, asked_of(rules, show), is_given)
    return not _headers(reached).isdisjoint(demand.request.deferred)

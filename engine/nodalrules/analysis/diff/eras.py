"""Spares two pinned sides the work of eras that cannot differ for them."""

from __future__ import annotations

from collections.abc import Iterator

from nodalrules.analysis.diff.graph import CALLED, Graph
from nodalrules.analysis.diff.sides import Books
from nodalrules.compute.data.dataset import Dataset
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.timeline import Timeline
from nodalrules.spec.revision import Revision


class _Thinned(Timeline):
    def __init__(self, whole: Timeline, instants: list[int]) -> None:
        vars(self).update(vars(whole))
        self._instants = instants

    def changes(self) -> list[int]:
        return self._instants


def join_idle_eras(books: Books, dataset: Dataset) -> None:
    """Under pinned rules, those in force matter only for what lies behind the files' columns."""
    if any(book.pinned is None for book in books) or any(
        each.supplied for each in dataset.grain_tables.values()
    ):
        return
    book, timeline = books[0], books[0].timeline
    columns = {
        name for grain_table in dataset.grain_tables.values() for name in grain_table.columns
    }
    instants = timeline.changes()
    in_force = (book.ruleset(tuple(timeline.at(at))) for at in instants)
    chosen = [each.chosen(0) for each in books]
    recomputed = set(chosen[0].results()) & set(chosen[1].results())
    behind = {
        key.removesuffix(CALLED)
        for rules in (*in_force, *chosen)
        for key in Graph(rules).below(set(_given(rules, columns)) - recomputed)
    }

    def matters(revision: Revision) -> bool:
        keys = (f"{revision.methodology}.{name}" for name in revision.touched())
        return "grain" in revision.body or "repeals" in revision.body or not behind.isdisjoint(keys)

    kept = {
        at
        for each in filter(matters, timeline.binding)
        for at in (timeline.points[each][0], timeline.ends[each])
    }
    for each in books:
        each.timeline = _Thinned(each.timeline, [at for at in instants if at in kept])


def _given(rules: Ruleset, columns: set[str]) -> Iterator[str]:
    for entry in rules.entries():
        if entry.column in columns or not columns.isdisjoint(entry.attributes.get("columns", ())):
            yield entry.key

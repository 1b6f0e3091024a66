"""Joins the changes of each era that the rows span into one list."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.changes import compared
from nodalrules.analysis.diff.result import Change, is_real, key_of
from nodalrules.analysis.diff.sides import Pair
from nodalrules.memo import remembered


class History:
    """Knows what differs between the sides in each era, and all that those differences reach."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.pairs = pairs
        self.latest: dict[str, Change] = {}
        self.by_pair: dict[Pair, Mapping[str, Change]] = {}
        for pair in reversed(pairs):
            self.by_pair[pair] = {key_of(each): each for each in compared(pair, self.latest)}
            for key, change in self.by_pair[pair].items():
                self.latest.setdefault(key, change)

    def moving(self, pair: Pair) -> set[str]:
        """The keys whose change may move a result in one era."""
        changes = self.by_pair[pair].items()
        return {key for key, each in changes if is_real(each) and each.reaches_result}

    @remembered
    def reached(self) -> frozenset[str]:
        """The changed keys and all that reads them, on either side and in any era."""
        found: set[str] = set()
        for pair, changes in self.by_pair.items():
            keys = self.moving(pair)
            whole = {it.methodology for it in changes.values() if it.kind == "methodology"}
            for graph in pair.graphs if keys or whole else ():
                own = [entry.key for entry in graph.rules.entries() if entry.methodology in whole]
                found.update(keys, own, graph.above(*keys, *own))
        return frozenset(found)

    def renamed(self) -> dict[int, dict[str, str]]:
        """By era, the first side's key for each result that the second side renames."""
        found: dict[int, dict[str, str]] = {}
        for pair, changes in self.by_pair.items():
            results = [set(rules.results()) for rules in pair.rulesets]
            for key, change in changes.items():
                former = f"{change.methodology}.{change.former}"
                if key in results[1] and former in results[0]:
                    found.setdefault(pair.instant, {})[key] = former
        return found

    def changes(self) -> list[Change]:
        """Each as it is for the latest rows that it applies to, the subject's own first."""
        family = self.pairs[-1].books[0].timeline.family
        found = (
            replace(change, _remarks=(*change._remarks, *self._by_era(key)))
            for key, change in self.latest.items()
        )
        return sorted(found, key=lambda each: family.index(each.methodology))

    def _by_era(self, key: str) -> Iterator[remarks.VariesByEra]:
        """Nothing, unless the change is not the same in every era that has rows."""

        def definitions(pair: Pair) -> tuple[object, ...] | None:
            if (change := self.by_pair[pair].get(key)) is None:
                return None
            cells = None if change.cells is None else change.cells.rows()
            return change.before, change.after, cells

        with_rows = (pair for pair in self.pairs if pair.span)
        runs = [list(run) for _, run in groupby(with_rows, definitions)]
        variants = []
        for first, last in ((run[0], run[-1]) for run in runs):
            if (change := self.by_pair[first].get(key)) and first.span and last.span:
                days = first.books[0].clock.days(first.span[0], last.span[1])
                is_table = change.cells is not None and change.cells.height > 0
                variants.append(remarks.Variant(days, change.before, change.after, is_table))
        if len(runs) > 1 and variants:
            *earlier, latest = variants
            yield remarks.VariesByEra(latest.days, tuple(earlier))

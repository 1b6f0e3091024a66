"""Joins the changes of each era that the rows span into one list."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from nodalrules.analysis.diff.changes import compared
from nodalrules.analysis.diff.result import Change, is_real, key_of
from nodalrules.analysis.diff.sides import Pair
from nodalrules.memo import remembered

_MOST_VARIANTS = 4
_SHORT = 30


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
            replace(change, detail=" ".join(filter(None, [change.detail, *self._periods(key)])))
            for key, change in self.latest.items()
        )
        return sorted(found, key=lambda each: family.index(each.methodology))

    def _periods(self, key: str) -> Iterator[str]:
        def wording(pair: Pair) -> tuple[object, ...] | None:
            change = self.by_pair[pair].get(key)
            if change is None:
                return None
            return (
                change.before,
                change.after,
                None if change.cells is None else change.cells.rows(),
            )

        runs = [
            (texts, list(run)) for texts, run in groupby((p for p in self.pairs if p.span), wording)
        ]
        spans = [
            (texts, run[0].books[0].clock.days(run[0].span[0], run[-1].span[1]))
            for texts, run in runs
            if texts and run[0].span and run[-1].span
        ]
        if len(runs) < 2 or not spans:
            return
        *earlier, (_, last) = spans
        yield f"This is for the rows of {last}."
        is_brief = all(
            not cells and len(f"{old}{new}") <= _SHORT for (old, new, cells), _ in earlier
        )
        if is_brief and len(earlier) <= _MOST_VARIANTS:
            yield from (f"For {days}: {old} -> {new}." for (old, new, _), days in earlier)
        else:
            yield "For earlier rows it differs in other ways."

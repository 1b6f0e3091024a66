"""Finds the entries, functions and solvers that two rulesets define differently."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import islice

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.declarations import (
    former_name,
    other_differences,
    plugin_parts,
    plugin_text,
)
from nodalrules.analysis.diff.difference import Verdict, judge
from nodalrules.analysis.diff.result import Change, Kind, Status, is_real, key_of
from nodalrules.analysis.diff.sides import Pair
from nodalrules.analysis.diff.tables import table_change, table_makers
from nodalrules.analysis.show import definition_text
from nodalrules.formula.syntax import PREVIOUS
from nodalrules.rules.compose import Declared, Methodology
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node
from nodalrules.rules.setting import Setting
from nodalrules.rules.solvers import SolverUse
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision


def compared(pair: Pair, known: Mapping[str, Change]) -> list[Change]:
    """A change that is `known` word for word is not worked out again."""
    return list(_Comparison(pair).changes(known))


class _Comparison:
    """Lists what differs between the two sides' rules in one era."""

    def __init__(self, pair: Pair) -> None:
        self.pair, self.rulesets = pair, pair.rulesets

    def changes(self, known: Mapping[str, Change]) -> Iterator[Change]:
        for name in self.pair.books[0].timeline.family:
            old, new = (rules.methodologies.get(name) for rules in self.rulesets)
            if old is new:
                continue
            if old is None or new is None:
                yield self._whole(name, old, new)
                continue
            changes = [*self._entries(old, new, known), *self._plugins(old, new)]
            for change in sorted(changes, key=lambda each: each.status in ("added", "removed")):
                reaches = any(key_of(change) in each.feeding_results for each in self.pair.graphs)
                yield replace(change, reaches_result=reaches)

    @cached_property
    def _restated(self) -> set[str]:
        return {
            entry.key
            for entry in self.rulesets[1].entries()
            if self.rulesets[0].entry(entry.key) is not entry
        }

    def _whole(self, name: str, old: Methodology | None, new: Methodology | None) -> Change:
        deciding = [
            each
            for each in (*self.pair.only(0), *self.pair.only(1))
            if isinstance(each, Revision)
            and each.methodology == name
            and (each.body.get("repeals") or "grain" in each.body)
        ]
        read = {key.partition(".")[0] for each in self.pair.graphs for key in each.feeding_results}
        return Change(
            methodology=name,
            name=name,
            kind="methodology",
            status="added" if new else "removed",
            before="in force" if old else None,
            after="in force" if new else None,
            description=(new or old or Methodology(name)).summary,
            revisions=tuple(each.id for each in deciding[-1:]),
            citation="".join(_words(each.citation) for each in deciding[-1:]),
            reaches_result=name in read,
        )

    def _entries(
        self, old: Methodology, new: Methodology, known: Mapping[str, Change]
    ) -> Iterator[Change]:
        names = [
            name
            for name, entry in {**new.entries, **old.entries}.items()
            if name == entry.column and old.entries.get(name) is not new.entries.get(name)
        ]
        nodes = {name: self._nodes(f"{new.name}.{name}") for name in names}
        for name, (before, after) in nodes.items():
            if change := self._entry(before, after, known.get(f"{new.name}.{name}")):
                if is_real(change) and (former := former_name(name, nodes)):
                    renamed = (remarks.Renamed(former),)
                    change = replace(change, difference="", former=former, _remarks=renamed)
                yield change

    def _nodes(self, key: str) -> tuple[Node | None, Node | None]:
        before, after = (rules.node(key) if rules.entry(key) else None for rules in self.rulesets)
        return before, after

    def _text(self, node: Node | None, side: int) -> str | None:
        if node is None:
            return None
        if node.entry.solver:
            solver, _, output = node.entry.solver.partition(".")
            return f"{output or node.entry.column} from the solver {solver}"
        text = definition_text(node, self.rulesets[side]) or "a column of the files"
        return re.sub(rf"\b{node.entry.name}{HIDDEN}+", PREVIOUS, text)

    def _entry(self, old: Node | None, new: Node | None, known: Change | None) -> Change | None:
        node = new or old
        assert node is not None
        before, after = self._text(old, 0), self._text(new, 1)
        cells, verdict = None, Verdict("added" if new else "removed")
        if old and new and (old.table or new.table):
            cells, verdict = table_change(old, new)
            if cells is not None and not cells.height:
                return None
        elif old and new:
            if known and (known.before, known.after) == (before, after):
                return known
            others = tuple(other_differences(old, new))
            if before == after and not others:
                return None
            verdict = self._formulas(old, new) if before != after else Verdict("changed")
            if others:
                verdict = Verdict("changed", verdict.difference, (*verdict.found, *others))
        if old and new and not verdict.found:
            verdict = replace(verdict, found=self._lapse(old, new))
        entry, rules = node.entry, self.rulesets[1 if new else 0]
        source = rules.link(rules.aliases(node.key)[-1])
        kinds: dict[str, Kind] = {"input": "input", "parameter": "parameter"}
        revisions = self._responsible(entry.methodology, entry.name, node.table is not None)
        return Change(
            methodology=entry.methodology,
            name=entry.name,
            kind="table" if node.table or cells is not None else kinds.get(entry.kind, "formula"),
            status=verdict.status,
            before=before,
            after=after,
            difference=verdict.difference,
            unit=node.unit,
            description=entry.description or source.entry.description,
            revisions=_ids(table_makers(old, new, revisions) if cells is not None else revisions),
            citation=_words(entry.citation) if new else _citation(revisions),
            cells=cells,
            _remarks=verdict.found,
            _before_term=old.entry.formula if old else None,
            _after_term=new.entry.formula if new else None,
        )

    def _lapse(self, old: Node, new: Node) -> tuple[remarks.Remark, ...]:
        """The old value may not be the one that the new revision's authors had in mind."""
        lapsed = old.entry.revision
        if lapsed in self.pair.only(0) and new.entry.revision in self.pair.only(1):
            return (remarks.Lapsed(lapsed.id),)
        return ()

    def _formulas(self, old: Node, new: Node) -> Verdict:
        if not (old.entry.formula and new.entry.formula) or len(old.formulas) != len(new.formulas):
            return Verdict("changed")
        verdicts = [
            judge(before, after, new.type, self.rulesets, self._restated)
            for before, after in zip(old.formulas, new.formulas, strict=True)
        ]
        order: tuple[Status, ...] = ("changed", "undecided", "equivalent")
        worst = min(verdicts, key=lambda each: order.index(each.status))
        if worst is not verdicts[0] and worst.difference:
            return replace(worst, difference=f"{worst.difference}, in the second formula")
        return worst

    def _plugins(self, old: Methodology, new: Methodology) -> Iterator[Change]:
        shelves: list[
            tuple[Kind, dict[str, Declared | SolverUse], dict[str, Declared | SolverUse]]
        ] = [
            ("function", dict(old.functions), dict(new.functions)),
            ("solver", dict(old.solvers), dict(new.solvers)),
        ]
        for kind, before, after in shelves:
            for name in {**after, **before}:
                parts = [plugin_parts(each.get(name)) for each in (before, after)]
                if parts[0] == parts[1]:
                    continue
                same = parts[0].items() & parts[1].items() if all(parts) else set()
                texts = [plugin_text(each, same) for each in parts]
                revisions = self._responsible(new.name, name, every=True)
                yield Change(
                    methodology=new.name,
                    name=name,
                    kind=kind,
                    status=_status(*map(bool, parts)),
                    before=texts[0],
                    after=texts[1],
                    revisions=_ids(revisions),
                    citation=_citation(revisions),
                )

    def _responsible(self, owner: str, name: str, every: bool) -> list[Revision | Setting]:
        """Those of the second side that count, or else those that it does without."""
        for side in (1, 0):
            found: list[Revision | Setting] = []
            for each in self.pair.only(side):
                if isinstance(each, Setting):
                    entry = self.rulesets[side].entry(f"{owner}.{name}")
                    text = each.text if entry and entry.revision.id == each.id else None
                elif each.methodology == owner and name in _touched(each):
                    stated = [each.section(section).get(name) for section in ENTRY_SECTIONS]
                    text = str(stated)
                else:
                    continue
                if text is not None:
                    builds = every or re.search(rf"\b{PREVIOUS}\b", text)
                    found = [*found, each] if builds else [each]
            if found:
                return found
        # A family's new member changes entries that its revision never names.
        only = (each for side in (1, 0) for each in self.pair.only(side))
        listing = (it for it in only if isinstance(it, Revision) and "families" in it.body)
        return list(islice(listing, 1))


def _status(is_before: bool, is_after: bool) -> Status:
    if is_before and is_after:
        return "changed"
    return "added" if is_after else "removed"


@lru_cache(maxsize=1024)
def _touched(revision: Revision) -> frozenset[str]:
    return frozenset(revision.touched())


def _words(text: str) -> str:
    return " ".join(text.split())


def _ids(revisions: Sequence[Revision | Setting]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.id for each in revisions))


def _citation(revisions: Sequence[Revision | Setting]) -> str:
    return "".join(_words(each.citation) for each in revisions[-1:] if isinstance(each, Revision))

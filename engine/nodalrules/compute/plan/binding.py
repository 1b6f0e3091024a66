"""Which of the files' columns feed an entry."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from nodalrules.compute.data.request import Demand
from nodalrules.compute.plan.metered import share_of
from nodalrules.rules.node import Node
from nodalrules.spec.market import Grain


class Source(NamedTuple):
    """A column at the grain that the files give it. If `partial`, some files lack it."""

    column: str
    grain: str
    partial: bool = False


class Bindings(Protocol):
    """What a plan needs to know of the rows and columns at hand."""

    def sources(self, node: Node) -> list[Source]: ...

    def has_rows(self, grain: str) -> bool: ...

    def has_label(self, label: str, grain: str) -> bool: ...


@dataclass(frozen=True)
class FileBindings:
    """The columns that a dataset has during one era. Equal bindings can share a plan."""

    demand: Demand
    labels: tuple[tuple[str, tuple[str, ...]], ...]
    columns: tuple[Source, ...]
    # Each grain and label that can be looked up in other files.
    looked_up: frozenset[tuple[str, str]] = frozenset()

    def has_rows(self, grain: str) -> bool:
        return any(name == grain for name, _ in self.labels)

    def finer_files(self, grain: str) -> list[str]:
        """The grains of the files whose rows say which keys a period of this grain has."""
        grains = self.demand.market.grains
        target = grains[grain]
        if not (target.period and target.keys):
            return []
        finer = (name for name, _ in self.labels if name != grain and grains[name].within(target))
        return [name for name in finer if set(target.keys) <= set(dict(self.labels)[name])]

    def has_label(self, label: str, grain: str) -> bool:
        grains = self.demand.market.grains
        return (grain, label) in self.looked_up or any(
            label in labels and grains[name].within(grains[grain]) for name, labels in self.labels
        )

    def sources(self, node: Node) -> list[Source]:
        if node.grain is None or node.entry.pinned:
            return []
        grain, name = self.demand.market.grains[node.grain], node.entry.column
        if name in grain.keys or (name in grain.labels and self.has_label(name, grain.name)):
            return [Source(name, grain.name)]
        names = node.entry.headers
        found = [
            each for each in self.columns if each.column in names and self._fits(node, grain, each)
        ]
        return sorted(found, key=lambda each: (each.grain != grain.name, names.index(each.column)))

    def dated(self, node: Node) -> list[Source]:
        """The columns, by time alone, that give a parameter's true value."""
        if not node.entry.is_plain_number or node.entry.pinned:
            return []
        grains, name = self.demand.market.grains, node.entry.column
        if any(name in names for names in self.demand.declared.values()):
            return []
        named = (each for each in self.columns if each.column == name)
        return [each for each in named if grains[each.grain].time and not grains[each.grain].keys]

    def _fits(self, node: Node, mine: Grain, source: Source) -> bool:
        if source.grain == mine.name:
            return True
        theirs = self.demand.market.grains[source.grain]
        if node.entry.is_metered and share_of(theirs, mine):
            return True
        if node.entry.is_listed:
            same_keys_for_longer = mine.keys == theirs.keys and mine.within(theirs)
            return same_keys_for_longer or theirs.name in mine.includes
        # Where the rules have an entry of this name at the file's grain, the column is its.
        if source.column in self.demand.declared.get(source.grain, ()):
            return False
        repeated_on_finer_rows = theirs.time == mine.time and theirs.within(mine)
        return repeated_on_finer_rows or (not node.formulas and mine.within(theirs))

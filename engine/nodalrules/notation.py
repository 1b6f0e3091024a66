"""How a market's rule book writes its formulas: the indices, and the names of its services."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Service:
    """One of the products whose formulas are copies of each other.

    `codes` stand for it inside names, the usual one first. `phrases` name it in prose.
    """

    name: str
    codes: tuple[str, ...]
    phrases: tuple[str, ...]


@dataclass(frozen=True)
class Index:
    """What a subscript stands for: a `key` or a `time` column of the market.

    `implies` has the indices that this one determines, as a plant determines its owner. `phrases`
    are the words by which a description says that a value is per this period. `weight` names the
    variable that holds the seconds of each such row inside a period.
    """

    key: str = ""
    time: str = ""
    implies: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    weight: str = ""


@dataclass(frozen=True)
class Notation:
    """How a market's rule book writes formulas. `rule_book` is its name in citations."""

    rule_book: str = ""
    indices: Mapping[str, Index] = field(default_factory=dict)
    services: tuple[Service, ...] = ()

    def implied(self, indices: frozenset[str]) -> frozenset[str]:
        """The other indices that these determine."""
        known = (self.indices[each] for each in indices if each in self.indices)
        return frozenset(other for index in known for other in index.implies)

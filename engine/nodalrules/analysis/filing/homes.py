"""The specs of one methodology in one era, as a document's formulas meet them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from nodalrules.analysis.filing.checks.services import Services, twins
from nodalrules.analysis.filing.trial import Meaning
from nodalrules.filing import Name, Service
from nodalrules.memo import remembered
from nodalrules.rules.entry import Entry
from nodalrules.rules.names import alias_chain
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Market


@dataclass(frozen=True)
class Twin:
    """For a new name of `service`, the `entry` that is the same thing for `sibling`."""

    entry: Entry
    sibling: Service
    service: Service


class Home:
    """`rules` is None for a methodology that a draft is to start.

    `effective` is the date on which these rules began, and is empty if they are the latest.
    """

    def __init__(
        self,
        methodology: str,
        market: Market,
        services: Services,
        rules: Ruleset | None = None,
        version: str = "",
        effective: str = "",
    ) -> None:
        self.methodology, self.market, self.services = methodology, market, services
        self.rules, self.version, self.effective = rules, version, effective
        self.entries: Mapping[str, Entry] = (
            rules.methodologies[methodology].entries if rules else {}
        )
        # The grains that the document states for new names, where their indices leave it open.
        self.declared_grains: dict[str, str] = {}
        self.solvers: Collection[str] = rules.methodologies[methodology].solvers if rules else ()

    def chain(self, entry: Entry) -> list[Entry]:
        """The entry, and each that it takes its value from."""
        return list(alias_chain(self.rules.methodologies, entry.key)) if self.rules else [entry]

    def grain_of(self, entry: Entry) -> str | None:
        if entry.kind == "parameter":
            return None
        chain = self.chain(entry)
        stated = (each.attributes["grain"] for each in chain if "grain" in each.attributes)
        found = next(stated, chain[-1].default_grain)
        return str(found) if found in self.market.grains else None

    def unit_of(self, entry: Entry) -> str:
        stated = (
            each.attributes["unit"] for each in self.chain(entry) if "unit" in each.attributes
        )
        return str(next(stated, ""))

    @cached_property
    def meanings(self) -> dict[str, Meaning]:
        return {name: self._meaning(entry) for name, entry in self.entries.items()}

    def _meaning(self, entry: Entry) -> Meaning:
        ranges = (
            each.attributes["range"] for each in self.chain(entry) if "range" in each.attributes
        )
        lowest = next(ranges, [None])[0]
        is_never_negative = isinstance(lowest, int | float) and lowest >= 0
        return Meaning(self.grain_of(entry), entry.formula, is_never_negative)

    def made_of(self, name: str, written: Collection[str]) -> list[str]:
        """An entry, and the helpers through which it reads the names that a document writes."""
        found = [name]
        for each in found:
            formula = self.entries[each].formula
            parts = sorted(formula.names) if formula else []
            found += [it for it in parts if it in self.entries and it not in (*found, *written)]
        return found

    @property
    def usual_time(self) -> str | None:
        grains = (entry.default_grain for entry in self.entries.values())
        grain = self.market.grains.get(next(grains, None) or "")
        return grain.time if grain else None

    def reads(self, methodology: str) -> bool:
        return self.rules is not None and methodology in self.rules.methodologies

    def upstream_owner(self, name: Name) -> str | None:
        """The methodology, among those that this one reads, that has such an entry."""
        key = self.rules.find(name.name) if self.rules else None
        entry = self.rules.entry(key) if self.rules and key else None
        return entry.methodology if entry and self.has_keys(entry, name) else None

    def defining(self, name: Name) -> Entry | None:
        """The entry with a formula for this name or for its twin, if its keys are the same."""
        twin = self.twin(name.name)
        entry = self.entries.get(name.name) or (twin and twin.entry)
        if not entry or entry.formula is None or not self.has_keys(entry, name):
            return None
        return entry

    def has_keys(self, entry: Entry, name: Name) -> bool:
        """One name may be a total for the system in one place, and for a party in another."""
        notation = self.market.notation
        written = {notation.indices[each].key for each in name.indices if each in notation.indices}
        grain = self.market.grains.get(self.grain_of(entry) or "")
        keys = set(grain.keys) if grain else set()
        return not name.indices or bool(keys) == bool(written - {""}) or entry.kind == "parameter"

    @remembered
    def twin(self, name: str) -> Twin | None:
        """None unless these rules lack the name and have it for other services."""
        if name in self.entries:
            return None
        named = self.services.of(name)
        for own in [named] if named else self.services.coded_in(name):
            for other in self.services.all:
                for candidate in twins(name, own, other):
                    if candidate in self.entries and name in self.renamings(candidate, other, own):
                        return Twin(self.entries[candidate], other, own)
        return None

    def renamings(self, name: str, service: Service, other: Service) -> Iterator[str]:
        """What an entry of one service is called for another.

        Letters may spell a code by chance, so a third service must have the same entry.
        """
        thirds = [each for each in self.services.all if each not in (service, other)]
        for code in service.codes:
            for at in (at for at in range(len(name)) if name.startswith(code, at)):
                start, end = name[:at], name[at + len(code) :]
                if any(f"{start}{third.codes[0]}{end}" in self.entries for third in thirds):
                    yield from (f"{start}{each}{end}" for each in other.codes)

    @remembered
    def renamed(self, name: str, service: Service, other: Service) -> str:
        """The name for the other service, or the name itself if all services share it."""
        candidates = list(self.renamings(name, service, other))
        known = [each for each in candidates if each in self.services.names]
        return next(iter(known + candidates), name)

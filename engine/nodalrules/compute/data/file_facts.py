"""What a reader needs to know besides the names: the files' layouts and the columns' units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from nodalrules.layouts import Layouts
from nodalrules.rules.entry import Entry
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Market


def layouts_for(rulebooks: Sequence[Rulebook]) -> Layouts | None:
    """The market's layouts, with any service that a family of the rules adds."""
    library = rulebooks[0].library
    layouts = library.layouts(rulebooks[0].market.name)
    if layouts is None or layouts.service_key is None:
        return layouts
    services = dict(layouts.services)
    for subject in dict.fromkeys(book.subject for book in rulebooks):
        for member in (each for _, members in library.families(subject) for each in members):
            kind = member.get(layouts.service_key)
            if isinstance(kind, str) and kind not in services.get(member.code, ()):
                services[member.code] = {**services.get(member.code, {}), str(kind): ()}
    return replace(layouts, services=services)


def units_of(rulesets: Sequence[Ruleset], market: Market) -> dict[str, dict[str | None, str]]:
    """Each column's stated unit, by the time column of its rows, where the entries agree on it."""
    stated: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    seen: set[Entry] = set()
    for rules in rulesets:
        for entry in rules.entries():
            if entry in seen:
                continue
            seen.add(entry)
            chain = [each for key in rules.aliases(entry.key) if (each := rules.entry(key))]
            unit, grain = (_first(chain, attribute) for attribute in ("unit", "grain"))
            known = market.grains.get(grain or chain[-1].default_grain or "")
            for header in entry.headers if unit else ():
                stated[header, known.time if known else None].add(unit)
    units: dict[str, dict[str | None, str]] = {}
    for (header, time), agreed in stated.items():
        if len(agreed) == 1:
            units.setdefault(header, {})[time] = agreed.pop()
    return units


def _first(chain: Sequence[Entry], attribute: str) -> str:
    having = (each for each in chain if attribute in each.attributes)
    return next((str(each.attributes[attribute]) for each in having), "")

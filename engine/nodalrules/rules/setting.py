"""`--set` and `--given`: overrides by name, which are applied after all revisions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from nodalrules.formula.syntax import PREVIOUS, Term, with_previous
from nodalrules.problems import Place
from nodalrules.rules.compose import Methodology
from nodalrules.rules.entry import Entry, hidden_name, value_term
from nodalrules.rules.names import Methodologies, alias_chain, owners
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision


@dataclass(frozen=True)
class Setting:
    """One name's override. A fact describes the data, so it holds under every choice of rules."""

    name: str
    text: str
    is_fact: bool = False

    @property
    def word(self) -> str:
        """Its flag, and the provenance of its value."""
        return "given" if self.is_fact else "set"

    @property
    def id(self) -> str:
        return f"{self.name}={self.text}"

    @property
    def place(self) -> Place:
        return Place(f"--{self.word} {self.id}")

    def overlaps(self, other: Setting) -> bool:
        """Whether both may name one entry, as `CAP` and `fee.CAP` do."""
        mine, theirs = f".{self.name}", f".{other.name}"
        return mine.endswith(theirs) or theirs.endswith(mine)

    def chains(self, methodologies: Methodologies, subject: str) -> list[list[Entry]]:
        """Each entry that it overrides, last in a list of those that read it through `from`."""
        chains = [
            alias_chain(methodologies, each.key)
            for each in owners(methodologies, subject, self.name)
        ]
        if chains and chains[0][-1].kind == "input" and "." not in self.name:
            # One column feeds every input of its name, and so does one setting.
            namesakes = (each.entries.get(self.name) for each in methodologies.values())
            chains += [[entry] for entry in namesakes if entry and entry.kind == "input"]
        if chains and self.is_fact and "." not in self.name:
            chains += _namesakes(methodologies, chains[0][-1], self.name)
        return chains

    def applied(self, methodologies: Methodologies, subject: str) -> dict[str, Methodology]:
        changed = dict(methodologies)
        done = set()
        for chain in self.chains(methodologies, subject):
            for entry in (entry for entry in chain if entry.key not in done):
                done.add(entry.key)
                owner = changed[entry.methodology]
                changed[owner.name] = _overridden(owner, entry.name, self, entry is chain[-1])
        return changed


def settings_of(values: Mapping[str, object], is_fact: bool = False) -> list[Setting]:
    return [Setting(name.strip(), str(value).strip(), is_fact) for name, value in values.items()]


def _namesakes(methodologies: Methodologies, entry: Entry, name: str) -> list[list[Entry]]:
    """A fact holds for each methodology that keeps its own copy of the same quantity."""
    chains = (alias_chain(methodologies, f"{owner}.{name}") for owner in methodologies)
    unit = entry.attributes.get("unit")
    return [chain for chain in chains if chain and chain[-1].attributes.get("unit") == unit]


@lru_cache(maxsize=4096)
def _overridden(
    methodology: Methodology, name: str, setting: Setting, defines: bool
) -> Methodology:
    entries = dict(methodology.entries)
    old = entries[name]
    term = value_term(Text(setting.text, setting.place), old.attributes)
    if not defines:
        # An alias keeps its own column only when the setting builds on the old value.
        entries[name] = replace(old, pinned=PREVIOUS not in term.names)
        return replace(methodology, entries=entries)
    if PREVIOUS in term.names:
        previous = old.formula if old.kind == "parameter" else None
        if previous is None:
            hidden = hidden_name(name, entries)
            entries[hidden], previous = replace(old, name=hidden), Term("name", value=hidden)
        term = with_previous(term, previous)
    entries[name] = replace(
        old.undefined(),
        revision=Revision(Block(setting.place), methodology.name, setting.id, setting.word),
        place=setting.place,
        formula=term,
        citation="",
        provenance=old.provenance if PREVIOUS in setting.text and old.formula else setting.word,
        unconfirmed="",
        pinned=True,
    )
    return replace(methodology, entries=entries)

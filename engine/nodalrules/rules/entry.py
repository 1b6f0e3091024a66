"""One input, parameter or variable, as the revisions so far have left it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Any

from nodalrules.clock import parse_moment
from nodalrules.formula.parser import parse
from nodalrules.formula.syntax import PREVIOUS, Term, with_previous
from nodalrules.problems import NodalRulesError, Place, Problem, error
from nodalrules.rules.tables import Layer
from nodalrules.spec.family import Member
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision

# Marks an entry that only `previous` can reach.
HIDDEN = "'"
_KEPT = (
    "unit",
    "type",
    "grain",
    "description",
    "range",
    "columns",
    "values",
    "result",
    "posted",
    "as_given",
    "may_be_empty",
    "unlisted",
    "metered",
    "optional",
    "shared",
    "feeds_back",
    "round",
    "plot",
    "aggregate",
    "compared",
    "headline",
    "weighted_by",
    "charged_to",
    "paid_to",
    "by",
)
_DEFINITIONS = ("value", "formula", "table", "from", "solver")


@dataclass(frozen=True, eq=False)
class Entry:
    """An input, parameter or variable, with the revision that last stated it.

    `formula` also holds a parameter's value. A `pinned` entry ignores any column of its name.
    `member` is the one of a family for which a template gave it.
    """

    methodology: str
    name: str
    kind: str
    revision: Revision
    place: Place
    default_grain: str | None
    attributes: Mapping[str, Any] = field(default_factory=dict, repr=False)
    formula: Term | None = None
    otherwise: Term | None = None
    default: Term | None = None
    table: Layer | None = None
    source: Text | None = None
    solver: Text | None = None
    citation: str = ""
    provenance: str = "published"
    unconfirmed: str = ""
    pinned: bool = False
    faults: tuple[Problem, ...] = ()
    member: Member | None = None

    @cached_property
    def key(self) -> str:
        return f"{self.methodology}.{self.name}"

    @cached_property
    def column(self) -> str:
        return self.name.rstrip(HIDDEN)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """The columns that may carry it, best first."""
        return (self.column, *map(str, self.attributes.get("columns", ())))

    @property
    def description(self) -> str:
        return " ".join(str(self.attributes.get("description", "")).split())

    @property
    def is_result(self) -> bool:
        return bool(self.attributes.get("result")) and self.name == self.column

    @property
    def is_plain_number(self) -> bool:
        """Whether it is a parameter that holds numbers, as far as its own words tell."""
        is_worded = self.formula is not None and self.formula.op in ("text", "flag")
        is_typed = self.attributes.get("type", "number") != "number" or "values" in self.attributes
        is_date = "date" in self.attributes.get("unit", "")
        return self.kind == "parameter" and not (is_worded or is_typed or is_date or self.source)

    @property
    def is_listed(self) -> bool:
        """Whether its files may list only the keys that have something."""
        return "unlisted" in self.attributes

    @property
    def is_metered(self) -> bool:
        """Whether it is a reading that adds up over time, as energy does."""
        return bool(self.attributes.get("metered"))

    @property
    def brings_rows(self) -> bool:
        """Whether each key that its files name gets a row, even from a longer period."""
        return self.is_listed or self.is_metered

    @cached_property
    def source_key(self) -> str | None:
        if self.source is None:
            return None
        return str(self.source) if "." in self.source else f"{self.source}.{self.column}"

    def undefined(self) -> Entry:
        return replace(
            self,
            formula=None,
            otherwise=None,
            default=None,
            table=None,
            source=None,
            solver=None,
            faults=(),
        )


def value_term(text: Text, attributes: Mapping[str, Any]) -> Term:
    """A value as its entry's type reads it: bare words are text, and dates count days."""
    is_text = attributes.get("type") == "text" or "values" in attributes
    if is_text and not re.search("[\"']", text):
        return Term("text", value=str(text), source=text)
    if attributes.get("type") == "flag" and text.lower() in (
        "true",
        "false",
        "yes",
        "no",
        "y",
        "n",
    ):
        return Term("flag", value=text.lower() in ("true", "yes", "y"), source=text)
    if attributes.get("unit") == "date" and re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        days = (parse_moment(text, text.place).date() - date(1970, 1, 1)).days
        return Term("number", value=Fraction(days), source=text)
    return parse(text)


def hidden_name(name: str, entries: Mapping[str, Entry]) -> str:
    while name in entries:
        name += HIDDEN
    return name


def restate(entries: dict[str, Entry], fresh: Entry, body: Block) -> None:
    """Put `body` over the entry of its name. `fresh` says who states it, and where."""
    old = entries.get(fresh.name)
    attributes = {
        **(old.attributes if old else {}),
        **{key: body[key] for key in _KEPT if key in body},
    }
    if "unit" in body:
        attributes["unit"] = body.text("unit")
    stated = [key for key in _DEFINITIONS if key in body]
    base = old if old and old.kind == fresh.kind and not stated and "default" not in body else fresh
    entry = replace(
        base,
        revision=fresh.revision,
        place=fresh.place,
        default_grain=(old or fresh).default_grain,
        attributes=attributes,
        member=fresh.member or (old.member if old else None),
        citation=str(body.get("citation", base.citation)),
        provenance=str(body.get("provenance", base.provenance)),
        unconfirmed=" ".join(body.get("unconfirmed", base.unconfirmed).split()),
    )
    try:
        entry = _defined(entry, old, body, stated, entries)
    except NodalRulesError as fault:
        entry = replace(entry.undefined(), faults=fault.problems)
    entries[entry.name] = entry


def _defined(
    entry: Entry, old: Entry | None, body: Block, stated: list[str], entries: dict[str, Entry]
) -> Entry:
    if len(stated) > 1:
        message = f"{entry.name} has both `{stated[0]}` and `{stated[1]}`."
        raise error("schema", message, body.key_place(stated[1]), "Keep one.")
    if "default" in body:
        return replace(entry, default=value_term(body.text("default"), entry.attributes))
    if "table" in body:
        below = None
        if old:
            below = old.table or Layer.of_value(old.formula, old.revision, old.provenance)
        axes = tuple(entry.attributes.get("by", ()))
        return replace(
            entry, table=Layer(axes, body["table"], entry.revision, entry.provenance, below)
        )
    if "from" in body or "solver" in body:
        entry = replace(entry, source=body.get("from"), solver=body.get("solver"))
    elif stated:
        text = body.text(stated[0])
        term = value_term(text, entry.attributes) if stated == ["value"] else parse(text)
        entry = replace(entry, formula=term)
        if PREVIOUS in term.names:
            entry = _built_on(entry, term, old, entries, "provenance" in body)
    if "otherwise" in body:
        term = parse(body.text("otherwise"))
        if PREVIOUS in term.names:
            if not (earlier := old and (old.otherwise or old.formula)):
                raise _no_previous(entry, term)
            term = with_previous(term, earlier)
        entry = replace(entry, otherwise=term)
    if entry.kind != "input" and not (
        entry.formula or entry.table or entry.source or entry.solver or entry.faults
    ):
        needed = "value" if entry.kind == "parameter" else "formula"
        fix = f"Give it a `{needed}`, or list it under `inputs` if the files must supply it."
        raise error("schema", f"The {entry.kind} {entry.name} has no definition.", entry.place, fix)
    return entry


def _built_on(
    entry: Entry, term: Term, old: Entry | None, entries: dict[str, Entry], own_provenance: bool
) -> Entry:
    if old is None:
        raise _no_previous(entry, term)
    if old.formula is None:
        name = hidden_name(old.name, entries)
        entries[name] = replace(old, name=name)
        return replace(
            entry, formula=with_previous(term, Term("name", value=name, source=term.source))
        )
    return replace(
        entry,
        formula=with_previous(term, old.formula),
        otherwise=old.otherwise and with_previous(term, old.otherwise),
        provenance=entry.provenance
        if own_provenance or old.provenance == "published"
        else old.provenance,
    )


def _no_previous(entry: Entry, term: Term) -> NodalRulesError:
    place = next(each.place for each in term.walk() if each.value == PREVIOUS)
    message = f"{entry.name} builds on `previous`, but has no earlier definition in these rules."
    return error(
        "no-previous",
        message,
        place,
        "Check the name and the effective date, or write the formula out.",
    )

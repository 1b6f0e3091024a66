"""The entries of a draft that is made from a document, and how they are written as YAML."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term

Section = Literal["parameters", "variables", "inputs"]
SECTIONS: tuple[Section, ...] = ("parameters", "variables", "inputs")
# The input that stands for an untranslated formula is named after it, with this ending.
GAP = "_GAP"
# A redline has these in the place of a unit.
TYPES = ("flag", "text")
# The attributes that a redline states in a sentence, each with the value that undoes it.
DECLARED: dict[str, Any] = {
    **dict.fromkeys(("result", "posted", "as_given", "metered", "feeds_back"), False),
    **{name: [] for name in ("optional", "columns")},
    **dict.fromkeys(("from", "grain", "unit", "unlisted", "round", "shared", "values")),
}
LEFT_OUT = "Changed in the document, but no part of this draft:"


@dataclass
class DraftEntry:
    """`comments` are written above it."""

    section: Section
    fields: dict[str, Any]
    comments: list[str] = field(default_factory=list)


@dataclass
class Patch:
    """What a draft states for one methodology."""

    entries: dict[str, DraftEntry] = field(default_factory=dict)
    invariants: dict[str, Any] = field(default_factory=dict)
    waivers: dict[str, str] = field(default_factory=dict)
    functions: dict[str, str] = field(default_factory=dict)
    solvers: dict[str, dict[str, Any]] = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    sections: dict[str, None] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        """All that it states or removes."""
        return [*self.entries, *self.functions, *self.solvers, *self.removed]

    def lines(self) -> Iterator[str]:
        if self.removed:
            yield from ["", f"remove: {yaml_value(self.removed)}"]
        for key, plugins in (("functions", self.functions), ("solvers", self.solvers)):
            if plugins:
                yield from ["", f"{key}:"]
            yield from (f"  {name}: {yaml_value(it)}" for name, it in plugins.items())
        for section in SECTIONS:
            own = {name: each for name, each in self.entries.items() if each.section == section}
            if own:
                yield from ["", f"{section}:"]
            for name, entry in own.items():
                for text in entry.comments:
                    yield from comment(text, "  ")
                yield f"  {yaml_value(name)}:"
                stated = {key: value for key, value in entry.fields.items() if value != ""}
                yield from (f"    {key}: {yaml_value(value)}" for key, value in stated.items())
        for key, checks in (("invariants", self.invariants), ("waive", self.waivers)):
            if checks:
                yield from ["", "# As the specs have them for the other services.", f"{key}:"]
            yield from (f"  {yaml_value(name)}: {yaml_value(it)}" for name, it in checks.items())


def comment(text: str, indent: str = "") -> list[str]:
    printable = "".join(each if each.isprintable() else " " for each in text)
    start = f"{indent}# "
    return textwrap.wrap(printable, 100, initial_indent=start, subsequent_indent=start)


def yaml_value(value: Any) -> str:
    """Text is quoted unless YAML reads it back as the same text."""
    if isinstance(value, Term):
        text = formula_text(value)
        return text if re.fullmatch(r"-?[\d.]+", text) else yaml_value(text)
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {_item(each)}' for key, each in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_item, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    is_plain = re.fullmatch(r"[A-Za-z$][\w $/*+(),.<>='-]*(?<! )", value)
    if is_plain and value.lower() not in ("true", "false", "null"):
        return str(value)
    printable = "".join(each if each.isprintable() else " " for each in value)
    return json.dumps(printable, ensure_ascii=False)


def _item(value: Any) -> str:
    text = yaml_value(value)
    needs_quotes = isinstance(value, str | Term) and "," in text and text[0] != '"'
    return json.dumps(text) if needs_quotes else text

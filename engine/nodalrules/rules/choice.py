"""Which rules to use: the flags that every command shares."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from nodalrules.paths import expanded

# A revision's id, a spec file or folder, a spec's YAML text, or a spec as a mapping.
Draft = str | Path | Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Rules:
    """A choice of rules. By default each row is computed under those in force at its own instant.

    `as_of` (a date or a revision) pins all rows to the rules as they stood then. `with_` adds
    drafts whatever their date or status, and `adopt` adds them as if approved, under their own
    dates. A draft is a revision's id, a spec file, a spec's text or a mapping. `without` leaves
    revisions out, and `set` overrides parameters or inputs by name.

    `given` states facts about the data, such as the true value of a parameter. A fact is no change
    of rules: it holds in the rules that made the files too, so it moves none of their columns.

    `specs` adds folders or files to the timeline under their own dates. `plugins` adds modules or
    objects with hooks to the installed ones.
    """

    as_of: str | date | None = None
    with_: Draft | Sequence[Draft] = ()
    without: str | Sequence[str] = ()
    set: Mapping[str, str | float | bool] = field(default_factory=dict)
    specs: str | Path | Sequence[str | Path] = ()
    plugins: Sequence[object] = ()
    given: Mapping[str, str | float | bool] = field(default_factory=dict)
    adopt: Draft | Sequence[Draft] = ()

    def __post_init__(self) -> None:
        for name in ("with_", "adopt", "specs"):
            given = as_list(getattr(self, name))
            if (found := with_paths_expanded(given)) != given:
                object.__setattr__(self, name, found)


def is_inline(draft: Draft) -> bool:
    """Whether it is the spec itself, as text or a mapping."""
    if isinstance(draft, str):
        return "\n" in draft or draft.lstrip().startswith("{")
    return isinstance(draft, Mapping)


def with_paths_expanded(drafts: Sequence[Any]) -> list[Any]:
    """With `~`, wildcards and either kind of slash worked out in those that are paths."""
    return [found for each in drafts for found in ([each] if is_inline(each) else expanded([each]))]


def as_list(items: Any) -> list[Any]:
    """One item or a list of them, as a list. Text and frames are single items."""
    if isinstance(items, list | tuple):
        return list(items)
    return [] if items is None else [items]

"""Loads the specs that a choice of rules names: files, folders, text and mappings."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from nodalrules.rules.choice import Draft, Rules, as_list, is_inline
from nodalrules.rules.own_functions import with_own_functions
from nodalrules.spec.library import SUFFIXES, Library, load_paths
from nodalrules.spec.revision import Revision, SpecFile, load_text

# The library, the revisions in the drafts to add, and those of them not also on the timeline.
Loaded = tuple[Library, list[Revision], list[Revision]]


def is_id(draft: Draft) -> bool:
    """Whether it names a revision that the library already has."""
    if not isinstance(draft, str) or is_inline(draft):
        return False
    return not (draft.lower().endswith(SUFFIXES) or re.search(r"[/\\]", draft))


def inline_text(draft: Draft) -> str:
    """The YAML of a spec given as text or a mapping."""
    if isinstance(draft, Mapping):
        return json.dumps(draft, indent=1, ensure_ascii=False, default=_plain)
    return str(draft)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    return value.item() if hasattr(value, "item") else str(value)


def inline_name(draft: Draft) -> str:
    """What messages call a spec that has no file."""
    return f"<draft {hashlib.sha256(inline_text(draft).encode()).hexdigest()[:6]}>"


def load_library(*choices: Rules) -> Loaded:
    """One library for all the choices, so that a revision is the same object in each."""
    drafts = [each for rules in choices for each in (*as_list(rules.with_), *as_list(rules.adopt))]
    own = [each for each in drafts if not is_id(each)]
    inline = {inline_name(each): inline_text(each) for each in own if is_inline(each)}
    placed = _by_path(load_paths(each for rules in choices for each in as_list(rules.specs)))
    added = _by_path(load_paths(each for each in own if not is_inline(each)))
    added |= _by_path([load_text(text, name) for name, text in inline.items()])
    loaded = [*placed.values(), *added.values()]
    placed = {path: with_own_functions(file, loaded, choices) for path, file in placed.items()}
    added = {path: with_own_functions(file, loaded, choices) for path, file in added.items()}
    files = {path: placed.get(path, file) for path, file in added.items()}
    return (
        Library(list((placed | files).values()), [str(each) for each in drafts if is_id(each)]),
        [each for file in files.values() for each in file.revisions],
        [each for path, file in files.items() if path not in placed for each in file.revisions],
    )


def _by_path(files: Sequence[SpecFile]) -> dict[Path, SpecFile]:
    found = {}
    for file in files:
        first = file.revisions[0].body if file.revisions else file.markets[0]
        found[Path(first.place.file).resolve()] = file
    return found


def revisions_in(draft: Draft, revisions: Iterable[Revision]) -> list[Revision]:
    """Those of the revisions that a file, folder, text or mapping holds."""
    holder = Path(inline_name(draft) if is_inline(draft) else str(draft)).resolve()
    return [each for each in revisions if Path(each.place.file).resolve().is_relative_to(holder)]

"""A revision request as a document: its slips, its agreement with the specs, and its draft."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import FilingReader
from nodalrules.registry import load_registry
from nodalrules.rules.choice import Rules


def reader_of(path: object, rules: Rules) -> FilingReader | None:
    """The plugin that reads such a file as a revision request, if any does."""
    if not isinstance(path, str | Path):
        return None
    readers = load_registry(tuple(rules.plugins)).filing_readers.items.values()
    return next((each for each in readers if str(path).lower().endswith(each.suffixes)), None)

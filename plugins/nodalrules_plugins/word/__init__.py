"""Reads revision requests from Word files with tracked changes."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules.plugin import Check, CheckInput, FilingReader, Problem, hookimpl

if TYPE_CHECKING:
    from nodalrules.plugin import filing


def _read(path: Path, notation: filing.Notation) -> filing.Filing:
    from nodalrules_plugins.word.reader import read_filing

    return read_filing(path, notation)


def _gaps(rules: CheckInput) -> Iterator[Problem]:
    for entry in rules.entries.values():
        if entry.changed and entry.kind == "input" and entry.name.endswith("_GAP"):
            name = entry.name.removesuffix("_GAP")
            message = f"The formula for {name} was not translated from the document."
            fix = f"Write it in place of {entry.name}, and delete that input."
            yield Problem("gap", message, entry.place, fix, subject=(name,))


@hookimpl
def nodalrules_checks() -> list[Check]:
    return [Check("word-gaps", _gaps, "A draft made from a Word file has no gap left")]


@hookimpl
def nodalrules_filing_readers() -> list[FilingReader]:
    # An old .doc is claimed too, so that it is told how to be saved.
    suffixes = (".docx", ".docm", ".dotx", ".doc")
    return [FilingReader("word", _read, suffixes, "A revision request with tracked changes")]

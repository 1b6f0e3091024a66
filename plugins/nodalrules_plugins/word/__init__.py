"""Reads revision requests from Word files with tracked changes."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import FilingReader, filing, hookimpl


def _read(path: Path, notation: filing.Notation) -> filing.Filing:
    from nodalrules_plugins.word.reader import read_filing

    return read_filing(path, notation)


@hookimpl
def nodalrules_filing_readers() -> list[FilingReader]:
    # An old .doc is claimed too, so that it is told how to be saved.
    suffixes = (".docx", ".docm", ".dotx", ".doc")
    return [FilingReader("word", _read, suffixes, "A revision request with tracked changes")]

"""Reads a filed document, and works out what is wrong with it and what it changes."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

from nodalrules.analysis.filing import reader_of
from nodalrules.analysis.filing.changes import (
    Pair,
    changed_prose,
    changed_remarks,
    changed_values,
    pairs_of,
)
from nodalrules.analysis.filing.checks import find_slips
from nodalrules.analysis.filing.checks.services import Services
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.encoding import Encoding
from nodalrules.filing import Prose
from nodalrules.problems import Place, error
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import load_library


class Study:
    """One document, read in the notation of the default market, for any `methodology`."""

    def __init__(self, path: str | Path, rules: Rules, methodology: str = "") -> None:
        reader = reader_of(path, rules)
        if reader is None:
            message = "No plugin reads this kind of file as a revision request."
            raise error("unknown-format", message, Place(str(path)), "Give a .docx file.")
        loaded = load_library(rules)
        self.market = loaded[0].market("")
        self.filing = reader.read(Path(path), self.market.notation)
        pairs = pairs_of(self.filing)
        has_remarks = any(each.kind != "sentence" for each, _ in changed_remarks(self.filing))
        if not (pairs or has_remarks or any(changed_values(self.filing))):
            raise error(
                "no-formulas",
                "The document has no formula, so nothing in it can be checked.",
                Place(str(path)),
                "A formula is a paragraph of the form NAME = ..., with a table of variables below.",
            )
        self.services = Services(self.filing, self.market.notation)
        self.encoding = Encoding(
            pairs, self.services, rules, loaded, methodology, self.filing.proposal
        )
        self.changes: list[Pair] = [each for each in pairs if each.is_changed]

    @cached_property
    def prose(self) -> list[Prose]:
        """The paragraphs and descriptions that change."""
        return changed_prose(self.filing)

    @cached_property
    def slips(self) -> list[Slip]:
        return find_slips(self.filing, self.market, self.services)

"""Reads one Word file: its cover, and its text with the changes rejected and accepted."""

from __future__ import annotations

import re
from itertools import pairwise
from pathlib import Path

from nodalrules.plugin import filing
from nodalrules_plugins.word.blocks import Block, Body, Grid, plain_text_of
from nodalrules_plugins.word.package import Package
from nodalrules_plugins.word.passages import read_wording
from nodalrules_plugins.word.statements import Formulas
from nodalrules_plugins.word.tracking import View, has_changes

_LANGUAGE_STARTS = re.compile(r"(?i)(revised )?proposed [\w ]{0,40}language( revisions?)?:?")


def read_filing(path: Path, notation: filing.Notation) -> filing.Filing:
    package = Package(path)
    body = Body(package)
    accepted, rejected = body.blocks(View(accepts=True)), body.blocks(View(accepts=False))
    number, title = _cover(accepted)
    formulas = Formulas(notation)
    return filing.Filing(
        str(path),
        number,
        title,
        read_wording(_after_cover(rejected), formulas),
        read_wording(_after_cover(accepted), formulas),
        has_changes(package.document),
    )


def _after_cover(blocks: list[Block]) -> list[Block]:
    """The proposed language. The cover may quote formulas, which are no part of it."""
    for at, block in enumerate(blocks):
        lines = list(block.lines()) if isinstance(block, Grid) else [block]
        if lines and _LANGUAGE_STARTS.fullmatch(lines[-1].plain):
            return blocks[at + 1 :]
    return blocks


def _cover(blocks: list[Block]) -> tuple[str, str]:
    """The request's number with its kind, and its title."""
    first = next((block for block in blocks if isinstance(block, Grid)), Grid([]))
    number = title = ""
    for cells in first.rows:
        texts = [plain_text_of(cell) for cell in cells]
        for label, value in pairwise(texts):
            if (kind := re.fullmatch("([A-Z]{3,8}) Number", label)) and value.isdigit():
                number = kind[1] + value
            elif re.fullmatch("[A-Z]{3,8} Title", label):
                title = value
    return number, title

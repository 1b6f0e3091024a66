"""Finds the sentences and tables in which a redline says what no formula can."""

from __future__ import annotations

import re
from dataclasses import replace

from nodalrules.plugin import filing
from nodalrules_plugins.word import markup
from nodalrules_plugins.word.blocks import Grid, text_of

_OTHERWISE = re.compile(r"Where the columns for (\w+) are lacking, it is (.*)")
_CELLS = re.compile(r"The values of (\w+) that change:")
_PLUGIN = re.compile(r"The (solver|function) ([\w.-]+): (.*)")
_OPTIONAL = re.compile(r"The solver (\w+) can do without: (.*)")
_OUTPUT = re.compile(r"(\w+) is (\w+) from the solver (\w+)")
_INPUT = re.compile(r"(\w+) is (?:a column of the files|by default (\S+))")
_DECLARED = re.compile(r"In the specs of ([\w.-]+), the (parameter|variable|input) (\w+) has (.*)")
_DROPPED = re.compile(r"The specs of ([\w.-]+) drop (\w+)")
_METHODOLOGY = re.compile(r"The methodology ([\w.-]+): (.*)")
_BASELINE = re.compile(
    r"The baseline is ([a-z][\w-]*)(?: as of ([\w.-]+))?(?:, without ([\w., -]+))?"
)
# A name may be followed by its indices.
_SENTENCE = re.compile(r"(?:[Ww]here[:,]? )?(\w+)(?: [a-z]{1,3}(?:, ?\w+)*)?? is (.*)")


def read_remark(text: str, location: filing.Location) -> filing.Remark | None:
    """That of a table has no cells yet: they follow it."""
    plain = " ".join(markup.unmarked(text).split())
    if found := _OTHERWISE.fullmatch(plain):
        return filing.Remark(location, found[1], "otherwise", found[2])
    if found := _CELLS.fullmatch(plain):
        return filing.Remark(location, found[1], "cells")
    if found := _PLUGIN.fullmatch(plain):
        is_solver = found[1] == "solver"
        return filing.Remark(location, found[2], "solver" if is_solver else "function", found[3])
    if found := _OPTIONAL.fullmatch(plain):
        return filing.Remark(location, found[1], "optional", found[2])
    if found := _DECLARED.fullmatch(plain):
        methodology, kind, name, attributes = found.groups()
        text = f"{{{attributes}}}"
        return filing.Remark(location, name, "declared", text, (), methodology, f"{kind}s")
    if found := _DROPPED.fullmatch(plain):
        return filing.Remark(location, found[2], "dropped", methodology=found[1])
    if found := _METHODOLOGY.fullmatch(plain):
        return filing.Remark(location, found[1], "methodology", found[2], methodology=found[1])
    if found := _BASELINE.fullmatch(plain):
        revisions = ", ".join(filter(None, [found[2], found[3]]))
        return filing.Remark(location, found[1], "baseline", revisions, methodology=found[1])
    if found := _OUTPUT.fullmatch(plain):
        return filing.Remark(location, found[1], "output", f"{found[3]}.{found[2]}")
    if found := _INPUT.fullmatch(plain):
        return filing.Remark(location, found[1], "input", found[2] or "")
    if found := _SENTENCE.fullmatch(plain):
        return filing.Remark(location, found[1], "sentence", found[2])
    return None


def with_cells(remark: filing.Remark, grid: Grid) -> filing.Remark:
    rows = (tuple(markup.unmarked(text_of(cell)) for cell in row) for row in grid.rows)
    return replace(remark, cells=tuple(rows))

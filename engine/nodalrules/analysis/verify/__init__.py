"""Recomputes each step that the files allow, and compares it with the files' own values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.verify.checks import checked_exprs
from nodalrules.analysis.verify.comparison import MISMATCH, compared_rows, summary
from nodalrules.analysis.verify.wording import (
    finding_of,
    likely_causes,
    nothing_to_compare,
    unchecked,
)
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.note_log import NoteLog
from nodalrules.compute.notes.provenance import report_caveats
from nodalrules.compute.results import notes_of
from nodalrules.problems import NodalRulesError, Problem
from nodalrules.result import Result
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["MISMATCH", "VerifyResult", "verify"]

WORST = 5


@dataclass(frozen=True)
class VerifyResult(Result):
    """`rows` has each published value beside the computed one, `steps` the counts for each name.

    It has `passed` if no step with a confirmed formula has a mismatch.
    """

    view = "verify"

    methodology: str
    passed: bool
    finding: str
    steps: pl.DataFrame
    rows: pl.DataFrame
    worst: pl.DataFrame
    notes: Sequence[Problem]
    _rulebook: Rulebook = field(repr=False, compare=False)


def verify(
    methodology: str,
    data: Input | Sequence[Input],
    *,
    rules: Rules | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
) -> VerifyResult:
    """A value matches within the rounding of the published column and of the inputs behind it.

    With nothing to compare, it raises NodalRulesError.
    """
    book = Rulebook(methodology, rules)
    dataset = read_dataset(data, [book], ReadOptions.of(columns, none, timezone), decimals=True)
    computation = Computation(book, dataset, checked_exprs)
    if (rows := compared_rows(computation)) is None:
        raise NodalRulesError(*nothing_to_compare(computation))
    report_caveats(computation)
    failing = rows.filter(pl.col("status") == MISMATCH)
    note_log = NoteLog()
    note_log.add(*unchecked(computation, rows), *likely_causes(computation, failing))
    notes = notes_of(book, note_log, dataset.note_log, computation.note_log)
    largest = failing.sort(pl.col("difference").abs(), descending=True, maintain_order=True)
    worst = largest.filter(pl.int_range(pl.len()).over("name", "confirmed") < WORST)
    passed = not failing["confirmed"].any()
    finding = finding_of(rows, passed)
    return VerifyResult(methodology, passed, finding, summary(rows), rows, worst, notes, book)

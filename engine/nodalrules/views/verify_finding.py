"""The verdict of `verify`, in sentences that claim only what was compared."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.verify import VerifyResult
from nodalrules.analysis.verify.judging import (
    BELOW_THRESHOLD,
    MATCH,
    MISMATCH,
    NOT_COMPUTED,
    NOT_PUBLISHED,
)
from nodalrules.analysis.verify.verdict import Verdict
from nodalrules.problems import counted, listing

_ONE_SIDED_AMOUNTS = {
    NOT_PUBLISHED: "is computed and not published",
    NOT_COMPUTED: "is published, and could not be computed",
}


def finding_of(result: VerifyResult) -> str:
    return " ".join([_outcome(result._verdict), *_remarks(result._verdict)])


def _outcome(verdict: Verdict) -> str:
    total, names = _rows(verdict.deciding), _names(verdict.deciding)
    wrong = verdict.deciding.filter(status=MISMATCH)
    if wrong.height:
        amounts = wrong.filter(verdict.is_charge)
        apart = f" The amounts are {_dollars(amounts)} apart." if amounts.height else ""
        return (
            f"Failed: {_rows(wrong):,} of {total:,} published values do not match, in "
            f"{_names(wrong)}.{apart}"
        )
    if verdict.has_failed:
        return "Failed: some amounts are on one side only."
    if verdict.deciding.is_empty():
        return "Not passed: only steps with an unconfirmed formula could be compared."
    matched = _rows(verdict.deciding.filter(status=MATCH))
    matching = f"{matched:,} of {total:,} published values of {names} match."
    if verdict.lacks_result:
        return f"Not passed: no published result could be recomputed. {matching}"
    return f"Passed: {matching}"


def _remarks(verdict: Verdict) -> Iterator[str]:
    for status, words in _ONE_SIDED_AMOUNTS.items():
        failing = verdict.counts.filter(verdict.is_amount, pl.col("fail") > 0, status=status)
        if failing.height:
            shown = failing.filter(verdict.is_charge)
            shown = shown if shown.height else failing
            rows = counted(int(shown["fail"].sum()), "row")
            yield f"{_dollars(shown, 'failing_dollars')} of {_names(shown)} {words} ({rows})."
    if (small := verdict.counts.filter(status=BELOW_THRESHOLD)).height:
        yield (
            f"{counted(_rows(small), 'difference')} of ${verdict.threshold:,.2f} or less, "
            f"{_dollars(small)} in all, not disputed."
        )
    if skipped := _rows(verdict.counts.filter(~verdict.is_amount, status=NOT_COMPUTED)):
        yield f"{counted(skipped, 'published value')} could not be computed."
    unpublished = verdict.counts.filter(status=NOT_PUBLISHED)
    if count := _rows(unpublished) - int(unpublished["fail"].sum()):
        yield f"Nothing is published for {counted(count, 'computed value')}."
    if verdict.unchecked_results:
        yield f"Not checked: {listing(verdict.unchecked_results)}."
    if verdict.passed and verdict.unstated:
        yield f"The files do not state {listing(verdict.unstated, 4)}."
    apart = verdict.compared.filter(~verdict.is_result, ~pl.col("confirmed"), status=MISMATCH)
    if apart.height:
        yield f"Reported apart: {_names(apart)}, whose formula is unconfirmed, differs."
    if verdict.passed and verdict.deciding.filter(verdict.is_result).is_empty():
        yield "The files publish no result, only steps on the way to one."


def _rows(counts: pl.DataFrame) -> int:
    return int(counts["rows"].sum())


def _names(counts: pl.DataFrame) -> str:
    return listing(counts["name"].unique(maintain_order=True))


def _dollars(counts: pl.DataFrame, column: str = "dollars") -> str:
    return f"${float(counts[column].sum()):,.2f}"

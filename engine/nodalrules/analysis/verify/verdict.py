"""The verdict of `verify`, in a sentence that claims only what was compared."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.verify.judging import (
    BELOW_THRESHOLD,
    MATCH,
    MISMATCH,
    NOT_COMPUTED,
    NOT_PUBLISHED,
)
from nodalrules.analysis.verify.ledger import Ledger
from nodalrules.problems import counted, listing

_STATUS = pl.col("status")
_ONE_SIDED_AMOUNTS = {
    NOT_PUBLISHED: "is computed and not published",
    NOT_COMPUTED: "is published, and could not be computed",
}


class Verdict:
    """It passes if nothing fails and something that decides was compared.

    Results and confirmed steps decide. Where the files publish a result, a result must be among
    what was compared. `unstated` has the computed charges for which the files have no column.
    """

    def __init__(
        self, ledger: Ledger, unchecked_results: list[str], threshold: float, unstated: list[str]
    ) -> None:
        self.unstated = unstated
        self.unchecked_results, self.threshold = unchecked_results, threshold
        self.counts = ledger.counts()
        results = [each.name for each in ledger.columns if each.is_result]
        self.is_result, self.is_amount = (
            pl.col("name").is_in(names) for names in (results, ledger.amounts)
        )
        # A day's total is made of charges, so adding it to them would count each dollar twice.
        charges = [each.name for each in ledger.columns if each.is_money and each.is_charge]
        self.is_charge = pl.col("name").is_in(charges or ledger.amounts)
        self.compared = self.counts.filter(_STATUS.is_in([MATCH, MISMATCH, BELOW_THRESHOLD]))
        self.deciding = self.compared.filter(self.is_result | pl.col("confirmed"))
        self.lacks_result = bool(results or unchecked_results) and (
            self.deciding.filter(self.is_result).is_empty()
        )
        self.has_failed = bool(self.counts["fail"].sum())
        self.passed = not (self.has_failed or self.deciding.is_empty() or self.lacks_result)

    @property
    def in_dispute(self) -> float:
        return round(float(self.counts.filter(self.is_charge)["failing_dollars"].sum()), 2)

    @property
    def finding(self) -> str:
        return " ".join([self._outcome(), *self._remarks()])

    def _outcome(self) -> str:
        total, names = _rows(self.deciding), _names(self.deciding)
        wrong = self.deciding.filter(status=MISMATCH)
        if wrong.height:
            amounts = wrong.filter(self.is_charge)
            apart = f" The amounts are {_dollars(amounts)} apart." if amounts.height else ""
            return (
                f"Failed: {_rows(wrong):,} of {total:,} published values do not match, in "
                f"{_names(wrong)}.{apart}"
            )
        if self.has_failed:
            return "Failed: some amounts are on one side only."
        if self.deciding.is_empty():
            return "Not passed: only steps with an unconfirmed formula could be compared."
        matched = _rows(self.deciding.filter(status=MATCH))
        matching = f"{matched:,} of {total:,} published values of {names} match."
        if self.lacks_result:
            return f"Not passed: no published result could be recomputed. {matching}"
        return f"Passed: {matching}"

    def _remarks(self) -> Iterator[str]:
        for status, words in _ONE_SIDED_AMOUNTS.items():
            failing = self.counts.filter(self.is_amount, pl.col("fail") > 0, status=status)
            if failing.height:
                shown = failing.filter(self.is_charge)
                shown = shown if shown.height else failing
                rows = counted(int(shown["fail"].sum()), "row")
                yield f"{_dollars(shown, 'failing_dollars')} of {_names(shown)} {words} ({rows})."
        if (small := self.counts.filter(status=BELOW_THRESHOLD)).height:
            yield (
                f"{counted(_rows(small), 'difference')} of ${self.threshold:,.2f} or less, "
                f"{_dollars(small)} in all, not disputed."
            )
        if skipped := _rows(self.counts.filter(~self.is_amount, status=NOT_COMPUTED)):
            yield f"{counted(skipped, 'published value')} could not be computed."
        unpublished = self.counts.filter(status=NOT_PUBLISHED)
        if count := _rows(unpublished) - int(unpublished["fail"].sum()):
            yield f"Nothing is published for {counted(count, 'computed value')}."
        if self.unchecked_results:
            yield f"Not checked: {listing(self.unchecked_results)}."
        if self.passed and self.unstated:
            yield f"The files do not state {listing(self.unstated, 4)}."
        apart = self.compared.filter(~self.is_result, ~pl.col("confirmed"), status=MISMATCH)
        if apart.height:
            yield f"Reported apart: {_names(apart)}, whose formula is unconfirmed, differs."
        if self.passed and self.deciding.filter(self.is_result).is_empty():
            yield "The files publish no result, only steps on the way to one."


def _rows(counts: pl.DataFrame) -> int:
    return int(counts["rows"].sum())


def _names(counts: pl.DataFrame) -> str:
    return listing(counts["name"].unique(maintain_order=True))


def _dollars(counts: pl.DataFrame, column: str = "dollars") -> str:
    return f"${float(counts[column].sum()):,.2f}"

"""Decides whether `verify` has passed, claiming only what was compared."""

from __future__ import annotations

import polars as pl

from nodalrules.analysis.verify.judging import BELOW_THRESHOLD, MATCH, MISMATCH
from nodalrules.analysis.verify.ledger import Ledger

_STATUS = pl.col("status")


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

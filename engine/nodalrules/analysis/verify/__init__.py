"""Recomputes each step that the files allow, and lists where they and the rules disagree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.remembering import remembering
from nodalrules.analysis.verify import notes
from nodalrules.analysis.verify.checks import Published, published_columns
from nodalrules.analysis.verify.judging import JUDGED, Terms, judge
from nodalrules.analysis.verify.ledger import Ledger
from nodalrules.analysis.verify.verdict import Verdict
from nodalrules.compute.batches.fold import open_batches
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.stored import StoredTable, tables_of
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.results import notes_of
from nodalrules.problems import NodalRulesError, Problem, error, listing, suggest
from nodalrules.result import Result, worded
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import Rulebook, open_rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["VerifyResult", "verify"]


@dataclass(frozen=True)
class VerifyResult(Result):
    """The files' values beside the rules', as a list of disputes. A difference is ours less theirs.

    It has `passed` only if something was compared and nothing fails. A mismatch in a result or a
    confirmed step fails, and so does an amount that only one side has. `in_dispute` is the dollars
    of the failing amounts, whatever their signs.
    """

    view = "verify"

    methodology: str
    passed: bool
    in_dispute: float
    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem]
    _results: Sequence[str] = field(repr=False, compare=False)
    _rulebook: Rulebook = field(repr=False, compare=False)
    _verdict: Verdict = field(repr=False, compare=False)

    @cached_property
    def finding(self) -> str:
        """The outcome in a few sentences."""
        return worded("verify_finding", "finding_of", self)

    @property
    def rows(self) -> pl.DataFrame:
        """Each published value beside the computed one, and each amount that is only computed."""
        return self.tables["rows"]

    @property
    def steps(self) -> pl.DataFrame:
        """How many values of each name have each status."""
        return self.tables["steps"]

    @property
    def worst(self) -> pl.DataFrame:
        """The largest mismatches of each name."""
        return self.tables["worst"]

    @property
    def disputes(self) -> pl.DataFrame:
        """Every value that does not match, with the first determinant behind it that differs."""
        return self.tables["disputes"]

    @property
    def totals(self) -> pl.DataFrame:
        """Dollars by party, day and charge."""
        return self.tables["totals"]


@remembering
def verify(
    methodology: str,
    data: Input | Sequence[Input],
    *,
    rules: Rules | None = None,
    threshold: float = 0.0,
    only: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    scheduler: str | None = None,
) -> VerifyResult:
    """A value matches within the rounding of the published column and of the inputs behind it.

    An amount that is out by `threshold` dollars or less is counted, and does not fail. `only` maps
    a key to the one value whose rows are judged. With nothing to compare, it raises
    NodalRulesError.
    """
    if not 0 <= threshold < float("inf"):
        raise error("bad-flag", f"The threshold is {threshold}.", fix="Give dollars, 0 or more.")
    book, terms = open_rulebook(methodology, rules), Terms(threshold, dict(only or {}))
    reading = ReadOptions.of(columns, none, timezone)
    with open_batches(
        data, [book], reading, decimals=True, scheduler=scheduler, result_cells=len(JUDGED)
    ) as batches:
        eras = Eras(book, batches.outline)
        if not (published := published_columns(eras)):
            raise NodalRulesError(*notes.nothing_to_compare(batches.at(), published))
        _check_keys(terms, published, batches.outline)
        ledger = Ledger(published, book.market)
        for judged in batches.map(partial(judge, terms)):
            ledger.add(judged)
        lacks = notes.lacking_results(eras)
        listed = {each.name for each in published}
        unstated = list(notes.unpublished_charges(eras, published))
        verdict = Verdict(
            ledger,
            [name for name in lacks if name not in listed],
            threshold,
            [name for each in unstated for name in each.subject],
        )
        _check_found(terms, ledger)
        if not ledger.rows.count("computed"):
            raise NodalRulesError(*notes.nothing_to_compare(batches.at(), published))
    ledger.note_log.add(
        *notes.unchecked(eras, lacks),
        *notes.possible_causes(book, ledger),
        *notes.unpublished_parties(ledger),
        *unstated,
    )
    stored = {
        "rows": ledger.rows,
        "steps": _stored(ledger.steps()),
        "worst": _stored(ledger.worst()),
        "disputes": ledger.disputes,
        "totals": _stored(ledger.totals()),
    }
    return VerifyResult(
        methodology,
        verdict.passed,
        verdict.in_dispute,
        tables_of(stored),
        notes_of(book, batches.note_log, ledger.note_log),
        [each.name for each in published if each.is_result],
        book,
        verdict,
    )


def _stored(frame: pl.DataFrame) -> StoredTable:
    table = StoredTable()
    table.append(frame)
    return table


def _check_keys(terms: Terms, published: Sequence[Published], outline: Dataset) -> None:
    grains = [outline.demand.market.grains[each.grain] for each in published]
    keys = sorted({key for grain in grains for key in (*grain.keys, *grain.labels)})
    for key in terms.only.keys() - keys:
        fix = suggest(key, keys, f"They have {listing(keys) or 'no key'}.")
        raise error("unknown-name", f"The published values have no key {key}.", fix=fix)


def _check_found(terms: Terms, ledger: Ledger) -> None:
    for key, value in terms.only.items():
        if not ledger.rows.count(key):
            message = f"No value is published or computed for the {key} {value}."
            raise error("nothing-to-compare", message, fix="Check its spelling.", subject=[value])

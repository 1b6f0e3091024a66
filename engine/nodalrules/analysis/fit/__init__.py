"""Recovers parameters from published results, or takes them from a posted table, as a spec."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from nodalrules import progress
from nodalrules.analysis.fit import report
from nodalrules.analysis.fit.outcome import CONTRADICTED, BlockFit, checked, fitted
from nodalrules.analysis.fit.posted import Cell, first_of_each_label, posted_cells, posted_outcomes
from nodalrules.analysis.fit.recipe import Period, latest_recipe, periods_between
from nodalrules.analysis.fit.sample import Observations
from nodalrules.analysis.fit.writing import spec_text
from nodalrules.analysis.remembering import remembering
from nodalrules.clock import DAY
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.compute.data.note_log import ROWS, SPAN, NoteLog
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.notes.provenance import report_caveats
from nodalrules.paths import path_of
from nodalrules.problems import NodalRulesError, Place, Problem, error, listing, warning
from nodalrules.result import Result, worded
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook
from nodalrules.saving import check_destination, replacing
from nodalrules.spec.library import SUFFIXES

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["FitResult", "fit"]


@dataclass(frozen=True)
class FitResult(Result):
    """`spec` is YAML with a revision for each accepted period. `frame` has every period and block.

    `residuals` has each published value of the accepted ones beside its replay. It has `passed`
    unless the files contradict the rules in some period.
    """

    view = "fit"

    methodology: str
    passed: bool
    spec: str
    frame: pl.DataFrame
    residuals: pl.DataFrame
    units: Mapping[str, str]
    notes: Sequence[Problem]
    _inputs: Sequence[Path] = field(repr=False, compare=False)

    @property
    def finding(self) -> str:
        """The outcome in a sentence or two."""
        return worded("verdicts", "of_fit", self)

    def save(self, path: str | Path) -> None:
        """Writes the spec, whole or not at all. Its folder is made if need be."""
        path = path_of(path)
        check_spec_path(path, self._inputs)
        # If the folder cannot be made, writing says why.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as draft:
            draft.write_text(self.spec, encoding="utf-8")


def check_spec_path(path: Path, inputs: Sequence[Path]) -> None:
    if path.suffix.lower() not in SUFFIXES:
        fix = "End its name with .yaml. For the table, use --format csv or json."
        raise error("bad-output", "The output of fit is a spec.", Place(str(path)), fix)
    if path.resolve().parent.is_dir():
        check_destination(path, inputs)


@remembering
def fit(
    methodology: str,
    data: Input | Sequence[Input],
    *,
    rules: Rules | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    since: str | date | None = None,
    tolerance: float = 0.0,
) -> FitResult:
    """Fits each period apart, through the rules of each row's own instant.

    A posted table among `data` is taken in place of a fit, and checked against any published rows.
    `since` is a day in the first period that it is for. `tolerance` is how far a published value
    may be missed beyond rounding. If no period gets values, it raises NodalRulesError.
    """
    rules = rules or Rules()
    if rules.as_of is not None:
        message = "A fit is made under the rules of each row's own instant."
        raise error("bad-choice", message, fix="Leave out as_of.")
    if not 0 <= tolerance < np.inf:
        raise error("bad-flag", f"The tolerance is {tolerance}.", fix="Give 0 or more.")
    book = Rulebook(methodology, rules)
    recipe = latest_recipe(book)
    start = None if since is None else book.clock.instant(since)
    dataset = read_dataset(data, [book], ReadOptions.of(columns, none, timezone), decimals=True)
    seen, note_log = Observations(book, dataset, recipe, tolerance), NoteLog()
    usable = seen.usable()
    if cells := posted_cells(book, dataset, recipe):
        outcomes = list(_from_table(book, seen, usable, cells, start, note_log))
    elif start is not None:
        message = "A first day is given, but no file holds a posted table."
        raise error("bad-flag", message, fix="Leave out --from: published rows carry their dates.")
    else:
        outcomes = list(_from_rows(book, seen, usable))

    _report_unusable(seen, usable, note_log)
    note_log.add(*report.outcome_notes(book, seen, outcomes), *book.notes)
    note_log.absorb(dataset.note_log)
    if all(each.values is None for each in outcomes):
        fault = Problem("nothing-fitted", "No period gets values, so there is no spec.")
        raise NodalRulesError(*note_log.problems(book.clock), fault)
    if usable.any():
        report_caveats(seen.computation)
        note_log.absorb(seen.computation.note_log)
    residuals = report.residual_table(book, seen, outcomes)
    sources: tuple[object, ...] = (data, rules.specs, rules.with_)
    given = [each for source in sources for each in as_list(source)]
    return FitResult(
        methodology,
        all(each.status != CONTRADICTED for each in outcomes),
        spec_text(book, seen, outcomes),
        report.period_table(book, seen, outcomes),
        residuals,
        {each.name + end: each.unit for each in recipe.unknowns for end in ("", "_within")},
        note_log.problems(book.clock),
        [Path(each) for each in given if isinstance(each, str | Path)],
    )


def _block_rows(seen: Observations, usable: Mask, period: Period) -> dict[str, Index]:
    part = seen.rows.between(period.start, period.end)
    rows = np.flatnonzero(usable[part]) + part.start
    if (axis := period.recipe.axis) is None:
        return {"": rows}
    positions = axis.positions(seen.sample.wall[rows])
    return {block: rows[np.isin(positions, own)] for block, own in period.recipe.blocks.items()}


def _from_rows(book: Rulebook, seen: Observations, usable: Mask) -> Iterator[BlockFit]:
    if seen.rows.time is None or not usable.any():
        raise NodalRulesError(_nothing_usable(book, seen))
    first, last = seen.rows.time[usable][[0, -1]].tolist()
    work = [
        (period, block, rows)
        for period in periods_between(book, first, last)
        for block, rows in _block_rows(seen, usable, period).items()
        if len(rows)
    ]
    for done, (period, block, rows) in enumerate(work):
        progress.report("Periods fitted", done, len(work))
        yield fitted(seen, period, block, rows)


def _from_table(
    book: Rulebook,
    seen: Observations,
    usable: Mask,
    cells: Mapping[str, Sequence[Cell]],
    start: int | None,
    note_log: NoteLog,
) -> Iterator[BlockFit]:
    """With no first day, the table is for the periods of the published rows."""
    is_dated, kind = start is not None, seen.recipe.each.name
    if start is None and (seen.rows.time is None or not usable.any()):
        place = next(iter(cells.values()))[0].place
        message = f"The posted table does not say which year each {kind} is for."
        fix = f"Add --from DATE, with a day of the first {kind} that it applies to."
        raise error("missing-date", message, place and replace(place, line=0), fix)
    start = int(seen.rows.times[np.argmax(usable)]) if start is None else start
    unused, covered = dict(cells), np.zeros_like(usable)
    for period in first_of_each_label(periods_between(book, start, start + 364 * DAY)):
        rows = _block_rows(seen, usable, period)
        if period.label in cells and (is_dated or any(map(len, rows.values()))):
            unused.pop(period.label, None)
            covered[seen.rows.between(period.start, period.end)] = True
            for outcome in posted_outcomes(book, period, cells[period.label]):
                yield checked(seen, outcome, rows[outcome.block])
    if unused:
        cause = f"no rule of {book.subject} is in force" if is_dated else "the files have no row"
        message = (
            f"The table's values for {listing(unused)} are left out: {cause} then, in the year "
            f"from {book.clock.days(start, start)}."
        )
        note_log.add(warning("no-rule", message, fix="--from DATE says when the table starts."))
    message = (
        f"The posted table is not for the period of {ROWS}{SPAN}, so nothing is written there."
    )
    fix = "Fit those rows without the table."
    note_log.count(warning("unmatched-rows", message, fix=fix), seen.rows, usable & ~covered)


def _report_unusable(seen: Observations, usable: Mask, note_log: NoteLog) -> None:
    modelled = seen.sample.model_of_row >= 0
    lacking = f", or the files lack {seen.needs()}" if any(seen.lacks) else ""
    for code, cause, rows in (
        ("no-rule", f"no rule is in force{lacking}", ~modelled),
        ("empty-cell", "an input or the published value is empty", modelled & ~usable),
    ):
        note_log.count(warning(code, f"The fit leaves out {ROWS}{SPAN}: {cause}."), seen.rows, rows)


def _nothing_usable(book: Rulebook, seen: Observations) -> Problem:
    contents = f"The files give {seen.computation.dataset.contents()}."
    if any(seen.lacks):
        fix = "Add the columns, or name yours with --column NAME=HEADER."
        return Problem("missing-column", f"A fit needs {seen.needs()}. {contents}", fix=fix)
    if seen.rows.size and not seen.lacks:
        days = book.clock.days(seen.rows.times[0], seen.rows.times[-1])
        fix = f"`nodalrules timeline {book.subject}` shows its dates."
        return Problem("no-rule", f"No rule of {book.subject} is in force for {days}.", fix=fix)
    names = " or ".join(key.rpartition(".")[2] for key in seen.recipe.targets)
    message = f"No row has both a published {names} and its inputs. {contents}"
    return Problem("nothing-fitted", message, fix="Give files that hold both.")

"""Why one value is what it is: its formula, with the numbers filled in, down to the files."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING

from sympy import Symbol

from nodalrules.analysis.explain.cells import Cell
from nodalrules.analysis.explain.choosing import market_keys
from nodalrules.analysis.explain.finding import Question, find_cell
from nodalrules.analysis.explain.result import ExplainResult, Explanation
from nodalrules.analysis.explain.tree import Builder
from nodalrules.analysis.remembering import remembering
from nodalrules.analysis.verify.checks import determinants_of, published_columns
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.fold import open_batches
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.spans import ends_of
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.notes.provenance import DOUBTFUL, report_caveats
from nodalrules.compute.plan.eras import Era, Eras
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.compute.results import notes_of
from nodalrules.problems import Place, Problem, error, listing, note, warning
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import Rulebook, open_rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["ExplainResult", "Explanation", "explain"]

_WHOLE = 10_000


@remembering
def explain(
    methodology: str,
    variable: str,
    data: Input | Sequence[Input],
    *,
    at: str | date | None = None,
    keys: Mapping[str, str | float] | None = None,
    rules: Rules | None = None,
    depth: int | None = None,
    terms: int = 5,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
) -> ExplainResult:
    """Why one entry has its value on the row that holds `at`, or else the nearest before it.

    `keys` choose among the rows of one time; one that the entry lacks chooses which term of a sum
    is opened. `depth` trims the tree, and `terms` is how many terms of each sum are listed.
    """
    if (depth or 0) < 0 or terms < 1:
        raise error("bad-flag", "The depth cannot be negative, and a sum lists at least one term.")
    book = open_rulebook(methodology, rules)
    instant = None if at is None else book.clock.instant(at, Place("--at"))
    focus = market_keys(keys or {}, book.market)

    reading = ReadOptions.of(columns, none, timezone)
    with open_batches(data, [book], reading, show=[variable], near=instant) as batches:
        era = _era_with(variable, Eras(book, batches.outline), instant)
        node, grain = outputs_of(era.plan.rules, [variable])[variable]
        if not (found := find_cell(Question(variable, grain, instant, focus), batches)):
            lack = era.plan.step(node.key).lack
            need = f" It needs {lack_text(lack)}." if lack else ""
            given = batches.outline.contents()
            message = f"{variable} has no rows by {grain}.{need} The files give {given}."
            fix = "Add the files or columns that it is made from."
            raise error("missing-column", message, fix=fix)
    cell, notes = found
    computation, rows = cell.computation, cell.rows
    era = _narrowed_to(cell)
    _require_rules(era, book, f" for {cell.text}")
    builder = Builder({key: text for key, text in focus.items() if key not in rows.coded}, terms)
    key = era.plan.rules.require(variable)
    tree = builder.entry(key, cell, _WHOLE if depth is None else depth, methodology)
    for name in sorted(builder.focus.keys() - builder.focused):
        message = f"No sum in the tree has a row with the {name} {focus[name]}."
        notes.append(warning("unused-key", message))
    report_caveats(computation.branch(lambda plan: [(Symbol(key), grain)] * (plan is era.plan)))
    # Notes speak of whole files; what bears on this one number is in the tree.
    warnings = (each for each in notes_of(book, computation.note_log) if each.severity == "warning")
    on_files = notes_of(book, batches.reading_notes, computation.dataset.note_log)
    notes += _determinants_as_given(computation.eras, key)
    return ExplainResult(
        methodology=methodology,
        row=cell.text,
        version=era.version or "",
        tree=tree,
        notes=list(dict.fromkeys([*notes, *on_files, *warnings, *_doubts(tree)])),
    )


def _narrowed_to(cell: Cell) -> Era:
    """Gives the cell's era, and makes the notes from here on speak of its time alone."""
    computation, rows = cell.computation, cell.rows
    if rows.time is None:
        computation.note_log.window = MIN_INSTANT, MAX_INSTANT
        return computation.eras.timeless
    start = int(rows.time[cell.row])
    end = int(rows.spread(ends_of(rows, computation.clock))[cell.row])
    computation.note_log.window = start, max(end, start + 1)
    computation.note_log.clips_spans = True
    return computation.eras.at(start)


def _era_with(variable: str, all_eras: Eras, instant: int | None) -> Era:
    """An era whose rules have the entry, which gives its grain: that of the instant, if it can."""
    eras = [era for era in all_eras.live if era.plan.rules.stands]
    eras.sort(key=lambda era: (instant is not None and era.start > instant, -era.start))
    if not eras:
        _require_rules(all_eras.timeless, all_eras.rulebook, " for these rows")
    era = next((era for era in eras if era.plan.rules.find(variable)), eras[0])
    era.plan.rules.require(variable)
    return era


def _require_rules(era: Era, book: Rulebook, when: str) -> None:
    if not era.plan.rules.stands:
        fix = f"`nodalrules timeline {book.subject}` shows its dates; choose one with --as-of."
        raise error("no-rule", f"No rule of {book.subject} is in force{when}.", fix=fix)


def _determinants_as_given(eras: Eras, key: str) -> Iterator[Problem]:
    """`verify` may give an amount another value, and whoever comes from there must know why."""
    columns = published_columns(eras)
    for amount in (each for each in columns if each.node.key == key and each.is_money):
        if names := [each.name for each in determinants_of(amount, columns) if not each.is_result]:
            message = (
                f"This takes the files' own {listing(names)} as given. Where `verify` finds one "
                f"of them wrong, it computes {amount.name} from its own value."
            )
            fix = "To explain that figure, leave the column out."
            yield note("as-given", message, fix=fix, subject=names)


def _doubts(tree: Explanation) -> Iterator[Problem]:
    for provenance in DOUBTFUL:
        if names := dict.fromkeys(
            each.name for _, each in tree.walk() if each.provenance == provenance
        ):
            yield note(provenance, f"It rests on {provenance} values of {listing(names)}.")

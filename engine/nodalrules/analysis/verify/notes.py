"""The notes of `verify`: possible causes, and what it could not check."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from nodalrules.analysis.verify.checks import Published, candidates, is_charge
from nodalrules.analysis.verify.comparison import recomputed
from nodalrules.analysis.verify.judging import MISMATCH, NOT_PUBLISHED, wanted_for
from nodalrules.analysis.verify.ledger import Ledger
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.lacking import lack_fix, lack_text
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.step import Lack
from nodalrules.problems import Problem, listing, note, warning
from nodalrules.rules.rulebook import Rulebook

_GUESSED = ("fitted", "approximate", "assumed")


def possible_causes(book: Rulebook, ledger: Ledger) -> Iterator[Problem]:
    if ledger.counts().filter(status=MISMATCH).height and not book.is_plain:
        message = "The flags chose other rules than those in force, which may be the cause."
        yield note("likely-cause", message, fix="Try without them.")
    elif doubts := dict(sorted(ledger.doubts.items())):
        named = listing((f"{name} ({kind})" for name, kind in doubts.items()), 12)
        fix = f"`nodalrules explain {book.subject}` shows every step of one row."
        if any(kind in _GUESSED for kind in doubts.values()):
            fix = "Supply the published values with --specs, or recover them with `nodalrules fit`."
        message = f"A possible cause of the mismatches is on our side: {named}."
        yield warning("likely-cause", message, fix=fix, subject=doubts)


def unpublished_parties(ledger: Ledger) -> Iterator[Problem]:
    """A statement is one party's, while public files have everyone."""
    totals = ledger.totals()
    party = totals.columns[0]
    if party == "day" or ledger.counts().filter(status=NOT_PUBLISHED)["fail"].sum() == 0:
        return
    stated = set(totals.filter(totals["published"] != 0)[party].drop_nulls())
    others = sorted(set(totals.filter(totals["in_dispute"] > 0)[party].drop_nulls()) - stated)
    if others and stated:
        fix = f"To check one {party} alone, add --only {party}={min(stated)}."
        message = f"The files publish no amount for {listing(others, 5)}."
        yield note("not-published", message, fix=fix, subject=others)


def lacking_results(eras: Eras) -> dict[str, Lack]:
    """The published results that some era cannot recompute, and what each would need."""
    lacks: dict[str, Lack] = {}
    for era in eras.with_data:
        for node, _ in candidates(era.plan):
            if node.entry.is_result and (lack := era.plan.defined(node).lack):
                lacks[node.entry.name] = lacks.get(node.entry.name, Lack()) | lack
    return lacks


def unchecked(eras: Eras, lacks: Mapping[str, Lack]) -> Iterator[Problem]:
    by_lack: dict[Lack, list[str]] = {}
    for name, lack in lacks.items():
        by_lack.setdefault(lack, []).append(name)
    for lack, names in by_lack.items():
        message = f"{listing(names)} cannot be checked without {lack_text(lack, eras.dataset)}."
        yield note("not-checked", message, fix=lack_fix(lack, eras.dataset), subject=names)


def unpublished_charges(eras: Eras, columns: Sequence[Published]) -> Iterator[Problem]:
    """Where some amounts are published, the charges that are computed and have no column."""
    published = {each.name for each in columns if each.is_money}
    charges = {
        node.entry.name: None
        for era in eras.with_data
        for node in map(era.plan.rules.node, era.plan.rules.results() if published else ())
        if is_charge(node)
        if node.entry.name not in published and not era.plan.step(node.key).lack
    }
    if charges:
        message = f"The files have no column for {listing(charges)}, so nothing is said of them."
        yield note("not-published", message, subject=charges)


def nothing_to_compare(batch: Batch, columns: Sequence[Published]) -> Iterator[Problem]:
    book = batch.books[0]
    computation = Computation(book, batch.dataset, wanted_for(columns))
    for column in columns:
        recomputed(computation, column)
    eras = computation.eras
    results = dict.fromkeys(
        key.rpartition(".")[2] for era in eras.with_data for key in era.plan.rules.results()
    )
    yield from unchecked(eras, lacking_results(eras))
    yield from computation.note_log.problems(book.clock)
    if results:
        cause = f"The files give {batch.dataset.contents()}."
        fix = f"Give published values, such as {listing(results, 3)}, together with their inputs."
    else:
        cause = f"No rule of {book.subject} is in force for these rows."
        fix = "Choose rules with --as-of."
    yield Problem("nothing-to-compare", f"There is nothing to compare. {cause}", fix=fix)

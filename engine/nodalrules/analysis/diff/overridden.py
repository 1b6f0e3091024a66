"""Finds what a flag asks for and the rules undo, so that it never reads as having no effect."""

from __future__ import annotations

from collections.abc import Iterator

from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.sides import Pair
from nodalrules.problems import Problem, listing, warning
from nodalrules.rules.compose import defined_afresh
from nodalrules.rules.dating import own_dates
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

OVERRIDDEN = "overridden"


def overridden(history: History) -> list[Problem]:
    found: dict[tuple[str, str, int], dict[str, None]] = {}
    for pair in history.pairs:
        for side in (0, 1):
            for revision, by, name in _restated(pair, side, history):
                found.setdefault((revision.id, by, side), {})[name] = None
    books = history.pairs[-1].books
    left_out = {each.id for book in books for each in book.left_out}
    return [
        *(_warning(it, by, list(names), it in left_out) for (it, by, _), names in found.items()),
        *_held_by_facts(history),
        *_out_of_date(history),
    ]


def _restated(pair: Pair, side: int, history: History) -> Iterator[tuple[Revision, str, str]]:
    """Each entry of a revision that a flag names, with the later one that defines it afresh."""
    asked = {each for book in pair.books for each in (*book.added, *book.adopted, *book.left_out)}
    selection, shared = pair.selections[side], set(pair.selections[1 - side])
    for at, revision in enumerate(selection):
        if not isinstance(revision, Revision) or revision in shared or revision not in asked:
            continue
        later = [
            each
            for each in selection[at + 1 :]
            if isinstance(each, Revision) and each.methodology == revision.methodology
        ]
        for name in _defined(revision):
            key = f"{revision.methodology}.{name}"
            if key in history.by_pair[pair] or key not in pair.graphs[side].feeding_results:
                continue
            for each in later:
                if each in shared and name in defined_afresh(each) and _is_new(pair, side, at, key):
                    yield revision, each.id, name


def _defined(revision: Revision) -> list[str]:
    return [str(name) for section in ENTRY_SECTIONS for name in revision.section(section)]


def _is_new(pair: Pair, side: int, at: int, key: str) -> bool:
    """Whether the revision at a place in a selection gives an entry another definition."""
    book, selection = pair.books[side], pair.selections[side]
    old, new = (book.ruleset(selection[:end]).entry(key) for end in (at, at + 1))
    return old is not None and new is not None and old.formula is not new.formula


def _warning(revision: str, by: str, names: list[str], is_left_out: bool) -> Problem:
    if is_left_out:
        effect = f"leaving out {revision} does not undo its change"
        fix = f"To undo both, add --without {by}."
    else:
        effect = f"that part of {revision} has no effect"
        fix = f"To apply it after {by}, use --with, or give it a later date."
    message = f"{by} restates {listing(names)} after {revision}, so {effect}."
    return warning(OVERRIDDEN, message, fix=fix, subject=[by, *names])


def _held_by_facts(history: History) -> Iterator[Problem]:
    """A fact holds on both sides, whatever either says of it or of its parts."""
    for fact in history.pairs[-1].books[0].facts:
        ids: dict[str, None] = {}
        for pair in history.pairs:
            for side, rules in enumerate(pair.rulesets):
                held = {
                    it.key
                    for each in fact.chains(rules.methodologies, rules.subject)
                    for it in each
                }
                held = {key for key in held if pair.rulesets[1 - side].entry(key)}
                revisions = [each for each in pair.only(side) if isinstance(each, Revision)]
                for each in revisions:
                    if any(f"{each.methodology}.{name}" in held for name in _defined(each)):
                        ids[each.id] = None
        if ids:
            message = (
                f"{listing(ids)} changes {fact.name}, but --given holds it at {fact.text} on both "
                "sides."
            )
            yield warning(OVERRIDDEN, message, fix="Drop that flag.", subject=[fact.name])


def _out_of_date(history: History) -> Iterator[Problem]:
    book = history.pairs[-1].books[1]
    applied = {each for pair in history.pairs for each in pair.selections[1]}
    if book.adopted and applied.isdisjoint(book.adopted):
        dates = own_dates(book, book.adopted)
        message = f"{dates}, so the adopted rules apply to none of these rows."
        fix = "To apply them whatever the date, use --with."
        yield warning(OVERRIDDEN, message, fix=fix, subject=[each.id for each in book.adopted])

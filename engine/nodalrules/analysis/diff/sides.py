"""The two rulebooks of a comparison, and the rules that each has at one instant."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from nodalrules.analysis.diff.graph import Graph, graph_of
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.problems import Problem, error, note
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook, Selection, open_rulebooks
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.revision import Revision

Books = tuple[Rulebook, Rulebook]


@dataclass(frozen=True, eq=False)
class Pair:
    """Both sides at one instant. `span` is the first and last time of the rows that it covers."""

    books: Books
    instant: int
    span: tuple[int, int] | None = None

    @cached_property
    def selections(self) -> tuple[Selection, Selection]:
        return self.books[0].selection(self.instant), self.books[1].selection(self.instant)

    @cached_property
    def rulesets(self) -> tuple[Ruleset, Ruleset]:
        return self.books[0].chosen(self.instant), self.books[1].chosen(self.instant)

    @cached_property
    def graphs(self) -> tuple[Graph, Graph]:
        return graph_of(self.rulesets[0]), graph_of(self.rulesets[1])

    def only(self, side: int) -> Selection:
        """What one side applies and the other does not."""
        others = set(self.selections[1 - side])
        return tuple(each for each in self.selections[side] if each not in others)


def open_books(methodology: str, before: Rules, after: Rules) -> Books:
    """Facts and plugins hold on both sides, whichever states them."""
    specs = [{Path(each).resolve() for each in as_list(side.specs)} for side in (before, after)]
    if specs[0] != specs[1]:
        fix = "Give both the same `specs`, and use `with_` or `without` for what differs."
        raise error("bad-choice", "The two sides have different specs on their timeline.", fix=fix)
    for name, value in before.given.items():
        if str(after.given.get(name, value)) != str(value):
            message = f"The two sides give {name} different values, but a fact holds on both."
            raise error("bad-choice", message, fix="Use `set` for what differs.", subject=[name])
    plugins = (*before.plugins, *(each for each in after.plugins if each not in before.plugins))
    given = {**before.given, **after.given}
    sides = [replace(side, plugins=plugins, given=given) for side in (before, after)]
    first, second = open_rulebooks(methodology, sides)
    return first, second


def book_notes(books: Books) -> list[Problem]:
    return list(dict.fromkeys(each for book in books for each in book.notes))


def settle(books: Books) -> tuple[Pair, list[Problem]]:
    """With no rows to follow, pins each side that has no date of its own."""
    plain, notes = books[0].reselected(lambda at: tuple(books[0].timeline.at(at))), []
    now = time.time_ns() // 1000
    instant = now if plain.ruleset(plain.selection(now)).stands else plain.latest()
    base = books[0].timeline.at(instant)
    if dated := _dated_base(books, base):
        if plain.ruleset(tuple(dated[1])).stands:
            instant, base = dated
        elif any(book.pinned is None for book in books):
            day = books[0].clock.text(dated[0])
            message = (
                f"No rule of {plain.subject} is in force on {day}, so its last rules are used."
            )
            notes.append(note("no-rule", message, fix="Choose others with --from."))
    for book in books:
        if book.pinned is None:
            founded = book.timeline.standing | book.timeline.binding
            book.pinned, book.pinned_at = [each for each in base if each in founded], instant
    pair = Pair(books, instant)
    if not any(rules.stands for rules in pair.rulesets):
        fix = f"`nodalrules timeline {plain.subject}` shows its dates."
        raise error("no-rule", f"No rule of {plain.subject} is in force on either side.", fix=fix)
    return pair, notes


def _dated_base(books: Books, current: list[Revision]) -> tuple[int, list[Revision]] | None:
    """The rules that an added revision was written against, or that a lapsed one was part of."""
    timeline = books[0].timeline
    added = [each for book in books for each in (*book.added, *book.adopted)]
    lapsed = [each for book in books for each in book.left_out if each not in current]
    points = [
        timeline.points[each]
        for each in (added or lapsed)
        if each in timeline.points and MIN_INSTANT < timeline.points[each][0] < MAX_INSTANT
    ]
    if not points:
        return None
    if binding := [timeline.points[each] for each in added if each in timeline.binding]:
        first = min(binding)
        return first[0], [each for each in timeline.through(first) if timeline.points[each] < first]
    return max(points)[0], timeline.at(max(points)[0])


def label(book: Rulebook, pair: Pair, has_data: bool) -> str:
    """A side in the words that chose it, such as `2022-01-01 with CAP=7000`."""
    if book.rules.as_of is not None:
        start = str(book.rules.as_of)
    elif has_data:
        start = "the rules in force"
    else:
        start = _settled_label(book, pair.instant)
    return " ".join([start, *_flags(book)])


def _settled_label(book: Rulebook, instant: int) -> str:
    timeline = book.timeline
    if skipped := [each for each in timeline.at(instant) if each not in (book.pinned or ())]:
        return f"the rules just before {skipped[0].id}"
    starts = [at for at in timeline.changes() if at <= instant]
    if starts and instant > starts[-1]:
        is_now = abs(instant - time.time_ns() // 1000) < 3_600_000_000
        instant = starts[-1] if is_now else instant
    return f"the rules of {book.clock.text(instant)}" if starts else "the first rules"


def _flags(book: Rulebook) -> Iterator[str]:
    if added := dict.fromkeys([*(e.id for e in book.added), *(e.id for e in book.settings)]):
        yield f"with {', '.join(added)}"
    if adopted := dict.fromkeys(each.id for each in book.adopted):
        yield f"adopting {', '.join(adopted)}"
    if left_out := dict.fromkeys(each.id for each in book.left_out):
        yield f"without {', '.join(left_out)}"

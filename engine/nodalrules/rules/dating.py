"""Says where a draft's own dates and the rows that it is applied to part ways."""

from __future__ import annotations

from collections.abc import Iterator

from nodalrules.clock import MAX_INSTANT
from nodalrules.problems import Problem, listing, note
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.revision import Revision


def ignored_dates(book: Rulebook, span: tuple[int, int]) -> Iterator[Problem]:
    """`--with` ignores dates, which surprises where a draft ends, has phases or begins midway."""
    timeline = book.timeline
    by_file: dict[str, list[Revision]] = {}
    for revision in book.added:
        if revision not in timeline.binding and timeline.points[revision][0] < MAX_INSTANT:
            by_file.setdefault(revision.place.file, []).append(revision)
    for phases in by_file.values():
        dates = sorted({at for each in phases for at in timeline.dates(each)})
        begins_midway = any(span[0] < at <= span[1] for at in dates)
        is_within = all(timeline.covers(each, at) for each in phases for at in span)
        if (len(dates) > 1 or begins_midway) and not is_within:
            ids = list(dict.fromkeys(each.id for each in phases))
            verb = "is" if len(ids) == 1 else "are"
            message = (
                f"{listing(ids)} {verb} applied to every row, whatever the dates "
                f"({own_dates(book, phases)})."
            )
            fix = "To follow those dates, use --adopt in place of --with."
            yield note("dates-ignored", message, phases[0].place, fix, ids)


def own_dates(book: Rulebook, revisions: list[Revision]) -> str:
    """Such as `a is from 2024-06-01 until 2024-07-01`."""
    texts = []
    for revision in revisions:
        start, end = book.timeline.points[revision][0], book.timeline.ends[revision]
        bounds = {"from": start, "until": end}
        dated = book.timeline.dates(revision)
        words = (
            f"{word} {book.clock.text(at)}" for word, at in bounds.items() if at and at in dated
        )
        texts.append(f"{revision.id} is {' '.join(words) or 'undated'}")
    return listing(dict.fromkeys(texts))

"""Lists revisions in the order that they apply."""

from __future__ import annotations

import polars as pl

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import load_library

_COLUMNS = (
    "effective",
    "ends",
    "date_provenance",
    "revision",
    "methodology",
    "status",
    "title",
    "citation",
    "changes",
)


def timeline(methodology: str | None = None, *, rules: Rules | None = None) -> pl.DataFrame:
    """A row for each revision of a methodology, or of all. `effective` is local time, as text."""
    library = load_library(rules or Rules())[0]
    if methodology:
        library.require(methodology)
    rows = []
    for name in [methodology] if methodology else library.methodologies():
        clock = library.market(name).clock
        for each in library.revisions(name):
            start, end = each.start(clock), each.end(clock)
            dates = (
                _effective(start, clock),
                None if end is None else clock.text(end),
                "assumed" if each.date_assumed else "published",
            )
            changes = "repealed" if each.body.get("repeals") else ", ".join(each.touched())
            rows.append(
                (
                    each.point(clock),
                    name,
                    (*dates, each.id, name, each.status, each.title, each.citation, changes),
                )
            )
    return pl.DataFrame(
        [row for *_, row in sorted(rows)], dict.fromkeys(_COLUMNS, pl.String), orient="row"
    )


def methodologies(rules: Rules | None = None) -> pl.DataFrame:
    library = load_library(rules or Rules())[0]
    rows = []
    for name in library.methodologies():
        revisions = sorted(
            library.revisions(name), key=lambda each: each.point(library.market(name).clock)
        )
        summaries = [
            " ".join(each.body["summary"].split()) for each in revisions if "summary" in each.body
        ]
        rows.append((name, "".join(summaries[-1:])))
    return pl.DataFrame(rows, ["methodology", "summary"], orient="row")


def _effective(start: int, clock: Clock) -> str | None:
    if start == MAX_INSTANT:
        return None
    return "always" if start == MIN_INSTANT else clock.text(start)

"""What a change reaches, across methodologies, and the columns that it needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.result import Change, frame_of, is_real, key_of
from nodalrules.analysis.diff.sides import Pair
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.formula.printing import formula_text
from nodalrules.problems import Problem, listing, note
from nodalrules.rules.entry import Entry
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.timeline import family_of
from nodalrules.spec.revision import Revision

ONLY_FOR = "needed only to compute"


def revisions_frame(pairs: Sequence[Pair]) -> pl.DataFrame:
    book, rows = pairs[-1].books[0], {}
    for side, word in ((1, "after"), (0, "before")):
        found = {
            each: None for pair in pairs for each in pair.only(side) if isinstance(each, Revision)
        }
        # One id may patch several methodologies, and the subject's own title says most.
        titled = {
            each.id: each
            for each in sorted(found, key=lambda each: each.methodology == book.subject)
        }
        for each in sorted(titled.values(), key=lambda each: each.point(book.clock)):
            start = each.start(book.clock)
            rows[each.id, word] = {
                "revision": each.id,
                "side": word,
                "title": " ".join(each.title.split()),
                "effective": book.clock.text(start) if MIN_INSTANT < start < MAX_INSTANT else None,
                "status": each.status,
                "citation": " ".join(each.citation.split()),
            }
    return frame_of("revisions", list(rows.values()))


def downstream(pair: Pair, changes: Sequence[Change]) -> pl.DataFrame:
    """Every entry that reads a changed one, in any methodology, apart from those that are new."""
    own = pair.books[0].subject
    real = [e for e in changes if is_real(e) and (e.reaches_result or e.methodology == own)]
    new = {key_of(each) for each in real if each.status == "added"}
    subject, side = pair.books[0].subject, 1 if pair.rulesets[1].stands else 0
    rows: dict[str, dict[str, object]] = {}
    for graph in [pair.graphs[side], *_readers(pair, side)] if real else []:
        reached = [(shown_name(each, subject), set(_reached(graph, each))) for each in real]
        for entry in graph.rules.entries():
            through = [name for name, keys in reached if entry.key in keys]
            if through and entry.name == entry.column and entry.key not in new:
                rows[entry.key] = {
                    "methodology": entry.methodology,
                    "name": entry.name,
                    "is_result": entry.is_result,
                    "through": ", ".join(through),
                }
    order = pl.col("methodology") != subject, "methodology", ~pl.col("is_result")
    return frame_of("downstream", list(rows.values())).sort(order, maintain_order=True)


def shown_name(change: Change, subject: str) -> str:
    is_plain = change.methodology == subject or change.kind == "methodology"
    return change.name if is_plain else f"{change.methodology}.{change.name}"


def _reached(graph: Graph, change: Change) -> list[str]:
    if change.kind != "methodology":
        return graph.above(key_of(change))
    own = f"{change.methodology}."
    read = {each.source_key for each in graph.rules.entries() if each.source_key}
    found = (above for key in sorted(read) if key.startswith(own) for above in graph.above(key))
    return [key for key in found if not key.startswith(own)]


def _readers(pair: Pair, side: int) -> Iterator[Graph]:
    """The rules of each methodology that reads the subject, at the same point of the timeline."""
    book = pair.books[side]
    library = book.library
    for name in library.methodologies():
        if name == book.subject or book.subject not in family_of(library, name):
            continue
        own = replace(book.rules, set={}, given={})
        other = Rulebook(name, own, book.loaded)
        if (rules := other.ruleset(other.selection(pair.instant))).stands:
            yield Graph(rules)


def other_patches(pair: Pair) -> Iterator[Problem]:
    """An added revision may also patch methodologies that this comparison leaves out."""
    book = pair.books[1]
    for revision_id in dict.fromkeys(each.id for each in book.added if each in pair.only(1)):
        patched = {
            each.methodology for each in book.library.all_revisions() if each.id == revision_id
        }
        if others := sorted(patched - set(book.timeline.family)):
            message = f"{revision_id} also patches {listing(others)}, which is not compared here."
            yield note(
                "other-methodologies", message, fix=f"Run `nodalrules diff {others[0]}` too."
            )


def new_inputs(pair: Pair, changes: Sequence[Change]) -> pl.DataFrame:
    """The columns that the results read only on the second side, those needed first."""
    before, after = pair.graphs
    if not (before.rules.stands and after.rules.stands) or pair.selections[0] == pair.selections[1]:
        return frame_of("new_inputs")

    def is_column(key: str) -> bool:
        return bool((entry := after.rules.entry(key)) and _is_column(after, entry))

    def was_column(key: str) -> bool:
        entry = before.rules.entry(key)
        return bool(entry and key in before.feeding_results and not entry.pinned)

    results = after.rules.results()
    # A file's own total is moved by the change to its formula, so that formula's parts are needed.
    edited = (each for each in changes if each.status == "changed" and each.reaches_result)
    own = [key_of(each) for each in edited if each.methodology == after.rules.subject]
    direct = after.below([*results, *own], is_column)
    fresh = [
        entry
        for key in dict.fromkeys([*direct, *after.below(results)])
        if (entry := after.rules.entry(key)) and is_column(key) and not was_column(key)
    ]
    seen = {
        (entry.column, before.rules.link(key).grain)
        for key in before.feeding_results
        if (entry := before.rules.entry(key))
        and was_column(key)
        and entry.column in {each.column for each in fresh}
    }
    rows = []
    for entry in fresh:
        node = after.rules.link(entry.key)
        if (entry.column, node.grain) not in seen:
            seen.add((entry.column, node.grain))
            source = after.rules.link(after.rules.aliases(entry.key)[-1])
            rows.append(
                {
                    "name": entry.column,
                    "methodology": entry.methodology,
                    "unit": source.unit,
                    "grain": node.grain,
                    "instead": _instead(after, entry, direct),
                    "description": entry.description or source.entry.description,
                }
            )
    return frame_of("new_inputs", sorted(rows, key=lambda row: row["instead"] is not None))


def _is_column(graph: Graph, entry: Entry) -> bool:
    if entry.pinned or entry.key in graph.rules.results():
        return False
    return entry.kind == "input" or bool(entry.attributes.get("posted"))


def _instead(graph: Graph, entry: Entry, direct: Sequence[str]) -> str | None:
    if entry.key not in direct:
        readers = (graph.rules.entry(key) for key in graph.above(entry.key))
        total = next(e.column for e in readers if e and _is_column(graph, e))
        return f"{ONLY_FOR} {total}"
    if entry.default:
        return f"its default, {formula_text(entry.default)}"
    return None if entry.kind == "input" else "computed from its parts"

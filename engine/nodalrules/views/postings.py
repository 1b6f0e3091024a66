"""Keeps routine postings of a table's values from burying the revisions that change a rule."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import polars as pl

from nodalrules.spec.revision import Revision

_FEW = 3


def posting_ids(revisions: Iterable[Revision]) -> set[str]:
    """The revisions that do nothing but give new cells to parameter tables."""
    postings: dict[str, bool] = {}
    for revision in revisions:
        postings[revision.id] = postings.get(revision.id, True) and _is_posting(revision)
    return {name for name, is_posting in postings.items() if is_posting}


def _is_posting(revision: Revision) -> bool:
    parameters = revision.section("parameters")
    tables = {
        name for name, body in parameters.items() if isinstance(body, dict) and "table" in body
    }
    return revision.status == "in-force" and bool(tables) and tables == set(revision.touched())


def folded(
    revisions: pl.DataFrame, postings: Collection[str], by: Sequence[str] = ()
) -> pl.DataFrame:
    """One row for all the postings of each group, where the first of them stood.

    The frame has the columns `revision`, `effective` and `title`.
    """
    rows = revisions.to_dicts()
    groups: dict[tuple[object, ...], list[dict[str, object]]] = {}
    for row in rows:
        if row["revision"] in postings:
            groups.setdefault(tuple(row[name] for name in by), []).append(row)
    for first, *others in (group for group in groups.values() if len(group) > _FEW):
        last = others[-1]
        rows = [row for row in rows if row not in others]
        first |= {name: None for name in first if name in ("citation", "ends")}
        first["title"] = (
            f"New values for parameter tables, {first['revision']} to {last['revision']}"
            f" ({last['effective']})"
        )
        first["revision"] = f"{len(others) + 1} postings"
    return pl.DataFrame(rows, revisions.schema)

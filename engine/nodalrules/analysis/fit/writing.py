"""The accepted values as a spec: one revision a period, which ends with it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import yaml

from nodalrules.analysis.fit.outcome import FITTED, BlockFit
from nodalrules.analysis.fit.recipe import Period, Unknown
from nodalrules.analysis.fit.sample import Observations
from nodalrules.clock import DAY
from nodalrules.problems import counted, listing
from nodalrules.rules.rulebook import Rulebook

# Above every bundled revision of the same instant.
_ORDER = 100


def spec_text(book: Rulebook, seen: Observations, outcomes: Sequence[BlockFit]) -> str:
    accepted = (each for each in outcomes if each.values is not None)
    revisions = [
        _revision(book, seen, period, list(blocks))
        for period, blocks in groupby(accepted, lambda each: each.period)
    ]
    return yaml.safe_dump_all(revisions, sort_keys=False, default_flow_style=None, width=100)


def _revision(
    book: Rulebook, seen: Observations, period: Period, blocks: Sequence[BlockFit]
) -> dict[str, Any]:
    clock, unknowns = book.clock, period.recipe.unknowns
    if blocks[0].status == FITTED:
        assert seen.rows.time is not None
        first = int(seen.rows.time[min(each.rows[0] for each in blocks)])
        last = int(seen.rows.time[max(each.rows[-1] for each in blocks)])
        # Yearly files cut a period in two. Both fits can then stand together, and the later wins.
        day, order = last, _ORDER + 2 + (last - period.start) // DAY
        rows = counted(sum(len(each.rows) for each in blocks), "published row")
        citation = f"Fitted to {rows} of {clock.days(first, last)}"
    else:
        day, order, citation = period.start, _ORDER + 1, "Taken from a posted table"
    doubted = [each.provenance for each in blocks if each.provenance != "published"]
    return {
        "methodology": book.subject,
        "revision": f"{blocks[0].status}-{period.label}-{clock.moment(day).date()}",
        "title": f"{listing(each.name for each in unknowns)} for {period_name(book, period)}",
        "description": " ".join(filter(None, [_checks(blocks), _choices(book)])),
        "citation": citation,
        "status": "in-force",
        "effective": clock.text(period.start),
        "ends": clock.text(period.end),
        "order": order,
        "provenance": next(iter(doubted), "published"),
        "parameters": {
            each.name: _parameter(period, each, at, blocks) for at, each in enumerate(unknowns)
        },
    }


def period_name(book: Rulebook, period: Period) -> str:
    return f"{period.label} from {book.clock.text(period.start)}"


def _parameter(
    period: Period, unknown: Unknown, position: int, blocks: Sequence[BlockFit]
) -> dict[str, Any]:
    recipe = period.recipe
    cells = {each.block: float(each.values[position]) for each in blocks if each.values is not None}
    table = {"table": {period.label: cells if recipe.axis else cells[""]}}
    axes = [axis.name for axis in (recipe.each, recipe.axis) if axis]
    declared = period.rules.node(unknown.key).entry.attributes.get("by", ())
    return table if list(declared[: len(axes)]) == axes else {"by": axes, **table}


def _checks(blocks: Sequence[BlockFit]) -> str:
    matches = [each.replay.matched[each.held_out] for each in blocks if each.replay]
    if not matches:
        return "Not checked against published results."
    matched, held_out = sum(each.sum() for each in matches), sum(map(len, matches))
    return f"{matched:,} of {counted(held_out, 'row')} left out of the fit match."


def _choices(book: Rulebook) -> str:
    flags = [
        *dict.fromkeys(f"--with {each.id}" for each in book.added),
        *dict.fromkeys(f"--without {each.id}" for each in book.left_out),
        *(f"--set {each.id}" for each in book.settings),
    ]
    return f"The values hold under {' '.join(flags)}." if flags else ""

"""Finds the one row that a time and some keys mean."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from nodalrules.clock import MINUTE, Clock
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import ends_of
from nodalrules.problems import Problem, counted, error, listing, note, suggest, warning
from nodalrules.spec.market import Market


def market_keys(given: Mapping[str, object], market: Market) -> dict[str, str]:
    """The keys under the market's own names, whatever their case or hyphens."""
    names = {name for grain in market.grains.values() for name in (*grain.keys, *grain.labels)}
    by_letters = {_letters(name): name for name in sorted(names)}
    for name in (name for name in given if _letters(name) not in by_letters):
        fix = suggest(name, names, f"The keys are {listing(sorted(names), 20)}.")
        raise error("unknown-key", f"There is no key or flag {name}.", fix=fix)
    return {by_letters[_letters(name)]: str(value) for name, value in given.items()}


def _letters(name: str) -> str:
    return re.sub("[-_]", "", name).casefold()


def matching(rows: Rows, keys: Mapping[str, str]) -> Mask:
    chosen = np.ones(rows.size, dtype=bool)
    for key, text in keys.items():
        labels = rows.coded[key].labels
        codes = [at for at, label in enumerate(labels) if label == text]
        codes = codes or [at for at, label in enumerate(labels) if _is_like(label, text)]
        chosen &= np.isin(rows.coded[key].codes, codes)
    return chosen


def _is_like(label: str | float, text: str) -> bool:
    if isinstance(label, str):
        return label.casefold() == text.strip().casefold()
    try:
        return float(text) == label
    except ValueError:
        return False


def choose_row(
    name: str, rows: Rows, at: int | None, keys: Mapping[str, str], clock: Clock
) -> tuple[int, list[Problem]]:
    own = {key: text for key, text in keys.items() if key in rows.coded}
    for key, text in own.items():
        if not matching(rows, {key: text}).any():
            known = _texts(rows, key, np.arange(rows.size))
            fix = suggest(text, known, f"Choose from {listing(known)}.")
            raise error("no-row", f"No row of {name} has the {key} {text}.", fix=fix)
    found = np.flatnonzero(matching(rows, own))
    notes: list[Problem] = []
    if not len(found):
        pairs = listing(f"the {key} {text}" for key, text in own.items())
        raise error("no-row", f"No row of {name} has {pairs} together.", fix="Drop one of them.")
    if rows.time is not None:
        found, notes = _at_time(name, rows, found, at, clock)
    elif at is not None:
        notes.append(note("no-time", f"{name} has no time, so --at is not used."))
    if len(found) > 1:
        key = next(key for key in rows.grain.keys if len(_texts(rows, key, found)) > 1)
        choices = _texts(rows, key, found)
        message = (
            f"{name} has {counted(len(found), 'row')} there. The {key} may be {listing(choices)}."
        )
        flag = re.sub("(?<=[a-z])(?=[A-Z])", "-", key).lower()
        raise error("several-rows", message, fix=f"Choose one, as in --{flag} {choices[0]}.")
    return int(found[0]), notes


def _texts(rows: Rows, key: str, among: Index) -> list[str]:
    firsts = np.unique(rows.coded[key].codes[among], return_index=True)[1]
    return [rows.key_text(key, row) for row in among[firsts]]


def _at_time(
    name: str, rows: Rows, found: Index, at: int | None, clock: Clock
) -> tuple[Index, list[Problem]]:
    """The rows that hold an instant, or else the nearest before it."""
    assert rows.time is not None
    times = rows.time[found]
    first, last = clock.text(times[0]), clock.text(times[-1])
    if at is None and times[0] != times[-1]:
        raise error(
            "several-rows",
            f"{name} has rows from {first} to {last}.",
            fix=f'Choose one, as in --at "{first}".',
        )
    if at is None:
        return found, []
    if at + MINUTE <= times[0]:
        message = f"{name} has no row at or before {clock.text(at)}."
        raise error("no-row", message, fix=f"Its rows run from {first} to {last}.")
    later = int(np.searchsorted(times, at, "right"))
    start = int(times[max(later - 1, 0)])
    chosen, said, asked = found[times == start], clock.text(start), clock.text(at)
    if start == at:
        return chosen, []
    if start > at:
        return chosen, [
            note("row-chosen", f"No row holds {asked}, so this is the first, of {said}.")
        ]
    fix = (
        f"The next is that of {clock.text(times[later])}."
        if later < len(times)
        else "It is the last."
    )
    if at < ends_of(rows, clock)[np.searchsorted(rows.times, start)]:
        return chosen, [note("row-chosen", f"{asked} lies in the row of {said}.", fix=fix)]
    return chosen, [
        warning(
            "row-chosen",
            f"No row holds {asked}, so this is the nearest before it, of {said}.",
            fix=fix,
        )
    ]

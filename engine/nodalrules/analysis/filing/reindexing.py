"""Refuses a change of indices that makes one of the specs' names stand for something else.

A spec writes no indices, so such a change would otherwise leave no trace in the draft.
"""

from __future__ import annotations

from collections.abc import Iterable

from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.filing import Formula, Notation
from nodalrules.problems import listing


def refuse_new_indices(before: Formula, after: Formula, home: Home) -> None:
    """A change that only spells out, or puts right, the keys that the specs have is none."""
    notation = home.market.notation
    earlier, later = _indices(before), _indices(after)
    for name in sorted(earlier.keys() & later.keys() & home.entries.keys()):
        old, new = earlier[name], later[name]
        grain = home.market.grains.get(home.grain_of(home.entries[name]) or "")
        own = [at for at, it in notation.indices.items() if grain and it.key in grain.keys]
        keys = _keys(new, notation)
        has_new_keys = keys not in (_keys(old, notation), _keys(own, notation))
        old_labels, new_labels = (each - notation.indices.keys() for each in (old, new))
        has_new_label = bool(old_labels and new_labels - old_labels)
        if has_new_keys or has_new_label:
            shown = listing(sorted(new)) if new else "no index"
            raise Untranslatable(f"{name} now has {shown}, so it is not the {name} of the specs")


def _indices(formula: Formula) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for use in filter(None, (formula.left, *formula.uses)):
        found.setdefault(use.name, set()).update(use.indices)
    return found


def _keys(indices: Iterable[str], notation: Notation) -> set[str]:
    written = frozenset(indices)
    known = (notation.indices.get(each) for each in written | notation.implied(written))
    return {each.key for each in known if each and each.key}

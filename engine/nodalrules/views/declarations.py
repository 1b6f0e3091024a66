"""What a redline must say of the specs themselves, to be read back as the same change."""

from __future__ import annotations

import json
from typing import Any

from nodalrules.analysis.filing.entries import DECLARED
from nodalrules.rules.entry import Entry
from nodalrules.rules.ruleset import Ruleset
from nodalrules.views.rule_book_form import indices_of

Sides = tuple[Ruleset, Ruleset]


def baseline(sides: Sides, methodology: str) -> str:
    """Formulas alone tell neither the era nor the methodology: several may have the same name."""
    before, after = (_dated_revisions(side, methodology) for side in sides)
    if not before:
        return f"The baseline is {methodology}"
    earlier = after[: after.index(before[-1])] if before[-1] in after else []
    without = ", ".join(each for each in earlier if each not in before)
    ending = f", without {without}" if without else ""
    return f"The baseline is {methodology} as of {before[-1]}{ending}"


def _dated_revisions(rules: Ruleset, name: str) -> list[str]:
    owner = rules.methodologies.get(name)
    revisions = owner.revisions if owner else ()
    return [each.id for each in revisions if "effective" in each.body and each.status != "draft"]


def declaration(sides: Sides, key: str) -> str:
    """What changes in an entry that neither its formula nor its row shows. Empty if nothing."""
    old, new = (side.entry(key) for side in sides)
    if new is None:
        return f"The specs of {old.methodology} drop {old.name}" if old else ""
    was, now = _attributes(old), _attributes(new)
    changed = {name: now.get(name) for name in was | now if was.get(name) != now.get(name)}
    if _needs_grain(sides, key):
        changed["grain"] = sides[1].node(key).grain
    if _needs_unit(old, new):
        changed["unit"] = new.attributes.get("unit", "1")
    if not changed:
        return ""
    stated = json.dumps(changed, ensure_ascii=False, default=float)[1:-1]
    return f"In the specs of {new.methodology}, the {new.kind} {new.name} has {stated}"


def _attributes(entry: Entry | None) -> dict[str, Any]:
    stated = {**entry.attributes, "from": entry.source} if entry else {}
    return {
        name: stated[name]
        for name in DECLARED
        if name not in ("grain", "unit")
        and stated.get(name) is not None
        and stated[name] is not False
    }


def _needs_unit(old: Entry | None, new: Entry) -> bool:
    """A borrowed name has no row of its own, and a parameter's formula looks like a variable's."""
    if new.source:
        return "unit" in new.attributes and not (old and old.source == new.source)
    return old is None and new.kind == "parameter" and bool(new.formula and new.formula.names)


def _needs_grain(sides: Sides, key: str) -> bool:
    """Whether the entry has a new grain, and its indices leave that open."""
    rules, node = sides[1], sides[1].node(key)
    name = node.grain
    if not name or name not in rules.market.grains:
        return False
    if sides[0].entry(key):
        return sides[0].node(key).grain != name
    if node.entry.source:
        return "grain" in node.entry.attributes
    grain, notation = rules.market.grains[name], rules.market.notation
    alike = [it for it in rules.market.grains.values() if {*it.columns} == {*grain.columns}]
    shown = {notation.indices[it].key or notation.indices[it].time for it in indices_of(rules, key)}
    is_shown = {*grain.keys, *filter(None, [grain.time])} <= shown
    return len(alike) > 1 or bool(grain.marked_by) or not is_shown

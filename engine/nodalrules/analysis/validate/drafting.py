"""Slips of drafting: no citation, a change that changes nothing, a promise quietly dropped."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import inf, prod
from typing import Any

from sympy import expand_mul

from nodalrules.analysis.validate.recover_spec import DEFINITIONS
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.formula.algebra import Expr
from nodalrules.problems import Problem, listing, suggest, warning
from nodalrules.rules.node import Node
from nodalrules.rules.usage import unused_additions
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

_MOST_TERMS = 500


def stated_entries(revision: Revision) -> Iterator[tuple[str, Block | None]]:
    """Each name, with its body unless that is written short."""
    for section in ENTRY_SECTIONS:
        for name, body in revision.section(section).items():
            yield name, body if isinstance(body, Block) else None


def defines(body: Block | None) -> bool:
    return body is None or any(key in body for key in DEFINITIONS)


def missing_citation(revision: Revision) -> Iterator[Problem]:
    if revision.citation.strip():
        return
    entries = list(stated_entries(revision))
    uncited = [name for name, body in entries if not (body and body.get("citation", "").strip())]
    if uncited or not entries:
        what = f" for {listing(uncited, 4)}" if uncited else ""
        fix = "Add `citation`: the document and section that it amends."
        yield warning("no-citation", f"{revision.id} cites nothing{what}.", revision.place, fix)


def unused(scenes: Sequence[Scene]) -> list[Problem]:
    """Additions that neither their own methodology nor any downstream reads."""
    found: list[Problem] = []
    for scene in (each for each in scenes if each.own_drafts):
        places = {
            entry.place
            for entry in scene.entries
            if entry.revision in scene.drafts and not entry.faults
        }
        read = {entry.source_key for each in scenes for entry in each.rules.entries()}
        names = {name for entry in scene.entries for name in _named_in(entry.attributes)}
        names.update(*(each.section("fit").get("posted", ()) for each in scene.drafts))
        places -= {each.place for each in scene.entries if each.key in read or each.name in names}
        found += [each for each in unused_additions(scene.rules) if each.place in places]
    return found


def no_effect(scene: Scene, revision: Revision) -> Iterator[Problem]:
    body = revision.body
    if not (
        revision.touched()
        or any(body.get(key) for key in ("repeals", "grain", "waive", "examples"))
    ):
        fix = "State the parameters or formulas that it changes."
        yield warning("no-effect", f"{revision.id} changes nothing.", revision.place, fix)
    for name, stated in stated_entries(revision):
        key = f"{scene.subject}.{name}"
        if not (defines(stated) and scene.before.entry(key) and scene.rules.entry(key)):
            continue
        old, new = scene.before.link(key), scene.rules.link(key)
        is_reworded = bool(stated and {"provenance", "unconfirmed"} & stated.keys())
        if not (old.problems or new.problems or is_reworded) and _same(old, new):
            message = f"{name} is the same as {old.entry.revision.id} left it"
            message += "." if old.defined_like(new) else ", only rearranged."
            yield warning(
                "no-effect",
                message,
                new.entry.place,
                "Change it or leave it out, and check the effective date.",
            )


def _same(old: Node, new: Node) -> bool:
    if (old.entry.kind, old.entry.attributes) != (new.entry.kind, new.entry.attributes):
        return False
    if old.defined_like(new):
        return True
    if old.expr is None or new.expr is None or old.otherwise != new.otherwise:
        return False
    return _size(old.expr - new.expr) <= _MOST_TERMS and bool(expand_mul(old.expr - new.expr) == 0)


def _size(expr: Expr) -> int:
    """No fewer than the terms that it has once multiplied out."""
    sizes = [_size(arg) for arg in expr.args]
    return prod(sizes) if expr.is_Mul else max(sum(sizes), 1)


def _named_in(attributes: Mapping[str, Any]) -> list[Text]:
    plot = attributes.get("plot", {})
    named = [attributes.get("charged_to"), attributes.get("paid_to"), plot.get("against")]
    return [*filter(None, named), *attributes.get("weighted_by", ()), *plot.get("holding", ())]


def stray_names(scene: Scene, revision: Revision) -> Iterator[Problem]:
    """Names in the attributes that only `diff`, `sweep` and reports read."""
    grains = scene.book.market.grains.values()
    keys = {key for grain in grains for key in (*grain.keys, *grain.labels)}
    # One that comes with a later revision is passed over until then.
    known = keys.union(*(each.touched() for each in scene.book.timeline.revisions))
    for name, body in ((name, body) for name, body in stated_entries(revision) if body):
        for text in _named_in(body):
            if text.rpartition(".")[2] not in known:
                fix = suggest(text, known, "Name an entry or a key column.")
                yield Problem(
                    "unknown-name",
                    f"{name} names {text}, which these rules do not have.",
                    text.place,
                    fix,
                )


def narrowed_ranges(scene: Scene, revision: Revision) -> Iterator[Problem]:
    """A narrower range makes every invariant easier to keep."""
    for name, stated in stated_entries(revision):
        old = scene.before.entry(f"{scene.subject}.{name}")
        if stated and old and "range" in stated and "range" in old.attributes:
            (low, high), was = stated["range"], old.attributes.get("range", (-inf, inf))
            if low <= high and (low > was[0] or high < was[1]):
                message = (
                    f"The range of {name} narrows from {list(was)} to {[low, high]}, so no "
                    "invariant is checked outside that."
                )
                yield warning(
                    "range-narrowed",
                    message,
                    stated.places["range"],
                    "Keep the range, unless such values cannot occur.",
                )

"""What differs in two declarations besides a formula: the name, the attributes, a plugin's use."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.graph import CALLED
from nodalrules.formula.printing import formula_text
from nodalrules.rules.compose import Declared
from nodalrules.rules.node import Node
from nodalrules.rules.solvers import SolverUse, solver_terms


def former_name(name: str, nodes: Mapping[str, tuple[Node | None, Node | None]]) -> str:
    """Another name that had this formula, or these words, and has since lost them."""
    own, new = nodes[name]
    if not (new and new.entry.kind == "variable" and new.entry.formula and new.entry.formula.args):
        return ""
    others = {it: (was, now) for it, (was, now) in nodes.items() if it != name and was}
    for other, (was, now) in others.items():
        if was.expr == new.expr and not (now and now.expr == was.expr):
            return other
    words = new.entry.description
    if not words or (own and own.entry.description == words):
        return ""
    for other, (was, now) in others.items():
        is_alike = (was.entry.description, was.shape.unit) == (words, new.shape.unit)
        if is_alike and not (now and now.entry.description == words):
            return other
    return ""


def other_differences(old: Node, new: Node) -> Iterator[remarks.Remark]:
    if old.grain != new.grain and old.grain and new.grain:
        yield remarks.AttributeChanged("grain", old.grain, new.grain)
    was, now = old.entry.attributes, new.entry.attributes
    for name in ("unit", "type"):
        if name in was and name in now and was[name] != now[name]:
            yield remarks.AttributeChanged(name, str(was[name]), str(now[name]))
    for name in ("values", "columns"):
        before, after = set(was.get(name, ())), set(now.get(name, ()))
        if items := tuple((str(it), it in after) for it in sorted(before ^ after, key=str)):
            yield remarks.ListChanged(name, items)
    if bool(was.get("result")) != bool(now.get("result")):
        yield remarks.ResultChanged(bool(now.get("result")))
    has_formulas = new.grain and new.entry.formula and old.entry.formula
    if has_formulas and old.entry.pinned != new.entry.pinned:
        yield remarks.ColumnUseChanged(bool(new.entry.pinned))


def plugin_parts(use: Declared | SolverUse | None) -> dict[str, str]:
    if isinstance(use, SolverUse):
        arguments = {name: formula_text(term) for name, term in solver_terms(use).items()}
        return {"": str(use.plugin), CALLED: "", **arguments}
    return {"": str(use.body)} if use else {}


def plugin_text(parts: dict[str, str], same: set[tuple[str, str]]) -> str | None:
    if CALLED not in parts:
        return parts.get("")
    arguments = {name: text for name, text in parts.items() if name not in ("", CALLED)}
    shown = [f"{name}={text}" for name, text in arguments.items() if (name, text) not in same]
    return f"{parts['']}({', '.join([*shown, *['...'] * (len(shown) < len(arguments))])})"

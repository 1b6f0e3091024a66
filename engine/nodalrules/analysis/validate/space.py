"""The cases that a claim speaks of: its free values with their ranges, and the calendar."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from nodalrules.analysis.validate.claims import Claim
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.plugin import Calendar
from nodalrules.problems import error
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.setting import Setting

# Stands for every text that no formula names.
OTHER = "OTHER"


@dataclass(frozen=True)
class Free:
    """One value to vary. Several `keys` have it where they read one column or one another.

    `codes` is empty for text that may be anything. A value that a formula tests with has_value()
    is `optional`: it may be missing.
    """

    keys: tuple[str, ...]
    type: str
    low: float = -inf
    high: float = inf
    codes: tuple[str, ...] = ()
    optional: bool = False

    @property
    def key(self) -> str:
        return self.keys[0]

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def is_number(self) -> bool:
        return self.type in ("number", "date")


class Space:
    """Raises the faults of any entry that the claim rests on. `nodes` are those computed."""

    def __init__(self, rules: Ruleset, claim: Claim) -> None:
        self.rules, self.claim = rules, claim
        self.nodes: dict[str, Node] = {}
        self._groups: dict[Hashable, dict[str, Node]] = {}
        self._group_of: dict[str, Hashable] = {}
        for key in claim.given:
            self._set_free(rules.aliases(key))
        self._about = rules.aliases(claim.about) if claim.about else []
        self._visit(claim.exprs)
        self._reached: dict[Expr, frozenset[str]] = {}
        tested = self.reads(*(each.value for each in self.instances(algebra.Has)))
        used = self.reads(*claim.exprs) | {claim.along}
        frees = (_free(group, tested) for group in self._groups.values())
        self.frees = [free for free in frees if used.intersection(free.keys)]
        self.free_at = {key: free for free in self.frees for key in free.keys}

    def _set_free(self, chain: list[str]) -> None:
        nodes = [self.rules.node(key) for key in chain]
        end = nodes[-1]
        is_column = end.entry.kind == "input" and end.default is None
        group = (end.entry.name, end.grain, end.type) if is_column else end.key
        self._groups.setdefault(group, {}).update({node.key: node for node in nodes})
        self._group_of |= dict.fromkeys(chain, group)

    def _visit(self, exprs: Iterable[Expr]) -> None:
        for key in (key for expr in exprs for key in algebra.references(expr)):
            if key in self.nodes or key in self._group_of:
                continue
            node, chain = self.rules.node(key), self.rules.aliases(key)
            links = [self.rules.node(each) for each in chain]
            is_copy = all(
                each.expr is None or algebra.is_reference(each.expr) for each in links[:-1]
            )
            # A file may give a posted value, so a formula must cope with any in its range.
            is_posted = node.entry.attributes.get("posted") and "range" in node.entry.attributes
            if (is_copy and _is_supplied(links[-1])) or (
                is_posted and self._about and key not in self._about
            ):
                self._set_free(chain)
            else:
                self._visit(node.formulas)
                self.nodes[key] = node

    def reads(self, *exprs: Expr) -> frozenset[str]:
        """Every key that the expressions rest on, down to the free ones."""
        for expr in exprs:
            if expr not in self._reached:
                keys = algebra.references(expr)
                below = (self.reads(*self.nodes[key].formulas) for key in keys if key in self.nodes)
                self._reached[expr] = frozenset(keys).union(*below)
        return frozenset().union(*(self._reached[expr] for expr in exprs))

    @cached_property
    def exprs(self) -> tuple[Expr, ...]:
        inner = (formula for node in self.nodes.values() for formula in node.formulas)
        return (*self.claim.exprs, *inner)

    def instances(self, *operators: type) -> list[Expr]:
        found = (each for expr in self.exprs for each in algebra.instances(expr, *operators))
        return list(dict.fromkeys(found))

    @cached_property
    def tables(self) -> list[Node]:
        return [node for node in self.nodes.values() if node.table]

    @cached_property
    def facts(self) -> list[str]:
        return [each.called for each in self.instances(algebra.Fact)]

    @cached_property
    def calendars(self) -> list[Calendar]:
        """The axes of its tables, and the calendars that its formulas call."""
        called = (self.rules.registry.functions.items.get(name) for name in self.facts)
        axes = [axis for node in self.tables if node.table for axis in node.table.axes]
        return list(
            dict.fromkeys([*axes, *(each for each in called if isinstance(each, Calendar))])
        )

    @cached_property
    def words(self) -> list[str]:
        """Every text that a value can be, or be compared with."""
        holders = self.instances(algebra.Equal, algebra.Among, algebra.If, algebra.Has)
        written = (*self.exprs, *(arg for each in holders for arg in each.args))
        gathered = (each.value for each in self.instances(algebra.Gather))
        words = {each.name for each in (*written, *gathered) if isinstance(each, Word)}
        words |= {code for free in self.frees for code in free.codes}
        words |= {each for axis in self.calendars for each in axis.labels if isinstance(each, str)}
        other = OTHER
        while other in words:
            other += "_"
        return [*sorted(words), other]

    @cached_property
    def fingerprint(self) -> Hashable:
        """Equal for two spaces in which the claim must end the same way."""
        nodes = tuple(
            (
                key,
                node.grain,
                node.formulas,
                node.table and (node.table.axes, node.table.values.tobytes()),
            )
            for key, node in self.nodes.items()
        )
        grains = tuple(self.rules.node(key).grain for key in self.free_at)
        return self.claim, tuple(self.frees), grains, nodes

    def routes(self) -> list[list[Free]]:
        """The values to give so that the engine takes each `formula`, or else each `otherwise`."""

        def needed(exprs: Iterable[Expr], at: int, found: dict[str, None]) -> dict[str, None]:
            for key in (key for expr in exprs for key in algebra.references(expr)):
                if key not in found:
                    found[key] = None
                    if key in self.nodes and self.nodes[key].formulas:
                        needed([self.nodes[key].formulas[at]], at, found)
            return found

        routes: list[list[Free]] = []
        for at in (0, -1):
            keys = {*needed(self.claim.exprs, at, {}), self.claim.along}
            route = [free for free in self.frees if keys.intersection(free.keys)]
            routes += [route] if route not in routes else []
        return routes

    def labels(self, free: Free) -> list[str]:
        """The names under which an example gives a free value, and nothing else with it."""

        def fixes(name: str) -> set[str]:
            chains = Setting(name, "").chains(self.rules.methodologies, self.rules.subject)
            return {entry.key for chain in chains for entry in chain}

        fixed = fixes(free.name)
        if fixed >= set(free.keys) and not (fixed - set(free.keys)) & {*self.nodes, *self.free_at}:
            return [free.name]
        labels: list[str] = []
        for key in free.keys:
            labels += [] if any(key in fixes(label) for label in labels) else [key]
        return labels


def _is_supplied(node: Node) -> bool:
    """Whether its value comes from the files or from a solver, rather than from a formula."""
    return bool(node.entry.solver) or not (node.formulas or node.table)


def _free(group: dict[str, Node], tested: frozenset[str]) -> Free:
    nodes = list(group.values())
    free = Free(tuple(group), nodes[0].type, optional=bool(tested.intersection(group)))
    if ranges := [
        node.entry.attributes["range"] for node in nodes if "range" in node.entry.attributes
    ]:
        free = replace(
            free, low=min(each[0] for each in ranges), high=max(each[1] for each in ranges)
        )
    if any(low > high for low, high in ranges):
        raise error("bad-range", f"The range of {free.name} is empty.")
    codes = [node.shape.codes for node in nodes]
    return replace(free, codes=tuple(dict.fromkeys(code for each in codes for code in each)))

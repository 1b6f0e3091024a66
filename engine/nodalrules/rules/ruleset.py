"""The rules of one era: a methodology and those that it reads, linked into one graph."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count
from string import digits

from nodalrules.formula.algebra import Expr
from nodalrules.formula.parser import parse
from nodalrules.formula.spreadsheet import FLAGS
from nodalrules.formula.syntax import Term, key_of
from nodalrules.formula.units import Unit
from nodalrules.memo import remembered
from nodalrules.problems import MOST_PROBLEMS, NodalRulesError, Place, Problem, error, suggest
from nodalrules.registry import Registry
from nodalrules.rules.compose import Methodology
from nodalrules.rules.entry import Entry
from nodalrules.rules.names import alias_chain, entry_at, owners
from nodalrules.rules.node import Node, build_node, checked_expr, declared_shape, solver_terms
from nodalrules.rules.scope import Scope, Shape
from nodalrules.spec.market import Market

MAX_CHAIN = 100


@dataclass(frozen=True)
class Expression:
    """A formula that is not an entry's, such as an invariant's."""

    term: Term
    expr: Expr
    grain: str | None
    unit: Unit | None


class Ruleset:
    """The rules of one era, as a graph whose nodes are linked when first asked for.

    `methodologies` holds those that stand.
    """

    def __init__(
        self,
        subject: str,
        methodologies: Mapping[str, Methodology],
        market: Market,
        registry: Registry,
    ) -> None:
        self.subject, self.methodologies = subject, methodologies
        self.market, self.registry = market, registry
        # Set for bundled rules as they stood, which `validate` has already checked for cycles.
        self.trusted = False
        self._nodes: dict[str, Node] = {}
        self._heights: dict[str, int] = {}
        self._linking: list[str] = []
        self._one_at_a_time = threading.RLock()
        self._faults = count()

    @property
    def stands(self) -> bool:
        return self.subject in self.methodologies

    def entry(self, key: str) -> Entry | None:
        return entry_at(self.methodologies, key)

    def entries(self) -> Iterator[Entry]:
        for methodology in self.methodologies.values():
            yield from methodology.entries.values()

    def results(self) -> list[str]:
        entries = self.methodologies[self.subject].entries.values() if self.stands else ()
        keys = [entry.key for entry in entries if entry.is_result]
        # Numbered parts stay together and in order, whichever revision added each.
        stems = [key.rstrip(digits) for key in keys]
        return sorted(keys, key=lambda key: (stems.index(key.rstrip(digits)), len(key), key))

    def aliases(self, key: str) -> list[str]:
        """The key, and each that it takes its value from through `from`."""
        return [entry.key for entry in alias_chain(self.methodologies, key)]

    def find(self, name: str) -> str | None:
        """The key that a user means by a name: the subject's own entry, or else one upstream."""
        return next((entry.key for entry in owners(self.methodologies, self.subject, name)), None)

    def require(self, name: str, place: Place | None = None) -> str:
        if (key := self.find(name)) is None:
            fix = suggest(
                name,
                (entry.column for entry in self.entries()),
                f"`nodalrules show {self.subject}` lists the names.",
            )
            raise error("unknown-name", f"These rules have no {name}.", place, fix)
        return key

    def node(self, key: str) -> Node:
        node = self.link(key)
        if node.problems:
            raise NodalRulesError(*node.problems)
        return node

    def problems(self) -> list[Problem]:
        """Every fault of form, unit, grain and table in these rules."""
        found = [fault for each in self.methodologies.values() for _, fault in each.faults]
        found += [fault for _, fault in self.faults(self.entries())]
        return list(dict.fromkeys(found))

    def faults(self, entries: Iterable[Entry]) -> Iterator[tuple[Entry, Problem]]:
        """Each entry's faults. A slip in a template is given for its first member only."""
        seen = set()
        for entry in entries:
            for fault in self.link(entry.key).problems:
                is_in_template = entry.revision.template and fault.code != "removed-in-use"
                if not (is_in_template and (fault.code, fault.place) in seen):
                    seen.add((fault.code, fault.place))
                    yield entry, fault

    def upstream(self, keys: Iterable[str]) -> list[str]:
        """The keys and all that they read, each after its own parts."""
        order: dict[str, None] = {}

        def visit(key: str) -> None:
            if key not in order:
                for used in self.node(key).uses:
                    visit(used)
                order[key] = None

        for key in keys:
            visit(key)
        return list(order)

    @remembered
    def expression(self, methodology: str, text: str, owner: str) -> Expression:
        """Parses and checks a formula over one methodology's names, at the finest grain in it."""
        term = parse(text)
        shapes, problems = self._shapes(methodology, owner, [term])
        functions = dict(self.methodologies[methodology].plugin_names)
        scope = Scope(owner, shapes, functions, self.market, self.registry, problems)
        grain = scope.finest_in(term)
        expr, unit = checked_expr(term, methodology, scope, grain, gathering=False)
        if problems:
            raise NodalRulesError(*problems)
        return Expression(term, expr, grain, unit)

    def link(self, key: str) -> Node:
        """The node, with its faults in `problems` rather than raised."""
        if key not in self._nodes:
            with self._one_at_a_time:
                if key not in self._nodes:
                    self._link(key)
        return self._nodes[key]

    def _link(self, key: str) -> None:
        entry = self.entry(key)
        if entry is None:
            raise KeyError(key)
        shelf = self._shelf(entry.methodology) if self.trusted else self._nodes
        if key not in shelf:
            self._linking.append(key)
            try:
                shelf[key] = self._linked(entry)
            finally:
                self._linking.pop()
        self._nodes[key] = shelf[key]

    @remembered
    def _shelf(self, name: str) -> dict[str, Node]:
        """The nodes of a methodology, for all eras in which it and all that it reads are alike."""
        read = [self.methodologies[name]]
        for methodology in read:
            standing = filter(None, map(self.methodologies.get, methodology.sources))
            read += [each for each in standing if each not in read]
        return _shared_nodes(tuple(read), self.market, self.registry)

    def _linked(self, entry: Entry) -> Node:
        terms = [term for term in (entry.formula, entry.otherwise, entry.default) if term]
        solver = self.methodologies[entry.methodology].solver_of(entry)
        try:
            terms += solver_terms(solver).values() if solver else ()
        except NodalRulesError as fault:
            return Node(entry, entry.key, Shape(), problems=fault.problems)
        shapes, problems = self._shapes(entry.methodology, entry.name, terms)
        source = None
        if entry.source and entry.source_key and self.entry(entry.source_key):
            term = Term("name", source=entry.source)
            source = self._trusted_shape(entry.source_key) or self._shape(
                entry.source_key, term, problems
            )
        functions = self.methodologies[entry.methodology].plugin_names
        node = build_node(
            entry, tuple(shapes.items()), source, solver, functions, self.market, self.registry
        )
        if problems:
            # Units and grains cannot be judged while a name is unknown.
            return replace(
                node,
                expr=None,
                otherwise=None,
                problems=(*problems, *_apart_from_shapes(node.problems)),
            )
        return node

    def _shapes(
        self, methodology: str, owner: str, terms: list[Term]
    ) -> tuple[dict[str, Shape], list[Problem]]:
        shapes: dict[str, Shape] = {}
        problems: list[Problem] = []
        for term in terms:
            for name in (name for name in term.names if name not in shapes):
                key = key_of(name, methodology)
                if self.entry(key):
                    shapes[name] = self._shape(key, term, problems)
                else:
                    shapes[name] = Shape()
                    rules = self.methodologies[key.rpartition(".")[0]]
                    problems.append(self._unknown(rules, owner, name, term))
        return shapes, problems

    def _trusted_shape(self, key: str) -> Shape | None:
        """Spares linking all that lies behind another methodology's entry until it is needed."""
        entry = self.entry(key)
        if not (self.trusted and entry and "unit" in entry.attributes) or entry.source:
            return None
        return declared_shape(entry, None, self.market)

    def _shape(self, key: str, term: Term, problems: list[Problem]) -> Shape:
        if key in self._linking:
            problems.append(self._cycle(self._linking[self._linking.index(key) :]))
            return Shape()
        shape = self.link(key).shape if len(self._linking) <= MAX_CHAIN else None
        height = self._heights.get(key, 0) + 1
        if shape is None or height > MAX_CHAIN:
            message = f"Over {MAX_CHAIN} entries use each other in one chain."
            problems.append(Problem("too-large", message, term.place, "Merge some of them."))
            return Shape()
        for user in self._linking[-1:]:
            self._heights[user] = max(self._heights.get(user, 0), height)
        return shape

    def _cycle(self, keys: list[str]) -> Problem:
        entries = [entry for key in keys if (entry := self.entry(key))]
        # Start the path at the user's own entry, where the cycle was most likely made.
        start = next((at for at, entry in enumerate(entries) if not entry.revision.bundled), 0)
        path = [*entries[start:], *entries[: start + 1]]
        names = " -> ".join(
            each.name if each.methodology == self.subject else each.key for each in path
        )
        fix = "Break the loop. To build on an entry's old definition, write `previous`."
        return Problem("cycle", f"{path[0].name} depends on itself: {names}.", path[0].place, fix)

    def _unknown(self, rules: Methodology, owner: str, name: str, term: Term) -> Problem:
        place = next(each.place for each in term.walk() if each.op == "name" and each.value == name)
        name = name.rpartition(".")[2]
        if removal := rules.removed.get(name):
            # An invariant's or a notice's label stands in the middle of this sentence.
            owner = f"the {owner.removeprefix('The ')}" if owner.startswith("The ") else owner
            message = f"{removal.revision.id} removes {name}, but {owner} uses it at {place}."
            return Problem(
                "removed-in-use",
                message,
                removal.place,
                f"Keep {name}, or restate {owner} without it.",
            )
        elsewhere = [each.name for each in self.methodologies.values() if name in each.entries]
        fix = "Declare it under `inputs`, `parameters` or `variables`."
        # A search of all names for each of thousands of faults would take minutes.
        if next(self._faults) < MOST_PROBLEMS:
            fix = suggest(name, rules.entries, fix)
        if name in FLAGS:
            fix = f"Write {FLAGS[name]}."
        elif elsewhere:
            fix = (
                f"To read it from {elsewhere[0]}, add `{name}: {{from: {elsewhere[0]}}}` under "
                "`variables`."
            )
        return Problem(
            "unknown-name",
            f"{owner} uses {name}, which {rules.name} does not have here.",
            place,
            fix,
            subject=(name,),
        )


@lru_cache(maxsize=1024)
def _shared_nodes(*_rests_on: object) -> dict[str, Node]:
    return {}


def _apart_from_shapes(problems: Iterable[Problem]) -> Iterator[Problem]:
    return (
        problem for problem in problems if problem.code not in ("grain-mismatch", "unit-mismatch")
    )

"""What reads what, taken from the formulas as written, so that nothing needs compiling."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from nodalrules.formula.syntax import key_of
from nodalrules.memo import remembered
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.solvers import solver_terms

# Ends the key of a function or a solver, whose name an entry may share.
CALLED = "()"


def compared_keys(rules: Ruleset) -> list[str]:
    """The subject's entries that are measured like results, though `run` does not write them."""
    entries = rules.methodologies[rules.subject].entries.values() if rules.stands else ()
    marked = (each for each in entries if each.attributes.get("compared") and not each.is_result)
    return [each.key for each in marked if each.name == each.column]


@remembered
def graph_of(rules: Ruleset) -> Graph:
    return Graph(rules)


class Graph:
    """Tells what each entry of a ruleset reads, and what reads it."""

    def __init__(self, rules: Ruleset) -> None:
        self.rules = rules
        self._reads: dict[str, tuple[str, ...]] = {}

    def reads(self, key: str) -> tuple[str, ...]:
        if key not in self._reads:
            self._reads[key] = tuple(dict.fromkeys(self._read_by(key)))
        return self._reads[key]

    def _read_by(self, key: str) -> Iterable[str]:
        owner, _, name = key.rpartition(".")
        if (methodology := self.rules.methodologies.get(owner)) is None:
            return
        terms = []
        if entry := methodology.entries.get(name):
            terms = [term for term in (entry.formula, entry.otherwise, entry.default) if term]
            yield from [entry.source_key] if entry.source_key else []
            yield from [f"{owner}.{entry.solver.partition('.')[0]}{CALLED}"] if entry.solver else []
        elif solver := methodology.solvers.get(name.removesuffix(CALLED)):
            terms = list(solver_terms(solver).values())
            yield from [key_of(solver.like, owner) + CALLED] if solver.like else []
        for term in terms:
            yield from (key_of(used, owner) for used in term.names)
            yield from (
                f"{owner}.{call}{CALLED}" for call in term.calls if call in methodology.functions
            )

    def below(
        self, keys: Iterable[str], stop: Callable[[str], bool] = lambda _: False
    ) -> list[str]:
        """The keys and all that they read, nearest first, not going past those to `stop` at."""
        found = list(dict.fromkeys(keys))
        seen, roots = set(found), len(found)
        for at, key in enumerate(found):
            if at < roots or not stop(key):
                fresh = [used for used in self.reads(key) if used not in seen]
                seen.update(fresh)
                found += fresh
        return found

    @cached_property
    def feeding_results(self) -> frozenset[str]:
        return frozenset(self.below([*self.rules.results(), *compared_keys(self.rules)]))

    @remembered
    def not_feeding(self, other: Graph) -> frozenset[str]:
        """What feeds the results here and not there."""
        return self.feeding_results - other.feeding_results

    @cached_property
    def _readers(self) -> dict[str, list[str]]:
        readers: dict[str, list[str]] = {}
        for key in self.below(entry.key for entry in self.rules.entries()):
            for used in self.reads(key):
                readers.setdefault(used, []).append(key)
        return readers

    def above(self, *keys: str) -> list[str]:
        """All else that reads the keys, directly or not, nearest first."""
        found = list(dict.fromkeys(keys))
        seen, roots = set(found), len(found)
        for each in found:
            fresh = [reader for reader in self._readers.get(each, ()) if reader not in seen]
            seen.update(fresh)
            found += fresh
        return found[roots:]

"""Formulas as the market's rule book prints them: with indices, signs of sums and capitals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from nodalrules.document import Run
from nodalrules.formula.operators import ATOM
from nodalrules.formula.syntax import PREVIOUS, Term
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.ruleset import Ruleset
from nodalrules.views.spelling import Speller

_CAPITALISED = ("max", "min", "abs")
_DASH = "\N{EN DASH}"


def indices_of(rules: Ruleset, key: str) -> list[str]:
    """The letters of an entry's owner, keys and time, in the rule book's order."""
    grain = rules.market.grains.get(rules.node(key).grain or "") if rules.entry(key) else None
    if grain is None:
        return []
    letters = {
        index.key or index.time: letter
        for letter, index in reversed(list(rules.market.notation.indices.items()))
    }
    # The first label is the owner, which the rule book always prints.
    named = {letters.get(name) for name in (*grain.labels[:1], *grain.keys, grain.time or "")}
    return [letter for letter in rules.market.notation.indices if letter in named]


def indexed(rules: Ruleset, key: str) -> list[Run]:
    """An entry's name with its subscript."""
    name, letters = key.rpartition(".")[2], indices_of(rules, key)
    if name.endswith(HIDDEN):
        return [Run(PREVIOUS)]
    return [Run(name), Run(f" {', '.join(letters)}", lowered=True)] if letters else [Run(name)]


@dataclass(frozen=True)
class RuleBookSpeller(Speller):
    """Spells the formula of the entry `key`. What has no form there is left as a spec has it."""

    rules: Ruleset = field(kw_only=True)
    key: str = field(kw_only=True)

    def _key(self, name: object) -> str:
        return f"{self.key.rpartition('.')[0]}.{name}"

    def run(self, text: str, *owners: Term) -> Run:
        return super().run({"-": _DASH, " - ": f" {_DASH} "}.get(text, text), *owners)

    def leaf(self, term: Term) -> Iterator[Run]:
        if term.op != "name":
            yield from super().leaf(term)
            return
        mark = self.run("", term).mark
        for run in indexed(self.rules, self._key(term.value)):
            yield Run(run.text, mark, run.lowered)

    def factor(self, term: Term, binding: int) -> Iterator[Run]:
        # The sign of a sum reaches over a whole product, so as a factor it needs brackets.
        return self.spell(term, ATOM + 1 if self._summed(term) else binding)

    def call(self, term: Term) -> Iterator[Run]:
        name = str(term.value)
        if letters := self._summed(term):
            mark = self.run("", term).mark
            for letter in letters:
                yield from (Run("\N{N-ARY SUMMATION}", mark), Run(letter, mark, lowered=True))
            yield self.run(" ", term)
            yield from self.listed(term.args, term)
        elif name in _CAPITALISED:
            yield from (self.run(name.capitalize(), term), *self.listed(term.args, term))
        else:
            yield from super().call(term)

    def _has_unlettered_key(self) -> bool:
        """With no letter for it on the left, a site's total would read as the whole system's."""
        market = self.rules.market
        grain = market.grains.get(self.rules.node(self.key).grain or "")
        lettered = {index.key for index in market.notation.indices.values()}
        return bool(grain and set(grain.keys) - lettered)

    def _summed(self, term: Term) -> list[str]:
        """The indices over which a plain sum runs. Empty if it is no such thing."""
        is_plain_sum = (term.op, term.value, len(term.args)) == ("call", "sum", 1)
        if not is_plain_sum or "sum" in term.operand.calls or self._has_unlettered_key():
            return []
        inner = (
            letter for name in term.names for letter in indices_of(self.rules, self._key(name))
        )
        own = indices_of(self.rules, self.key)
        return [letter for letter in dict.fromkeys(inner) if letter not in own]

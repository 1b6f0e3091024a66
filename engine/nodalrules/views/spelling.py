"""Terms as one line of text, in runs that say which parts a change marks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import assert_never

from nodalrules.document import Mark, Run
from nodalrules.formula.operators import OPERATORS, Notation
from nodalrules.formula.printing import formula_text, precedence
from nodalrules.formula.syntax import Term

_SUM = OPERATORS["+"].notation.precedence


def joined(runs: Iterable[Run]) -> list[Run]:
    """Neighbours that are marked alike become one run."""
    groups = groupby(runs, lambda run: (run.mark, run.lowered))
    return [Run("".join(run.text for run in group), *style) for style, group in groups]


@dataclass(frozen=True)
class Speller:
    """Writes what `formula_text` does, keeping track of the term that each sign belongs to."""

    marked: Collection[Term] = ()
    mark: Mark = ""

    def runs(self, term: Term) -> list[Run]:
        if not self.marked:
            return [Run(formula_text(term))]
        return joined(self.spell(term))

    def run(self, text: str, *owners: Term) -> Run:
        return Run(text, self.mark if any(owner in self.marked for owner in owners) else "")

    def spell(self, term: Term, binding: int = 0) -> Iterator[Run]:
        if precedence(term) < binding:
            yield from (self.run("(", term), *self.bare(term), self.run(")", term))
        else:
            yield from self.bare(term)

    def bare(self, term: Term) -> Iterator[Run]:
        if term.op == "call":
            yield from self.call(term)
        elif not term.args:
            yield from self.leaf(term)
        elif term.op == "keyword":
            yield from (self.run(f"{term.value}=", term), *self.spell(term.operand))
        elif term.op == "not" and term.operand.op == "in":
            yield from self.membership(" not in ", term.operand.args, term)
        else:
            yield from self.operation(term, OPERATORS[term.op].notation)

    def operation(self, term: Term, notation: Notation) -> Iterator[Run]:
        (first, *rest), word, own = term.args, f" {notation.text} ", notation.precedence
        match notation.form:
            case "call":
                yield from (self.run(notation.text, term), *self.listed(term.args, term))
            case "prefix":
                yield from (self.run(notation.text, term), *self.spell(first, own))
            case "sum":
                yield from self.spell(first, own)
                for arg in rest:
                    sign, size = (" - ", arg.operand) if arg.op == "neg" else (word, arg)
                    yield from (self.run(sign, arg), *self.spell(size, own + 1))
            case "chain":
                yield from self.spell(first, own)
                for arg in rest:
                    yield from (self.run(word, term, arg), *self.spell(arg, own))
            case "left" | "pair":
                yield from self.factor(first, own if notation.form == "left" else own + 1)
                yield from (self.run(word, term), *self.factor(rest[0], own + 1))
            case "choice":
                yield from (*self.spell(rest[0], own + 1), self.run(word, term))
                yield from (*self.spell(first, own + 1), self.run(" else ", term))
                yield from self.spell(rest[1], own)
            case "among":
                yield from self.membership(word, term.args, term)
            case unknown:
                assert_never(unknown)

    def factor(self, term: Term, binding: int) -> Iterator[Run]:
        """One side of an operator that has two."""
        return self.spell(term, binding)

    def leaf(self, term: Term) -> Iterator[Run]:
        yield self.run(formula_text(term), term)

    def call(self, term: Term) -> Iterator[Run]:
        yield from (self.run(str(term.value), term), *self.listed(term.args, term))

    def membership(self, word: str, args: Sequence[Term], owner: Term) -> Iterator[Run]:
        yield from (*self.spell(args[0], _SUM), self.run(word, owner))
        yield from self.listed(args[1:], owner)

    def listed(self, terms: Sequence[Term], owner: Term) -> Iterator[Run]:
        yield self.run("(", owner)
        for at, term in enumerate(terms):
            if at:
                yield self.run(", ", owner)
            yield from self.spell(term)
        yield self.run(")", owner)

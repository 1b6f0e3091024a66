"""Terms as one line of text, in runs that say which parts a change marks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from nodalrules.document import Mark, Run
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term

_BINDING = {"if": 1, "or": 2, "and": 3, "not": 4, "+": 6, "*": 7, "/": 7, "neg": 8, "**": 9}
_BINDING |= dict.fromkeys(("in", "<", "<=", ">", ">=", "==", "!="), 5)
_SUM, _PRODUCT = _BINDING["+"], _BINDING["*"]


def binding_of(op: str) -> int:
    return _BINDING.get(op, 10)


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
        if binding_of(term.op) < binding:
            yield from (self.run("(", term), *self.bare(term), self.run(")", term))
        else:
            yield from self.bare(term)

    def bare(self, term: Term) -> Iterator[Run]:
        op, args, binding = term.op, term.args, binding_of(term.op)
        if op == "call":
            yield from self.call(term)
        elif not args:
            yield from self.leaf(term)
        elif op == "keyword":
            yield from (self.run(f"{term.value}=", term), *self.spell(args[0]))
        elif op == "if":
            yield from (*self.spell(args[1], binding + 1), self.run(" if ", term))
            yield from (*self.spell(args[0], binding + 1), self.run(" else ", term))
            yield from self.spell(args[2], binding)
        elif op == "in":
            yield from self.membership(" in ", args, term)
        elif op == "not" and args[0].op == "in":
            yield from self.membership(" not in ", args[0].args, term)
        elif op in ("not", "neg"):
            yield from (
                self.run("-" if op == "neg" else "not ", term),
                *self.spell(args[0], binding),
            )
        else:
            yield from self.chain(term)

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

    def chain(self, term: Term) -> Iterator[Run]:
        op, binding = term.op, binding_of(term.op)
        groups_leftward = op in ("+", "*", "/", "and", "or")
        yield from self.spell(term.args[0], binding if groups_leftward else binding + 1)
        for arg in term.args[1:]:
            if op == "+":
                sign, size = (" - ", arg.args[0]) if arg.op == "neg" else (" + ", arg)
                yield from (self.run(sign, arg), *self.spell(size, _PRODUCT))
            elif op in ("and", "or"):
                yield from (self.run(f" {op} ", term, arg), *self.spell(arg, binding))
            else:
                yield from (self.run(f" {op} ", term), *self.spell(arg, binding + 1))

"""Compares a document's formula with the specs', and carries a change over to theirs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Final, Literal

from nodalrules import filing
from nodalrules.analysis.filing.changes import Placed
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.translation import Translator
from nodalrules.analysis.filing.trial import Meaning, Trial
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.formula.gathering import is_gathering
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term

Likeness = Literal["agrees", "agrees but for conditions", "differs", "not compared"]
AGREES: Final = "agrees"
CONDITIONAL: Final = "agrees but for conditions"
DIFFERS: Final = "differs"
NOT_COMPARED: Final = "not compared"


class Translated:
    """A formula in the spec language, with the meaning of each name that the home lacks."""

    def __init__(self, placed: Placed, home: Home) -> None:
        assert placed.formula.left is not None
        self.translator = Translator(placed, home)
        self.term = self.translator.whole()
        self.grain = self.translator.grain(placed.formula.left).name
        self._home, self._placed = home, placed
        self.meanings = dict(home.meanings)
        self._add_meanings(self.translator, placed)

    def _add_meanings(self, translator: Translator, placed: Placed) -> None:
        for name, helper in translator.helpers.items():
            self.meanings[name] = Meaning(helper.grain, helper.formula)
        for use in translator.uses():
            if use.name in self.meanings:
                continue
            is_parameter = translator.is_parameter(use)
            self.meanings[use.name] = Meaning(None if is_parameter else translator.grain(use).name)
            if formula := translator.defining(use.name):
                self._add_definition(Placed(formula, placed.passage))

    def _add_definition(self, placed: Placed) -> None:
        name, translator = placed.formula.name, Translator(placed, self._home)
        try:
            self.meanings[name] = replace(self.meanings[name], formula=translator.whole())
        except Untranslatable:
            return
        self._add_meanings(translator, placed)

    def is_like(self, own: Term, other: Term, ignores_conditions: bool = False) -> bool:
        """First with the document's names as givens, then with all that they are made of."""
        written = {use.name for use in self._placed.formula.uses}
        return any(
            Trial(self._home.market, self.meanings, given, ignores_conditions).agree(
                own, other, self.grain
            )
            for given in (written, set())
        )

    def likeness(self, spec: Term) -> Likeness:
        if self.is_like(self.term, spec):
            return AGREES
        return CONDITIONAL if self.is_like(self.term, spec, ignores_conditions=True) else DIFFERS


def carried_over(before: Translated, after: Translated, spec: Term) -> Term | None:
    """The spec's formula with the document's change made in it, so that its conditions stay."""
    old, new = before.translator.formula.right, after.translator.formula.right
    assert old is not None
    assert new is not None
    for changed in _attempts(before, after, spec, list(_around_change(old, new))):
        if after.is_like(after.term, changed, ignores_conditions=True):
            return changed
    return None


def _attempts(
    before: Translated,
    after: Translated,
    spec: Term,
    parts: list[tuple[filing.Expression, filing.Expression]],
) -> Iterator[Term]:
    """The least change first: terms of one sum, then ever larger parts."""
    with suppress(Untranslatable):
        old_terms, new_terms = map(_terms, parts[-1])
        dropped = [before.translator.part(each) for each in old_terms if each not in new_terms]
        added = [after.translator.part(each) for each in new_terms if each not in old_terms]
        for total in (each for each in spec.walk() if each.op == "+"):
            kept = [it for it in total.args if not any(before.is_like(one, it) for one in dropped)]
            if kept and len(kept) == len(total.args) - len(dropped):
                terms = (*kept, *added)
                yield _replaced(spec, total, Term("+", terms) if len(terms) > 1 else terms[0])
    for old_part, new_part in reversed(parts):
        with suppress(Untranslatable):
            wanted, instead = before.translator.part(old_part), after.translator.part(new_part)
            for found in (each for each in spec.walk() if each.op != "keyword"):
                if before.is_like(wanted, found):
                    yield _replaced(spec, found, instead)
                elif options := _shared_options(found):
                    has_as_many = len(_gatherings(wanted)) == len(_gatherings(instead))
                    if has_as_many and before.is_like(_with_options(wanted, options), found):
                        yield _replaced(spec, found, _with_options(instead, options))


def _gatherings(term: Term) -> list[Term]:
    return [each for each in term.walk() if is_gathering(each)]


def _shared_options(term: Term) -> tuple[Term, ...]:
    """The `where` or `absent` of the sums in a term, if it has several and all have the same."""
    options = [tuple(it for it in each.args if it.op == "keyword") for each in _gatherings(term)]
    texts = {tuple(map(formula_text, each)) for each in options}
    return options[0] if len(options) > 1 and len(texts) == 1 else ()


def _with_options(term: Term, options: tuple[Term, ...]) -> Term:
    args = tuple(_with_options(each, options) for each in term.args)
    return replace(term, args=(*args, *options) if is_gathering(term) else args)


def _terms(expression: filing.Expression) -> tuple[filing.Expression, ...]:
    return expression.parts if isinstance(expression, filing.Total) else (expression,)


def _around_change(
    old: filing.Expression, new: filing.Expression
) -> Iterator[tuple[filing.Expression, filing.Expression]]:
    """The parts that hold the whole change, from the largest to the smallest."""
    yield old, new
    if len(old.parts) == len(new.parts) and replace(old, parts=new.parts) == new:
        differing = [pair for pair in zip(old.parts, new.parts, strict=True) if pair[0] != pair[1]]
        if len(differing) == 1:
            yield from _around_change(*differing[0])


def _replaced(term: Term, old: Term, new: Term) -> Term:
    if term is old:
        return new
    return replace(term, args=tuple(_replaced(each, old, new) for each in term.args))

"""Which terms of a formula a change removes, and which it adds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

from nodalrules.document import Formula, Mark, Run, TrackedRow
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.views.notation import formula
from nodalrules.views.spelling import joined

# Past this many pairs of terms, only parts that are the same throughout are matched.
_MOST_PAIRS = 60_000
_UNORDERED = ("+", "and", "or")
Kept = tuple[Term, ...]
Cells = Sequence[Sequence[Run]]


def redline(name: str, old: Term, new: Term) -> tuple[Formula, Formula]:
    """Both formulas whole, with what differs marked in each."""
    old, new = flattened(old), flattened(new)
    removed, added = changed_terms(old, new)
    return formula(old, name, removed, "removed"), formula(new, name, added, "added")


def flattened(term: Term) -> Term:
    """A copy in which `previous + x` is one sum. Marks go by identity, so no part is shared."""
    args = [flattened(arg) for arg in term.args]
    if term.op in _UNORDERED and args[0].op == term.op:
        args[:1] = args[0].args
    return replace(term, args=tuple(args))


def changed_terms(old: Term, new: Term) -> tuple[set[Term], set[Term]]:
    """The terms of each side that are left over when as many as possible are paired."""
    text = cache(formula_text)
    thorough = old.extent[1] * new.extent[1] <= _MOST_PAIRS

    @cache
    def kept(left: Term, right: Term) -> Kept:
        if text(left) == text(right):
            return (*left.walk(), *right.walk())
        options: list[Kept] = [()]
        if left.args and (left.op, left.value) == (right.op, right.value):
            options.append((left, right, *paired(left, right)))
        elif len(left.args) == len(right.args) == 2 and "+" not in (left.op, right.op):
            options.append(in_order(list(left.args), list(right.args)) if thorough else ())
        if thorough:
            options += [kept(arg, right) for arg in left.args]
            options += [kept(left, arg) for arg in right.args]
        return max(options, key=len)

    def paired(left: Term, right: Term) -> Kept:
        lefts, rights = [], list(right.args)
        found: list[Term] = []
        for arg in left.args:
            same = (each for each in rights if text(each) == text(arg))
            if left.op in _UNORDERED and (twin := next(same, None)):
                rights.remove(twin)
                found += kept(arg, twin)
            else:
                lefts.append(arg)
        return (*found, *(in_order(lefts, rights) if thorough else ()))

    def in_order(lefts: list[Term], rights: list[Term]) -> Kept:
        best: list[Kept] = [()] * (len(rights) + 1)
        for left in lefts:
            above, best = best, [()]
            for at, right in enumerate(rights):
                # A term that changes its sign is removed and added whole.
                pair = kept(left, right) if (left.op == "neg") == (right.op == "neg") else ()
                best.append(max(above[at + 1], best[at], above[at] + pair, key=len))
        return best[-1]

    both = set(kept(old, new))
    return set(old.walk()) - both, set(new.walk()) - both


def tracked(old: Sequence[Run], new: Sequence[Run]) -> list[Run]:
    """Two texts as one. Without what is added it reads as `old`, and without the removed as `new`.

    What is marked already stays so. Of the rest, what the two do not have in the same order is.
    """
    words = [_words(old), _words(new)]
    keys = [[object() if word.mark else word for word in side] for side in words]
    merged: list[Run] = []
    for tag, start, end, first, last in SequenceMatcher(
        None, keys[0], keys[1], False
    ).get_opcodes():
        if tag == "equal":
            merged += words[0][start:end]
        else:
            merged += _marked(words[0][start:end], "removed")
            merged += _marked(words[1][first:last], "added")
    return joined(merged)


def tracked_row(old: Cells | None, new: Cells | None) -> TrackedRow:
    """None stands for a side that has no such row."""
    if old is not None and new is not None:
        return TrackedRow(list(map(tracked, old, new)))
    mark: Mark = "added" if old is None else "removed"
    return TrackedRow([joined(_marked(cell, mark)) for cell in old or new or ()], mark)


def _words(runs: Sequence[Run]) -> list[Run]:
    """A subscript stays whole."""
    return [
        replace(run, text=word)
        for run in runs
        for word in (
            [run.text] if run.lowered else re.findall(r"[\w.]+|\s*[^\w\s]+\s*|\s+", run.text)
        )
    ]


def _marked(runs: Sequence[Run], mark: Mark) -> list[Run]:
    return [replace(run, mark=mark) for run in runs]

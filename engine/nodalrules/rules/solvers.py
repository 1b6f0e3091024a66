"""Solvers as specs use them: restated by revisions, and made like one another."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from nodalrules.formula.parser import parse
from nodalrules.formula.syntax import Term
from nodalrules.problems import Place, Problem, suggest
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision


class Lender(NamedTuple):
    """The methodology whose names, and local names of functions, a borrowed argument uses."""

    methodology: str
    functions: tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class SolverUse:
    """A solver as a spec names it: its plugin, and the formula of each argument.

    The arguments in `left_over` were written for an earlier plugin, which this one need not take.
    """

    name: str
    revision: Revision
    place: Place
    plugin: Text | None = None
    arguments: Mapping[str, Text] = field(default_factory=dict)
    optional: tuple[Text, ...] = ()
    like: Text | None = None
    without: tuple[Text, ...] = ()
    left_over: frozenset[str] = frozenset()
    lenders: Mapping[str, Lender] = field(default_factory=dict)
    faults: tuple[Problem, ...] = ()

    def argument_place(self, name: str) -> Place:
        stated = next((each for each in self.arguments if each == name), None)
        return getattr(stated, "place", self.place)


def restated_solver(
    old: SolverUse | None, name: str, body: Block, revision: Revision, place: Place
) -> SolverUse:
    old = old or SolverUse(str(name), revision, place)
    stated, dropped = body.get("arguments", Block()), body.get("without", ())
    plugin, like = body.get("plugin", old.plugin), body.get("like", old.like)
    kept = {key: text for key, text in old.arguments.items() if key not in {*stated, *dropped}}
    left_over = old.left_over if plugin == old.plugin else frozenset(kept)
    unknown = () if like or revision.repeated else dropped
    return SolverUse(
        old.name,
        revision,
        place,
        plugin,
        _in_order(old.arguments, {**kept, **{each: stated.text(each) for each in stated}}),
        tuple(body.get("optional", old.optional)),
        like,
        (*(each for each in old.without if each not in stated), *dropped),
        left_over.difference(stated),
        faults=tuple(_no_argument(each, old) for each in unknown if each not in old.arguments),
    )


def _in_order(old: Mapping[str, Text], new: Mapping[str, Text]) -> dict[str, Text]:
    """A restated argument keeps its position, under the key that knows its new place."""
    positions = {name: at for at, name in enumerate(old)}
    return dict(sorted(new.items(), key=lambda each: positions.get(each[0], len(positions))))


def _no_argument(name: Text, use: SolverUse) -> Problem:
    message = f"The solver {use.name} has no argument {name} to do without."
    return Problem("unknown-name", message, name.place, suggest(name, use.arguments, "Remove it."))


# Finds a methodology's solver by name, with what a borrower needs to read its arguments.
Finder = Callable[[str, str], tuple[SolverUse, Lender] | None]


def completed(
    use: SolverUse, owner: str, find: Finder, asked: tuple[SolverUse, ...] = ()
) -> SolverUse:
    """The solver with all that it takes from the one that it is `like`."""
    if use.like is None:
        return use
    methodology, _, name = use.like.rpartition(".")
    found = find(methodology or owner, name)
    if found is None:
        return _unlike(use, "unknown-name", f"is like {use.like}, which these rules do not have")
    if use in asked:
        return _unlike(use, "cycle", "is like itself")
    model, lender = found
    model = completed(model, lender.methodology, find, (*asked, use))
    return _like(use, model, None if lender.methodology == owner else lender)


@lru_cache(maxsize=1024)
def _unlike(use: SolverUse, code: str, cause: str) -> SolverUse:
    place = use.like.place if use.like else use.place
    fix = "Name another solver, as SOLVER or METHODOLOGY.SOLVER."
    return replace(use, faults=(Problem(code, f"The solver {use.name} {cause}.", place, fix),))


@lru_cache(maxsize=1024)
def _like(use: SolverUse, model: SolverUse, lender: Lender | None) -> SolverUse:
    own = {*use.arguments, *use.without}
    borrowed = {name: text for name, text in model.arguments.items() if name not in own}
    lenders = {name: each for name in borrowed if (each := model.lenders.get(name, lender))}
    is_same_plugin = use.plugin in (None, model.plugin)
    known = {*model.arguments, *model.without}
    unknown = [_no_argument(each, model) for each in use.without if each not in known]
    return replace(
        use,
        plugin=use.plugin or model.plugin,
        arguments=_in_order(model.arguments, {**borrowed, **use.arguments}),
        optional=(*model.optional, *use.optional),
        left_over=use.left_over.union(model.left_over if is_same_plugin else borrowed),
        lenders=lenders,
        faults=(*use.faults, *model.faults, *(() if model.faults else unknown)),
    )


@lru_cache(maxsize=1024)
def solver_terms(use: SolverUse) -> Mapping[str, Term]:
    """Each argument's formula. In a borrowed one, names read `methodology.name`."""
    return {
        str(name): _borrowed(parse(text), use.lenders[name]) if name in use.lenders else parse(text)
        for name, text in use.arguments.items()
    }


def _borrowed(term: Term, lender: Lender) -> Term:
    value = term.value
    if term.op == "name":
        value = f"{lender.methodology}.{value}"
    elif term.op == "call":
        value = dict(lender.functions).get(str(value), value)
    return replace(term, value=value, args=tuple(_borrowed(each, lender) for each in term.args))

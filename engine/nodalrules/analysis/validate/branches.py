"""Finds the branches of a formula that a draft leaves with no case that takes them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from datetime import date

from nodalrules.analysis.validate.claims import Claim, hazards
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.verdicts import Judge
from nodalrules.formula import algebra
from nodalrules.formula.algebra import YES, AllOf, Expr, Not
from nodalrules.formula.gathering import function_of
from nodalrules.formula.readback import expr_text
from nodalrules.problems import NodalRulesError, Problem, warning
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.ruleset import Ruleset


@dataclass(frozen=True)
class _Branch:
    """`value` is reached where the `earlier` tests have gone its way, and `test` is `wanted`."""

    value: Expr
    test: Expr
    wanted: bool
    earlier: tuple[Expr, ...]
    grain: str | None
    is_total: bool = False

    @property
    def condition(self) -> Expr:
        return self.test if self.wanted else Not(self.test)

    @property
    def path(self) -> tuple[Expr, ...]:
        return (*self.earlier, self.condition)


def dead_branches(scene: Scene, judge: Judge) -> Iterator[Problem]:
    """Only what is proved is reported, and not a branch that was dead before the draft."""
    for entry in scene.entries:
        inherited = _copies(scene.before, entry.key)
        dead: list[Expr] = []
        for choice, copies in _copies(scene.rules, entry.key).items():
            branch = copies[0]
            keys = algebra.references(AllOf(*branch.path))
            causes = [*entries_behind(scene.rules, keys, stops=_is_computed), entry]
            is_new = any(each.revision in scene.drafts for each in causes)
            # A draft that gives one code a formula of its own means to replace the old one.
            is_replaced = choice in inherited and _names_code(branch.test)
            if not is_new or is_replaced or any(each in dead for each in branch.earlier):
                continue
            if not _are_dead(copies, entry.key, scene.rules, judge, scene.day):
                continue
            dead.append(branch.condition)
            if not _are_dead(inherited.get(choice, []), entry.key, scene.before, judge, scene.day):
                place = scene.place_in_draft([each.key for each in causes])
                fix = "Check the thresholds, their order and the ranges, or take it out."
                message = f"In {entry.column} of {scene.subject}, {_why(branch)}."
                yield warning("dead-branch", message, place, fix)


def _copies(rules: Ruleset, key: str) -> dict[Hashable, list[_Branch]]:
    """Each branch of an entry, as often as it stands there: `previous` may be used twice."""
    copies: dict[Hashable, list[_Branch]] = {}
    if not rules.entry(key):
        return copies
    node = rules.link(key)
    for formula in node.formulas:
        for branch in _branches(formula, (), node.grain):
            copies.setdefault((branch.value, branch.condition), []).append(branch)
    return copies


def _are_dead(copies: list[_Branch], key: str, rules: Ruleset, judge: Judge, day: date) -> bool:
    return bool(copies) and all(_is_dead(each, key, rules, judge, day) for each in copies)


def _is_computed(entry: Entry) -> bool:
    return entry.kind == "variable" and not entry.source


def _branches(expr: Expr, earlier: tuple[Expr, ...], grain: str | None) -> Iterator[_Branch]:
    if isinstance(expr, algebra.If):
        yield from _branches(expr.test, earlier, grain)
        for value, wanted in ((expr.then, True), (expr.otherwise, False)):
            branch = _Branch(value, expr.test, wanted, earlier, grain)
            if not _is_precaution(expr, wanted):
                yield branch
            yield from _branches(value, branch.path, grain)
    elif isinstance(expr, algebra.Gather):
        # Tests of this row say nothing of rows at other times.
        earlier = earlier if function_of(expr).makes_rows == "inside" else ()
        if expr.where != YES:
            counted = _Branch(expr.value, expr.where, True, earlier, expr.source, is_total=True)
            yield counted
            earlier = counted.path
        yield from _branches(expr.value, earlier, expr.source)
    elif not isinstance(expr, algebra.Solved):
        for part in expr.args:
            yield from _branches(part, earlier, grain)


def _is_precaution(choice: algebra.If, wanted: bool) -> bool:
    """Whether the branch only guards a division, or is the `else` that ends a list of codes."""
    own, other = (choice.then, choice.otherwise) if wanted else (choice.otherwise, choice.then)
    if algebra.instances(own, algebra.If):
        return False
    tested = set(algebra.references(choice.test))
    guards = any(tested.intersection(algebra.references(risk)) for risk, _ in hazards(other))
    return (guards and bool(own.is_number)) or (_names_code(choice.test) and not wanted)


def _names_code(test: Expr) -> bool:
    is_equality = isinstance(test, algebra.Equal | algebra.Among)
    return is_equality and any(isinstance(each, algebra.Word) for each in test.args)


def _is_dead(branch: _Branch, key: str, rules: Ruleset, judge: Judge, day: date) -> bool:
    never = Not(AllOf(*branch.path))
    # What another methodology computes is taken as free, which keeps the question small.
    behind = entries_behind(rules, algebra.references(never), stops=lambda it: bool(it.source))
    given = tuple(each.key for each in behind if each.source and each.kind == "variable")
    claim = Claim("never taken", "", branch.grain, never, given=given, about=key)
    try:
        space = Space(rules, claim)
    except NodalRulesError:
        return False
    # A test of parameters alone is a switch, which is meant to turn a branch off.
    if any(not space.reads(test) & space.free_at.keys() for test in branch.path):
        return False
    # The files may lack a value that a proof takes to be there.
    if algebra.instances(claim.subject, algebra.Has):
        return False
    return not judge.fails_at_random(space, day) and judge.is_plain(space)


def _why(branch: _Branch) -> str:
    test, value = expr_text(branch.test), expr_text(branch.value)
    where = " once the tests before it have been made" if branch.earlier else ""
    if branch.is_total:
        return f"no row is ever gathered: {test} is never true{where}"
    verdict = "never true" if branch.wanted else "always true"
    return f"the branch {value} is never taken: {test} is {verdict}{where}"

"""Runs the worked examples that specs carry."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from sympy import Symbol

from nodalrules.clock import parse_moment
from nodalrules.compute.data.columns import to_python
from nodalrules.compute.evaluate.point import DURATION, PointPlan
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.formula.runtime import NAN, Values, code_of
from nodalrules.formula.syntax import number_in
from nodalrules.problems import NodalRulesError, Problem, error
from nodalrules.rules.choice import Rules
from nodalrules.rules.entry import value_term
from nodalrules.rules.node import Node
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.setting import Setting
from nodalrules.spec.library import Library
from nodalrules.spec.nodes import Block
from nodalrules.spec.revision import Revision
from nodalrules.spec.template import example_written_out

TOLERANCE = 0.00005


@dataclass(frozen=True, eq=False)
class Example:
    """A spec's worked case. One written for a family stands for a case for each member."""

    revision: Revision
    body: Block

    @property
    def name(self) -> str:
        return str(self.body["name"])

    def rules(self, library: Library, base: Rules | None = None) -> Ruleset:
        """The rules as of its own revision, with those that it adds or leaves out."""
        choice = replace(
            base or Rules(),
            as_of=self.revision.id,
            with_=self.body.get("with", ()),
            without=self.body.get("without", ()),
        )
        book = Rulebook(self.revision.methodology, choice, (library, [], []))
        return book.ruleset(book.selection(0))

    def cases(self, rules: Ruleset) -> list[Example]:
        """The example written out for the members that these rules have."""
        methodology = rules.methodologies.get(self.revision.methodology)
        if methodology is None or self.revision.template is None:
            return [self]
        bodies = example_written_out(self.body, methodology.families)
        return [Example(self.revision, body) for body in bodies]

    def outcomes(self, rules: Ruleset) -> dict[str, Any]:
        """The value of each expected name, with None for missing."""
        found = {}
        for case in self.cases(rules):
            plan, values = case._evaluated(rules)
            for name, value in values.items():
                found[name] = to_python(value, plan.rules.node(rules.require(name)).type)
        return found

    def failures(self, rules: Ruleset) -> list[Problem]:
        found: list[Problem] = []
        try:
            for case in self.cases(rules):
                plan, values = case._evaluated(rules)
                for name, value in values.items():
                    found += case._compared(plan, name, value)
        except NodalRulesError as fault:
            return list(fault.problems)
        return found

    def _evaluated(self, rules: Ruleset) -> tuple[PointPlan, Mapping[str, Values]]:
        if not rules.stands:
            message = f"{rules.subject} is not in force for the example {self.name!r}."
            raise error("no-rule", message, self.body.place, "Check the revision's effective date.")
        stated, given = self.body.get("given", Block()), {}
        for name in stated:
            if name == DURATION:
                given[DURATION] = np.float64(
                    stated[name] if isinstance(stated[name], int | float) else NAN
                )
                continue
            rules.require(name, name.place)
            for chain in Setting(name, "").chains(rules.methodologies, rules.subject):
                given |= {
                    entry.key: _value(stated, name, rules.node(chain[0].key)) for entry in chain
                }
        wall = None
        if at := self.body.get("at"):
            moment = parse_moment(at, at.place)
            moment = (
                rules.market.clock.moment(rules.market.clock.instant(moment))
                if moment.tzinfo
                else moment
            )
            wall = np.array([moment.replace(tzinfo=None)], dtype="datetime64[us]")
        plan = PointPlan(rules, given)
        keys = {name: rules.require(name, name.place) for name in self.body["expect"]}
        values = plan.evaluate([Symbol(key) for key in keys.values()], given, wall)
        return plan, {name: np.ravel(value)[0] for name, value in zip(keys, values, strict=True)}

    def _compared(self, plan: PointPlan, name: str, value: Values) -> Iterator[Problem]:
        node, expect = plan.rules.node(plan.rules.require(name)), self.body["expect"]
        expected = _value(expect, name, node)
        tolerance = self.body.get("tolerance", TOLERANCE) if node.type == "number" else 0
        if abs(value - expected) <= tolerance * (1 + 1e-6) or (
            np.isnan(value) and np.isnan(expected)
        ):
            return
        found = to_python(value, node.type)
        shown = f"{found:.10g}" if isinstance(found, float) else found
        fix = "Correct the formula or the example."
        if found is None:
            shown, lack = "no value", plan.step(node.key).lack
            fix = (
                f"Give {lack_text(lack)}."
                if lack
                else "Give `at` if it reads a table, and look for a division by zero."
            )
        wanted = "no value" if expect[name] is None else expect[name]
        yield Problem(
            "example-fails",
            f"The example {self.name!r} expects {name} = {wanted}, but the rules give {shown}.",
            expect.places[name],
            fix,
        )


def _value(block: Block, name: str, node: Node) -> Values:
    if block[name] is None:
        return NAN
    if node.type == "text":
        return np.float64(code_of(block.text(name)))
    term = value_term(block.text(name), {"type": node.type, "unit": node.type})
    number = Fraction(bool(term.value)) if term.op == "flag" else number_in(term)
    if number is None or abs(number) > 1e300:
        raise error(
            "type-mismatch",
            f"{name} must be a {node.type}, not {block[name]}.",
            block.places[name],
            "Correct the example.",
        )
    return np.float64(number)


def examples_of(revision: Revision) -> list[Example]:
    return [Example(revision, body) for body in revision.body.get("examples", ())]

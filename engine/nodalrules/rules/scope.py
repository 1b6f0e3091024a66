"""What a formula's names mean, and the check that its grains fit together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from nodalrules.formula.gathering import GATHERING, is_gathering
from nodalrules.formula.syntax import Term
from nodalrules.formula.units import Unit
from nodalrules.formula.vocabulary import BUILT_IN, FACTS
from nodalrules.plugin import Calendar, Function, Solver
from nodalrules.problems import Problem, listing
from nodalrules.registry import Registry
from nodalrules.spec.market import Market


class Shape(NamedTuple):
    """All that a formula needs to know of an entry.

    A unit of None fits any other, except that it is not text where the entry `is_number`.
    A parameter has no grain, but may vary `by_calendar`, as a table does.
    """

    grain: str | None = None
    unit: Unit | None = None
    codes: tuple[str, ...] = ()
    is_number: bool = False
    by_calendar: bool = False


@dataclass
class Scope:
    """The meaning of each name in one formula, which messages call `owner`.

    Faults gather in `problems`.
    """

    owner: str
    shapes: Mapping[str, Shape]
    functions: Mapping[str, str]
    market: Market
    registry: Registry
    problems: list[Problem] = field(default_factory=list)

    def fault(self, code: str, term: Term, message: str, fix: str) -> None:
        self.problems.append(Problem(code, f"{self.owner} {message}", term.place, fix))

    def plugin(self, name: str) -> Function | Calendar | Solver | None:
        return (
            None
            if name in BUILT_IN
            else self.registry.functions.items.get(self.functions.get(name, name))
        )

    def is_number(self, term: Term) -> bool:
        """Whether a term with no unit is surely a number, and not merely of an unknown type."""
        if term.op == "name":
            return self.shapes[str(term.value)].is_number
        if term.op == "if":
            return any(map(self.is_number, term.branches))
        if is_gathering(term) and GATHERING[str(term.value)].picks and term.args:
            return self.is_number(term.operand)
        return not self.problems

    def is_by_calendar(self, term: Term) -> bool:
        """Whether a term reads the hour or the date, itself or through a parameter."""
        return any(self.shapes[name].by_calendar for name in term.names) or any(
            name in FACTS or isinstance(self.plugin(name), Calendar) for name in term.calls
        )

    def grains_in(self, term: Term) -> set[str]:
        return {grain for name in term.names if (grain := self.shapes[name].grain)}

    def finest_in(self, term: Term) -> str | None:
        """The grain of a formula that declares none."""
        grains = self.grains_in(term)
        finest = self.market.finest(grains)
        if grains and finest is None:
            message = (
                f"mixes the grains {listing(sorted(grains))}, of which none lies within the others."
            )
            self.fault(
                "grain-mismatch", term, message, "Bring each to one grain in a variable of its own."
            )
        return finest

    def check_grains(self, term: Term, grain: str | None, gathering: bool = True) -> None:
        for part in _outside_gathering(term):
            if part.op == "name":
                self._check_name(part, grain)
            elif part.value in GATHERING and grain and gathering:
                self._check_gathering(part, grain)
            elif part.value in GATHERING:
                message = f"cannot use {part.value}() here."
                self.fault(
                    "grain-mismatch", part, message, "Give it a variable of its own, with a grain."
                )
            elif grain is None and part.value == "duration":
                self.fault(
                    "grain-mismatch", part, "has no rows, so no duration().", "Make it a variable."
                )

    def _check_name(self, term: Term, grain: str | None) -> None:
        used = self.shapes[str(term.value)].grain
        grains = self.market.grains
        if used is None or (grain and grains[grain].within(grains[used])):
            return
        if grain is None:
            message = f"is a parameter, but uses {term.value}, which has a value for each {used}."
            self.fault("grain-mismatch", term, message, "List it under `variables`.")
            return
        fix = "Bring both to one grain in variables of their own."
        if grains[used].within(grains[grain]):
            fix = f"Gather it, as in sum({term.value}) or time_average({term.value})."
        self.fault(
            "grain-mismatch",
            term,
            f"has one value for each {grain}, but uses {term.value}, which has one for each "
            f"{used}.",
            fix,
        )

    def _check_gathering(self, term: Term, grain: str) -> None:
        kind, grains = str(term.value), self.market.grains
        if not self.grains_in(term):
            self.fault(
                "grain-mismatch",
                term,
                f"uses {kind}() on nothing that has rows.",
                "Name an input or variable in it.",
            )
        if (name := self.finest_in(term)) is None:
            return
        for argument in term.args:
            self.check_grains(argument, name, gathering=False)
        source, target = grains[name], grains[grain]
        if not GATHERING[kind].fits(term, source, target, grains):
            message = f"has one value for each {grain}, and uses {kind}() over each {name}."
            self.fault("grain-mismatch", term, message, f"{kind}() takes {GATHERING[kind].takes}.")


def _outside_gathering(term: Term) -> Iterator[Term]:
    """The names and calls in a term, without looking inside a gathering function."""
    if term.op in ("name", "call"):
        yield term
    if not is_gathering(term):
        for argument in term.args:
            yield from _outside_gathering(argument)

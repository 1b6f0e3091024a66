"""Checks the arguments that a spec gives a solver against those that its plugin declares."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import NamedTuple

from nodalrules.formula.units import FLAG, ONE, TEXT, Unit, UnitPatterns, described, type_of
from nodalrules.plugin import Argument, Solver
from nodalrules.problems import Problem, listing, suggest
from nodalrules.rules.solvers import SolverUse
from nodalrules.spec.market import Market

_TYPES = {"number": "a number", "text": "text", "flag": "true or false"}


class Passed(NamedTuple):
    """What a spec's formula for one argument comes to. A unit of None is a bare number's."""

    unit: Unit | None
    grain: str | None
    is_number: bool
    by_calendar: bool


def declaration(plugin: Solver, name: str) -> Argument | None:
    """The one of that very name, or else the longest pattern that it fits."""
    fitting = (each for each in plugin.arguments if fnmatchcase(name, each.name))
    return max(fitting, key=lambda each: (each.name == name, len(each.name)), default=None)


def is_constant(declared: Argument) -> bool:
    return declared.grain in (Argument.CONSTANT, (Argument.CONSTANT,))


def has_output(plugin: Solver, name: str) -> bool:
    return any(fnmatchcase(name, each) for each in plugin.outputs)


def signature_problems(
    use: SolverUse, plugin: Solver, passed: Mapping[str, Passed], market: Market
) -> Iterator[Problem]:
    """`passed` leaves out the arguments whose formulas have faults of their own."""
    if not plugin.arguments:
        return
    if faults := list(_declaration_problems(use, plugin)):
        yield from faults
        return
    units = UnitPatterns()
    unknown = [name for name in use.arguments if declaration(plugin, name) is None]
    for name in (name for name in unknown if name not in use.left_over):
        yield _unknown(name, use, plugin)
    for name, value in passed.items():
        if declared := declaration(plugin, name):
            place = use.arguments[name].place
            for code, cause, fix in (
                *_misfit(declared, value, units),
                *_too_fine(declared, value, market),
            ):
                message = f"The argument {name} of {use.name} {cause}."
                yield Problem(code, message, place, fix, subject=(name,))
    absent = [
        each.name
        for each in plugin.arguments
        if each.required and not any(fnmatchcase(name, each.name) for name in use.arguments)
    ]
    # A misspelt argument is one cause, though it also leaves its own name out.
    if absent and use.left_over.issuperset(unknown):
        message = f"The solver {use.name} lacks {listing(absent)}, which {plugin.name} needs."
        yield Problem(
            "bad-call", message, use.place, "Add it under `arguments`.", subject=tuple(absent)
        )


def _declaration_problems(use: SolverUse, plugin: Solver) -> Iterator[Problem]:
    for each in plugin.arguments:
        if each.type not in (None, *_TYPES):
            cause = f"the type {each.type}, which is not number, text or flag"
        elif each.unit and not UnitPatterns.is_readable(each.unit):
            cause = f"the unit {each.unit}, which cannot be read"
        else:
            continue
        message = f"The solver {plugin.name} declares {each.name} with {cause}."
        yield Problem("plugin-broken", message, use.place, "Mend the plugin.", subject=(each.name,))


def _unknown(name: str, use: SolverUse, plugin: Solver) -> Problem:
    declared = [each.name for each in plugin.arguments]
    spelt = [
        each
        for each in (*declared, *use.arguments)
        if "*" not in each and declaration(plugin, each)
    ]
    otherwise = f"Its arguments are {listing(declared, most=30)}."
    fix = suggest(name, {*spelt, *_spellings(name, declared)}, otherwise)
    message = f"The solver {plugin.name} takes no argument {name}."
    return Problem("unknown-argument", message, use.argument_place(name), fix, subject=(name,))


def _spellings(name: str, patterns: Iterable[str]) -> Iterator[str]:
    """Each pattern, with the word of `name` that stands where its star does."""
    words = name.split("_")
    for pattern in (each for each in patterns if "*" in each):
        position = 0 if pattern.startswith("*") else -1
        yield re.sub(r"\*", words[position], pattern)


def _misfit(
    declared: Argument, value: Passed, units: UnitPatterns
) -> Iterator[tuple[str, str, str]]:
    wanted_type = declared.type or ("number" if declared.unit else None)
    is_bare = value.unit is None
    fits = {
        None: True,
        "text": value.unit == TEXT or (is_bare and not value.is_number),
        "flag": value.unit in (FLAG, ONE, None),
        "number": type_of(value.unit) != "text",
    }[wanted_type]
    if wanted_type and not fits:
        cause = f"is {described(value.unit)}, where the solver takes {_TYPES[wanted_type]}"
        yield "type-mismatch", cause, "Correct the formula."
    elif declared.unit and (
        wanted := units.misfit(declared.unit, ONE if value.unit == FLAG else value.unit)
    ):
        taken = "a pure number" if wanted == ONE else f"one in {wanted}"
        cause = f"is {described(value.unit)}, where the solver takes {taken}"
        yield "unit-mismatch", cause, "Convert it, or check which entry is meant."


def _too_fine(declared: Argument, value: Passed, market: Market) -> Iterator[tuple[str, str, str]]:
    if value.by_calendar and is_constant(declared):
        cause = "changes with the hour or the date, where the solver takes one value for all rows"
        yield "grain-mismatch", cause, "Give it a single value, which a dated revision may change."
    if declared.grain is None or value.grain is None:
        return
    names = (declared.grain,) if isinstance(declared.grain, str) else declared.grain
    allowed = [market.grains[name] for name in names if name in market.grains]
    if not any(each.within(market.grains[value.grain]) for each in allowed):
        wanted = " or ".join(name for name in names if name != Argument.CONSTANT)
        taken = f"one for each {wanted}" if wanted else "one for all rows"
        cause = f"has a value for each {value.grain}, where the solver takes {taken}"
        fix = "Gather it in a variable of that grain." if wanted else "Give it a parameter."
        yield "grain-mismatch", cause, fix

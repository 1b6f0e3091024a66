"""An entry's definition, laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator

from nodalrules.document import Equation
from nodalrules.formula.syntax import Term, number_in
from nodalrules.rules.entry import Entry
from nodalrules.rules.node import solver_terms
from nodalrules.rules.ruleset import Ruleset
from nodalrules.views.notation import formula


def written(entry: Entry, term: Term) -> Term:
    """The term with what the entry's attributes add: its rounding, and a date in place of days."""
    if entry.attributes.get("unit") == "date" and number_in(term) is not None:
        return Term("text", value=str(term.source))
    if (places := entry.attributes.get("round")) is None:
        return term
    return Term("call", (term, Term("number", value=places)), "round")


def definition(entry: Entry, rules: Ruleset) -> Iterator[Equation]:
    if entry.formula:
        yield Equation("", formula(written(entry, entry.formula), entry.name))
    if entry.source:
        yield Equation("", f"Read from {entry.source_key}.")
    if entry.default:
        yield Equation("By default", formula(written(entry, entry.default), entry.name))
    if entry.solver:
        name, _, output = entry.solver.partition(".")
        plugin = rules.methodologies[entry.methodology].solvers[name].plugin
        yield Equation(
            "", f"The output {output or entry.column} of the solver {name} (plugin {plugin})."
        )
    if entry.otherwise:
        yield Equation(
            "Lacking those columns", formula(written(entry, entry.otherwise), entry.name)
        )
    if codes := entry.attributes.get("values"):
        yield Equation("", f"One of {', '.join(map(str, codes))}.")


def solver_arguments(name: str, methodology: str, rules: Ruleset) -> Iterator[Equation]:
    for argument, term in solver_terms(rules.methodologies[methodology].solvers[name]).items():
        yield Equation("", formula(term, argument))

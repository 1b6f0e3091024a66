"""Explains a solver's output by the arguments that bear on its row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from nodalrules.analysis.explain.cells import Cell, Explainer, Wording
from nodalrules.analysis.explain.result import Explanation
from nodalrules.compute.data.columns import to_python
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.problems import counted
from nodalrules.rules.entry import Entry
from nodalrules.rules.node import solver_terms


def explain_solved(
    builder: Explainer, found: Explanation, entry: Entry, wording: Wording, cell: Cell, depth: int
) -> Explanation:
    name, _, output = str(entry.solver).partition(".")
    use = wording.rules.methodologies[entry.methodology].solvers[name]
    about = " ".join(wording.rules.registry.functions.get(str(use.plugin)).description.split())
    found = replace(
        found,
        how="solver",
        formula=f"{output or entry.column} of {use.plugin}(...)",
        detail=f"{about} It works on whole tables, so other rows bear on this one.".strip(),
    )
    if use.revision is not entry.revision:
        found = replace(
            found, revision=use.revision.id, citation=" ".join(use.revision.citation.split())
        )
    if (use, cell.grain, cell.row) in builder.seen:
        return replace(found, detail="Its arguments are listed above.")
    if not depth:
        return replace(found, trimmed=True)
    builder.seen.add((use, cell.grain, cell.row))
    return replace(
        found, parts=tuple(_arguments(builder, solver_terms(use), wording, cell, depth - 1))
    )


def _arguments(
    builder: Explainer, terms: Mapping[str, Term], wording: Wording, cell: Cell, depth: int
) -> Iterator[Explanation]:
    grains, absent = wording.rules.market.grains, []
    tables: dict[str, list[str]] = {}
    for name, term in terms.items():
        grain = wording.grain_of(term) or cell.grain
        expr, kind = wording.compiled(term, grain)
        if cell.plan.lack(expr, None):
            absent.append(name)
        elif not grains[cell.grain].within(grains[grain]):
            tables.setdefault(grain, []).append(f"{name}={formula_text(term)}")
        elif term.op == "name":
            yield builder.entry(wording.key(str(term.value)), cell, depth, wording.methodology)
        else:
            found = Explanation(
                name=name, value=to_python(cell.values([expr])[0], kind), how="formula"
            )
            yield builder.formula(found, term, wording, cell, depth)
    for grain, arguments in tables.items():
        detail = f"{', '.join(arguments)}. Explain any of these to see one row."
        yield Explanation(name=f"for each row of {grain}", value=None, how="others", detail=detail)
    if absent:
        name = f"{counted(len(absent), 'argument')} that the files lack"
        yield Explanation(name=name, value=None, how="excluded", detail=", ".join(absent))

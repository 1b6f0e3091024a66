"""Explains a sum, a mean or the like: its largest terms, the rest, and the rows left out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from sympy import Symbol

from nodalrules.analysis.explain.cells import Cell, Explainer, Wording, values_at
from nodalrules.analysis.explain.choosing import matching
from nodalrules.analysis.explain.result import Explanation, value_text
from nodalrules.compute.data.columns import Index, Mask, to_python
from nodalrules.formula.gathering import function_of, is_gathering
from nodalrules.formula.gathering.context import Members
from nodalrules.formula.nodes import Expr, Gather
from nodalrules.formula.printing import formula_text
from nodalrules.formula.runtime import Floats
from nodalrules.formula.syntax import Term
from nodalrules.problems import counted
from nodalrules.rules.entry import Entry

_MOST_NAMED = 8
_SHARED = ("description", "formula", "detail", "revision", "citation", "unconfirmed")
_ONE = Term("flag", value=True)


class Gathered:
    """One gathered value on one row, with the source rows behind it."""

    def __init__(self, builder: Explainer, call: Term, wording: Wording, cell: Cell) -> None:
        self.builder, self.wording, self.cell = builder, wording, cell
        self.computation = cell.computation
        self.expr: Gather = wording.compiled(call, cell.grain)[0]
        self.function = function_of(self.expr)
        self.value = call.positional[0] if call.positional else _ONE
        self.where = call.keywords.get("where")
        self.grain = self.expr.source
        self.source = self.computation.rows(self.grain)

    def _at(self, rows: Index, term: Term) -> Floats:
        return values_at(
            self.computation, self.grain, rows, [self.wording.compiled(term, self.grain)[0]]
        )[0]

    def explained(self, found: Explanation, depth: int) -> Explanation:
        members, summary, seconds = self._members()
        tests = self._at(members, self.where) if self.where else np.ones(len(members))
        kept, left_out = members[tests != 0], members[tests == 0]
        detail = f"{found.detail} {summary or self._summary(len(kept), len(left_out))}".strip()
        found = replace(
            found, how="gathered", detail=detail, trimmed=not depth and len(members) > 0
        )
        if self.value.op == "name" and not self.function.counts and not found.unit:
            node = self.wording.plan.step(self.wording.key(str(self.value.value))).node
            found = replace(found, unit=node.unit if node else "")
        if not depth:
            return found
        terms = self._terms(kept, np.isnan(tests[tests != 0]), seconds, found, depth)
        return replace(found, parts=(*terms, *self._exclusions(left_out)))

    def _terms(
        self, rows: Index, undecided: Mask, seconds: Floats | None, whole: Explanation, depth: int
    ) -> Iterator[Explanation]:
        """Only the leading term is opened. The others leave out what they share with it."""
        values = self._at(rows, self.value)
        order = self._order(
            rows, values, seconds, undecided | (np.isnan(values) & (whole.value is None))
        )
        most = 1 if self.function.shows_one_row else self.builder.terms
        terms = {
            at: self._term(int(rows[at]), values[at], (depth - 1) * (at == order[0]), undecided[at])
            for at in order[:most].tolist()
        }
        for at in terms if seconds is None else sorted(terms):
            term, lead = terms[at], terms[order[0]]
            if term is not lead:
                shared = {
                    name: "" for name in _SHARED if getattr(term, name) == getattr(lead, name)
                }
                term = replace(term, **shared)  # type: ignore[arg-type]
            yield (
                term if seconds is None else replace(term, row=f"{term.row}, for {seconds[at]:g} s")
            )
        if len(rest := order[most:]):
            total = to_python(values[rest].sum(), "number") if self.function.totals else None
            unit = terms[order[0]].unit
            yield Explanation(
                name=counted(len(rest), "other row"), value=total, how="others", unit=unit
            )

    def _members(self) -> Members:
        if not self.source.size:
            return Members(np.empty(0, dtype=np.intp))
        rows = self.computation.gathering(self.grain, self.cell.grain)
        return self.function.members(
            self.expr, rows, self.cell.row, lambda found: self._at(found, self.value)
        )

    def _summary(self, kept: int, left_out: int) -> str:
        if self.grain in self.computation.dataset.none:
            return f"There are no rows of {self.grain}, as --none {self.grain} says."
        if not kept + left_out:
            return f"No row of {self.grain} falls in it."
        text = f"Over {counted(kept, 'row')} of {self.grain}"
        return f"{text}; {left_out:,} left out." if left_out else f"{text}."

    def _order(
        self, rows: Index, values: Floats, seconds: Floats | None, is_unknown: Mask
    ) -> Index:
        """The asked-for row, then any that empties the result, then those that count most."""
        rank = self.function.rank(values, seconds)
        return np.lexsort((rank, ~is_unknown, ~self._asked_for(rows)))

    def _term(self, row: int, number: float, depth: int, is_undecided: bool) -> Explanation:
        cell, term = Cell(self.computation, self.grain, row), self.value
        if is_undecided and self.where:
            term, number = self.where, np.nan
        if term.op == "name":
            key, owner = self.wording.key(str(term.value)), self.wording.methodology
            found = self.builder.entry(key, cell, depth, owner, number)
        else:
            value = to_python(number, self.wording.compiled(term, self.grain)[1])
            name = "test" if is_undecided else "term"
            found = Explanation(name=name, value=value, how="formula")
            found = self.builder.formula(found, term, self.wording, cell, depth)
        return replace(found, row=self._row_text(row))

    def _row_text(self, row: int) -> str:
        """What sets a source row apart from the row that gathers it."""
        source, target = self.source, self.cell.rows.grain
        keys = [source.key_text(key, row) for key in source.grain.keys if key not in target.keys]
        if source.time is not None and (source.grain.time != target.time or not keys):
            keys.append(self.computation.clock.text(source.time[row]))
        return " ".join(keys)

    def _asked_for(self, rows: Index) -> Mask:
        keys = {key: text for key, text in self.builder.focus.items() if key in self.source.coded}
        is_asked = matching(self.source, keys)[rows]
        self.builder.focused.update(keys if is_asked.any() else ())
        return is_asked

    def _exclusions(self, rows: Index) -> Iterator[Explanation]:
        """The rows left out, grouped by the first condition that they fail."""
        rows = rows[np.argsort(~self._asked_for(rows), kind="stable")]
        conditions = self._conditions(self.where, self.wording, True) if self.where else ()
        for test, wording, needed in conditions:
            expr = wording.compiled(test, self.grain)[0]
            fails = values_at(self.computation, self.grain, rows, [expr])[0] == (not needed)
            failing, rows = rows[fails], rows[~fails]
            if not len(failing):
                continue
            named = failing[:_MOST_NAMED]
            codes = values_at(self.computation, self.grain, named, self._codes(expr))
            names = []
            for at, row in enumerate(named):
                said = ", ".join(value_text(to_python(column[at], "text")) for column in codes)
                names.append(f"{self._row_text(row)} ({said})" if said else self._row_text(row))
            flag, more = self._defining(test, wording), len(failing) - len(named)
            about = f" ({flag.description})" if flag and flag.description else ""
            yield Explanation(
                name=f"{counted(len(failing), 'row')} left out",
                value=None,
                how="excluded",
                branch=f"{formula_text(test)} is {'false' if needed else 'true'}{about}",
                detail=", ".join(names) + (f" and {more:,} more" if more else ""),
            )

    def _defining(self, test: Term, wording: Wording) -> Entry | None:
        """The entry whose formula gives a named flag on the source's own rows."""
        if test.op != "name":
            return None
        step = wording.plan.step(wording.key(str(test.value)))
        while step.how == "formula" and step.node and (source := step.node.entry.source_key):
            step = wording.plan.step(wording.key(source))
        is_computed = step.how == "formula" and step.grain == self.grain
        return step.node.entry if step.node and is_computed else None

    def _conditions(
        self, test: Term, wording: Wording, needed: bool
    ) -> Iterator[tuple[Term, Wording, bool]]:
        """Tests that must each come out as `needed`, looking inside flags that only join others."""
        entry = self._defining(test, wording)
        if test.op == "not" and test.operand.op != "in":
            yield from self._conditions(test.operand, wording, not needed)
        elif test.op == ("and" if needed else "or"):
            for part in test.args:
                yield from self._conditions(part, wording, needed)
        elif entry and entry.formula and _joins_flags(entry.formula, needed):
            inner = replace(wording, methodology=entry.methodology)
            yield from self._conditions(entry.formula, inner, needed)
        else:
            yield test, wording, needed

    def _codes(self, test: Expr) -> list[Expr]:
        """The text inputs behind a test, such as a status."""
        steps = self.wording.plan.reach([test])
        inputs = (each for each in steps if each.node and each.sources and each.grain == self.grain)
        by_column = {e.sources[0].column: e.key for e in inputs if e.node and e.node.type == "text"}
        return [Symbol(key) for key in by_column.values()]


def _joins_flags(formula: Term, needed: bool) -> bool:
    if formula.op == "not":
        return _joins_flags(formula.operand, not needed)
    is_plain = not any(map(is_gathering, formula.walk()))
    return is_plain and formula.op in ("name", "and" if needed else "or")

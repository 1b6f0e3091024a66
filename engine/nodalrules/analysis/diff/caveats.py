"""Joins the two sides' notes, and names each part of the change that the data cannot measure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from nodalrules.analysis.diff.gaps import UNMEASURED, WHEN, Gap
from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.measures import BY_TIME
from nodalrules.analysis.diff.measuring import Measured
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.tally import Tally
from nodalrules.compute.batches.fold import Batches
from nodalrules.compute.notes.lacking import lack_fix, lack_text
from nodalrules.compute.plan.step import Lack
from nodalrules.formula.readback import short_name
from nodalrules.problems import Problem, counted, listing, note, warning

NOT_COMPARED = "not-compared"
# A solver says so where the files give it too little for whole curves.
_PARTIAL_CURVES = "partial-plan"
# These name their flag, which says which side they are about.
_ABOUT_FLAGS = ("dates-ignored", "set-moves-column")


class Caveats:
    """Sorts what a reader must know into `unmeasured` parts of the change and other `notes`.

    `incomplete` has the keys whose change is not wholly measured.
    """

    def __init__(
        self, history: History, measured: Measured, batches: Batches, names_sides: bool = True
    ) -> None:
        self.outline, self.names_sides = batches.outline, names_sides
        self.measured, self.reached = measured, history.reached()
        self.by_side = measured.notes(batches.note_log, history.pairs[-1].books[0].clock)
        self.tallies = [each for each in measured.valued() if each.quantity.role != "replay"]
        self.both_stand = all(any(it.rulesets[at].stands for it in history.pairs) for at in (0, 1))
        self.facts = {fact.name for fact in history.pairs[-1].books[0].facts}
        self.notes: list[Problem] = []
        graphs = {graph for pair in history.pairs for graph in pair.graphs}
        gaps = [*self._from_notes(), *self._withheld(), *self._lost_rows(), *self._blind(graphs)]
        gaps += self._unfed()
        asked_for = {column for gap in gaps for column in gap.needs}
        gaps += [gap for gap in measured.gaps if not (gap.needs and gap.needs <= asked_for)]
        self.unmeasured = list(dict.fromkeys(gap.problem for gap in gaps))
        self.notes += _weightless(self.tallies)
        spoiled = {gap.key for gap in (*gaps, *measured.gaps)}
        self.incomplete = spoiled.union(*(graph.above(*spoiled) for graph in graphs))

    def _from_notes(self) -> list[Gap]:
        """A posted column that both sides fail to move alike is no gap between them."""
        sides = _without_near_repeats(*self.by_side)
        gaps, alike = [], set[str]()
        for problem in dict.fromkeys([*sides[0], *sides[1]]):
            having = [word for word, own in zip(WHEN, sides, strict=True) if problem in own]
            where = having[0].capitalize() if len(having) == 1 else "On both sides"
            placed = replace(problem, message=f"{where}: {problem.message}")
            placed = placed if self.names_sides else problem
            if problem.code == _PARTIAL_CURVES and (curves := self._reached_curves()):
                gaps += [Gap(key, problem if len(having) == 2 else placed) for key in curves]
                continue
            if problem.code != UNMEASURED:
                if len(having) == 2 or problem.code in _ABOUT_FLAGS or not self.both_stand:
                    self.notes.append(problem)
                elif problem.code != "no-effect" or self.facts.isdisjoint(problem.subject):
                    self.notes.append(placed)
                continue
            keys = [key for key in self.measured.used if short_name(key) in problem.subject]
            if keys and self.reached.isdisjoint(keys):
                alike.update(problem.subject if problem in sides[0] else ())
            else:
                gaps += [Gap(key, placed) for key in sorted(keys) or [""]]
        if names := sorted(alike):
            message = (
                f"Both sides define {listing(names)} alike, but not as the rules that made the "
                "files did. The files' values are used on both."
            )
            fix = "`run --as-of` names the differences."
            self.notes.append(note("as-given", message, fix=fix, subject=names))
        return gaps

    def _reached_curves(self) -> list[str]:
        return sorted({it.key for it in self.measured.lacks if it.curve} & set(self.reached))

    def _withheld(self) -> Iterator[Gap]:
        for key, rows in (+self.measured.withheld).items():
            name = short_name(key)
            message = (
                f"On {counted(rows, 'row')} one side moves the files' {name} and the other cannot, "
                f"so the two are not alike. What rests on {name} has no figure there."
            )
            fix = "Add the columns that the side which cannot move it asks for."
            yield Gap(key, replace(warning(UNMEASURED, message, None, fix, [name]), rows=rows))

    def _lost_rows(self) -> Iterator[Gap]:
        """Rows on which both sides' rules have a result, but one side has no value for it."""
        lacks = {(it.key, it.grain): pair for it, pair in self.measured.lacks.items()}
        for at, word in enumerate(WHEN):
            lost: dict[tuple[int, Lack], list[Quantity]] = {}
            for tally in self.tallies:
                it, count = tally.quantity, tally.counts[f"lost {word}"]
                lack = lacks[it.key, it.grain][at]
                # An empty date or code, such as "never", may be an answer in itself.
                is_figure = it.is_number and not it.is_part_of_curve
                if count and it.is_own and (lack or is_figure):
                    lost.setdefault((count, lack), []).append(it)
            for (count, lack), quantities in lost.items():
                names = [each.name for each in quantities]
                message = (
                    f"The change in {listing(names)} is not measured on {counted(count, 'row')} "
                    f"with a value only {WHEN[1 - at]}."
                )
                fix = self._to_add(lack) or "-o FILE writes the rows."
                problem = replace(warning(UNMEASURED, message, None, fix, names), rows=count)
                yield from (Gap(each.key, problem, lack.columns) for each in quantities)

    def _blind(self, graphs: Iterable[Graph]) -> Iterator[Gap]:
        """Results that seem unchanged though a part of them moves, and that have empty rows."""
        own = [each for each in self.tallies if each.quantity.is_own]
        moving = [each.quantity.key for each in own if each.is_moving]
        above = {key for graph in graphs for key in graph.above(*moving)}
        empty = {name for it in self.by_side[1] if it.code == "empty-result" for name in it.subject}
        still = (each.quantity for each in own if each.quantity.is_number and not each.is_moving)
        blind = [each for each in still if each.key in above and each.name in empty]
        names = list(dict.fromkeys(each.name for each in blind))
        message = f"The change to {listing(names)} is not measured on the rows that have no value."
        fix = "`nodalrules run` says why they are empty."
        yield from (Gap(each.key, warning(UNMEASURED, message, None, fix, names)) for each in blind)

    def _unfed(self) -> list[Gap]:
        """Results that the change reaches, and that neither side has any value for.

        Beside a change that is measured, a side table that the files do not feed is only noted.
        """
        valued = {(each.quantity.key, each.quantity.grain) for each in self.tallies}
        unfed = {
            it: lacks[0] | lacks[1]
            for it, lacks in self.measured.lacks.items()
            if it.is_own and it.key in self.reached and (it.key, it.grain) not in valued
        }
        is_measured = any(each.is_moving and each.quantity.is_own for each in self.tallies)
        side_tables = {it: lack for it, lack in unfed.items() if is_measured and self._is_aside(it)}
        if side_tables:
            problem = self._unfed_problem(side_tables)
            self.notes.append(replace(problem, code=NOT_COMPARED, severity="note"))
        main = {it: lack for it, lack in unfed.items() if it not in side_tables}
        return [Gap(it.key, self._unfed_problem(main), lack.columns) for it, lack in main.items()]

    def _is_aside(self, quantity: Quantity) -> bool:
        is_main = quantity.grain == self.measured.main_grain or quantity.party is not None
        return quantity.role == "compared" or not is_main

    def _unfed_problem(self, unfed: dict[Quantity, Lack]) -> Problem:
        names = list(dict.fromkeys(each.name for each in unfed))
        message = f"The change to {listing(names)} is not measured: these files give no value."
        return warning(UNMEASURED, message, None, self._to_add(reduce(or_, unfed.values())), names)

    def _to_add(self, lack: Lack) -> str:
        if not lack:
            return ""
        fix = f"To measure it, add {lack_text(lack, self.outline)}."
        return f"{fix} {lack_fix(lack, self.outline)}".strip()


def _without_near_repeats(before: list[Problem], after: list[Problem]) -> list[list[Problem]]:
    """A note that one side makes of the same rows with a few more names stands for both."""

    def fuller(problem: Problem, others: list[Problem], wins_ties: bool) -> Problem:
        for other in others if problem.code != UNMEASURED and problem not in others else ():
            is_alike = (other.code, other.fix, other.span) == (
                problem.code,
                problem.fix,
                problem.span,
            )
            mine, theirs = set(problem.subject), set(other.subject)
            if is_alike and mine and (mine < theirs or (mine == theirs and not wins_ties)):
                return other if other.rows == problem.rows else problem
        return problem

    return [[fuller(it, after, False) for it in before], [fuller(it, before, True) for it in after]]


def _weightless(tallies: Sequence[Tally]) -> Iterator[Problem]:
    timed = (each for each in tallies if each.quantity.is_number and each.measure == BY_TIME)
    if count := max((each.counts["weightless"] for each in timed), default=0):
        message = (
            f"The means and hours leave out {counted(count, 'affected row')}: the last run, and "
            "one before a long gap, has no known length."
        )
        yield replace(note("no-length", message), rows=count)

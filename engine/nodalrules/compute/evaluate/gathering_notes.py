"""Says where the rows that a function gathers are absent, or cover only part of a period."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nodalrules.clock import MINUTE
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.edges import Edges
from nodalrules.compute.data.note_log import NAMES, OWNERS, ROWS, SPAN, NoteLog
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import ends_of
from nodalrules.formula.gathering.context import Instants
from nodalrules.formula.runtime import Floats
from nodalrules.problems import Problem, note, warning


class GatheringNotes:
    """Counts the odd rows between one source grain and one target."""

    def __init__(
        self, source: Rows, target: Rows, dataset: Dataset, note_log: NoteLog, edges: Edges
    ) -> None:
        self.source, self.target, self.dataset, self.note_log = source, target, dataset, note_log
        self.clock, self.edges = dataset.demand.market.clock, edges
        self._lost: dict[str, Mask] = {}
        self.has_named_gaps = False

    def unlabelled_rows(self, operands: Sequence[Floats]) -> None:
        """Names those that a total leaves out. One that would add only 0 is no loss."""
        source = self.source
        for label in self.target.grain.keys:
            if label in source.coded and label in source.grain.labels:
                message = (
                    f"No {label} is given for {NAMES} on {ROWS}{SPAN}, which no total by {label} "
                    "includes."
                )
                problem = warning("unmatched-rows", message, fix=f"Fill in {label}.")
                unlabelled = source.coded[label].codes < 0
                if not unlabelled.any():
                    continue
                is_lost = unlabelled & self.edges.inside(source)
                if len(operands) == 1:
                    is_lost &= operands[0] != 0
                self._lost[label] = is_lost | self._lost.get(label, np.False_)
                self.note_log.count(problem, source, self._lost[label], source.grain.keys[0])

    def no_data(self, absent: Mask) -> None:
        message = (
            f"The {self.source.grain.data} has nothing for {ROWS}{SPAN}, so totals of it are empty "
            "there."
        )
        problem = warning("unmatched-rows", message, fix="Give files that cover the same period.")
        self._count_inside(problem, absent)

    def partial_totals(self, periods: Instants) -> None:
        """`periods` has the target's time for each of the source's."""
        source, target = self.source, self.target
        if not (source.grain.period and target.grain.period):
            return
        ranks = np.minimum(np.searchsorted(target.times, periods), len(target.times) - 1)
        is_inside = target.times[ranks] == periods
        ranks, starts = ranks[is_inside], source.times[is_inside]
        ends, count = ends_of(source, self.clock)[is_inside], len(target.times)
        covered = np.bincount(ranks, ends - starts, count)
        is_partial = (covered > 0) & (covered < ends_of(target, self.clock) - target.times)
        if not is_partial.any():
            return
        breaks = (ranks[1:] == ranks[:-1]) & (starts[1:] != ends[:-1])
        is_unbroken = np.bincount(ranks[1:][breaks], minlength=count) == 0
        partial = target.spread(is_partial)
        at_edge = target.spread(is_unbroken) & self.edges.straddling(target)
        by = target.grain.time
        message = f"Totals by {by}{SPAN} are for the part that the files cover."
        # A period that only the opening or closing run reaches has no total to be partial.
        has_total = self.edges.covered(target) >= (ends - starts).min()
        self.note_log.count(note("partial-totals", message), target, partial & at_edge & has_total)
        message = f"The {source.grain.data} has gaps{SPAN}, so totals by {by} are for a part only."
        self.note_log.count(warning("partial-period", message), target, partial & ~at_edge)

    def partial_averages(self, partial: Mask) -> None:
        message = (
            f"The {self.source.grain.data} has gaps, so averages over time are empty on "
            f"{ROWS}{SPAN}{OWNERS}."
        )
        fix = "Add the absent runs." if self.source.grain.period is None else "Add the periods."
        self._count_inside(warning("partial-period", message, fix=fix), partial)

    def _count_inside(self, problem: Problem, marked: Mask) -> None:
        """Beyond the edges of the runs, their end is the cause, and is said once."""
        if marked.any():
            self.note_log.count(problem, self.target, marked & self.edges.inside(self.target))

    def gaps(self) -> None:
        """Names each wait between instants that is long for its day."""
        source, (start, end) = self.source, self.note_log.window
        longest = source.grain.longest_gap
        if source.grain.period is not None or longest is None:
            return
        self.has_named_gaps = True
        for first, last in self.dataset.gaps_between(source).T.tolist():
            if not start <= first < end:
                continue
            outcome = "The run before is taken to last until the next"
            if last - first > longest:
                outcome = f"No run is held for over {longest // MINUTE} minutes, so nothing covers"
                outcome += " that time"
            fix = "If the market ran then, get the files that are missing."
            problem = warning("gap", f"There is no run from {NAMES}. {outcome}.", fix=fix)
            name = f"{self.clock.text(first)} to {self.clock.text(last)}"
            self.note_log.during(problem, (first, last), [name])

    def absent_periods(
        self, subject: str, within: str | None, starts: Instants, having: Mask
    ) -> None:
        """`starts` has, for each of the source's times, the start of its period of `within`."""
        rows = self.source
        if rows.grain.period is None:
            return
        opens = np.append(True, starts[1:] != starts[:-1])
        has_start = within and self.dataset.demand.market.grains[within].time
        opening = starts if has_start else rows.times
        is_late = rows.times != np.where(opens, opening, np.roll(ends_of(rows, self.clock), 1))
        message = (
            f"{subject} leaves out periods that the files lack, just before {ROWS} of "
            f"{rows.grain.name}{SPAN}."
        )
        fix = (
            f"Give every period from the start of the {within}." if within else "Give every period."
        )
        problem = warning("absent-periods", message, fix=fix)
        self.note_log.count(problem, rows, rows.spread(is_late) & having)

    def lack_of_history(self, subject: str, lacking: Mask) -> None:
        """Every input has a start, so this is no warning."""
        message = f"{subject} {ROWS} of {self.target.grain.name}{SPAN}, so it is empty there."
        fix = "Give the earlier rows if those values matter."
        self.note_log.count(note("short-history", message, fix=fix), self.target, lacking)

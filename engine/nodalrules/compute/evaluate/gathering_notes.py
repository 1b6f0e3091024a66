"""Says where the rows that a function gathers are absent, or cover only part of a period."""

from __future__ import annotations

import numpy as np

from nodalrules.clock import HOUR
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.gaps import gaps_in
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import ends_of
from nodalrules.compute.note_log import NAMES, ROWS, SPAN, NoteLog
from nodalrules.formula.gathering.context import Instants
from nodalrules.problems import note, warning

MINUTE = HOUR // 60


class GatheringNotes:
    """Counts the odd rows between one source grain and one target."""

    def __init__(self, source: Rows, target: Rows, dataset: Dataset, note_log: NoteLog) -> None:
        self.source, self.target, self.dataset, self.note_log = source, target, dataset, note_log
        self.clock = dataset.demand.market.clock

    def unlabelled_rows(self) -> None:
        source = self.source
        for label in self.target.grain.keys:
            if label in source.coded and label in source.grain.labels:
                message = (
                    f"No {label} is given for {NAMES} on {ROWS}{SPAN}, which no total by {label} "
                    "includes."
                )
                problem = warning("unmatched-rows", message, fix=f"Fill in {label}.")
                unlabelled = source.coded[label].codes < 0
                self.note_log.count(problem, source, unlabelled, source.grain.keys[0])

    def no_data(self, absent: Mask) -> None:
        message = (
            f"The {self.source.grain.name} data has nothing for {ROWS} of "
            f"{self.target.grain.name}{SPAN}, so what is gathered from it is empty there."
        )
        fix = "Give files that cover the same period."
        self.note_log.count(warning("unmatched-rows", message, fix=fix), self.target, absent)

    def partial_totals(self, periods: Instants) -> None:
        """`periods` has the target's time for each of the source's."""
        source, target = self.source, self.target
        if (
            not (source.grain.period and target.grain.period)
            or source.grain.time == target.grain.time
        ):
            return
        ranks = np.minimum(np.searchsorted(target.times, periods), len(target.times) - 1)
        lengths = ends_of(source, self.clock) - source.times
        inside = np.where(target.times[ranks] == periods, lengths, 0)
        covered = np.bincount(ranks, inside, len(target.times))
        partial = (covered > 0) & (covered < ends_of(target, self.clock) - target.times)
        message = (
            f"The {source.grain.name} data covers only part of {ROWS} of "
            f"{target.grain.name}{SPAN}; totals there are for that part."
        )
        self.note_log.count(warning("partial-period", message), target, target.spread(partial))

    def partial_averages(self, partial: Mask) -> None:
        source, target = self.source, self.target
        message = (
            f"The {source.grain.name} data does not cover the whole of {ROWS} of "
            f"{target.grain.name}{SPAN}, so time-weighted values are empty there."
        )
        fix = "Add the absent periods."
        if source.grain.period is None:
            fix = "Add the rows just before and after, and look for gaps."
        self.note_log.count(warning("partial-period", message, fix=fix), target, partial)

    def gaps(self) -> None:
        """Names each wait between instants that is long for its day."""
        source, (start, end) = self.source, self.note_log.window
        longest = source.grain.longest_gap
        if source.grain.period is not None or longest is None:
            return
        for first, last in gaps_in(source.times, longest, self.clock).T.tolist():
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

    def skipped_runs(self) -> None:
        """Runs that another file has, and that fall while one of the source's is taken to last."""
        source = self.source
        if source.grain.period is not None:
            return
        for other in (each.rows for each in self.dataset.grain_tables.values()):
            if other.grain.time != source.grain.time or other is source or other.grain.keys:
                continue
            before = np.maximum(np.searchsorted(source.times, other.times, "right") - 1, 0)
            starts, ends = source.times[before], ends_of(source, self.clock)[before]
            message = (
                f"The {source.grain.name} data lacks the times of {ROWS} in the other "
                f"files{SPAN}; the time before is taken to last through them."
            )
            skipped = (other.times > starts) & (other.times < ends)
            self.note_log.count(warning("unmatched-rows", message), other, skipped)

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

"""What one file proves about the order of day and month holds for the files like it.

A piece whose dates could be read either way waits, since the file that settles it may come later.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import polars as pl

from nodalrules.plugin import FILE, NodalRulesError, Place, Table, error, warning
from nodalrules_plugins.reading import tidy
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.stamps import ISO_FIX
from nodalrules_plugins.reading.vocabulary import Vocabulary

MOST_WAITING_CELLS = 2_000_000


@dataclass
class _Waiting:
    """A piece as it was, with its tables if read month first, or why it cannot be."""

    cells: Cells
    assumed: list[Table] | NodalRulesError


@dataclass
class _Family:
    """Files with one header and one format.

    `proofs` has, by whether the day comes first, a file that proves it and one of its times.
    `passed` names a file that was read month first without proof, and could not wait.
    """

    proofs: dict[bool, tuple[str, int]] = field(default_factory=dict)
    waiting: list[_Waiting] = field(default_factory=list)
    passed: str | None = None


class Siblings:
    """Turns the pieces of all files into tables."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._families: dict[tuple[object, ...], _Family] = defaultdict(_Family)

    def tables(self, cells: Cells) -> list[Table]:
        habits = cells.habits
        family = self._families[cells.layout.headers, habits.kind, habits.separator]
        before = replace(cells, habits=habits.without_dates(), notes=list(cells.notes))
        try:
            tables = list(tidy.tables(cells, self.vocabulary))
        except NodalRulesError as fault:
            is_one_file = cells.frame[FILE].n_unique() == 1
            if fault.problems[0].code != "ambiguous-date" or not is_one_file or family.passed:
                raise
            return self._wait(family, _Waiting(before, fault))
        if habits.day_first and cells.request.share[1] > 1:
            message = "It has the day first, which workers that read files like it cannot know."
            raise error(
                "ambiguous-date", message, Place(cells.name), f"{ISO_FIX} Or use no workers."
            )
        if habits.is_order_assumed:
            return self._wait(family, _Waiting(before, tables))
        if habits.day_first is not None and habits.day_first not in family.proofs:
            family.proofs[habits.day_first] = cells.frame[FILE][0], _first_time(tables)
        return tables

    def _wait(self, family: _Family, piece: _Waiting) -> list[Table]:
        family.waiting.append(piece)
        frames = [each.cells.frame for each in family.waiting]
        size = sum(frame.height * frame.width for frame in frames)
        if size <= MOST_WAITING_CELLS and not family.passed:
            return []
        if True not in family.proofs:
            family.passed = family.passed or family.waiting[0].cells.name
        return list(self._release(family))

    def finish(self) -> Iterator[Table]:
        """The pieces that have waited, once every file has been seen."""
        for family in self._families.values():
            if family.passed and True in family.proofs:
                raise _undecided(family.passed, family.proofs[True][0])
            yield from self._release(family)

    def _release(self, family: _Family) -> Iterator[Table]:
        waiting, family.waiting = family.waiting, []
        for piece in waiting:
            if len(family.proofs) == 2:
                raise _undecided(piece.cells.name, family.proofs[True][0])
            if True in family.proofs:
                yield from self._day_first(piece, *family.proofs[True])
            elif isinstance(piece.assumed, list):
                yield from self._doubted(piece.assumed)
            elif family.proofs and not self.vocabulary.knows_hours:
                yield from self._again(piece.cells, day_first=False)
            else:
                raise piece.assumed

    def _again(self, cells: Cells, day_first: bool) -> list[Table]:
        cells.habits.day_first = day_first
        tables = list(tidy.tables(cells, self.vocabulary))
        cells.habits.settle()
        return tables

    def _day_first(self, piece: _Waiting, prover: str, time: int) -> list[Table]:
        """A file that lies nearer the proof when read month first may be an untouched original."""
        tables = self._again(piece.cells, day_first=True)
        if isinstance(piece.assumed, list):
            assumed, swapped = (abs(_first_time(each) - time) for each in (piece.assumed, tables))
            if assumed < swapped:
                raise _undecided(piece.cells.name, prover)
        message = f"Its dates are read with the day first, as those of {prover} prove to be."
        said = warning("day-first", message, Place(piece.cells.name))
        return [replace(tables[0], notes=(*tables[0].notes, said)), *tables[1:]]

    def _doubted(self, tables: list[Table]) -> list[Table]:
        """Read month first, with a warning if a file of another kind puts the day first."""
        provers = [each.proofs[True][0] for each in self._families.values() if True in each.proofs]
        if not provers:
            return tables
        message = f"Its dates are read with the month first, though {provers[0]} has the day first."
        fix = f"If the day comes first here too, this is wrong. {ISO_FIX}"
        said = warning("month-first", message, Place(tables[0].name), fix)
        return [replace(tables[0], notes=(*tables[0].notes, said)), *tables[1:]]


def _first_time(tables: list[Table]) -> int:
    times = (each.frame.select(pl.selectors.datetime()) for each in tables)
    return next(
        (int(each.to_series().to_physical()[0]) for each in times if not each.is_empty()), 0
    )


def _undecided(file: str, prover: str) -> NodalRulesError:
    message = (
        f"Its day and month could be swapped: {prover}, with the same header, has the day first."
    )
    return error("ambiguous-date", message, Place(file), ISO_FIX)

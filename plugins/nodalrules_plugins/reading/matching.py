"""Matches the header rows of all the files in a pass to one request."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from nodalrules.plugin import (
    NodalRulesError,
    Place,
    Problem,
    ReadRequest,
    Report,
    listing,
    suggest,
)
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.found import Found, Wanted
from nodalrules_plugins.reading.layout import Layout, fold
from nodalrules_plugins.reading.planning import lay_out
from nodalrules_plugins.reading.vocabulary import Vocabulary

_VALUE = re.compile(r"[-+$(]?\.?\d[\d\s.,:/TZ+)-]*")


class Matcher:
    """Gives each header row its layout, and remembers which mapped headers it has met."""

    def __init__(self, request: ReadRequest, vocabulary: Vocabulary) -> None:
        self.request = request
        self.vocabulary = vocabulary
        self._wanted = Wanted(request)
        self._unmet = dict(request.mapped)
        self.has_deferred = False
        self._with_deferred: Matcher | None = None
        if request.deferred:
            whole = replace(request, columns={**request.columns, **request.deferred}, deferred={})
            self._with_deferred = Matcher(whole, vocabulary)
        self._layouts: dict[tuple[tuple[str, ...], frozenset[str]], Layout] = {}
        self._known = {*self._wanted.names, *self._wanted.aliases, *vocabulary.known}
        self._known |= set(map(fold, request.mapped.values()))

    def merit(self, row: Sequence[str]) -> tuple[int, bool, int]:
        """How much a row looks like the header: known names, no values, many cells."""
        cells = [cell.strip() for cell in row if cell.strip()]
        words = [cell for cell in cells if not _VALUE.fullmatch(cell)]
        values = len(cells) - len(words)
        spelled = {fold(each) for cell in words for each in (cell, units.split(cell).name)}
        return max(len(spelled & self._known) - values, 0), bool(cells) and not values, len(cells)

    def header_row(self, rows: Sequence[Sequence[str]]) -> int:
        """The likeliest row, but none below a table, whose rows would pass for its title."""
        opening = (at for at, pair in enumerate(pairwise(rows)) if self.opens_table(*pair))
        return max(range(next(opening, len(rows) - 1) + 1), key=lambda at: self.merit(rows[at]))

    def opens_table(self, row: Sequence[str], following: Sequence[str]) -> bool:
        """Whether known names stand over as many cells, of which several are values."""
        known, has_no_values, width = self.merit(row)
        cells = [cell.strip() for cell in following if cell.strip()]
        values = sum(_VALUE.fullmatch(cell) is not None for cell in cells)
        return known > 1 and has_no_values and len(cells) == width and values > 1

    def layout(self, row: Iterable[object], place: Place) -> Layout:
        headers = tuple(str(cell).strip().lstrip("\ufeff") for cell in row)
        signs = self.vocabulary.signs(headers, place.file)
        if (headers, signs) not in self._layouts:
            self._layouts[headers, signs] = self._lay_out(headers, signs, place)
            self.has_deferred |= self._leaves_out(self._layouts[headers, signs], place)
        return self._layouts[headers, signs]

    def _leaves_out(self, layout: Layout, place: Place) -> bool:
        """Whether asking for the deferred columns would have a file read otherwise."""
        if self._with_deferred is None:
            return False
        try:
            fuller = self._with_deferred.layout(layout.headers, place)
        except NodalRulesError:
            return True
        # What a key spreads into is known only from the rows.
        return bool(fuller.spread or fuller.stacked) or fuller.types != layout.types

    def check_mapped(self) -> None:
        """Once all inputs are read, every header that the user gave must have been met."""
        headers = list(dict.fromkeys(each for row, _ in self._layouts for each in row if each))
        problems = [
            Problem(
                "unknown-header",
                f'No input has the header "{header}" that was given for {name}.',
                fix=suggest(header, headers, f"The headers are {listing(headers, most=20)}."),
                subject=(name,),
            )
            for name, header in self._unmet.items()
        ]
        if problems:
            raise NodalRulesError(*problems)

    def _lay_out(self, headers: tuple[str, ...], signs: frozenset[str], place: Place) -> Layout:
        def taken_as(report: Report | None) -> Layout:
            found = Found(headers, report, self._wanted, self.vocabulary, place)
            for name in found.mapped:
                self._unmet.pop(name, None)
            corrects = report is not None and (report.corrects or report.corrects_if_named in signs)
            return replace(lay_out(found), corrects=corrects)

        reports = self.vocabulary.reports(headers, signs)
        report = next((each for each in reports if not each.lasts), None)
        layout = taken_as(report)
        repeated = (
            (
                Report(report.name, only=True, columns=columns, distinct=True)
                for columns in report.also
            )
            if report
            else ()
        )
        others = tuple(each for each in map(taken_as, repeated) if each.is_wanted)
        lasting = next((taken_as(each) for each in reports if each.lasts), None)
        parts = [layout, *others, *([lasting] if lasting else [])]
        return replace(
            layout,
            others=others,
            if_lasting=lasting,
            clock=next((each.clock for each in parts if each.clock), None),
            types={at: kind for each in reversed(parts) for at, kind in each.types.items()},
        )

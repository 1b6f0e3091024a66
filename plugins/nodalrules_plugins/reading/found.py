"""The headers of one file, looked up by the name of a column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from nodalrules.plugin import Place, ReadRequest, Report, error, listing
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.layout import FLAG, fold
from nodalrules_plugins.reading.vocabulary import Vocabulary, pattern_of


class Wanted:
    """The names in a request, by their folded spelling."""

    def __init__(self, request: ReadRequest) -> None:
        self.request = request
        self.kinds = {**dict.fromkeys(request.keys, "text"), **request.columns}
        self.names: dict[str, set[str]] = defaultdict(set)
        for name in (*self.kinds, *request.times, FLAG):
            self.names[fold(name)].add(name)
        self.aliases: dict[str, set[str]] = defaultdict(set)
        for header, name in request.aliases.items():
            self.aliases[fold(header)].add(name)

    def meanings(self, spellings: Iterable[str], place: Place) -> set[str]:
        """The names that a header, in any of its spellings, stands for."""
        meant = set()
        for spelling in spellings:
            alike = self.names.get(fold(spelling), set())
            if spelling not in alike and len(alike) > 1:
                raise error(
                    "ambiguous-column",
                    f'The header "{spelling}" could be any of {listing(sorted(alike))}.',
                    place,
                    "Spell it exactly as the one that it means.",
                    sorted(alike),
                )
            meant |= {spelling, *self.aliases.get(fold(spelling), ())}
            if spelling not in alike:
                meant |= alike
        return meant

    def first_of(self, names: Sequence[str]) -> str:
        return next((name for name in names if fold(name) in self.names), names[0])

    def columns(self, spelling: str, place: Place) -> list[str]:
        """The requested columns among a spelling's meanings."""
        return sorted(self.meanings([spelling], place) & self.kinds.keys())


class Found:
    """Says where each name stands in one header row, taken as one report or as none."""

    def __init__(
        self,
        headers: tuple[str, ...],
        report: Report | None,
        wanted: Wanted,
        vocabulary: Vocabulary,
        place: Place,
    ) -> None:
        self.headers, self.report, self.place = headers, report, place
        self.request, self.wanted, self.vocabulary = wanted.request, wanted, vocabulary
        self.mapped = {
            name: positions
            for name, header in self.request.mapped.items()
            if (positions := self._spelled(header))
        }
        self._tokens = [vocabulary.tokens(header) for header in headers]
        self.listed: set[str] = set(self.mapped)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        renamed: dict[int, list[str]] = defaultdict(list)
        for name, spellings in report.columns.items() if report else ():
            for position in self.called(spellings) if "{" not in name else ():
                renamed[position].append(wanted.first_of(name.split(" or ")))
        self._renamed = frozenset(renamed)
        for position, header in enumerate(headers):
            names = wanted.meanings(renamed.get(position) or self._spellings(header), place)
            self.listed |= names if position in renamed else set()
            for name in names:
                self._by_name[name].append(position)

    def _spellings(self, header: str) -> tuple[str, ...]:
        known = self.vocabulary.names(header)
        if known or fold(header) in self.wanted.names:
            return (header, *known)
        bare = units.split(header).name
        return (header, bare, *self.vocabulary.names(bare))

    def _spelled(self, header: str) -> list[int]:
        exact = [at for at, each in enumerate(self.headers) if each == header.strip()]
        return exact or [at for at, each in enumerate(self.headers) if fold(each) == fold(header)]

    def called(self, spellings: Sequence[str]) -> list[int]:
        """The cells under the first of a layout's spellings that the file has."""
        for spelling in map(fold, spellings):
            if positions := [at for at, each in enumerate(self._tokens) if spelling in each]:
                return positions
        return []

    def one_called(self, name: str, spellings: Sequence[str]) -> int | None:
        return self._only(name, self.called(spellings))

    def matching(self, template: str) -> Iterator[tuple[int, dict[str, str]]]:
        """The cells whose header fits a template, with what stands for its placeholders."""
        for position, header in enumerate(self.headers):
            if match := pattern_of(template).fullmatch(fold(units.split(header).name)):
                yield position, match.groupdict()

    def has(self, name: str) -> bool:
        return name in self.mapped or name in self._by_name

    def position(self, name: str) -> int | None:
        return self._only(name, self.mapped.get(name) or self._by_name.get(name, []))

    def passed_over(self, name: str, taken: int) -> list[str]:
        """The headers that the report gives for a name, where another has that very name."""
        if name in self.mapped or taken in self._renamed:
            return []
        return [self.headers[at] for at in self._by_name.get(name, ()) if at in self._renamed]

    def first(self, *names: str) -> int | None:
        return next((self.position(name) for name in names if self.has(name)), None)

    def _only(self, name: str, positions: list[int]) -> int | None:
        positions = [at for at in positions if self.headers[at] == name] or positions
        if len(positions) > 1 and name in self.request.times:
            # One time in two zones: the one in UTC has no repeated hour.
            zones = {
                at: units.zone_of(units.split(self.headers[at]).zone or "") for at in positions
            }
            positions = [at for at in positions if zones[at] == units.Zone("UTC")] or positions
        if len(positions) > 1:
            rivals = listing(f'"{self.headers[at]}" (column {at + 1})' for at in positions)
            raise error(
                "ambiguous-column",
                f"The headers {rivals} each stand for {name}.",
                self.place,
                f"Remove or rename one, or choose with --column {name}=HEADER.",
                [name],
            )
        return positions[0] if positions else None

"""A market's layouts, looked up by header: the names, services and reports that they know."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from nodalrules.plugin import Layouts, Report
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.layout import FLAG, fold

TYPE, SERVICE = "{type}", "{service}"


@lru_cache(maxsize=512)
def pattern_of(template: str) -> re.Pattern[str]:
    """What matches a folded header, with a group for each placeholder.

    >>> pattern_of("PRICE{n}_{type}").fullmatch("price2regup").groupdict()
    {'n': '2', 'type': 'regup'}
    """
    escaped = re.escape(fold(template))
    escaped = escaped.replace(r"\{n\}", "(?P<n>[0-9]+)")
    return re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>[a-z][a-z0-9]*)", escaped))


class Vocabulary:
    """What a reader knows of a market's files, besides the names in the request.

    With `knows_hours`, a time may be a date with an hour ending, and dates put the month first.
    """

    def __init__(self, layouts: Layouts, knows_hours: bool = False) -> None:
        self.layouts = layouts
        self.knows_hours = knows_hours
        self._names: dict[str, str] = {}
        self._patterns: list[tuple[re.Pattern[str], str]] = []
        for name, others in layouts.headers.items():
            for header in (name, *others):
                if TYPE in name:
                    self._patterns.append((pattern_of(header), name))
                else:
                    self._names[fold(header)] = name
        self._types = {
            fold(spelling): (code, kind)
            for code, types in layouts.services.items()
            for kind, others in types.items()
            for spelling in (kind, *others)
        }
        marks = (mark for each in layouts.reports for mark in (*each.marks, *each.order))
        self.known = frozenset({fold(FLAG), *self._names, *map(fold, marks)})
        self._headerless = [each for each in reversed(layouts.reports) if each.headerless]
        self._by_headers: dict[tuple[str, ...], list[Report]] = {}
        self._in_names: dict[tuple[str, ...], list[re.Pattern[str]]] = {}

    def service(self, spelling: str) -> tuple[str, str]:
        """A service's code and type. One that is not listed is both."""
        return self._types.get(fold(spelling), (spelling.upper(), spelling.upper()))

    def is_service(self, spelling: str) -> bool:
        return fold(spelling) in self._types

    def filled(self, template: str, spelling: str) -> str:
        """A name with this service in place of its placeholder."""
        code, kind = self.service(spelling)
        return template.replace(SERVICE, code).replace(TYPE, kind)

    def names(self, header: str) -> tuple[str, ...]:
        """The market's names for a header."""
        folded = fold(header)
        if folded in self._names:
            return (self._names[folded],)
        for pattern, name in self._patterns:
            if (match := pattern.fullmatch(folded)) and self.is_service(match["type"]):
                return (self.filled(name, match["type"]),)
        return ()

    def tokens(self, header: str) -> set[str]:
        """All that a layout may call a header, folded."""
        spellings = {header, units.split(header).name}
        spellings |= {name for each in spellings for name in self.names(each)}
        return set(map(fold, spellings))

    def signs(self, headers: tuple[str, ...], file: str) -> frozenset[str]:
        """The patterns that a file's name, or that of a zip around it, matches.

        Only those of reports with such headers are tried, since there may be 100,000 files.
        """
        if headers not in self._in_names:
            reports = self._fitting(headers)
            texts = {text for each in reports for text in (each.file, each.corrects_if_named)}
            self._in_names[headers] = [re.compile(text, re.I) for text in texts if text]
        path = file.replace("\\", "/")
        zipped = path.lower().find(".zip/")
        start = path.rfind("/", 0, zipped if zipped >= 0 else None) + 1
        return frozenset(
            [each.pattern for each in self._in_names[headers] if each.search(path[start:])]
        )

    def headerless(self, file: str) -> tuple[str, ...] | None:
        """The headers of a file whose name says that it may come without them."""
        for report in self._headerless:
            if report.file and re.search(report.file, re.split(r"[/\\]", file)[-1], re.I):
                return report.headerless
        return None

    def reports(self, headers: tuple[str, ...], signs: frozenset[str]) -> list[Report]:
        """The reports that fit, the best first: the one that says most, then the last declared."""
        return [each for each in self._fitting(headers) if each.file is None or each.file in signs]

    def _fitting(self, headers: tuple[str, ...]) -> list[Report]:
        if headers not in self._by_headers:
            tokens = [self.tokens(header) for header in headers if header]
            every = set().union(*tokens)
            fitting = [
                report
                for report in reversed(self.layouts.reports)
                if every.issuperset(map(fold, (*report.marks, *report.exactly)))
                and len(report.exactly) in (0, len(tokens))
                and _stand_in_order(report.order, tokens)
            ]
            self._by_headers[headers] = sorted(fitting, key=_detail, reverse=True)
        return self._by_headers[headers]


def _detail(report: Report) -> int:
    return len(report.marks) + len(report.order) + len(report.exactly) + bool(report.file)


def _stand_in_order(order: Iterable[str], tokens: Sequence[set[str]]) -> bool:
    wanted = [fold(each) for each in order]
    starts = range(len(tokens) - len(wanted) + 1)
    return any(all(each in tokens[at + n] for n, each in enumerate(wanted)) for at in starts)

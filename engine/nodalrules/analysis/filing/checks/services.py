"""Which service a name belongs to, and what its twin is called for another."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from nodalrules.filing import Filing, Notation, Row, Service
from nodalrules.memo import remembered

# A service is learnt once this many names carry its code and have it in their descriptions.
_FEWEST_NAMES = 2


class Services:
    """The market's services, and any that the document itself introduces."""

    def __init__(self, filing: Filing, notation: Notation) -> None:
        rows = [row for row in (*filing.proposal.rows, *filing.baseline.rows) if not row.is_index]
        self.names = {row.name for row in rows} | {each.name for each in filing.proposal.formulas}
        self.all = notation.services
        self.all += tuple(self._introduced(filing, rows))
        self._by_name: dict[str, Service] = {}
        for row in rows:
            if service := self._described(row):
                self._by_name.setdefault(row.name, service)

    @remembered
    def named_in(self, text: str) -> list[Service]:
        return _named_in(text, self.all)

    @remembered
    def of(self, name: str) -> Service | None:
        """By its row's description and its code; with no such row, by its twins'."""
        if name in self._by_name:
            return self._by_name[name]
        fitting = [
            service
            for service in self.coded_in(name)
            for other in self.all
            if other != service
            and any(self._by_name.get(twin) == other for twin in twins(name, service, other))
        ]
        return next(iter(fitting), None)

    @remembered
    def coded_in(self, name: str) -> list[Service]:
        """The services whose code is in a name, the longest code first."""
        found = [(code, each) for each in self.all for code in each.codes if code in name]
        return list(dict.fromkeys(each for _, each in sorted(found, key=lambda at: -len(at[0]))))

    def _described(self, row: Row) -> Service | None:
        for text in (row.long_name, row.sentence):
            named = self.named_in(text)
            if len(named) == 1 and named[0] in self.coded_in(row.name):
                return named[0]
        return None

    def _introduced(self, filing: Filing, rows: list[Row]) -> Iterator[Service]:
        """One that the baseline has already is a sibling only if its names have twins."""
        for acronym, words in filing.proposal.terms.items():
            if not words.endswith("Service") or _named_in(f"{words} {acronym}", self.all):
                continue
            phrases = (acronym, _spelt_out(acronym, words).removesuffix(" Service"))
            names = {row.name for row in rows if _mentions(row.description, phrases)}
            if not (code := _shared_code(names, acronym, self.names - names)):
                continue
            service = Service(acronym, (code,), phrases)
            copies = (twins(name, service, other) for name in names for other in self.all)
            if acronym not in filing.baseline.terms or any(
                self.names & set(each) for each in copies
            ):
                yield service


def twins(name: str, service: Service, other: Service) -> list[str]:
    """What a name of one service could be called for another."""
    return [
        name[: found.start()] + replacement + name[found.start() + len(code) :]
        for code in service.codes
        for found in re.finditer(f"(?={re.escape(code)})", name)
        for replacement in other.codes
    ]


def _named_in(text: str, services: tuple[Service, ...]) -> list[Service]:
    return [service for service in services if _mentions(text, service.phrases)]


def _mentions(text: str, phrases: tuple[str, ...]) -> bool:
    spaced = text.replace("-", " ").replace("\u2013", " ")
    wanted = (phrase.replace("-", " ") for phrase in phrases)
    return any(each in spaced and re.search(rf"\b{re.escape(each)}\b", spaced) for each in wanted)


def _spelt_out(acronym: str, words: str) -> str:
    """The last of the words before an acronym, from the one that it starts with."""
    parts = words.split()
    starts = [at for at, word in enumerate(parts[:-1]) if word[0] == acronym[0]]
    nearest = min(starts, key=lambda at: abs(len(parts) - at - len(acronym)), default=0)
    return " ".join(parts[nearest:])


def _shared_code(names: set[str], acronym: str, others: set[str]) -> str | None:
    """The letters that most of a service's names share, and few other names."""
    pieces = Counter(
        piece
        for name in names
        for piece in {
            name[at : at + size] for size in (2, 3, 4) for at in range(len(name) - size + 1)
        }
        if piece[0] == acronym[0]
    )
    fitting = [
        (acronym.startswith(piece), count, len(piece), piece)
        for piece, count in pieces.items()
        if count >= max(_FEWEST_NAMES, 0.6 * len(names))
        and sum(piece in name for name in others) < count
    ]
    return max(fitting)[-1] if fitting else None

"""Errors and notes as records: a code, a place, a cause and a fix."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

Severity = Literal["error", "warning", "note"]
# A spec with more faults than this has the rest reported once these are mended.
MOST_PROBLEMS = 100


@dataclass(frozen=True, order=True)
class Place:
    """Where in a file something stands. Lines and columns count from 1; 0 means unknown.

    In a document, which has no lines, `part` names the section, paragraph and formula.
    """

    file: str
    line: int = 0
    column: int = 0
    part: str = ""

    def __str__(self) -> str:
        text = ":".join([self.file, *(str(each) for each in (self.line, self.column) if each)])
        return f"{text}: {self.part}" if self.part else text


@dataclass(frozen=True)
class Problem:
    """One thing that a user should know. The code is stable; the wording may improve.

    Programs read the fields, never the message. `subject` has the names of what it is about, such
    as entries, columns or keys. `rows` counts the rows concerned, and `span` has the first and last
    of their instants, in UTC.
    """

    code: str
    message: str
    place: Place | None = None
    fix: str = ""
    severity: Severity = "error"
    subject: tuple[str, ...] = ()
    rows: int | None = None
    span: tuple[datetime, datetime] | None = None

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.code}: {self.message} {self.fix}".rstrip()

    def to_json(self) -> dict[str, str | int | None]:
        place = self.place or Place("")
        return {
            "code": self.code,
            "severity": self.severity,
            "message": f"{place.part}: {self.message}" if place.part else self.message,
            "fix": self.fix,
            "file": place.file or None,
            "line": place.line or None,
            "column": place.column or None,
        }


class NodalRulesError(Exception):
    """Bad input or usage. `problems` holds every fault that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def error(
    code: str, message: str, place: Place | None = None, fix: str = "", subject: Iterable[str] = ()
) -> NodalRulesError:
    return NodalRulesError(Problem(code, message, place, fix, "error", tuple(subject)))


def warning(
    code: str, message: str, place: Place | None = None, fix: str = "", subject: Iterable[str] = ()
) -> Problem:
    return Problem(code, message, place, fix, "warning", tuple(subject))


def note(
    code: str, message: str, place: Place | None = None, fix: str = "", subject: Iterable[str] = ()
) -> Problem:
    return Problem(code, message, place, fix, "note", tuple(subject))


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A question naming the nearest known word, or `otherwise` when none is near.

    >>> suggest("colour", ["color", "size"])
    'Did you mean color?'
    """
    by_folded = {name.casefold(): name for name in sorted(known)}
    near = difflib.get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.65)
    return f"Did you mean {by_folded[near[0]]}?" if near else otherwise


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items for a sentence, cut short past `most`.

    >>> listing("abcd", most=2)
    'a, b and 2 more'
    """
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

"""How a market's files are laid out, as its specs declare it. Readers get this in their request.

A name or header may hold `{type}`, which stands for a service as the files spell it. A name may
hold `{service}`, the code that the rules' names use for it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time

Headers = tuple[str, ...]


@dataclass(frozen=True)
class Spread:
    """Rows whose column `by` says which name their values belong to."""

    by: str
    columns: Mapping[str, Headers]


@dataclass(frozen=True)
class Blocks:
    """Offers written as numbered blocks, each with one quantity and a price for each service.

    `columns` names the results. `kinds` has, for files with no `kind` column, the one service that
    a row of that kind prices; the kind with none takes the other rows.
    """

    quantity: str
    price: str
    whole: str
    kind: Headers
    kinds: Mapping[str, str | None]
    columns: Mapping[str, str]


@dataclass(frozen=True)
class Caution:
    """A warning for whoever reads these columns of a report, on rows from `since`."""

    code: str
    columns: Headers
    since: date
    message: str
    fix: str = ""


@dataclass(frozen=True)
class Report:
    """A known kind of file: how to tell it, and what its columns are. The schema has the keys."""

    name: str
    marks: Headers = ()
    order: Headers = ()
    exactly: Headers = ()
    file: str | None = None
    lasts: str | None = None
    only: bool = False
    columns: Mapping[str, Headers] = field(default_factory=dict)
    joined: Mapping[str, Headers] = field(default_factory=dict)
    spread: Spread | None = None
    stacked: str | None = None
    blocks: Blocks | None = None
    also: tuple[Mapping[str, Headers], ...] = ()
    distinct: bool = False
    sum_over: str | None = None
    blank_is_zero: Headers = ()
    absent_if_empty: Headers = ()
    changed: date | None = None
    time_of_day: time | None = None
    reissued: Headers | None = None
    corrects: bool = False
    corrects_if_named: str | None = None
    looks_ahead: bool = False
    caution: Caution | None = None
    headerless: Headers = ()
    extract: Mapping[str, Headers] = field(default_factory=dict)
    series: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Curve:
    """The headers of a curve: what comes before `MW1` and `Price1`, and a whole curve's."""

    points: Headers
    whole: Headers


@dataclass(frozen=True)
class Suffix:
    """Tells apart the rows that share a key, where another column matches a pattern."""

    key: str
    where: str
    matches: str
    suffix: str


@dataclass(frozen=True)
class StandIn:
    """Codes that are read as another, with a warning, in files that have any header of `beside`."""

    column: str
    codes: Headers
    read_as: str
    reason: str
    beside: Headers = ()


@dataclass(frozen=True)
class Layouts:
    """All that a market's specs say of its files.

    `headers` has each name's other spellings. `services` has, by code, each of a service's types
    with its other spellings; the first type is the service as a whole, and the column `service_key`
    holds types. `nested` names, by the root of an XML file, the element that is a row.
    `posted_in_name` finds the time of posting in a file's name.
    """

    headers: Mapping[str, Headers] = field(default_factory=dict)
    services: Mapping[str, Mapping[str, Headers]] = field(default_factory=dict)
    service_key: str | None = None
    reports: tuple[Report, ...] = ()
    curves: Mapping[str, Curve] = field(default_factory=dict)
    suffixes: tuple[Suffix, ...] = ()
    nested: Mapping[str, str] = field(default_factory=dict)
    posted_in_name: str | None = None
    stand_ins: tuple[StandIn, ...] = ()

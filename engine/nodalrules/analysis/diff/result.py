"""What `diff` returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

from nodalrules.analysis.diff.graph import CALLED
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.remarks import Remark
from nodalrules.formula.syntax import Term
from nodalrules.problems import Problem
from nodalrules.result import Result, worded
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset

Kind = Literal["methodology", "parameter", "table", "formula", "input", "function", "solver"]
Status = Literal["added", "removed", "changed", "equivalent", "undecided"]

_TEXT, _NUMBER, _COUNT = pl.String(), pl.Float64(), pl.Int64()
_SIDES = {"before": _NUMBER, "after": _NUMBER, "change": _NUMBER}

# The columns of each frame of a DiffResult. A frame with nothing to say has them and no rows.
COLUMNS: Mapping[str, Mapping[str, pl.DataType]] = {
    # `side` is "after" for a revision that only the second side has, else "before".
    "revisions": dict.fromkeys(
        ("revision", "side", "title", "effective", "status", "citation"), _TEXT
    ),
    # `through` lists the changed entries that reach it.
    "downstream": {
        "methodology": _TEXT,
        "name": _TEXT,
        "is_result": pl.Boolean(),
        "through": _TEXT,
    },
    # `instead` says what stands in for a column that the files lack; it is null if nothing does.
    "new_inputs": dict.fromkeys(
        ("name", "methodology", "unit", "grain", "instead", "description"), _TEXT
    ),
    # `measure` says what before, after and change are: "total", "time-weighted mean" or "mean".
    # They cover the `rows` that both sides have a value for. `weight` names the entry that the
    # weighted means use, if the files give it. `largest_change` keeps its sign. `complete` is false
    # where part of the change to this result is not measured; if the rest moves nothing, `after`
    # and `change` are null. An amount that one side's rules do not have is 0 on that side.
    "impact": {
        **dict.fromkeys(("result", "unit", "grain", "measure"), _TEXT),
        **_SIDES,
        "weight": _TEXT,
        **{f"weighted_{name}": _NUMBER for name in _SIDES},
        **dict.fromkeys(("max_before", "max_after", "largest_change", "hours_affected"), _NUMBER),
        **dict.fromkeys(("rows", "rows_affected", "rows_only_before", "rows_only_after"), _COUNT),
        "complete": pl.Boolean(),
    },
    # As `impact`, for the results of the solvers that lie between the change and the results.
    # Megawatts are totalled over all keys at each time.
    "upstream": {
        **dict.fromkeys(("methodology", "result", "unit", "grain", "measure"), _TEXT),
        **_SIDES,
        "largest_change": _NUMBER,
        "complete": pl.Boolean(),
    },
    # Each curve of a result, such as each service's. With a null `shortfall`, its mean over every
    # unit of its length, a curve being 0 past its end. Otherwise its value so far short of the
    # plan, where 0 is the plan itself. A side that has no such curve is null.
    "curves": {
        **dict.fromkeys(("result", "curve", "unit"), _TEXT),
        "shortfall": _NUMBER,
        **_SIDES,
        "largest_change": _NUMBER,
    },
    # Both sides at every point `x` of either, at the time when they lie furthest apart.
    "curve_points": {
        "result": _TEXT,
        "time": pl.Datetime("us", "UTC"),
        "curve": _TEXT,
        **dict.fromkeys(("x", "before", "after", "plan"), _NUMBER),
    },
    # What the files post, beside what a solver makes of the rules in force: the means of both,
    # and the mean and largest distance between them on a row.
    "replay": {
        **dict.fromkeys(("result", "unit", "grain"), _TEXT),
        **dict.fromkeys(("posted", "replayed", "mean_error", "largest_error"), _NUMBER),
        "rows": _COUNT,
    },
    # Each in the result's measure. `month` reads 2024-06; `hour_ending` runs from 1 to 24, local.
    "by_month": {"result": _TEXT, "month": _TEXT, **_SIDES, "hours_affected": _NUMBER},
    "by_hour": {"result": _TEXT, "hour_ending": _COUNT, **_SIDES, "hours_affected": _NUMBER},
    "by_month_hour": {"result": _TEXT, "month": _TEXT, "hour_ending": _COUNT, **_SIDES},
    # Up to ten rows a result, largest first. `time` is in the market's zone, null if there is none.
    "most_affected": {"result": _TEXT, "time": pl.Datetime("us", "UTC"), "keys": _TEXT, **_SIDES},
    # The sum of the results that are `charged_to` or `paid_to` a key, as a charge: a negative
    # amount is paid to the party. `outcome` is "gains", "loses" or "unchanged". Winners come first.
    "parties": {"key": _TEXT, "party": _TEXT, "unit": _TEXT, **_SIDES, "outcome": _TEXT},
    # Shapley values in the result's measure; those of one result add up to its `change` in
    # `impact`. `share` is the fraction of that, null where the total is 0.
    "attribution": {
        "result": _TEXT,
        "cause": _TEXT,
        "revisions": _TEXT,
        "change": _NUMBER,
        "share": _NUMBER,
    },
}


def frame_of(name: str, rows: Sequence[Mapping[str, object]] = ()) -> pl.DataFrame:
    return pl.DataFrame(list(rows), schema=dict(COLUMNS[name]))


@dataclass(frozen=True, kw_only=True)
class Change:
    """One entry, function or solver that the two sides define differently.

    `before` and `after` are its definitions as text, None on a side that lacks it. `difference` is
    new minus old, such as `- A + 2 * B`, or a factor, such as `* K`, where that is simple. An
    `equivalent` formula is only rearranged; an `undecided` one is neither proved equal nor seen to
    differ. `reaches_result` is false if no result of the methodology reads it. For a table, `cells`
    has a column an axis, then `before` and `after`, for the cells that differ. The terms are the
    formulas as written, for a redline. `former` is its old name, if the second side renames it.
    """

    methodology: str
    name: str
    kind: Kind
    status: Status
    before: str | None
    after: str | None
    difference: str = ""
    unit: str = ""
    description: str = ""
    revisions: tuple[str, ...] = ()
    citation: str = ""
    reaches_result: bool = True
    former: str = ""
    cells: pl.DataFrame | None = field(default=None, repr=False, compare=False)
    _before_term: Term | None = field(default=None, repr=False, compare=False)
    _after_term: Term | None = field(default=None, repr=False, compare=False)
    _remarks: tuple[Remark, ...] = field(default=(), repr=False)

    @property
    def detail(self) -> str:
        """More about it, such as inputs on which the formulas differ."""
        return worded("diff.remarks", "detail_of", self)


def key_of(change: Change) -> str:
    return f"{change.methodology}.{change.name}{CALLED * (change.kind in ('function', 'solver'))}"


def is_real(change: Change) -> bool:
    return change.status != "equivalent"


@dataclass(frozen=True)
class Grouping:
    """How the causes of an attribution were formed.

    `has_gaps` says that some row had no value under part of the change. `idle` names the causes
    for which no effect was measured.
    """

    by_revision: bool = False
    smallest_joined: bool = False
    inseparable_joined: bool = False
    has_gaps: bool = False
    idle: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class DiffResult(Result):
    """Two choices of rules, compared as mathematics and, given data, on the same rows.

    `before` and `after` name the sides. `changes` has the methodology's own first. `COLUMNS`
    describes the frames; those from `impact` on are empty without data, and `impact` has the
    leading result first. `tables` has a frame for each grain: its keys, then NAME_before and
    NAME_after for each result, whose units are in `units`. `unmeasured` holds those of `notes` that
    name a part of the change that the data cannot measure.
    """

    view = "diff"

    methodology: str
    before: str
    after: str
    changes: Sequence[Change]
    revisions: pl.DataFrame
    downstream: pl.DataFrame
    new_inputs: pl.DataFrame
    impact: pl.DataFrame = field(default_factory=lambda: frame_of("impact"))
    by_month: pl.DataFrame = field(default_factory=lambda: frame_of("by_month"))
    by_hour: pl.DataFrame = field(default_factory=lambda: frame_of("by_hour"))
    by_month_hour: pl.DataFrame = field(default_factory=lambda: frame_of("by_month_hour"))
    most_affected: pl.DataFrame = field(default_factory=lambda: frame_of("most_affected"))
    parties: pl.DataFrame = field(default_factory=lambda: frame_of("parties"))
    attribution: pl.DataFrame = field(default_factory=lambda: frame_of("attribution"))
    upstream: pl.DataFrame = field(default_factory=lambda: frame_of("upstream"))
    curves: pl.DataFrame = field(default_factory=lambda: frame_of("curves"))
    curve_points: pl.DataFrame = field(default_factory=lambda: frame_of("curve_points"))
    replay: pl.DataFrame = field(default_factory=lambda: frame_of("replay"))
    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    unmeasured: Sequence[Problem] = ()
    notes: Sequence[Problem] = ()
    _grouping: Grouping | None = field(default=None, repr=False, compare=False)
    # The first and last instant of the data.
    _span: tuple[int, int] | None = field(default=None, repr=False, compare=False)
    # How many rows of the leading result have a value on neither side.
    _rows_empty: int = field(default=0, repr=False, compare=False)
    # What each name in the frames stands for.
    _quantities: Mapping[str, Quantity] = field(default_factory=dict, repr=False, compare=False)
    # Each is (before, after). The rulesets are those of the last row, where there is data.
    _rulebooks: tuple[Rulebook, Rulebook] = field(repr=False, compare=False)
    _rulesets: tuple[Ruleset, Ruleset] = field(repr=False, compare=False)

    @cached_property
    def finding(self) -> str:
        """The outcome in a sentence."""
        return worded("diff.finding", "finding_of", self)

    @property
    def grouping(self) -> str:
        """How the causes in `attribution` were formed."""
        return worded("diff.finding", "grouping_text", self._grouping) if self._grouping else ""

    @property
    def has_data(self) -> bool:
        return bool(self.tables)

    @property
    def limit(self) -> str:
        """What every impact figure assumes; empty without data."""
        return worded("diff.finding", "limit_text") if self.has_data else ""

    @property
    def frame(self) -> pl.DataFrame:
        """The main table: with data the rows of the leading grain, and without it the changes."""
        return next(iter(self.tables.values())) if self.tables else self.changes_frame

    @property
    def changes_frame(self) -> pl.DataFrame:
        """`changes`, a row each."""
        texts = ("methodology", "name", "kind", "status", "before", "after", "difference")
        texts_after = ("detail", "unit", "description", "citation")
        rows = [
            {
                **{name: getattr(each, name) for name in (*texts, *texts_after, "reaches_result")},
                "revisions": ", ".join(each.revisions),
            }
            for each in self.changes
        ]
        schema: dict[str, pl.DataType] = dict.fromkeys((*texts, "revisions", *texts_after), _TEXT)
        return pl.DataFrame(rows, schema={**schema, "reaches_result": pl.Boolean()})

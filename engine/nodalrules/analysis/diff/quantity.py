"""What is measured: a result, described in plain data that can pass between processes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal

from nodalrules.memo import remembered
from nodalrules.rules.ruleset import Ruleset

# A `result` is written by `run`, and a `compared` entry only measured here. An `upstream` one
# belongs to a methodology on the way, and a `replay` sets a posted value against the solver's.
Role = Literal["result", "compared", "upstream", "replay"]

HALF_CENT = 0.005
_NOISE = 1e-6


@dataclass(frozen=True)
class Curve:
    """Says that a result's rows are points along a key. `plan` is an entry's key, if any."""

    along: str
    along_unit: str
    title: str
    plan: str | None
    shortfalls: tuple[float, ...]


@dataclass(frozen=True)
class Quantity:
    """One thing that gets a figure.

    `party` is the key whose members are charged `sign` times the amount. One curve of a result has
    its other keys in `series`; with `shortfall`, it is that curve's value so far short of the plan.
    """

    name: str
    key: str
    grain: str
    role: Role = "result"
    unit: str = ""
    type: str = "number"
    description: str = ""
    is_total: bool = False
    is_summed_up: bool = True
    is_headline: bool = False
    weighted_by: tuple[str, ...] = ()
    party: str | None = None
    sign: float = 1.0
    curve: Curve | None = None
    series: str | None = None
    shortfall: float | None = None

    @property
    def label(self) -> str:
        """Such as `Price`, `Price[A]` or `Price[A] at plan`."""
        name = f"{self.name}[{self.series}]" if self.series else self.name
        if self.shortfall is None:
            return name
        return f"{name} at {self.shortfall:g} short" if self.shortfall else f"{name} at plan"

    @property
    def id(self) -> tuple[str, str, bool]:
        """What stays the same from side to side, though a revision may reword the rest."""
        return self.label, self.grain, self.role == "replay"

    @property
    def is_number(self) -> bool:
        return self.type in ("number", "flag") and self.is_summed_up

    @property
    def is_own(self) -> bool:
        return self.role in ("result", "compared")

    @property
    def is_part_of_curve(self) -> bool:
        return self.series is not None

    @property
    def least_change(self) -> float:
        return HALF_CENT if "$" in self.unit else _NOISE


@remembered
def quantity_of(rules: Ruleset, key: str, name: str, role: Role) -> Quantity:
    node = rules.node(key)
    grain = node.grain or rules.methodologies[rules.subject].grain or ""
    stated = node.entry.attributes
    source = rules.link(rules.aliases(key)[-1]).entry
    aggregate = stated.get("aggregate")
    curve = _curve(rules, source.methodology, source.attributes.get("plot"), grain)
    if curve is None and (beside := _curve_on(rules, source.methodology, grain)):
        # Points that the sides cut differently cannot be matched row by row.
        if node.unit and node.type == "number":
            curve = replace(beside, title="", plan=None)
        else:
            aggregate = "none"
    is_total = aggregate == "total" if aggregate else node.unit in ("$", "MWh")
    party = stated.get("charged_to") or stated.get("paid_to")
    return Quantity(
        name=name,
        key=key,
        grain=grain,
        role=role,
        unit=node.unit,
        type=node.type,
        description=node.entry.description or source.description,
        is_total=is_total and curve is None,
        is_summed_up=aggregate != "none",
        is_headline=bool(stated.get("headline")) and role != "upstream",
        weighted_by=tuple(map(str, stated.get("weighted_by", ()))),
        party=str(party) if party and role != "upstream" else None,
        sign=1.0 if "charged_to" in stated else -1.0,
        curve=curve,
    )


def _curve_on(rules: Ruleset, owner: str, grain: str) -> Curve | None:
    """The curve of any result that a methodology draws on the rows of a grain."""
    entries = rules.methodologies[owner].entries.values()
    plotted = (it for it in entries if it.is_result and "plot" in it.attributes)
    here = (it for it in plotted if rules.link(it.key).grain == grain)
    return next(
        filter(None, (_curve(rules, owner, it.attributes["plot"], grain) for it in here)), None
    )


def _curve(rules: Ruleset, owner: str, plot: Any, grain: str) -> Curve | None:
    market = rules.market
    along = str(plot["against"]) if plot else None
    if along not in market.number_keys or along not in market.grains[grain].keys:
        return None
    axis = f"{owner}.{along}"
    plan = rules.require(f"{owner}.{plot['plan']}", plot["plan"].place) if "plan" in plot else None
    return Curve(
        along=str(along),
        along_unit=rules.link(axis).unit if rules.entry(axis) else "",
        title=str(plot.get("title", "")),
        plan=plan,
        shortfalls=tuple(map(float, plot.get("shortfalls", ()))),
    )

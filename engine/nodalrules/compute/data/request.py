"""What to ask a reader for, and which grain each table that it returns has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from nodalrules.clock import MIN_INSTANT
from nodalrules.compute.data.file_facts import layouts_for, units_of
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.memo import remembered
from nodalrules.plugin import ColumnType, ReadRequest, Table
from nodalrules.problems import Place, error, listing, suggest
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind, noticed_keys
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Grain, Market
from nodalrules.spec.revision import Revision


@dataclass(frozen=True, eq=False)
class Demand:
    """`declared` has the columns that the rules know at each grain that they use."""

    market: Market
    request: ReadRequest
    declared: Mapping[str, frozenset[str]]
    none: frozenset[str] = frozenset()

    def grain_of(self, table: Table) -> Grain | None:
        present = set(table.frame.columns)
        time = next((name for name in self.market.times if name in present), None)

        def fit(grain: Grain) -> tuple[int, bool, int, bool]:
            return (
                len(present & {*grain.keys, *grain.labels}),
                bool(grain.marked_by),
                len(present & self.declared.get(grain.name, frozenset())),
                grain.name in self.declared,
            )

        candidates = [
            grain
            for _, grain in sorted(self.market.grains.items())
            if grain.time == time
            and present >= set(grain.keys)
            and (not grain.marked_by or present & set(grain.marked_by))
        ]
        # A grain that the rules do not use never takes the rows of its like that they do.
        used = {frozenset(it.keys) for it in candidates if it.name in self.declared}
        candidates = [
            grain
            for grain in candidates
            if grain.name in self.declared or grain.marked_by or frozenset(grain.keys) not in used
        ]
        return max(candidates, key=fit, default=None)


@remembered
def distinct_rulesets(book: Rulebook) -> list[Ruleset]:
    """The rules of each era, chosen and in force, less those that differ only in parameters."""
    distinct: dict[tuple[object, ...], Ruleset] = {}
    for instant in (MIN_INSTANT, *book.timeline.changes()):
        for selection in (book.selection(instant), tuple(book.timeline.at(instant))):
            structural = tuple(each for each in selection if not _only_sets_values(each))
            if structural not in distinct:
                distinct[structural] = book.ruleset(selection)
    return list(distinct.values())


@lru_cache(maxsize=1024)
def _only_sets_values(applied: object) -> bool:
    if not (isinstance(applied, Revision) and applied.bundled) or applied.body.get("repeals"):
        return False
    return (
        applied.touched().keys() == applied.section("parameters").keys()
        and "grain" not in applied.body
    )


def _form(rules: Ruleset, entry: Entry) -> tuple[str | None, str] | None:
    """An entry's grain and type. None for a `from` whose source is not in force to tell them."""
    chain = [each for key in rules.aliases(entry.key) if (each := rules.entry(key))]
    stated = [
        each.attributes for each in chain if each.attributes.keys() & {"type", "unit", "values"}
    ]
    if not stated:
        node = rules.link(entry.key)
        return None if chain[-1].source and not node.formulas else (node.grain, node.type)
    grains = (each.attributes["grain"] for each in chain if "grain" in each.attributes)
    kind = (
        "text" if "values" in stated[0] else "date" if stated[0].get("unit") == "date" else "number"
    )
    grain = next(
        grains, entry.default_grain if chain[-1].kind == "parameter" else chain[-1].default_grain
    )
    return grain, str(stated[0].get("type", kind))


def demand_of(
    rulebooks: Iterable[Rulebook],
    reading: ReadOptions = AS_WRITTEN,
    decimals: bool = False,
    show: Sequence[str] | None = None,
) -> Demand:
    """Every column that the rulebooks could use, in any era.

    With `show`, only those behind the results, the notices and the names in it.
    """
    first, *others = rulebooks
    shown = None if show is None else tuple(show)
    return _demand(first, tuple(others), reading, decimals, shown)


def _needed(rulesets: Sequence[Ruleset], show: Sequence[str], moves: bool) -> set[str]:
    """To move a given column takes its old parts too, even if the old rules never used it."""
    entries: list[Entry] = []
    for rules in rulesets:
        roots = [*rules.results(), *noticed_keys(rules), *filter(None, map(rules.find, show))]
        entries += entries_behind(rules, roots)
    keys = {entry.key for entry in entries}
    for rules in rulesets if moves else ():
        entries += entries_behind(rules, keys)
    return {name for entry in set(entries) for name in entry.headers}


def _dated_parameters(
    rulesets: Sequence[Ruleset], taken: Iterable[str], needed: set[str] | None
) -> dict[str, ColumnType]:
    """A dated column may give a parameter's true value, unless another entry has that header."""
    folded = {name.casefold() for name in taken}
    found: dict[str, ColumnType] = {}
    for entry in {entry: None for rules in rulesets for entry in rules.entries()}:
        is_free = entry.column.casefold() not in folded
        if is_free and entry.is_plain_number and (needed is None or entry.column in needed):
            found[entry.column] = "number"
    return found


def _check_types(typed: Iterable[tuple[Entry, str]], columns: Mapping[str, str]) -> None:
    """A column is read once, and text taken for a number would be nonsense."""
    for entry, kind in typed:
        for name in entry.headers:
            if name in columns and (columns[name] == "text") != (kind == "text"):
                message = (
                    f"{entry.column} has the type {kind}, but the column {name} is {columns[name]} "
                    "elsewhere in the rules."
                )
                fix = f"Give it `type: {columns[name]}`, or another name."
                raise error("type-mismatch", message, entry.place, fix)


@remembered
def _demand(
    first: Rulebook,
    others: tuple[Rulebook, ...],
    reading: ReadOptions,
    decimals: bool,
    show: tuple[str, ...] | None,
) -> Demand:
    market, mapped = first.market, dict(reading.columns)
    types: dict[str, str] = {}
    declared: dict[str, set[str]] = {}
    seen: set[Entry] = set()
    typed: list[tuple[Entry, str]] = []
    rulesets = [each for book in (first, *others) for each in distinct_rulesets(book)]
    moves = bool(others) or not first.is_plain
    needed = {*mapped, *(() if show is None else _needed(rulesets, show, moves))}
    for rules in rulesets:
        for entry in rules.entries():
            if entry not in seen and entry.kind != "parameter" and (form := _form(rules, entry)):
                seen.add(entry)
                if form[0] in market.grains:
                    declared.setdefault(str(form[0]), set()).update(entry.headers)
                types = dict.fromkeys(entry.headers, form[1]) | types
                typed.append((entry, form[1]))
    columns = {
        name: cast(ColumnType, kind)
        for name, kind in types.items()
        if kind != "date" and (show is None or name in needed)
    }
    columns |= _dated_parameters(rulesets, types, None if show is None else needed)
    used = [market.grains[name] for name in declared if name]
    keys = tuple(dict.fromkeys(key for grain in used for key in grain.keys))
    for name in (*keys, *(label for grain in used for label in grain.labels)):
        columns[name] = "number" if name in market.number_keys else "text"
    for grain in market.grains.values():
        if set(grain.keys) <= set(keys):
            marks = (name for name in grain.marked_by if name not in columns)
            columns |= {name: cast(ColumnType, types.get(name, "text")) for name in marks}
    _check_types(typed, columns)
    for name in mapped:
        if name not in columns and name not in market.times:
            fix = suggest(
                name,
                [*columns, *market.times],
                "Write it as NAME=HEADER, with the rules' name first.",
            )
            raise error("unknown-name", f"The rules read no column {name}.", fix=fix)
    columns = {name: kind for name, kind in columns.items() if name not in market.times}
    request = ReadRequest(
        market.clock.zone,
        market.times,
        keys,
        columns,
        mapped=mapped,
        wants_decimals=decimals,
        stamp_zone=reading.timezone,
        layouts=layouts_for((first, *others)),
        units=units_of(rulesets, market),
    )
    for name in reading.none:
        _check_none(name, market, declared)
    known = {grain: frozenset(names) for grain, names in declared.items()}
    return Demand(market, request, known, frozenset(reading.none))


def _check_none(name: str, market: Market, used: Iterable[str]) -> None:
    keyed = sorted(grain for grain in used if market.grains[grain].keys)
    if name in keyed:
        return
    message = f"These rules sum over no rows called {name}."
    if name not in market.grains:
        message = f"The market {market.name} has no grain {name}."
    fix = f"Choose from {listing(keyed, 30)}." if keyed else "Leave it out."
    raise error("unknown-grain", message, Place(f"--none {name}"), suggest(name, keyed, fix))

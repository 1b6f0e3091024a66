"""The outcome of a comparison in a sentence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import polars as pl

from nodalrules.analysis.diff.attribution import MOST_CAUSES
from nodalrules.analysis.diff.measures import TOTAL
from nodalrules.analysis.diff.overridden import OVERRIDDEN
from nodalrules.analysis.diff.quantity import HALF_CENT, Quantity
from nodalrules.analysis.diff.reach import shown_name
from nodalrules.analysis.diff.result import Change, DiffResult, Grouping, is_real
from nodalrules.problems import counted, listing


def _places(value: float, unit: str) -> int:
    return 2 if abs(value) >= 0.095 or not round(value, 4) or unit == "$" else 4


def amount(value: float, unit: str, signed: bool = False, places: int | None = None) -> str:
    """
    >>> amount(-1234.5, "$/MWh"), amount(0.00123, "MW", signed=True)
    ('-$1,234.50/MWh', '+0.0012 MW')
    """
    places = _places(value, unit) if places is None else places
    plus = "+" if signed else ""
    sign = "-" if round(value, places) < 0 else plus
    number = f"{abs(value):,.{places}f}"
    return (
        f"{sign}${number}{unit[1:]}" if unit.startswith("$") else f"{sign}{number} {unit}".strip()
    )


def adding_up(values: Sequence[float], places: int) -> list[float]:
    """Rounds values so that they still add up to their rounded total.

    >>> adding_up([0.334, 0.333, 0.333], 2)
    [0.34, 0.33, 0.33]
    """
    scaled = [value * 10**places for value in values]
    units = [round(each) for each in scaled]
    while gap := round(round(sum(values), places) * 10**places) - sum(units):
        step = 1 if gap > 0 else -1
        at = max(range(len(units)), key=lambda at: step * (scaled[at] - units[at]))
        units[at] += gap if abs(gap) > len(units) else step
    return [each / 10**places for each in units]


def finding_of(result: DiffResult) -> str:
    moved = result.impact.filter(pl.sum_horizontal("rows_affected", "^rows_only_.*$") > 0)
    is_plain = not (moved.height or result.unmeasured or any(map(is_real, result.changes)))
    if is_plain or not result.has_data:
        return _of_rules(result)
    if measured := _what_moves(result):
        caveat = ", but part of the change is not measured" if result.unmeasured else ""
        return f"{measured}{caveat}."
    if result.unmeasured:
        return _not_measured(result)
    return _nothing_moves(result)


def _what_moves(result: DiffResult) -> str:
    lead = result.impact.row(0, named=True)
    quantity = result._quantities[lead["result"]]
    curves = moved_curves(result.curves.filter(result=lead["result"]))
    if curves.height and curves["curve"][0]:
        return _of_curves(curves, quantity)
    has_figure = lead["change"] is not None
    if result.parties.filter(pl.col("outcome") != "unchanged").height:
        if has_figure and lead["rows_affected"] and (quantity.is_headline or _is_new(lead)):
            return f"{_of_result(lead, result)}; {_standing(result.parties)}"
        return _of_parties(result.parties)
    if has_figure and lead["rows_affected"]:
        return _of_result(lead, result)
    others = [it for it in result.impact.to_dicts() if it["rows_affected"] and _counts(it, result)]
    if others and others[0]["change"] is not None:
        state = "does not change" if has_figure else "has no figure"
        return f"{lead['result']} {state}. {_of_result(others[0], result)}"
    if others:
        return f"{others[0]['result']} changes on {counted(others[0]['rows_affected'], 'row')}"
    return ""


def _counts(row: dict[str, Any], result: DiffResult) -> bool:
    """A result that only numbers things says nothing of the change."""
    return result._quantities[row["result"]].is_summed_up


def _is_new(row: dict[str, Any]) -> bool:
    return bool(row["rows_only_after"] and row["rows_only_after"] >= row["rows"])


def _not_measured(result: DiffResult) -> str:
    if not result.impact["rows"].sum():
        return "The impact is not measured: on no row can the two sides be compared."
    return (
        "The impact is not measured: these files cannot show all of the change, and the rest "
        "moves no result."
    )


def _nothing_moves(result: DiffResult) -> str:
    impact, lead = result.impact, result.impact.row(0, named=True)
    for side, words in (("after", "is new"), ("before", "ends")):
        own = impact.filter(pl.col(f"rows_only_{side}") > 0)
        if own.height:
            first, names = own.row(0, named=True), own["result"].to_list()
            text = f"{listing(names, 4)} {'has' if len(names) == 1 else 'have'} values only {side}"
            if len(names) == 1 and first["measure"] != TOTAL and first[side] and not first["rows"]:
                text = f"{names[0]} {words}, at a mean of {amount(first[side], first['unit'])}"
            is_all = own.height == impact.filter(pl.sum_horizontal("^rows_only_.*$") > 0).height
            return (
                f"{text}; no other result changes."
                if is_all and own.height < impact.height
                else f"{text}."
            )
    if undone := _undone(result):
        return f"No result changes on these rows, but {undone}"
    rows = "these rows"
    if result._rows_empty:
        rows = f"the {counted(lead['rows'], 'row')} with a value; {result._rows_empty:,} have none"
    if impact["largest_change"].abs().sum() and "$" in lead["unit"]:
        return f"The rules differ, but no result moves by as much as half a cent on {rows}."
    return f"The rules differ, but no result changes on {rows}."


def _undone(result: DiffResult) -> str:
    """Why a flag has less effect than its user will expect."""
    return next((each.message for each in result.notes if each.code == OVERRIDDEN), "")


def _of_result(lead: dict[str, Any], result: DiffResult) -> str:
    unit, change, quantity = lead["unit"], lead["change"], result._quantities[lead["result"]]
    places = _places(change, unit)
    figures = lead["before"], lead["after"], abs(change)
    before, after, size = (amount(each, unit, places=places) for each in figures)
    subject = _subject(lead, quantity)
    if _is_new(lead) and not lead["before"]:
        return f"{subject} is new: from {before} to {after}"
    if before == after and not round(change, 4):
        rows = counted(lead["rows_affected"], "row")
        largest = amount(lead["largest_change"], unit, signed=True)
        return f"{subject} stays at {after}, with changes of up to {largest} on {rows}"
    text = f"{subject} {'rises' if change > 0 else 'falls'} by {size}, from {before} to {after}"
    shares = result.attribution.filter(pl.col("result") == lead["result"], pl.col("change") != 0)
    if 1 < shares.height <= 3 and not shares["cause"].str.contains(" ").any():
        rounded = adding_up(shares["change"].to_list(), places)
        pairs = zip(shares["cause"], rounded, strict=True)
        parts = (f"{cause} {amount(part, unit, True, places)}" for cause, part in pairs)
        text += f" ({', '.join(parts)})"
    return text


def _subject(lead: dict[str, Any], quantity: Quantity) -> str:
    if lead["measure"] == TOTAL:
        if quantity.is_headline and 0 < len(quantity.description) <= 60:
            return f"{quantity.description} ({quantity.name})"
        return f"Total {quantity.name}"
    return f"Mean {quantity.name}" if lead["rows"] > 1 else quantity.name


def moved_curves(curves: pl.DataFrame) -> pl.DataFrame:
    """The whole curves that are new or gone, then those that change, largest change first."""
    is_one_sided = pl.col("before").is_null() != pl.col("after").is_null()
    is_changed = (pl.col("largest_change").abs() >= HALF_CENT).fill_null(False)
    moved = curves.filter(pl.col("shortfall").is_null(), is_one_sided | is_changed)
    return moved.sort(-pl.col("change").abs(), maintain_order=True)


def _of_curves(curves: pl.DataFrame, quantity: Quantity) -> str:
    parts, unit = [], quantity.unit
    for row in curves.head(3).iter_rows(named=True):
        name, before, after = row["curve"], row["before"], row["after"]
        if before is None:
            parts.append(f"{name} is new, at {amount(after, unit)}")
        elif after is None:
            parts.append(f"{name} ends")
        elif amount(before, unit) == amount(after, unit):
            parts.append(f"{name} moves by up to {amount(abs(row['largest_change']), unit)}")
        else:
            verb = "rises" if after > before else "falls"
            parts.append(f"{name} {verb} from {amount(before, unit)} to {amount(after, unit)}")
    has_before, has_after = pl.col("before").is_not_null(), pl.col("after").is_not_null()
    for kind, one, many in (
        (~has_before, "is new", "are new"),
        (~has_after, "ends", "end"),
        (has_before & has_after, "moves less", "move less"),
    ):
        if rest := curves[3:].filter(kind)["curve"].to_list():
            parts.append(f"{listing(rest, 4)} {one if len(rest) == 1 else many}")
    along = quantity.curve.along_unit if quantity.curve else ""
    how = f"{along} by {along}" if along else "along each curve"
    return f"Mean {quantity.name}, {how}: {'; '.join(parts)}"


def _standing(parties: pl.DataFrame) -> str:
    parties = parties.filter(pl.col("key") == parties["key"][0])
    gains, losses = ((parties["outcome"] == word).sum() for word in ("gains", "loses"))
    gain = f"{counted(int(gains), parties['key'][0])} {'gains' if gains == 1 else 'gain'}"
    return f"{gain} and {losses:,} {'loses' if losses == 1 else 'lose'}"


def _of_parties(parties: pl.DataFrame) -> str:
    parties = parties.filter(pl.col("key") == parties["key"][0])
    key, unit, net = parties["key"][0], parties["unit"][0], float(parties["change"].sum())
    if abs(net) < HALF_CENT * parties.height:
        moved = amount(float(parties.filter(outcome="loses")["change"].sum()), unit)
        return f"{moved} changes hands: {_standing(parties)}"
    standing = f"{amount(abs(net), unit)} {'worse' if net > 0 else 'better'} off"
    if parties.height == 1:
        return f"{parties['party'][0]} is {standing}"
    counts = _standing(parties).replace(f" {key}s ", " ").replace(f" {key} ", " ")
    return f"The {counted(parties.height, key)} are together {standing}: {counts}"


def _of_rules(result: DiffResult) -> str:
    subject, changes = result.methodology, result.changes
    if not any(map(is_real, changes)) and (undone := _undone(result)):
        return f"The two sides have the same rules, since {undone}"
    if not changes:
        return "Nothing changes: the two sides have the same rules."
    if not (real := [each for each in changes if is_real(each)]):
        verb = "is" if len(changes) == 1 else "are"
        return f"Nothing changes: {_names(changes, subject)} {verb} only rearranged."
    for each in real:
        if each.kind == "methodology" and each.methodology == subject:
            verb = "begins" if each.status == "added" else "ends"
            return f"{subject} {verb}: only one side has rules for it."
    if not (reaching := [each for each in real if each.reaches_result]):
        text = f"No result of {subject} reads what changes: {_names(real, subject)}."
        return f"{text} Note that {undone}" if (undone := _undone(result)) else text
    nearest = [each for each in reaching if each.methodology == subject] or reaching
    leading = [each for each in nearest if each.status in ("changed", "undecided")] or nearest
    if len(leading) <= 3 and all(map(_is_value, leading)):
        text = listing(map(_of_value, leading))
    elif all(each.status == "undecided" for each in leading):
        text = f"{_names(leading, subject)} may change"
    else:
        text = f"{_names(leading, subject)} {'changes' if len(leading) == 1 else 'change'}"
    named = {each.name for each in leading}
    results = [name for name in _main_results_reached(result) if name not in named]
    return f"{text}; this reaches {listing(results, 4)}." if results else f"{text}."


def _main_results_reached(result: DiffResult) -> list[str]:
    rules, subject = result._rulesets[1], result.methodology
    names = result.downstream.filter(methodology=subject, is_result=True)["name"]
    grain = rules.methodologies[subject].grain if rules.stands else None
    keys = {name: f"{subject}.{name}" for name in names}
    return [
        name for name, key in keys.items() if rules.entry(key) and rules.link(key).grain == grain
    ]


def _names(changes: Sequence[Change], subject: str) -> str:
    return listing((shown_name(each, subject) for each in changes), 5)


def _is_value(change: Change) -> bool:
    texts = (change.before, change.after)
    return change.kind == "parameter" and all(text and len(text) < 16 for text in texts)


def _of_value(change: Change) -> str:
    return f"{change.name} goes from {change.before} to {change.after} {change.unit}".strip()


def grouping_text(grouping: Grouping) -> str:
    """How the causes were formed, in words."""
    if grouping.by_revision:
        rest = ", and the smallest are counted as one" if grouping.smallest_joined else ""
        parts = [f"To keep to {MOST_CAUSES} causes, those of the same revisions are joined{rest}."]
    else:
        parts = [
            "Each parameter is a cause, and so is each formula of a revision, together with those "
            "of the same revision that it reads."
        ]
    if grouping.inseparable_joined:
        parts.append("Causes that cannot be computed apart are joined.")
    if grouping.has_gaps:
        parts.append("A row that has no value under part of the change counts as unchanged there.")
    if grouping.idle:
        parts.append(f"No effect was measured for {'; '.join(grouping.idle)}.")
    return " ".join(parts)


def limit_text() -> str:
    """What every figure of an impact assumes."""
    return "Offers and behaviour are held as they were: nobody is assumed to respond to the change."

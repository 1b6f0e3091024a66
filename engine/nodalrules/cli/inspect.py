from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import counted, listing

if TYPE_CHECKING:
    from datetime import datetime

    from nodalrules.analysis.inspect import InspectResult

_MOST_GAPS = 5
# A methodology that lacks no more columns than this is worth a row of its own.
_NEAR = 3


def command(
    files: options.Files,
    specs: options.Specs = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Say what files are, their period and gaps, and which methodologies they can feed."""
    from nodalrules.analysis.inspect import inspect
    from nodalrules.plugin import Output

    rules = options.rules_from(specs=specs)
    delivery = Delivery(output, form, files, rules)
    with terminal.showing_progress():
        result = inspect(
            files,
            rules=rules,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
        )
    tables = {"contents": result.frame, "gaps": result.gaps, "methodologies": result.methodologies}
    summary = {"rows": result.frame["rows"].sum(), "gaps": result.gaps.height}
    found = Output("inspect", "", tables, result.notes, summary, result)
    delivery.send(found, lambda: _print(result))


def _print(result: InspectResult) -> None:
    import polars as pl

    start = 0
    for kind in result.frame.iter_rows(named=True):
        gaps = result.gaps.slice(start, kind["gaps"] or 0).select("from", "to").rows()
        start += len(gaps)
        terminal.say(kind["files"], style="bold")
        terminal.say(*(f"  {label:<8} {text}" for label, text in _facts(kind, gaps)), "")
    if result.methodologies.is_empty():
        terminal.say(
            "No methodology reads this. To name your own columns, use --column NAME=HEADER."
        )
        return
    feeds = result.methodologies
    is_ended = pl.col("status") == "not in force"
    is_far = (pl.col("status") == "needs more") & (pl.col("lacks").list.len() > _NEAR)
    if (near := feeds.filter(~is_ended & ~is_far)).height:
        lists = [name for name in ("computes", "lacks", "verifies") if near[name].list.len().sum()]
        texts = (
            pl.Series(name, [_short(names) for names in near[name].to_list()]) for name in lists
        )
        terminal.print_frame(near.select("methodology", "status", *texts), most=None, wrap=lists)
    for rows, lead in (
        (is_far, "Also read, with other files, by"),
        (is_ended, "Not in force then:"),
    ):
        if names := feeds.filter(rows)["methodology"].to_list():
            terminal.say(f"{lead} {listing(names, 20)}.")


def _short(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= _NEAR + 1 else listing(names, _NEAR)


def _facts(kind: dict[str, Any], gaps: list[tuple[datetime, ...]]) -> list[tuple[str, str]]:
    facts = [("report", kind["report"])] if kind["report"] else []
    if kind["rows"] is None:
        return [*facts, ("headers", f"{listing(kind['headers'], 12)} (none that the rules read)")]
    by = f", by {listing(kind['by'])}" if kind["by"] else ", with no time or key column"
    facts.append(("rows", f"{kind['rows']:,}{by}"))
    if kind["first"]:
        facts.append(("period", _span(kind["first"], kind["last"])))
        longest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[:_MOST_GAPS]
        spans = [_span(*gap) for gap in sorted(longest)]
        if len(gaps) > _MOST_GAPS:
            spans.append(f"and {counted(len(gaps) - _MOST_GAPS, 'other')}, none longer")
        first, *others = spans or ["none"]
        facts += [("gaps", first), *(("", each) for each in others)]
    return [*facts, ("columns", listing(kind["columns"], 12) or "none that the rules read")]


def _span(*times: datetime) -> str:
    return " to ".join(dict.fromkeys(each.isoformat(" ", "seconds") for each in times))

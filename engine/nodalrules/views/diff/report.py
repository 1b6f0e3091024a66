"""The document of `diff`: the change as mathematics, then as figures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import Block, Detail, Document, Redline, Section, Tile, figure
from nodalrules.document.figures import ARROW
from nodalrules.problems import counted
from nodalrules.views.clauses import clauses_of
from nodalrules.views.curves import Side, curve_sections
from nodalrules.views.diff import impact
from nodalrules.views.diff.changes import change_blocks
from nodalrules.views.diff.curves import curve_sections as curve_tables
from nodalrules.views.diff.impact_in_time import STROKES
from nodalrules.views.diff.reach import reach_sections
from nodalrules.views.titles import side_text, subject_title

# With more changes than this, the figures come before the redline.
FEW_CHANGES = 6
_EXCERPT = "Only the formulas that change are printed, with the rows that they use."


def document(result: DiffResult) -> Document:
    changes: list[Block] = [Section("What changes", [redline_block(result)])]
    figures: list[Block] = [Detail(lambda: curve_blocks(result))]
    if result.has_data:
        figures += impact.sections(result)
    is_long = result.has_data and len(result.changes) > FEW_CHANGES
    blocks = figures + changes if is_long else changes + figures
    subject, sides = subject_title(*result._rulesets), _sides(result)
    if title := _revision_title(result):
        about = f"{subject}, {sides}."
    else:
        title, about = f"{subject}, {sides}", ""
    return Document(
        f"{'Impact of a change' if result.has_data else 'A change'} to {result.methodology}",
        title,
        [*blocks, *reach_sections(result)],
        subtitle=f"{about} {impact.extent(result)}".strip(),
        finding=result.finding,
        tiles=list(_tiles(lead[0])) if (lead := _lead(result)) else (),
        limits=[result.limit] if result.limit else (),
        unmeasured=result.unmeasured,
    )


def redline_block(result: DiffResult) -> Block:
    typeset = list(change_blocks(result))
    caption = _EXCERPT if result.changes else "The two sides have the same rules."
    return Detail(lambda: [Redline(typeset, clauses_of(result, result.changes), caption)], typeset)


def impact_blocks(result: DiffResult) -> list[Block]:
    """The figures of the impact and their causes, for a draft's review."""
    causes = [each for each in impact.sections(result) if each.title == "Attribution"]
    rest = (block for section in (*curve_tables(result), *causes) for block in section.blocks)
    return [*impact.main_figures(result), *rest]


def _lead(result: DiffResult) -> list[dict[str, Any]]:
    """One figure for all of a result's curves would mislead."""
    leads = result.impact.head(1).to_dicts()
    return [each for each in leads if not result._quantities[each["result"]].curve]


def _sides(result: DiffResult) -> str:
    if result.after.startswith(f"{result.before} "):
        return f"{side_text(result.before)}{result.after.removeprefix(result.before)}"
    return f"from {side_text(result.before)} to {side_text(result.after)}"


def _revision_title(result: DiffResult) -> str:
    """A single added revision lends its own title."""
    if result.revisions.height == 1:
        revision = result.revisions.row(0, named=True)
        if revision["side"] == "after" and revision["title"]:
            return str(revision["title"])
    return ""


def curve_blocks(result: DiffResult) -> list[Section]:
    """Under the rules of the most affected row, since those of a long period vary."""
    times = result.most_affected["time"].drop_nulls().dt.epoch("us")
    last = result._span[1] if result._span else None
    instant = times[0] if len(times) else last
    rulesets = result._rulesets
    if instant is not None:
        rulesets = (result._rulebooks[0].chosen(instant), result._rulebooks[1].chosen(instant))
    sides = [Side(*each) for each in zip(rulesets, STROKES.values(), strict=True)]
    return curve_sections(sides, instant)


def _tiles(lead: dict[str, Any]) -> Iterator[Tile]:
    name, unit = lead["result"], lead["unit"] or ""
    if lead["change"] is None:
        return

    def moved(label: str, before: float, after: float) -> Tile:
        detail = f"{figure(before)} {ARROW} {figure(after)}"
        return Tile(label, after - before, unit, detail, signed=True)

    partial = "" if lead["complete"] else " (measured part)"
    yield moved(f"{name}, {lead['measure']}{partial}", lead["before"], lead["after"])
    if lead["weighted_change"] is not None:
        yield moved(
            f"Weighted by {lead['weight']}", lead["weighted_before"], lead["weighted_after"]
        )
    if lead["measure"] != "total" and None not in (lead["max_before"], lead["max_after"]):
        yield moved(f"Highest {name}", lead["max_before"], lead["max_after"])
    rows = f"{lead['rows_affected']:,} of {counted(lead['rows'], 'row')}"
    if lead["hours_affected"] is None:
        yield Tile("Rows affected", lead["rows_affected"], "", rows)
    else:
        yield Tile("Time affected", lead["hours_affected"], "hours", rows)

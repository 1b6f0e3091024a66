"""The view of `validate`: the findings, then how each invariant ended."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial

import polars as pl

from nodalrules.analysis.validate import ValidateResult, Verdict
from nodalrules.document import (
    Block,
    Claim,
    Claims,
    Code,
    Detail,
    Document,
    Grid,
    Notes,
    Paragraph,
    Section,
    Tile,
    Tone,
)
from nodalrules.plugin import Output, Shape
from nodalrules.problems import counted, listing
from nodalrules.views.messages import worst_first
from nodalrules.views.review import in_short, review_sections

# Worst first.
_TONES: dict[str, Tone] = {"refuted": "bad", "not refuted": "doubtful", "proved": "good"}
_MOST_CHANGED_EXAMPLES = 8
_MOST_PROVED = 10
_HELD = "Impact on the data"
_UNNAMED = "They name nothing that the draft states. The JSON and the workbook list them."
_INVARIANTS = (
    "An invariant is a property that the rules should always have. One that is proved holds for "
    "all values in the ranges shown, and not only for the data."
)


def output(result: ValidateResult, shape: Shape) -> Output:
    summary = {
        "passed": result.passed,
        "finding": result.finding,
        "errors": len(result.errors),
        "warnings": len(result.warnings),
        "examples": result.examples,
        "checked": result.checked,
    }
    return Output("validate", "", result.tables, (), summary)


def document(result: ValidateResult, has_drafts: bool = True) -> Document:
    counterexamples = Detail(
        lambda: _counterexamples(result.verdicts),
        instead=list(_counterexamples(_told_of(result))),
        verbose=True,
    )
    drafts = {each.id: each for sides in result._comparisons for each in reversed(sides.drafts)}
    subjects = listing(result.checked, 12) or "the specs"
    impact = Section(_HELD, _grid(_short(result.impact)))
    invariants = Detail(
        lambda: _reported_invariants(result, has_drafts), list(_invariants(result, has_drafts))
    )
    on_data = Detail(lambda: _reported_rows(result.rows), _grid(result.rows))
    review = Detail(lambda: review_sections(result))
    measured = result.compared.values()
    remarks = [*result.findings, *(problem for each in measured for problem in each.notes)]
    return Document(
        f"Review of {listing(drafts)}" if drafts else "Validation",
        listing(" ".join(each.title.split()) for each in drafts.values()) or "A check of the specs",
        [
            Detail(lambda: in_short(result)),
            Section("Findings", list(_findings(result))),
            review,
            Section("Invariants", [invariants]),
            Section("Counterexamples", [counterexamples]),
            Section("Invariants on the data", [on_data]),
            Detail(lambda: (), instead=[impact]),
        ],
        subtitle=f"Checked in {subjects}.",
        finding=result.finding,
        tone="good" if result.passed else "bad",
        tiles=list(_tiles(result)),
        limits=list(dict.fromkeys(each.limit for each in measured)),
        unmeasured=list(dict.fromkeys(problem for each in measured for problem in each.unmeasured)),
        notes=[each for each in remarks if each.severity == "note"],
        opening="blocks, then finding",
    )


def _tiles(result: ValidateResult) -> Iterator[Tile]:
    yield Tile("Errors", len(result.errors), tone="bad" if result.errors else "")
    yield Tile("Warnings", len(result.warnings), tone="doubtful" if result.warnings else "")
    ended = {(each.methodology, each.invariant, each.outcome) for each in result.verdicts}
    for outcome in _TONES if ended else ():
        count = sum(each[2] == outcome for each in ended)
        yield Tile(f"Invariants {outcome}", count, tone=_TONES[outcome] if count else "")


def _findings(result: ValidateResult) -> Iterator[Block]:
    findings = worst_first(result.findings)
    changed = [each for each in findings if each.code == "example-changed"]
    hidden = changed[_MOST_CHANGED_EXAMPLES:]
    brief: list[Block] = [Notes([each for each in findings if each not in hidden])]
    if hidden:
        more = f"{counted(len(hidden), 'more example')} changed; --verbose lists them."
        brief.append(Paragraph(more, small=True))
    faults = [each for each in findings if each.severity != "note"]
    if findings:
        # A report keeps the mere notes for its caveats.
        everything = Detail(lambda: [Notes(findings)], brief, verbose=True)
        yield Detail(lambda: [Notes(faults)] if faults else [], instead=[everything])


def _invariants(result: ValidateResult, has_drafts: bool) -> Iterator[Block]:
    """In brief, the proved are listed only for the methodology that a draft patches."""
    for at, (methodology, versions) in enumerate(result.checked.items()):
        verdicts = [each for each in result.verdicts if each.methodology == methodology]
        under = listing(versions, 4) if has_drafts else counted(len(versions), "version")
        title = f"{methodology} ({under})"
        brief = _claims(title, verdicts, lists_proved=has_drafts and at == 0)
        yield Detail(partial(_claims, title, verdicts, is_full=True), brief, verbose=True)


def _reported_invariants(result: ValidateResult, has_drafts: bool) -> Iterator[Block]:
    """Of many that are proved, a review lists only those that name something in the drafts."""
    if not (has_drafts and result.verdicts):
        yield from _invariants(result, has_drafts)
        return
    yield Paragraph(_INVARIANTS, small=True)
    stated = {name for sides in result._comparisons for it in sides.drafts for name in it.touched()}
    for methodology, versions in result.checked.items():
        verdicts = [each for each in result.verdicts if each.methodology == methodology]
        distinct = _distinct(verdicts)
        shown = [
            each
            for each in distinct
            if len(distinct) <= _MOST_PROVED
            or each.outcome != "proved"
            or each.waiver
            or stated.intersection(re.findall(r"\w+", each.statement))
        ]
        claims = [_claim(each, verdicts, is_full=True) for each in shown]
        if rest := len(distinct) - len(shown):
            label = f"{rest:,} more" if shown else f"All {rest:,}"
            claims.append(Claim("proved", "good", label, "", [_UNNAMED]))
        if claims:
            yield Claims(claims, f"{methodology} ({listing(versions, 4)})")
    having = {each.methodology for each in result.verdicts}
    if idle := [each for each in result.checked if each not in having]:
        yield Paragraph(f"No invariant was checked in {listing(idle, 30)}.", small=True)


def _reported_rows(rows: pl.DataFrame) -> Iterator[Block]:
    """The invariants that some row breaks, and a count of the others."""
    if not rows.height:
        return
    broken = rows.filter(pl.col("broken") > 0)
    yield from _grid(broken)
    kept = rows.filter((pl.col("broken") == 0) & (pl.col("rows") > 0)).height
    if kept:
        noun = "other invariant" if broken.height else "invariant"
        yield Paragraph(f"{counted(kept, noun)} held on every row tried.")
    if untried := rows.filter(pl.col("rows") == 0)["invariant"].to_list():
        yield Paragraph(f"No row could try {listing(untried, 12)}.", tone="doubtful")


def _distinct(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """Worst first, and once for all the versions in which each ends alike."""
    distinct = {(each.invariant, each.outcome, each.waiver): each for each in verdicts}
    return sorted(distinct.values(), key=lambda each: list(_TONES).index(each.outcome))


def _claims(
    title: str, verdicts: Sequence[Verdict], lists_proved: bool = False, is_full: bool = False
) -> list[Block]:
    distinct = _distinct(verdicts)
    shown = [
        each
        for each in distinct
        if each.outcome != "proved" or each.waiver or is_full or (lists_proved and each.declared)
    ]
    claims = [_claim(each, verdicts, is_full) for each in shown]
    rest = len(distinct) - len(shown)
    if not verdicts:
        title += ": no invariant to check"
    elif not shown:
        title += f": {counted(rest, 'invariant')} proved"
    elif rest:
        claims.append(Claim("proved", "good", f"{rest:,} more", ""))
    return [Claims(claims, title)]


def _claim(verdict: Verdict, among: Sequence[Verdict], is_full: bool) -> Claim:
    remarks = [verdict.basis] if is_full or verdict.outcome == "not refuted" else []
    if verdict.outcome != "proved" and len({each.versions for each in among}) > 1:
        versions = [
            version
            for each in among
            if (each.invariant, each.outcome) == (verdict.invariant, verdict.outcome)
            for version in each.versions
        ]
        remarks.append(f"under {listing(versions, 4)}")
    if verdict.waiver:
        remarks.append(f"waived: {verdict.waiver}")
    tone = "doubtful" if verdict.waiver else _TONES[verdict.outcome]
    return Claim(verdict.outcome, tone, verdict.invariant, verdict.statement, remarks)


def _told_of(result: ValidateResult) -> list[Verdict]:
    """Those behind an error. The rest are waived, or follow from an undefined value."""
    told = {finding.subject for finding in result.errors}
    return [each for each in result.verdicts if (each.methodology, each.invariant) in told]


def _counterexamples(verdicts: Sequence[Verdict]) -> Iterator[Block]:
    texts: dict[str, dict[str, str]] = {}
    for each in verdicts:
        if each.counterexample:
            entries = each.counterexample.removeprefix("examples:\n").rstrip()
            texts.setdefault(each.methodology, {}).setdefault(each.invariant, entries)
    for methodology, entries_of in texts.items():
        advice = "`expect` has what the rules give now: put in what they should."
        lines = [f"# For a spec of {methodology}. {advice}", "examples:", *entries_of.values()]
        yield Code("\n".join(lines))


def _short(impact: pl.DataFrame) -> pl.DataFrame:
    """`complete` is shown only where some part of a change is not measured."""
    is_whole = impact.height and impact["complete"].all()
    return impact.drop("largest_change", *(["complete"] if is_whole else []), strict=False)


def _grid(frame: pl.DataFrame) -> list[Block]:
    return [Grid(frame, most=None, keys=2)] if frame.height else []

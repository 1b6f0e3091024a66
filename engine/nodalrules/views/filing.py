"""The view of `validate` on a filed document: the draft's slips, and all that stands apart."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from nodalrules.analysis.filing.checks.slip import Slip, where
from nodalrules.analysis.filing.comparison import AGREES, CONDITIONAL, DIFFERS, NOT_COMPARED
from nodalrules.analysis.filing.encoding import Agreement
from nodalrules.analysis.validate import Verdict
from nodalrules.analysis.validate.filing_result import FilingResult, Statement
from nodalrules.document import (
    Block,
    Claim,
    Claims,
    Code,
    Detail,
    Document,
    Notes,
    Paragraph,
    Rule,
    Section,
    Tile,
    Tone,
)
from nodalrules.filing import Row
from nodalrules.plugin import Output, Shape
from nodalrules.problems import Problem, counted, listing
from nodalrules.views import validate

_TONES: dict[str, Tone] = {
    DIFFERS: "bad",
    NOT_COMPARED: "doubtful",
    CONDITIONAL: "good",
    AGREES: "good",
}
# Notes of these codes have a section of their own.
_SET_APART = ("unread-formula", "guessed-index", "baseline-differs")
_PROSE = "Only formulas and their tables are checked. The prose around them is not."
_TERMS = (
    "The baseline is the text with the tracked changes rejected, and the draft is what they make "
    "of it. The specs are the rules as nodalrules computes them."
)


def output(result: FilingResult, shape: Shape) -> Output:
    made = validate.output(result, shape)
    document = {
        "number": result.number,
        "title": result.title,
        "complete": result.is_complete,
        "formulas": len(result.formulas),
        "read": len(result.formulas) - len(result.unread),
        "changed": len(result.changed),
        "changed_read": sum(each.is_read for each in result.changed),
        "baseline_slips": sum(each.in_baseline for each in result.slips),
    }
    return replace(made, summary={**made.summary, "document": document})


def document(result: FilingResult) -> Document:
    own = [each for each in result.slips if not each.in_baseline]
    inherited = [each for each in result.slips if each.in_baseline]
    of_draft = validate.document(
        replace(result, findings=_of_translation(result), verdicts=_verdicts(result))
    )
    background = [
        Section("Slips already in the baseline", _slips(inherited, "doubtful")),
        Section("Formulas that could not be read", list(_unread(result.unread))),
        Section("Summation indices that are guesses", list(_guesses(result.formulas))),
        Section("The baseline against the specs", list(_agreements(result))),
    ]
    # A summary of the impact opens the blocks of the translated draft.
    summary, *of_changes = of_draft.blocks
    foreground = [summary, Paragraph(_TERMS, small=True), _slips_section(own), *of_changes]
    as_draft = Section("The changes as a spec", [Code(result.draft)] if result.draft else [])
    return Document(
        "Validation",
        f"A check of {result.number or Path(result.file).name}",
        [
            # What matters most goes first in a report, and last on a terminal.
            Detail(
                lambda: [*foreground, *background, as_draft],
                instead=[*background, *of_changes, _slips_section(own)],
            )
        ],
        subtitle=result.title,
        finding=result.finding,
        tone=_tone(result),
        tiles=[
            Tile("Slips in the draft", len(own)),
            Tile("Slips in the baseline", len(inherited)),
            Tile(
                "Formulas read",
                len(result.formulas) - len(result.unread),
                detail=f"of {len(result.formulas)}",
            ),
            Tile(
                "Changed formulas read",
                sum(each.is_read for each in result.changed),
                detail=f"of {len(result.changed)}",
            ),
        ],
        limits=[_PROSE, *of_draft.limits],
        unmeasured=of_draft.unmeasured,
        notes=of_draft.notes,
        opening="blocks, then finding",
    )


def _tone(result: FilingResult) -> Tone:
    if not result.passed:
        return "bad"
    return "good" if result.is_complete else "doubtful"


def _of_translation(result: FilingResult) -> list[Problem]:
    """The findings that no section of this view shows."""
    slips = {(each.code, each.subject) for each in result.slips}
    return [
        each
        for each in result.findings
        if (each.code, tuple(each.subject)) not in slips
        if not (each.severity == "note" and each.code in _SET_APART)
    ]


def _verdicts(result: FilingResult) -> list[Verdict]:
    """A proved invariant that names no changed formula is counted, as an unwritten one is."""
    changed = {each.formula.name for each in result.changed}
    return [
        each if changed & set(re.findall(r"\w+", each.statement)) else replace(each, declared=False)
        for each in result.verdicts
    ]


def _slips_section(slips: Sequence[Slip]) -> Section:
    return Section("Slips that the draft brings in", _slips(slips, "bad"))


def _slips(slips: Sequence[Slip], tone: Tone) -> list[Block]:
    """The formula itself is left out of a terminal's list of the baseline's slips."""

    def rules() -> Iterator[Block]:
        for slip in slips:
            body: list[Block] = [Paragraph(f"{slip.message} {slip.fix}", tone=tone)]
            if slip.formula:
                body.append(Code(slip.formula.text))
            body += [Paragraph(f"Row: {_row_text(row)}", small=True) for row in slip.rows]
            yield Rule(slip.where, body=body, tags=[slip.code])

    problems = [
        Problem(each.code, f"{each.where}: {each.message}", None, "", "note") for each in slips
    ]
    if tone == "bad":
        problems = [
            replace(problem, severity="error", fix=slip.fix)
            for problem, slip in zip(problems, slips, strict=True)
        ]
    return [Detail(rules, instead=[Notes(problems)], verbose=True)] if slips else []


def _row_text(row: Row) -> str:
    name = f"{row.name}[{', '.join(row.indices)}]" if row.indices else row.name
    return " | ".join(filter(None, [name, row.unit, row.value, row.description]))


def _unread(statements: Sequence[Statement]) -> Iterator[Block]:
    def in_full() -> Iterator[Block]:
        for each in statements:
            formula = each.formula
            body: list[Block] = [
                Paragraph(f"Not read, because {formula.unread}."),
                Code(formula.text),
            ]
            tags = ["changed"] if each.is_changed else []
            yield Rule(where(formula.location, formula), body=body, tags=tags)

    by_place: dict[str, Counter[str]] = {}
    for each in statements:
        names = by_place.setdefault(where(replace(each.formula.location, box="")), Counter())
        names[each.formula.name or "one with no name"] += 1
    brief: list[Block] = [
        Paragraph(f"{place}: {listing((_times(*each) for each in names.items()), 30)}")
        for place, names in by_place.items()
    ]
    if statements:
        hint = Paragraph("--verbose gives each with the reason.", small=True)
        yield Detail(in_full, instead=[*brief, hint], verbose=True)


def _times(name: str, count: int) -> str:
    return name if count == 1 else f"{name} ({count} versions)"


def _guesses(statements: Sequence[Statement]) -> Iterator[Block]:
    for each in statements:
        if each.guessed:
            start = where(each.formula.location, each.formula)
            yield Paragraph(f"{start}: a guess from the subscripts is {listing(each.guessed)}.")


def _agreements(result: FilingResult) -> Iterator[Block]:
    groups: dict[str, list[Agreement]] = {}
    for each in result.agreements:
        groups.setdefault(f"{each.methodology} ({each.version})", []).append(each)
    for title, group in groups.items():
        group.sort(key=lambda each: list(_TONES).index(each.outcome))
        tally = f"{title}: {_tally(group)}"
        brief = Claims([_claim(each) for each in group if each.outcome == DIFFERS], tally)
        full = Claims([_claim(each) for each in group], tally)
        yield Detail([full].copy, instead=[brief], verbose=True)
    sections = {
        each.formula.location.section: None for each in result.changed if not each.methodology
    }
    if sections:
        named = listing(filter(None, sections), 30) or "the document"
        yield Paragraph(
            f"The specs do not encode the changes in {named}, so no invariant covers them."
        )


def _tally(group: Sequence[Agreement]) -> str:
    compared = [each for each in group if each.outcome != NOT_COMPARED]
    others = [each.formula.name for each in group if each.outcome == NOT_COMPARED]
    agreeing = sum(each.agrees for each in compared)
    parts = [f"agrees on {agreeing} of {counted(len(compared), 'formula')}"] if compared else []
    if others:
        parts.append(f"could not compare {listing(others, 12)}")
    return "; ".join(parts)


def _claim(agreement: Agreement) -> Claim:
    formula = agreement.formula
    remarks = [f"the specs: {agreement.spec_formula}"] if agreement.outcome != AGREES else []
    remarks += filter(None, [agreement.reason])
    place = where(formula.location)
    return Claim(agreement.outcome, _TONES[agreement.outcome], place, formula.text, remarks)

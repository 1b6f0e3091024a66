"""The parts of a draft's review that come from comparing: the redline, the impact and who pays."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nodalrules.analysis.diff import DiffResult, diff
from nodalrules.analysis.validate import ValidateResult
from nodalrules.document import Block, Notes, Paragraph, Section
from nodalrules.problems import NodalRulesError, listing
from nodalrules.views.diff.parties import party_sections
from nodalrules.views.diff.report import curve_blocks, impact_blocks, redline_block
from nodalrules.views.titles import subject_title


def in_short(result: ValidateResult) -> Iterator[Block]:
    """What the drafts do to the data, which a reader wants straight after the verdict."""
    for each in result.compared.values():
        yield Paragraph(f"{_subject(each)}, on the data: {each.finding}")


def review_sections(result: ValidateResult) -> Iterator[Section]:
    """One redline for all that the drafts patch, and one impact for all that they reach."""
    if not result._comparisons:
        return
    yield Section("Redline", list(_redlines(result)))
    yield Section("Impact", list(_impact(result)))
    yield Section("Who pays", list(_who_pays(result)))


def _subject(compared: DiffResult) -> str:
    return subject_title(*compared._rulesets, methodology=compared.methodology)


def _title(compared: DiffResult) -> str:
    title = _subject(compared)
    return title if title == compared.methodology else f"{title} ({compared.methodology})"


def _redlines(result: ValidateResult) -> Iterator[Block]:
    drawn: set[str] = set()
    for each in result._comparisons:
        name = each.methodology
        try:
            compared = result.compared.get(name) or diff(name, before=each.before, after=each.after)
        except NodalRulesError as fault:
            if each.is_patched:
                text = f"There is no redline of {name}: {fault.problems[0].message}"
                yield Paragraph(text, tone="bad")
            continue
        # A methodology that no draft patches may still gain entries, as for a new service.
        own = replace(
            compared, changes=[one for one in compared.changes if one.methodology == name]
        )
        if own.changes:
            # The curves of one methodology are drawn again by each that reads it.
            curves = [section for section in curve_blocks(own) if section.title not in drawn]
            drawn.update(section.title for section in curves)
            yield Section(_title(own), [redline_block(own), *curves])


def _unmeasured(result: ValidateResult) -> list[str]:
    return [it.methodology for it in result._comparisons if it.methodology not in result.compared]


def _impact(result: ValidateResult) -> Iterator[Block]:
    measured = result.compared
    if others := _unmeasured(result):
        cause = "the files give none of the results that the change reaches there"
        cause = cause if measured or result.rows.width else "that takes --data FILE"
        yield Paragraph(f"Not measured in {listing(others, 30)}: {cause}.", tone="doubtful")
    for compared in measured.values():
        yield Section(_title(compared), [Paragraph(compared.finding), *impact_blocks(compared)])
    notes = dict.fromkeys(problem for compared in measured.values() for problem in compared.notes)
    if warnings := [each for each in notes if each.severity != "note"]:
        yield Section("Warnings about these figures", [Notes(warnings)])


def _who_pays(result: ValidateResult) -> Iterator[Block]:
    having = [each for each in result.compared.values() if each.parties.height]
    for compared in having:
        for section in party_sections(compared):
            yield replace(section, title=f"{section.title}: {_title(compared)}")
    if len(having) > 1:
        yield Paragraph("One methodology may take in another's amounts: do not add these up.")
    if result.compared and not having:
        text = "Not measured: the files give no amount that is charged or paid to anyone."
        yield Paragraph(text, tone="doubtful")
    elif having and not any(map(party_sections, having)):
        partly = any(each.unmeasured for each in having)
        yield Paragraph(f"Nobody's net charge changes{' as far as measured' if partly else ''}.")
    if having and (others := _unmeasured(result)):
        text = f"Others may gain or lose: {listing(others, 30)} could not be measured."
        yield Paragraph(text, tone="doubtful")

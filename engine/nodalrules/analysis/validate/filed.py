"""Validates a revision request that is filed as a document."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace
from pathlib import Path

from nodalrules.analysis.filing.beyond_formulas import omissions, prose_places
from nodalrules.analysis.filing.changes import changed_values, wording_of
from nodalrules.analysis.filing.checks.slip import where
from nodalrules.analysis.filing.comparison import DIFFERS
from nodalrules.analysis.filing.draft import Draft, whole_draft
from nodalrules.analysis.filing.encoding import Agreement
from nodalrules.analysis.filing.study import Study
from nodalrules.analysis.validate.filing_result import FilingResult, Statement
from nodalrules.analysis.validate.result import ValidateResult
from nodalrules.problems import Place, Problem, Severity, listing, note, warning
from nodalrules.rules.choice import Rules
from nodalrules.rules.drafts import inline_name

# Advice on keeping a YAML file, which means nothing to the author of a document.
_HOUSEKEEPING = frozenset(
    {"no-citation", "undated", "unused", "no-effect", "overwritten", "pending-conflict"}
)
# The document's own checks cover these, so here they can only come from the translation.
_OF_FORM = frozenset(
    {"schema", "unit-mismatch", "grain-mismatch", "type-mismatch", "unknown-name", "bad-unit"}
    | {"unknown-function", "bad-call", "bad-syntax", "not-in-force", "too-large"}
)

# Validates YAML drafts with the caller's options: in the methodologies given, or all they reach.
DraftCheck = Callable[[Sequence[str], Sequence[str]], ValidateResult]
_NOTHING = ValidateResult((), (), {}, 0)


def validate_filing(
    path: str | Path,
    rules: Rules,
    strict: bool,
    check_draft: DraftCheck,
    has_data: bool,
) -> FilingResult:
    study = Study(path, rules)
    document, file = study.filing, str(path)
    formulas = list(_statements(study))
    agreements = study.encoding.agreements()
    draft = whole_draft(study)
    # A proof about formulas that must still be mended would be of the wrong formulas.
    slipped = set() if has_data else _with_slips(study)
    gapped = {gap.methodology for gap in draft.gaps}
    is_run = bool(draft.patches) and not slipped and not (has_data and gapped)
    checked = _checked_around(gapped, draft, check_draft) if is_run else _NOTHING
    changed = [*(home.methodology for home in draft.patches), *sorted(slipped | gapped)]
    waiting = [each for each in dict.fromkeys(changed) if each not in checked.checked]
    prose = prose_places(study)
    findings = [
        *(each.problem(file, "error") for each in study.slips if not each.in_baseline),
        *_not_checked(study, formulas, draft),
        *_beyond_formulas(study, draft, prose),
        *([_waiting(slipped, file)] if slipped else []),
        *checked.findings,
        *_disagreements(agreements, formulas, file),
        *(each.problem(file, "note") for each in study.slips if each.in_baseline),
    ]
    if has_data and not is_run:
        message = "The data was not used, since no draft could be run from the document."
        findings.append(warning("not-measured", message, Place(file)))
    ranks: list[Severity] = ["error", "warning", "note"]
    shared = {each.name: getattr(checked, each.name) for each in fields(ValidateResult)}
    shared |= {
        "findings": sorted(findings, key=lambda it: ranks.index(it.severity)),
        "strict": strict,
    }
    return FilingResult(
        **shared,
        file=file,
        number=document.number,
        title=document.title,
        formulas=formulas,
        slips=study.slips,
        agreements=agreements,
        draft=_text(draft) if draft.patches else "",
        waiting=waiting,
        prose=prose,
    )


def _text(draft: Draft) -> str:
    return draft.text(f"{draft.study.filing.number.lower() or 'draft'}-document")


def _with_slips(study: Study) -> set[str]:
    """The methodologies that encode a formula in which the draft makes a slip."""
    slipped = {id(each.formula) for each in study.slips if not each.in_baseline}
    at_fault = (each.latest for each in study.encoding.pairs if id(each.latest.formula) in slipped)
    return {home.methodology for home in map(study.encoding.home_of, at_fault) if home}


def _waiting(slipped: set[str], file: str) -> Problem:
    named = listing(sorted(slipped), 30)
    message = f"The invariants were not run, since formulas of {named} have slips."
    return note("not-checked", message, Place(file), "Mend those first, or give --data.")


def _statements(study: Study) -> Iterator[Statement]:
    for pair in study.encoding.pairs:
        if pair.after:
            home = study.encoding.home_of(pair.after)
            yield Statement(pair.after.formula, pair.is_changed, home.methodology if home else "")


def _not_checked(study: Study, formulas: Sequence[Statement], draft: Draft) -> Iterator[Problem]:
    document = study.filing
    place = Place(document.file)
    if not document.has_changes:
        message = "The document has no tracked changes, so all of it counts as the baseline."
        yield warning("no-changes", message, place, "Make the changes with Track Changes on.")
    for each in formulas:
        formula, start = each.formula, where(each.formula.location, each.formula)
        is_left_out = (formula.location, formula.name) in draft.left_out
        if each.is_read and each.methodology and is_left_out:
            message = (
                f"{start}: The specs of {each.methodology} follow another version of this formula, "
                "so the invariants do not cover the change."
            )
            fix = "Choose the date of this version with --as-of, or check it by eye."
            yield warning("not-translated", message, place, fix, [formula.name])
        if not each.is_read:
            make = warning if each.is_changed else note
            message = f"{start}: Not read, because {formula.unread}."
            yield make("unread-formula", message, place, "", [formula.name])
        elif each.guessed:
            message = (
                f"{start}: A summation's index is unreadable. {listing(each.guessed)} is a guess."
            )
            yield note("guessed-index", message, place, "", [formula.name])
    earlier = {wording_of(it) for each in document.baseline.passages for it in each.expressions}
    for expression in (it for each in document.proposal.passages for it in each.expressions):
        if wording_of(expression) not in earlier:
            message = (
                f"{where(expression.location)}: Not read, having no left side: {expression.text}"
            )
            yield warning("unread-formula", message, place)
    for gap in draft.gaps:
        message = (
            f"{where(gap.location)}: {gap.name} cannot be translated for {gap.methodology}, "
            f"because {gap.reason}. Its invariants were not run."
        )
        fix = f"Fill the gap in the draft of `nodalrules new {gap.methodology} NAME --from FILE`."
        yield warning("not-translated", message, place, fix, [gap.name])


def _beyond_formulas(study: Study, draft: Draft, prose: Sequence[str]) -> Iterator[Problem]:
    place = Place(study.filing.file)
    for each in omissions(study):
        message = f"{where(each.location)}: {each.what}. The invariants do not cover that."
        fix = "Say it in a YAML draft, or check it by eye."
        yield warning("not-translated", message, place, fix, [each.name])
    if not prose:
        return
    named, fix = listing(prose, 30), "Read it: it may alter what counts."
    if study.changes or draft.patches or any(changed_values(study.filing)):
        yield note("prose-changed", f"Prose changes in {named}, and is not checked.", place, fix)
    else:
        message = f"No formula or value changes. Prose does, in {named}, and is not checked."
        yield warning("prose-changed", message, place, fix)


def _disagreements(
    agreements: Sequence[Agreement], formulas: Sequence[Statement], file: str
) -> Iterator[Problem]:
    changed = {each.formula.name for each in formulas if each.is_changed}
    for each in (each for each in agreements if each.outcome == DIFFERS):
        formula = each.formula
        message = (
            f"{where(formula.location, formula)}: The baseline is not the formula of "
            f"{each.methodology} ({each.version}), which is {each.spec_formula}."
        )
        fix = "Check that the document starts from the current text, or choose a date with --as-of."
        if formula.name in changed:
            yield warning("baseline-differs", message, Place(file), fix, [formula.name])
        else:
            yield note("baseline-differs", message, Place(file), "", [formula.name])


def _checked_around(gapped: set[str], draft: Draft, check_draft: DraftCheck) -> ValidateResult:
    """A gap stands for any value at all, so what rests on one would be refuted for no fault."""
    if not gapped:
        return _checked(draft, check_draft)
    whole = {home: it for home, it in draft.patches.items() if not any(map(home.reads, gapped))}
    if not whole:
        return _NOTHING
    only = [home.methodology for home in whole]
    result = _checked(replace(draft, patches=whole), check_draft, only)
    # The redline of a part would pass for that of the whole.
    return replace(result, _comparisons=())


def _checked(draft: Draft, check_draft: DraftCheck, only: Sequence[str] = ()) -> ValidateResult:
    text = _text(draft)
    result = check_draft([text], only)
    kept = (each for each in result.findings if each.code not in _HOUSEKEEPING)
    return replace(result, findings=[_in_document(each, text, draft) for each in kept])


def _in_document(finding: Problem, text: str, draft: Draft) -> Problem:
    """A finding about the translated draft, placed in the document that it came from."""
    place = Place(draft.study.filing.file)
    if finding.place and finding.place.file == inline_name(text):
        above = reversed(text.splitlines()[: finding.place.line])
        heads = (line.strip(" :") for line in above if line[:2].isspace() and line[2].isalpha())
        name = next(heads, "")
        formulas = [each.latest.formula for each in draft.study.changes if each.name == name]
        place = replace(place, part=where(formulas[0].location, formulas[0]) if formulas else "")
        finding = replace(finding, place=place)
    if finding.code in _OF_FORM:
        fix = (
            "So the change does not fit the specs as it was translated. Write the draft with "
            "`nodalrules new METHODOLOGY NAME --from FILE`, and mend it."
        )
        return replace(finding, code="not-translated", severity="warning", place=place, fix=fix)
    return finding

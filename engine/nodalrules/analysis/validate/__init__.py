"""Tells a drafter whether a revision is sound."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from nodalrules.analysis.filing import reader_of
from nodalrules.analysis.remembering import remembering
from nodalrules.analysis.validate.comparisons import comparisons_of
from nodalrules.analysis.validate.recover_spec import STAND_IN
from nodalrules.analysis.validate.result import ValidateResult, Verdict
from nodalrules.analysis.validate.review import Review
from nodalrules.analysis.validate.specs import bundled_specs, draft_specs
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.problems import Place, Problem, error
from nodalrules.rules.choice import Draft, Rules, as_list, with_paths_expanded

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["ValidateResult", "Verdict", "validate"]

_RANKS = {"error": 0, "warning": 1, "note": 2}


@remembering
def validate(
    drafts: Draft | Sequence[Draft] = (),
    *,
    rules: Rules | None = None,
    data: Input | Sequence[Input] | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    strict: bool = False,
    time_limit: float = 20.0,
) -> ValidateResult:
    """Checks drafts, or with none every era of every methodology.

    A draft is a file, a folder, a spec's text or a mapping.
    Each is checked against the rules in force on its date, or those that `rules` chooses,
    with everything downstream. `data` also tries the invariants on real rows and measures the
    impact. `time_limit` is in seconds for each invariant. A fault in a draft is a finding; only
    bad usage, such as a file that does not exist, is raised.

    A Word file is checked as a revision request, and gives a `FilingResult`.
    """
    rules = rules or Rules()
    if rules.set:
        raise error(
            "bad-choice", "Validation takes no settings.", fix="State the value in the draft."
        )
    if not time_limit >= 0:
        raise error(
            "bad-flag", f"The time limit cannot be {time_limit}.", fix="Give it in seconds."
        )
    paths = with_paths_expanded(as_list(drafts))
    reading = None if data is None else ReadOptions.of(columns, none, timezone)
    check = partial(_validated, rules=rules, data=data, reading=reading, time_limit=time_limit)
    if filed := [path for path in paths if reader_of(path, rules)]:
        from nodalrules.analysis.validate.filed import validate_filing

        if len(paths) > 1:
            message = "A Word file is validated alone."
            fix = "Give other drafts with --with, or validate each in turn."
            raise error("bad-choice", message, Place(str(filed[0])), fix)
        return validate_filing(filed[0], rules, strict, check, has_data=data is not None)
    return replace(check(paths), strict=strict)


def _validated(
    paths: Sequence[Draft],
    only: Sequence[str] = (),
    *,
    rules: Rules,
    data: Input | Sequence[Input] | None,
    reading: ReadOptions | None,
    time_limit: float,
) -> ValidateResult:
    findings: list[Problem] = []
    specs = draft_specs(paths, rules, findings) if paths else bundled_specs(rules, findings)
    review = Review(specs, time_limit, only)
    findings += review.drafts() if paths else review.timeline()
    result = ValidateResult(
        (),
        review.invariants.verdicts,
        {subject: tuple(versions) for subject, versions in review.checked.items()},
        review.examples,
        _comparisons=comparisons_of(review.last.values(), specs),
    )
    if data is not None and reading is not None:
        from nodalrules.analysis.validate.data import with_data

        result = with_data(result, review, data, reading, findings)
    return replace(result, findings=_ordered(findings))


def _ordered(findings: Iterable[Problem]) -> list[Problem]:
    """Each once, errors first. A cycle is met from each of its ends."""
    distinct: dict[object, Problem] = {}
    for finding in (each for each in findings if each.place != STAND_IN):
        distinct.setdefault(
            (finding.code, finding.place) if finding.code == "cycle" else finding, finding
        )
    return sorted(
        distinct.values(), key=lambda each: (_RANKS[each.severity], each.place or Place(""))
    )

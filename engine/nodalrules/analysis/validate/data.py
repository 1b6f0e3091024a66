"""What `--data` adds to a validation: the invariants on real rows, and a draft's impact."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.diff import DiffResult, diff
from nodalrules.analysis.validate.comparisons import comparison_of
from nodalrules.analysis.validate.form import faults_of
from nodalrules.analysis.validate.on_rows import OnRows
from nodalrules.analysis.validate.result import ValidateResult
from nodalrules.analysis.validate.review import Review
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.specs import Specs
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.problems import NodalRulesError, Problem, error, listing, note
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

_IMPACT = (
    "result",
    "unit",
    "measure",
    "before",
    "after",
    "change",
    "largest_change",
    "rows_affected",
    "rows",
    "complete",
)
_ROWS = {
    "methodology": pl.String(),
    "invariant": pl.String(),
    "rows": pl.Int64(),
    "broken": pl.Int64(),
}


def with_data(
    result: ValidateResult,
    review: Review,
    data: Input | Sequence[Input],
    reading: ReadOptions,
    findings: list[Problem],
) -> ValidateResult:
    """Adds to `findings`. With drafts, every row is under the rules that they were checked with."""
    scenes = list(review.last.values())
    if not scenes or any(map(_is_malformed, scenes)):
        findings.append(
            note(
                "not-checked",
                "The data is not used while the rules have faults of form.",
                fix="Mend the errors first.",
            )
        )
        return result
    if scenes[0].drafts:
        scenes = [scene for scene in scenes if scene.own_drafts or _reached(scene)]
    books = [_book(scene) for scene in scenes]
    dataset = read_dataset(data, books, reading)
    findings += dataset.note_log.problems(books[0].clock)
    counts, impacts = [], []
    measured: dict[str, DiffResult] = {}
    for scene, book in zip(scenes, books, strict=True):
        rows = OnRows(scene, book, dataset)
        try:
            counts += _tried(scene, rows, findings)
            has_results = bool(scene.drafts) and rows.has_any(_reached(scene))
        except NodalRulesError as fault:
            # Files meant for one methodology may be too few for a solver of another.
            if scene.own_drafts or not scene.drafts:
                raise
            message = f"{scene.subject} is not tried on the data: {fault.problems[0].message}"
            findings.append(note("not-checked", message, subject=[scene.subject]))
            continue
        if has_results:
            impacts += _impact(scene, review.specs, data, reading, findings, measured)
    if not (counts or impacts):
        message = (
            "The data gives no result or invariant of "
            f"{listing(each.subject for each in scenes)}: it has {dataset.contents()}."
        )
        raise error(
            "missing-column",
            message,
            fix=f"`nodalrules run {scenes[0].subject} FILE` names the columns needed.",
        )
    impact = pl.concat(impacts) if impacts else pl.DataFrame()
    return replace(
        result, rows=pl.DataFrame(counts, _ROWS, orient="row"), impact=impact, compared=measured
    )


def _tried(scene: Scene, rows: OnRows, findings: list[Problem]) -> list[tuple[str, str, int, int]]:
    """For each invariant that the rows can test, how many do and how many break it."""
    counts = []
    for name, grain in rows.claims:
        tried, broken = rows.tried(name, grain)
        if tried.any():
            counts.append((scene.subject, name, int(tried.sum()), int(broken.sum())))
        findings += rows.breaches(name, grain, broken)
    findings += rows.outliers()
    return counts


def _is_malformed(scene: Scene) -> bool:
    return bool(faults_of(scene.rules))


def _reached(scene: Scene) -> list[str]:
    """The keys of the results that rest on something that a draft states."""
    changed = {f"{each.methodology}.{name}" for each in scene.drafts for name in each.touched()}
    swaps = any(each.section("functions") or each.section("solvers") for each in scene.drafts)
    return [
        key
        for key in scene.rules.results()
        if swaps or any(entry.key in changed for entry in entries_behind(scene.rules, [key]))
    ]


def _book(scene: Scene) -> Rulebook:
    return scene.book.reselected(lambda _: scene.selection) if scene.drafts else scene.book


def _impact(
    scene: Scene,
    specs: Specs,
    data: Input | Sequence[Input],
    reading: ReadOptions,
    findings: list[Problem],
    measured: dict[str, DiffResult],
) -> list[pl.DataFrame]:
    if not scene.before.stands:
        return []
    sides = comparison_of(scene, specs)
    try:
        compared = diff(
            scene.subject,
            data,
            before=sides.before,
            after=sides.after,
            columns=dict(reading.columns) if scene.own_drafts else None,
            none=reading.none,
            timezone=reading.timezone,
        )
    except NodalRulesError as fault:
        message = f"The impact on {scene.subject} is not measured: {fault.problems[0].message}"
        findings.append(note("not-checked", message, fix=fault.problems[0].fix))
        return []
    findings += compared.unmeasured
    measured[scene.subject] = compared
    names = [key.rpartition(".")[2] for key in _reached(scene)]
    impact = compared.impact.filter(pl.col("result").is_in(names))
    return [impact.select(pl.lit(scene.subject).alias("methodology"), *_IMPACT)]

"""The outcomes of `validate` and `fit` in a sentence or two."""

from __future__ import annotations

from typing import TYPE_CHECKING

import polars as pl

from nodalrules.problems import counted, listing

if TYPE_CHECKING:
    from nodalrules.analysis.fit import FitResult
    from nodalrules.analysis.validate import ValidateResult


def of_validation(result: ValidateResult) -> str:
    errors, warnings = (
        counted(len(result.errors), "error"),
        counted(len(result.warnings), "warning"),
    )
    sentences = [f"{'Passed' if result.passed else 'Failed'}: {errors}, {warnings}."]
    distinct = {
        (each.methodology, each.invariant, each.outcome, bool(each.waiver))
        for each in result.verdicts
    }
    if distinct:
        outcomes = [outcome for _, _, outcome, _ in distinct]
        kinds = (each for each in ("proved", "refuted", "not refuted") if each in outcomes)
        tally = listing(f"{outcomes.count(each)} {each}" for each in kinds)
        if waived := sum(is_waived for *_, is_waived in distinct):
            tally += f"; {waived} waived"
        sentences.append(f"Invariants: {tally}.")
    if result.examples:
        sentences.append(f"{counted(result.examples, 'example')} run.")
    return " ".join(sentences)


def of_fit(result: FitResult) -> str:
    periods, names = (
        result.frame,
        [name for name in result.units if f"{name}_within" in result.units],
    )
    accepted = periods.drop_nulls(names[0])
    noun = "block" if periods["block"].count() else "period"
    verb = "Fitted" if accepted["status"][0] == "fitted" else "Read"
    text = f"{verb} {listing(names)} for {accepted.height:,} of {counted(periods.height, noun)}."
    if (held_out := result.residuals.filter("held_out")).height:
        largest = held_out.select(pl.col("residual").abs().max()).item()
        text += (
            f" {held_out['matches'].sum():,} of {held_out.height:,} published values left out of "
            f"the fit match; the largest residual is {largest:,.4f}."
        )
    return text

"""What `verify` says: the finding, the likely cause, and what could not be checked."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.verify.checks import candidates, checks_of
from nodalrules.analysis.verify.comparison import MISMATCH, NOT_COMPUTED
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.provenance import doubtful_values, lack_text
from nodalrules.problems import Problem, counted, listing, note, warning


def finding_of(rows: pl.DataFrame, passed: bool) -> str:
    compared = rows.filter("confirmed", pl.col("status") != NOT_COMPUTED)
    wrong = compared.filter(pl.col("status") == MISMATCH)
    skipped = rows["computed"].null_count()
    rest = f" {counted(skipped, 'published value')} could not be computed." if skipped else ""
    if not compared.height:
        return f"Only steps with an unconfirmed formula could be compared.{rest}"
    if passed:
        names = listing(compared["name"].unique(maintain_order=True))
        return (
            f"Passed: {compared.height:,} of {compared.height:,} published values of {names} "
            f"match.{rest}"
        )
    names = listing(wrong["name"].unique(maintain_order=True))
    return (
        f"Failed: {wrong.height:,} of {compared.height:,} published values do not match, in "
        f"{names}.{rest}"
    )


def likely_causes(computation: Computation, failing: pl.DataFrame) -> Iterator[Problem]:
    if failing.height and not computation.rulebook.is_plain:
        message = "The flags chose other rules than those in force, which may be the cause."
        yield note("likely-cause", message, fix="Try without them.")
        return
    failed = set(failing.select("name", "version").unique().iter_rows())
    doubts = {
        step.node.entry.column
        for era in computation.eras.live
        for name, check in checks_of(era.plan).items()
        if (name, era.version) in failed
        for step in check.parts
        if step.node and doubtful_values(computation, era, step)
    }
    if doubts:
        message = (
            f"The likely cause of the mismatches is {listing(sorted(doubts))}, whose values here "
            "are fitted, approximate or assumed, not published."
        )
        yield warning(
            "likely-cause",
            message,
            fix="Supply the published values with --specs, or recover them with `nodalrules fit`.",
        )


def unchecked(computation: Computation, rows: pl.DataFrame | None) -> Iterator[Problem]:
    """The published results that could not be recomputed, and what each would need."""
    done = set() if rows is None else set(rows["name"].unique())
    needs: dict[str, dict[str, None]] = {}
    for era in computation.eras.live:
        for node, _ in candidates(era.plan):
            if (
                node.entry.is_result
                and node.entry.name not in done
                and (lack := era.plan.defined(node).lack)
            ):
                needs.setdefault(lack_text(lack), {})[node.entry.name] = None
    for text, names in needs.items():
        yield note("not-checked", f"{listing(names)} cannot be checked without {text}.")


def nothing_to_compare(computation: Computation) -> Iterator[Problem]:
    book = computation.rulebook
    results = dict.fromkeys(
        key.rpartition(".")[2]
        for era in computation.eras.live
        if era.span or era is computation.eras.timeless
        for key in era.plan.rules.results()
    )
    yield from unchecked(computation, None)
    yield from computation.note_log.problems(book.clock)
    cause = (
        f"The files give {computation.dataset.contents()}."
        if results
        else f"No rule of {book.subject} is in force for these rows."
    )
    fix = (
        f"Give published values, such as {listing(results, 3)}, together with their inputs."
        if results
        else "Choose rules with --as-of."
    )
    yield Problem("nothing-to-compare", f"There is nothing to compare. {cause}", fix=fix)

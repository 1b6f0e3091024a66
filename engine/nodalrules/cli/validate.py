from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import counted, listing

if TYPE_CHECKING:
    import polars as pl

    from nodalrules.analysis.validate import ValidateResult, Verdict

_STYLES = {"refuted": "bold red", "not refuted": "yellow", "proved": "green"}
_MOST_CHANGED_EXAMPLES = 8


def command(
    drafts: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[DRAFT...]",
            help="Spec files or folders; by default, the bundled specs.",
            show_default=False,
        ),
    ] = None,
    data: Annotated[
        list[Path] | None,
        typer.Option(
            "--data",
            metavar="FILE",
            help="Also try the invariants on these rows, and measure the impact.",
            show_default=False,
        ),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    verbose: Annotated[
        bool,
        typer.Option("--verbose", "-v", help="List every invariant, with what its proof covers."),
    ] = False,
    time_limit: Annotated[
        float,
        typer.Option(
            "--time-limit", metavar="SECONDS", help="The most time to spend on one invariant."
        ),
    ] = 20.0,
    as_of: options.AsOf = None,
    with_: options.With = None,
    without: options.Without = None,
    specs: options.Specs = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Check that a draft is sound: its form, its dates, its examples and every invariant."""
    from nodalrules.analysis.validate import validate
    from nodalrules.plugin import Output

    rules = options.rules_from(as_of, with_, without, None, specs)
    delivery = Delivery(output, form, [*(drafts or ()), *(data or ())], rules)
    with terminal.showing_progress():
        result = validate(
            drafts or (),
            rules=rules,
            data=data or None,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
            strict=strict,
            time_limit=time_limit,
        )
    summary = {
        "passed": result.passed,
        "finding": result.finding,
        "errors": len(result.errors),
        "warnings": len(result.warnings),
        "examples": result.examples,
        "checked": result.checked,
    }
    delivery.send(
        Output("validate", "", result.tables, (), summary, result),
        lambda: _print(result, bool(drafts), verbose),
        always_print=True,
    )
    if not result.passed:
        raise typer.Exit(1)


def _print(result: ValidateResult, has_drafts: bool, verbose: bool) -> None:
    changed = [each for each in result.findings if each.code == "example-changed"]
    hidden = [] if verbose else changed[_MOST_CHANGED_EXAMPLES:]
    terminal.print_problems([each for each in result.findings if each not in hidden], stderr=False)
    if hidden:
        terminal.say(
            f"{counted(len(hidden), 'more example')} changed; --verbose lists them.", style="dim"
        )
    if result.findings:
        terminal.say()
    for at, (methodology, versions) in enumerate(result.checked.items()):
        verdicts = [each for each in result.verdicts if each.methodology == methodology]
        under = listing(versions, 4) if has_drafts else counted(len(versions), "version")
        _print_verdicts(
            f"{methodology} ({under})", verdicts, verbose or (has_drafts and at == 0), verbose
        )
    _print_counterexamples(result, verbose)
    for title, frame in (
        ("Invariants on the data", result.rows),
        ("Impact on the data, with offers and behaviour held as they were", _short(result.impact)),
    ):
        if frame.height:
            terminal.say()
            terminal.print_frame(frame, title=title, most=None)
    if result.checked:
        terminal.say()
    terminal.say(result.finding, style="bold green" if result.passed else "bold red")


def _short(impact: pl.DataFrame) -> pl.DataFrame:
    """`complete` is shown only where some part of a change is not measured."""
    is_whole = impact.height and impact["complete"].all()
    return impact.drop("largest_change", *(["complete"] if is_whole else []), strict=False)


def _print_verdicts(title: str, verdicts: list[Verdict], lists_proved: bool, verbose: bool) -> None:
    """A line for each that is not proved. The proved are listed or counted."""
    distinct = {(each.invariant, each.outcome, each.waiver): each for each in verdicts}.values()
    shown = [
        each
        for each in distinct
        if each.outcome != "proved" or each.waiver or verbose or (lists_proved and each.declared)
    ]
    rest = len(distinct) - len(shown)
    tally = f": {counted(rest, 'invariant')} proved" if rest and not shown else ""
    terminal.say(
        terminal.plain(title, "bold")
        + terminal.plain(tally or ("" if verdicts else ": no invariant to check"))
    )
    width = max((len(each.invariant) for each in shown), default=0)
    for each in shown:
        line = terminal.plain(f"  {each.outcome:<11}  {each.invariant:<{width}}  {each.statement}")
        line.stylize(_STYLES[each.outcome], 0, 13)
        terminal.say(line)
        if each.outcome == "not refuted" or (verbose and each.outcome == "proved"):
            terminal.say(f"{'':15}{each.basis}", style="dim")
        if each.outcome != "proved" and len({one.versions for one in verdicts}) > 1:
            alike = (
                one
                for one in verdicts
                if (one.invariant, one.outcome) == (each.invariant, each.outcome)
            )
            under = listing([version for one in alike for version in one.versions], 4)
            terminal.say(f"{'':15}under {under}", style="dim")
        if each.waiver:
            terminal.say(f"{'':15}waived: {each.waiver}", style="yellow")
    if rest and shown:
        terminal.say(f"  {'proved':<11}  {rest:,} more", style="dim")


def _print_counterexamples(result: ValidateResult, verbose: bool) -> None:
    """Those that an error tells of; the rest are waived, or follow from an undefined value."""
    texts: dict[str, dict[str, str]] = {}
    for each in result.verdicts:
        is_told = any(each.basis in finding.message for finding in result.errors)
        if each.counterexample and (is_told or verbose):
            entries = each.counterexample.removeprefix("examples:\n").rstrip()
            texts.setdefault(each.methodology, {}).setdefault(each.invariant, entries)
    for methodology, entries_of in texts.items():
        terminal.say()
        advice = "`expect` has what the rules give now: put in what they should."
        terminal.say(f"# For a spec of {methodology}. {advice}", style="dim")
        terminal.say("examples:", *entries_of.values())

"""The redline: what the two sides of a diff define differently."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial

import polars as pl

from nodalrules.analysis.diff.result import Change, DiffResult
from nodalrules.document import (
    Block,
    Detail,
    Equation,
    Fact,
    Facts,
    Formula,
    Grid,
    Mark,
    Paragraph,
    Piece,
    Rule,
    Run,
    Section,
)
from nodalrules.formula.parser import parse
from nodalrules.formula.syntax import Term, number_in
from nodalrules.problems import NodalRulesError, listing
from nodalrules.rules.node import solver_terms
from nodalrules.rules.ruleset import Ruleset
from nodalrules.views.definitions import written
from nodalrules.views.diff.table_cells import cell_blocks, exact
from nodalrules.views.notation import formula
from nodalrules.views.redline import redline

_VERDICTS = {
    "equivalent": "Only rearranged: the two are proved equal.",
    "undecided": "The two are neither proved equal nor seen to differ.",
}
_GISTS = {"equivalent": "only rearranged", "undecided": "may differ"}
_KEY = "Struck-out terms are removed and underlined terms are added."
_DEEDS = {
    "changes": ("changed", "undecided"),
    "adds": ("added",),
    "removes": ("removed",),
    "rearranges": ("equivalent",),
}
_MOST_IN_FULL = 10
_TOO_MANY = 40
_SHORT = 24


def change_blocks(result: DiffResult) -> Iterator[Block]:
    if not result.changes:
        yield Detail(lambda: [Paragraph("The two sides have the same rules.")])
    owners = list(dict.fromkeys(each.methodology for each in result.changes))
    if result.has_data and len(result.changes) > _TOO_MANY:
        yield Detail(
            lambda: _by_owner(result, owners), list(_counted(result, owners)), verbose=True
        )
    else:
        yield from _by_owner(result, owners)


def _counted(result: DiffResult, owners: Sequence[str]) -> Iterator[Block]:
    """Beside figures, a long change is only named."""
    facts = []
    for owner in owners:
        own = [each for each in result.changes if each.methodology == owner]
        parts = [
            f"{word} {listing(names, 5)}"
            for word, statuses in _DEEDS.items()
            if (names := [each.name for each in own if each.status in statuses])
        ]
        facts.append(Fact(owner, "; ".join(parts)))
    yield Facts(facts)
    yield Paragraph("--verbose gives the formulas.", small=True)


def _by_owner(result: DiffResult, owners: Sequence[str]) -> Iterator[Block]:
    for owner in owners:
        own = [each for each in result.changes if each.methodology == owner]
        block = Detail(partial(_in_full, own, result), instead=list(_in_brief(own, result)))
        yield block if owners == [result.methodology] else Section(f"In {owner}", [block])
    if any(_is_redlined(each) for each in result.changes):
        yield Detail(lambda: [Paragraph(_KEY, small=True)])


def _in_full(changes: Sequence[Change], result: DiffResult) -> Iterator[Block]:
    if values := [each for each in changes if _is_value(each)]:
        yield _values(values, result)
    rest = [each for each in changes if not _is_value(each) and not _is_plain(each)]
    yield from (_rule(each, result) for each in sorted(rest, key=_prominence))
    if plain := [each for each in changes if _is_plain(each)]:
        yield _listed(plain, result)


def _in_brief(changes: Sequence[Change], result: DiffResult) -> Iterator[Block]:
    """What only comes or goes is named. So is what lies upstream, unless that is the change."""
    owner = changes[0].methodology
    is_upstream = owner != result.methodology
    if is_upstream:
        changes = [each for each in changes if each.reaches_result]
    has_own = any(each.methodology == result.methodology for each in result.changes)
    is_aside = is_upstream and (has_own or len(changes) > _MOST_IN_FULL)
    shown = [each for each in changes if _is_worth_a_rule(each, is_aside)]
    yield from (_rule(each, result) for each in shown)
    groups: dict[tuple[str, str], list[str]] = {}
    for change in (each for each in changes if each not in shown):
        cause = "" if is_aside else _cause(change, result)
        groups.setdefault((change.status, cause), []).append(change.name)
    yield Facts(
        [
            Fact(f"{status.capitalize()}:", listing(names, 12 if is_aside else 40), cause)
            for (status, cause), names in groups.items()
        ]
    )
    if is_aside and groups:
        yield Paragraph(f"`nodalrules diff {owner}` with the same flags shows these.", small=True)


def _is_worth_a_rule(change: Change, is_aside: bool) -> bool:
    if change.kind == "methodology":
        return True
    if change.status == "removed":
        return False
    if is_aside:
        return change.kind in ("parameter", "table") and bool(change.before)
    is_column = change.kind == "input" or (change.kind == "formula" and not change._after_term)
    return not (change.status == "added" and is_column)


def _prominence(change: Change) -> tuple[bool, bool]:
    return change.status != "changed", not change.reaches_result


def _is_redlined(change: Change) -> bool:
    return bool(change._before_term and change._after_term) and not _is_value(change)


def _is_value(change: Change) -> bool:
    """Whether each side that has it has a plain number."""
    sides = ((change.before, change._before_term), (change.after, change._after_term))
    return (
        change.kind == "parameter"
        and change.unit != "date"
        and change.status not in _VERDICTS
        and all(text is None or (term and _is_number(term)) for text, term in sides)
    )


def _is_number(term: Term) -> bool:
    return number_in(term) is not None and term.extent[1] <= 2


def _is_plain(change: Change) -> bool:
    """Whether it comes or goes with no formula to show, as an input does."""
    has_more = change._before_term or change._after_term or change.cells is not None
    return change.status in ("added", "removed") and not has_more


def _about(change: Change) -> str:
    unread = "" if change.reaches_result else "(no result reads it)"
    return " ".join(filter(None, [change.description, change.detail, unread]))


def _cause(change: Change, result: DiffResult) -> str:
    """The revisions behind a change, which the second side either has or does without."""
    sides = result.revisions.rows_by_key("side", named=True)
    before, after = ({row["revision"] for row in sides[each]} for each in ("before", "after"))
    named = listing(("--set" if "=" in each else each for each in change.revisions), 4)
    is_undone = named and (before - after).issuperset(change.revisions)
    return f"without {named}" if is_undone else named


def _values(changes: Sequence[Change], result: DiffResult) -> Grid:
    def number(term: Term | None) -> str:
        return exact(number_in(term)) if term else ""

    rows = [
        {
            "parameter": each.name,
            "meaning": _about(each),
            "before": number(each._before_term),
            "after": number(each._after_term),
            "unit": each.unit,
            "revision": _cause(each, result),
        }
        for each in changes
    ]
    return Grid(
        pl.DataFrame(rows), most=None, roles={"parameter": "name", "before": "was", "after": "now"}
    )


def _listed(changes: Sequence[Change], result: DiffResult) -> Grid:
    rows = [
        {
            "name": each.name,
            "change": each.status,
            "definition": each.after or each.before or each.kind,
            "meaning": _about(each),
            "revision": _cause(each, result),
        }
        for each in changes
    ]
    return Grid(pl.DataFrame(rows), most=None, roles={"name": "name"})


def _rule(change: Change, result: DiffResult) -> Rule:
    gist, says_all = _gist(change)
    lines = list(_lines(change, *result._rulesets))

    def typeset() -> Iterator[Block]:
        yield from lines
        if change.difference and change.status == "changed" and change.cells is None:
            yield Equation("Difference", _difference(change.difference))
        if not change.detail and change.status in _VERDICTS:
            yield Paragraph(_VERDICTS[change.status])

    body: list[Block] = [Detail(typeset, instead=() if says_all else lines)]
    if change.cells is not None and change.cells.height:
        body.append(cell_blocks(change.cells, change.unit))
    if change.detail:
        body.append(Paragraph(change.detail))
    if not change.reaches_result:
        body.append(Paragraph(f"No result of {result.methodology} reads it.", small=True))
    return Rule(
        change.name,
        change.description,
        body,
        gist=gist,
        tags=list(filter(None, [change.unit, f"{change.kind} {change.status}"])),
        source=_cause(change, result),
        citation=change.citation,
    )


def _gist(change: Change) -> tuple[str, bool]:
    """What follows the name in a line, and whether that leaves no need of the formulas."""
    before, after = change.before or "", change.after or ""
    has_unit = change.unit and change.kind == "parameter" and " " not in after
    unit = f" {change.unit}" if has_unit else ""
    if change.kind == "methodology":
        return f": in force only {'after' if after else 'before'}", True
    if change.status == "added":
        return f" = {after}{unit} (new)", True
    if change.cells is not None:
        return "", True
    is_short = change.kind != "formula" and max(len(before), len(after)) <= _SHORT
    if is_short and change.status == "changed" and before != after:
        return f": {before} -> {after}{unit}", True
    return f": {change.difference or _GISTS.get(change.status, 'changed')}", before == after


def _difference(text: str) -> Formula | str:
    """Typeset if it is a formula, perhaps followed by conditions as in `- A, unless B`."""
    first, *rest = re.split(r", (unless|where) ", text)
    parts = [Piece("prefix", "+")] if first.startswith("+") else []
    try:
        parts.append(formula(parse(first)).layout)
        for word, test in zip(rest[::2], rest[1::2], strict=True):
            parts += [Piece("comma", ","), Piece("word", word), formula(parse(test)).layout]
    except NodalRulesError:
        return text
    return Formula(Piece("row", parts=tuple(parts)), [Run(text)])


def _pair(name: str, old: Term | None, new: Term | None) -> Iterator[Equation]:
    if old and new:
        yield from map(Equation, ("Before", "After"), redline(name, old, new))
    elif term := old or new:
        mark: Mark = "removed" if old else "added"
        yield Equation(mark.capitalize(), formula(term, name, set(term.walk()), mark))


def _lines(change: Change, before: Ruleset, after: Ruleset) -> Iterator[Block]:
    """As mathematics where the formulas say it all, and otherwise as the spec's own text."""
    key = f"{change.methodology}.{change.name}"
    entries = [before.entry(key), after.entry(key)]
    terms = [change._before_term, change._after_term]
    texts = (change.before, change.after)
    if change.kind == "solver" and (lines := list(_solver_lines(change, before, after))):
        yield from lines
    elif any(terms) and all(term or text is None for term, text in zip(terms, texts, strict=True)):
        old, new = (
            written(entry, term) if entry and term else term
            for entry, term in zip(entries, terms, strict=True)
        )
        yield from _pair(change.name, old, new)
        seconds = [entry.otherwise if entry else None for entry in entries]
        if any(seconds):
            yield Paragraph("Where the files lack the columns for that:")
            yield from _pair(change.name, seconds[0], seconds[1])
    elif change.before != change.after:
        for label, text, term in zip(("Before", "After"), texts, terms, strict=True):
            if text is not None:
                yield Equation(label, formula(term, change.name) if term else text or "an input")


def _solver_lines(change: Change, *sides: Ruleset) -> Iterator[Equation]:
    owners = (side.methodologies.get(change.methodology) for side in sides)
    old, new = (owner.solvers.get(change.name) if owner else None for owner in owners)
    if not (old and new):
        return
    if old.plugin != new.plugin:
        yield Equation("Before", f"the plugin {old.plugin}")
        yield Equation("After", f"the plugin {new.plugin}")
    for name in {**old.arguments, **new.arguments}:
        if old.arguments.get(name) != new.arguments.get(name):
            yield from _pair(name, solver_terms(old).get(name), solver_terms(new).get(name))

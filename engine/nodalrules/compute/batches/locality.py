"""Whether a day's results can be computed from that day's rows and those just around it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from nodalrules.clock import HOUR, nests
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.vocabulary import REDUCTIONS, WEIGHTED
from nodalrules.plugin import Solver
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Grain

_WIDEST_MARGIN = 6 * HOUR
_DURATION = algebra.Fact(algebra.Word("duration"))


def margin_of(book: Rulebook) -> int:
    """The longest that a run can last, plus the instant at which the next one starts."""
    gaps = [grain.longest_gap or 0 for grain in book.market.grains.values()]
    return min(max(gaps, default=0), _WIDEST_MARGIN) + 1


def reach_across_days(book: Rulebook, eras: Iterable[int], show: Sequence[str]) -> str | None:
    """The name of an entry that reads across days in any of the eras, given by their starts."""
    rulesets = dict.fromkeys(
        rules for start in sorted(eras) for rules in (book.chosen(start), book.in_force(start))
    )
    seen = set()
    for rules in rulesets:
        written = outputs_of(rules, show)
        for name, (_, grain) in written.items():
            if not _within_a_day(rules.market.grains[grain]):
                return name
        for key in rules.upstream(node.key for node, _ in written.values()):
            if (node := rules.node(key)) not in seen and node.grain:
                seen.add(node)
                if not all(
                    _is_local(expr, rules.market.grains[node.grain], rules)
                    for expr in node.formulas
                ):
                    return node.entry.column
    return None


def _within_a_day(grain: Grain) -> bool:
    return grain.time is not None and (grain.period is None or nests(grain.period, "1d"))


def _ends_nearby(grain: Grain) -> bool:
    return grain.period is not None or (grain.longest_gap or _WIDEST_MARGIN + 1) <= _WIDEST_MARGIN


def _is_local(expr: Expr, grain: Grain, rules: Ruleset) -> bool:
    for call in algebra.instances(expr, algebra.Solve):
        solver = rules.registry.functions.items[call.args[0].name]
        if not (isinstance(solver, Solver) and solver.by_day):
            return False
    if _DURATION in algebra.leaves(expr) and not _ends_nearby(grain):
        return False
    return all(
        _gathers_locally(each, grain, rules) for each in algebra.instances(expr, algebra.Gather)
    )


def _gathers_locally(gather: Expr, grain: Grain, rules: Ruleset) -> bool:
    kind, source = gather.args[0].name, rules.market.grains[gather.args[1].name]
    if kind not in (*REDUCTIONS, *WEIGHTED):
        return False
    if not _within_a_day(grain) and source.time != grain.time:
        return False
    if kind in REDUCTIONS and _DURATION not in algebra.instances(gather, algebra.Fact):
        return True
    # A run from before midnight is at hand, but not the whole period that it lies in.
    reads_period = source.period is None and any(_period_totals(gather, rules))
    return _ends_nearby(source) and not reads_period


def _period_totals(gather: Expr, rules: Ruleset) -> Iterator[bool]:
    for key in rules.upstream(algebra.references(gather)):
        node = rules.node(key)
        if node.grain and rules.market.grains[node.grain].period:
            yield any(
                algebra.instances(each, algebra.Gather, algebra.Solved) for each in node.formulas
            )

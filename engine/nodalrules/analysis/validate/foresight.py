"""Finds a rule that needs, at one time, the data of a later one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.clock import nests
from nodalrules.compute.evaluate.point import PointPlan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.gathering import function_of
from nodalrules.problems import NodalRulesError, Problem, warning
from nodalrules.rules.compose import CAUSAL
from nodalrules.rules.node import Node
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Grain

_DATE = algebra.Fact(Word("date"))
_PERIODS = {"1h": "hour", "1d": "day", "1mo": "month", "1y": "year", None: "data"}


@dataclass(frozen=True)
class _Total:
    """A value gathered in the entry `key`, and so known only when its `period` has ended.

    With no period, it gathers all the times that the files have.
    """

    key: str
    period: str | None

    def outlasts(self, grain: Grain | None) -> bool:
        """Whether a row of the grain ends before this is known."""
        if grain is None or grain.time is None:
            return False
        return self.period is None or grain.period is None or not nests(self.period, grain.period)


def future_reads(scene: Scene) -> Iterator[Problem]:
    """Those that the draft brings about, and that a result of the shorter period rests on."""
    found = set(_Foresight(scene.rules).reads(scene.subject))
    if found and scene.before.stands:
        found -= set(_Foresight(scene.before).reads(scene.subject))
    waivers = scene.rules.methodologies[scene.subject].waivers
    for key, total in sorted(found, key=lambda read: (read[0], read[1].key)):
        name, source = (scene.rules.node(each).entry.column for each in (key, total.key))
        if name + CAUSAL in waivers:
            continue
        period = _PERIODS.get(total.period, f"period of {total.period}")
        message = (
            f"{name} of {scene.subject} reads the future: it rests on {source}, which is not known "
            f"until the end of the {period} that it is used in."
        )
        fix = (
            "Use running_total() or rolling_sum() for the total so far, or lag() for the period "
            f"before. If it is worked out afterwards, waive {name}{CAUSAL} with the reason."
        )
        yield warning("reads-future", message, scene.place_in_draft([total.key, key]), fix)


class _Foresight:
    """Works out, for each entry, which totals it must wait for."""

    def __init__(self, rules: Ruleset) -> None:
        self.rules = rules
        self._awaited: dict[str, list[_Total]] = {}

    def reads(self, subject: str) -> Iterator[tuple[str, _Total]]:
        """Each entry at which a total first comes to be used inside its own period."""
        for entry in self.rules.methodologies[subject].entries.values():
            try:
                node = self.rules.node(entry.key)
                early = () if entry.source else self._too_early(node)
                yield from [(entry.key, it) for it in early if self._matters(entry.key, it)]
            except NodalRulesError:
                continue

    def _too_early(self, node: Node) -> Iterator[_Total]:
        for formula in node.formulas:
            for total, holder, reader in self._read_by(formula, node.grain):
                is_first = not total.outlasts(self._origin(holder))
                if is_first and total.outlasts(self._grain(reader)):
                    yield total

    def _origin(self, key: str) -> Grain | None:
        """The grain at which an entry is computed, whatever grain another borrows it at."""
        return self._grain(self.rules.node(self.rules.aliases(key)[-1]).grain)

    def _matters(self, key: str, total: _Total) -> bool:
        results = (it for it in self.rules.results() if total.outlasts(self._origin(it)))
        return any(entry.key == key for entry in entries_behind(self.rules, results))

    def _grain(self, name: str | None) -> Grain | None:
        return self.rules.market.grains.get(name or "")

    def awaited(self, key: str) -> list[_Total]:
        if key not in self._awaited:
            node = self.rules.node(key)
            totals = [it for formula in node.formulas for it in self._gathered(formula, node)]
            read = (it for formula in node.formulas for it in self._read_by(formula, node.grain))
            self._awaited[key] = _longest([*totals, *(total for total, _, _ in read)])
        return self._awaited[key]

    def _gathered(self, formula: Expr, node: Node) -> Iterator[_Total]:
        target = self._grain(node.grain)
        for gather in algebra.instances(formula, algebra.Gather):
            source = self.rules.market.grains[gather.source]
            spans_times = target and source.time and source.time != target.time
            reads_data = any(self.rules.node(key).grain for key in algebra.references(gather))
            if target and spans_times and reads_data and function_of(gather).makes_rows:
                yield _Total(node.key, target.period)

    def _read_by(self, expr: Expr, grain: str | None) -> Iterator[tuple[_Total, str, str | None]]:
        """Each total behind an expression, the entry that brings it and the reading grain."""
        past = self._past_events(expr)
        for leaf in algebra.leaves(expr):
            if algebra.is_reference(leaf) and leaf not in past:
                yield from ((total, leaf.name, grain) for total in self.awaited(leaf.name))
            elif isinstance(leaf, algebra.Gather):
                function, source = function_of(leaf), self._grain(leaf.source)
                # A total's terms are read on their own rows; a carried value on the reader's.
                reader = leaf.source if function.makes_rows else grain
                for operand in leaf.operands:
                    for read in self._read_by(operand, reader):
                        if not function.reads_only_earlier or read[0].outlasts(source):
                            yield read

    def _past_events(self, expr: Expr) -> set[Expr]:
        """The first days of something that the formula only asks to have come before today.

        `date() >= Day`, where `Day` is the day after a threshold is first passed, needs no more
        than the days before.
        """
        asked: dict[Expr, bool] = {}
        for test in algebra.instances(expr, algebra.Below, algebra.AtMost):
            gap = test.right - test.left
            for event in (each for each in gap.args if gap.is_Add):
                sign = -1 if event.could_extract_minus_sign() else 1
                if (delay := self._delay(sign * event)) is not None:
                    # With the date on the greater side the test is `event + wait <= date()`.
                    wait = self._number(sign * gap - sign * event + _DATE)
                    is_strict = isinstance(test, algebra.Below) == (sign < 0)
                    is_past = delay + wait + is_strict >= 1
                    asked[sign * event] = asked.get(sign * event, True) and is_past
        return {event for event, is_past in asked.items() if is_past}

    def _delay(self, event: Expr) -> float | None:
        """The days added, if an entry is the first date on which a test holds."""
        if not algebra.is_reference(event):
            return None
        first = self.rules.node(self.rules.aliases(event.name)[-1]).expr
        if not (isinstance(first, algebra.Gather) and first.called in ("first", "lowest")):
            return None
        return self._number(first.value - _DATE) if first.value.has(_DATE) else None

    def _number(self, expr: Expr) -> float:
        """The value of a constant, or else NaN."""
        return float(np.ravel(PointPlan(self.rules, ()).evaluate([expr], {})[0])[0])


def _longest(totals: list[_Total]) -> list[_Total]:
    """One for each length of period is enough to name."""
    return list({total.period: total for total in reversed(totals)}.values())

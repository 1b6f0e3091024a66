"""Settles a claim as proved, refuted or not refuted."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from math import inf

from nodalrules.analysis.validate import proof
from nodalrules.analysis.validate.counterexample import Counterexample, confirmed
from nodalrules.analysis.validate.layouts import Layout, layouts
from nodalrules.analysis.validate.result import NOT_REFUTED, PROVED, REFUTED, Outcome
from nodalrules.analysis.validate.search import AT_RANDOM, LIGHT, ON_ROWS, THOROUGH, Search
from nodalrules.analysis.validate.several_rows import RowsTrial
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.trial import Case, Cases, Trial
from nodalrules.formula import algebra
from nodalrules.formula.printing import number_text
from nodalrules.problems import counted, listing


@dataclass(frozen=True)
class Ruling:
    """`basis` is what a proof covers, how hard the search was, or the counterexample's story."""

    outcome: Outcome
    basis: str
    cases: int
    examples: str = ""
    failure: str = ""
    is_vacuous: bool = False
    ran_out_of_time: bool = False
    # It is proved for one row of each grain, and held on all the cases tried with several.
    holds_as_far_as_tried: bool = False


class Judge:
    """Remembers its rulings, since most eras leave most claims as they were."""

    def __init__(self, time_limit: float) -> None:
        self.time_limit = time_limit
        self._plain: dict[Hashable, bool] = {}
        self._rulings: dict[Hashable, Ruling] = {}

    def is_plain(self, space: Space) -> bool:
        """Whether the first try proves it."""
        if space.fingerprint not in self._plain:
            self._plain[space.fingerprint] = proof.prove_quickly(
                space, time.monotonic() + self.time_limit
            )
        return self._plain[space.fingerprint]

    def fails_at_random(self, space: Space, since: date) -> bool:
        """Whether one of a few random cases breaks it, which is quicker to learn than a proof."""
        deadline = time.monotonic() + self.time_limit
        searches = (Search(Trial(space, route, since)) for route in space.routes())
        return any(
            search.trial.broken(cases).any()
            for search in searches
            for cases in search.batches(AT_RANDOM, deadline)
        )

    def glance(self, space: Space, since: date) -> Counterexample | None:
        """A counterexample, if a light search finds one."""
        return _Hearing(space, since, self.time_limit).glance()

    def ruling(self, space: Space, since: date) -> Ruling:
        if space.fingerprint not in self._rulings:
            self._rulings[space.fingerprint] = _Hearing(space, since, self.time_limit).ruling()
        return self._rulings[space.fingerprint]


class _Hearing:
    """The searches and proofs for one claim, within one time limit."""

    def __init__(self, space: Space, since: date, time_limit: float) -> None:
        self.space, self.time_limit = space, time_limit
        self.deadline = time.monotonic() + time_limit
        self.found: Counterexample | None = None
        self.since = since
        self.searches = [Search(Trial(space, route, since)) for route in space.routes()]
        self.on_rows: dict[Search, Layout] = {}

    @property
    def cases(self) -> int:
        return sum(search.tried for search in (*self.searches, *self.on_rows))

    def glance(self) -> Counterexample | None:
        self._finds(lambda search: search.batches(LIGHT, self.deadline))
        return self.found

    def ruling(self) -> Ruling:
        # The search runs even where a proof would succeed, as a check on what the proof assumes.
        attempt = proof.Attempt()
        if not self.glance():
            attempt.proved = proof.prove_quickly(self.space, self._halfway())
        if not (self.found or attempt.proved):
            attempt = proof.prove(self.space, self._halfway(), self._follows)
        if not (self.found or attempt.proved):
            self._search_several_rows()
        if not (self.found or attempt.proved or attempt.proved_for_one_row):
            self._finds(lambda search: search.batches(THOROUGH, self.deadline))
        if found := self.found:
            return Ruling(REFUTED, found.story, self.cases, found.examples, found.failure)
        if attempt.proved:
            applied = any(search.applied for search in self.searches)
            is_vacuous = not applied and proof.never_applies(self.space, self.deadline)
            return Ruling(PROVED, _coverage(self.space), self.cases, is_vacuous=is_vacuous)
        is_late = time.monotonic() >= self.deadline
        is_tried = attempt.proved_for_one_row and any(search.applied for search in self.on_rows)
        return Ruling(
            NOT_REFUTED,
            self._effort(attempt, is_late),
            self.cases,
            ran_out_of_time=is_late,
            holds_as_far_as_tried=is_tried and not is_late,
        )

    def _search_several_rows(self) -> None:
        self.on_rows = {
            Search(RowsTrial(self.space, route, self.since, layout)): layout
            for layout in layouts(self.space)
            for route in self.space.routes()
        }
        self._finds(lambda search: search.batches(ON_ROWS, self.deadline), self.on_rows)

    def _halfway(self) -> float:
        """The solver may not use up the time of the search."""
        return (time.monotonic() + self.deadline) / 2

    def _follows(self, lead: Case) -> bool:
        return self._finds(lambda search: [search.near(lead, LIGHT.cases)])

    def _finds(
        self, batches: Callable[[Search], Iterable[Cases]], among: Iterable[Search] | None = None
    ) -> bool:
        for search in self.searches if among is None else among:
            for case in (case for cases in batches(search) for case in search.breaking(cases)):
                if found := confirmed(search.trial, case):
                    self.found = found
                    return True
        return False

    def _effort(self, attempt: proof.Attempt, is_late: bool) -> str:
        why = "what is known of its functions and sums is too little for a proof"
        if is_late:
            why = f"the time limit of {self.time_limit:g} s was reached"
        elif attempt.proved_for_one_row:
            why = "it is proved for one row of each grain, but not for several"
            why += ", where the solver reached its limit" if attempt.gave_up else ""
        elif attempt.gave_up:
            why = "the solver reached its limit"
        thresholds = counted(
            len({gap for search in self.searches for gap in search.gaps}), "threshold"
        )
        cases = counted(self.cases, "case")
        if most := max((layout.rows for layout in self.on_rows.values()), default=0):
            cases += f" of up to {most} rows"
        return f"no counterexample in {cases} around {thresholds}; {why}"


def _coverage(space: Space) -> str:
    """What a proof holds for."""
    parts = []
    for free in space.frees:
        has_range = free.is_number and free.high < inf
        parts.append(
            f"{free.name} from {number_text(free.low)} to {number_text(free.high)}"
            if has_range
            else f"any {free.name}"
        )
    parts += [f"every {axis.name}" for axis in space.calendars]
    parts += ["any number of rows"] if space.instances(algebra.Gather) else []
    return f"for {listing(parts, 100)}" if parts else "from the parameters alone"

"""Asks z3 whether a claim can fail. Its effort is counted in steps, so the answer is repeatable."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import z3

from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.translation import Translation
from nodalrules.analysis.validate.trial import AFTER, Case
from nodalrules.formula import algebra
from nodalrules.formula.runtime import code_of
from nodalrules.formula.smt import FALSE, TooLarge

QUICK_STEPS, STEPS = 300_000, 1_500_000
_REFINEMENTS = 6
_GRACE = 1.0
_TOO_MUCH = (TooLarge, RecursionError)


@dataclass
class Attempt:
    """How far a proof got."""

    proved: bool = False
    proved_for_one_row: bool = False
    gave_up: bool = False


def prove_quickly(space: Space, deadline: float) -> bool:
    """The first try, which settles most claims."""
    translation = Translation(space, exact=False, one_row=False)
    with suppress(*_TOO_MUCH):
        translation.script.assume(violation := translation.violation())
        # Where nothing can go wrong, as in a plain sum, the solver need not be started.
        return violation == FALSE or _solved(translation, deadline)[0] == "unsat"
    return False


def prove(
    space: Space, deadline: float, is_real: Callable[[Case], bool] = lambda _: False
) -> Attempt:
    """Tries with every cell and step, and with the functions tied to their true values.

    It stops once `is_real` confirms one of the solver's would-be counterexamples.
    """
    attempt = Attempt()
    gathers = bool(space.instances(algebra.Gather))
    for one_row in (True, False) if gathers else (True,):
        translation = Translation(space, exact=True, one_row=one_row and gathers)
        answer = "unknown"
        with suppress(*_TOO_MUCH):
            translation.script.assume(translation.violation())
            for _ in range(_REFINEMENTS):
                answer, model = _solved(translation, deadline, STEPS)
                if model is None or (one_row and is_real(model.case(translation))):
                    break
                if not translation.functions.anchor(model.number):
                    break
        if answer != "unsat":
            attempt.gave_up = answer == "unknown"
            return attempt
        attempt.proved_for_one_row = True
    attempt.proved = True
    return attempt


def never_applies(space: Space, deadline: float) -> bool:
    """Whether the claim's `when` is proved false in every case."""
    translation = Translation(space, exact=True, one_row=False)
    with suppress(*_TOO_MUCH):
        translation.script.assume(translation.test(space.claim.when, translation.start).yes)
        return _solved(translation, deadline)[0] == "unsat"
    return False


@dataclass(frozen=True)
class _Model:
    model: Any
    context: Any

    def _value(self, name: str, sort: Any) -> Any:
        return self.model.eval(sort(name, self.context), model_completion=True)

    def number(self, name: str) -> float:
        value = self._value(name, z3.Real)
        exact = (value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction()
        return float(min(max(exact, -(10**30)), 10**30))

    def case(self, translation: Translation) -> Case:
        space, case = translation.space, {}
        variables = translation.script.variables
        for free in space.frees:
            if (name := variables.get((free, (), 0))) is None:
                continue
            case[free.key] = number = self.number(name)
            if free.type == "text":
                is_word = number in range(len(space.words))
                case[free.key] = code_of(space.words[int(number) if is_word else -1])
            known = variables.get((free, (), "known"))
            if known and z3.is_false(self._value(known, z3.Bool)):
                case[free.key] = float("nan")
            if after := variables.get((free, (), 1)):
                case[AFTER] = self.number(after)
        return case


def _solved(
    translation: Translation, deadline: float, steps: int = QUICK_STEPS
) -> tuple[str, _Model | None]:
    """sat, unsat or unknown. The two solvers are good at different kinds of product."""
    text = translation.script.text()
    for make in (z3.SimpleSolver, _nonlinear_solver):
        if (seconds := deadline - time.monotonic()) <= 0:
            break
        # A context of its own keeps earlier questions from swaying the answer.
        context = z3.Context()
        solver = make(ctx=context)
        solver.set(rlimit=steps, timeout=int(min(seconds, 86_400) * 1000) + 1, ctrl_c=False)
        solver.from_string(text)
        if (answer := _checked(solver, context, seconds)) != "unknown":
            return answer, _Model(solver.model(), context) if answer == "sat" else None
    return "unknown", None


def _nonlinear_solver(ctx: Any) -> Any:
    return z3.Tactic("qfnra-nlsat", ctx).solver()


def _checked(solver: Any, context: Any, seconds: float) -> str:
    """z3 can overrun its own limits, so it works on a thread that can be left behind."""
    answers = ["unknown"]

    def check() -> None:
        with suppress(z3.Z3Exception):
            answers.append(str(solver.check()))

    thread = threading.Thread(target=check, daemon=True)
    thread.start()
    try:
        thread.join(min(seconds, 86_400) + _GRACE)
    finally:
        if thread.is_alive():
            context.interrupt()
    return answers[-1]

"""Works out a formula's unit, and checks its types and calls on the way."""

from __future__ import annotations

from collections.abc import Sequence

from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.gathering.function import GatheringFunction
from nodalrules.formula.operators import OPERATORS, written_operator
from nodalrules.formula.parser import rewriting
from nodalrules.formula.printing import formula_text
from nodalrules.formula.spreadsheet import translated
from nodalrules.formula.syntax import Term
from nodalrules.formula.units import FLAG, ONE, TEXT, Unit, UnitPatterns, described
from nodalrules.formula.vocabulary import BUILT_IN, FACTS
from nodalrules.plugin import Calendar, Function, Solver
from nodalrules.problems import listing, suggest
from nodalrules.rules.scope import Scope
from nodalrules.spec.placeholders import JOININGS

_LITERALS = {"number": None, "text": TEXT, "flag": FLAG}


def infer_unit(term: Term, scope: Scope) -> Unit | None:
    """None stands for a bare number, which fits any unit, or for a part already at fault."""
    return _Inference(scope).unit(term)


def _quoted(term: Term) -> str:
    text = formula_text(term.operand if term.op == "neg" else term)
    return text if len(text) <= 50 else f"{text[:47]}..."


class _Inference:
    """The `Checker` that operators and gathering functions state their unit rules to."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    def unit(self, term: Term) -> Unit | None:
        if term.op in _LITERALS:
            return _LITERALS[term.op]
        if term.op == "name":
            return self.scope.shapes[str(term.value)].unit
        if term.op == "call":
            return self.call(term)
        return OPERATORS[term.op].units(self, term)

    def numeric(self, term: Term) -> Unit | None:
        """A flag counts as 1 or 0."""
        unit = self.unit(term)
        if unit == TEXT:
            self.scope.fault(
                "type-mismatch",
                term,
                f"calculates with {_quoted(term)}, which is text.",
                "Compare it with == or `in`.",
            )
        return None if unit in (TEXT, FLAG) else unit

    def test(self, term: Term) -> None:
        if (unit := self.unit(term)) != FLAG and (unit is not None or term.op != "name"):
            message = f"uses {_quoted(term)} as a test, but it is {described(unit)}."
            self.scope.fault(
                "type-mismatch", term, message, "Compare it with something, as in x > 0."
            )

    def common(self, terms: Sequence[Term], units: Sequence[Unit | None], verb: str) -> Unit | None:
        pairs = [
            (term, ONE if unit is None else unit)
            for term, unit in zip(terms, units, strict=True)
            if unit is not None or (TEXT in units and self.scope.is_number(term))
        ]
        for term, unit in pairs[1:]:
            first, wanted = pairs[0]
            if unit != wanted:
                code = "type-mismatch" if {unit, wanted} & {TEXT, FLAG} else "unit-mismatch"
                message = (
                    f"{verb} {_quoted(first)}, which is {described(wanted)}, and {_quoted(term)}, "
                    f"which is {described(unit)}."
                )
                self.scope.fault(
                    code, term, message, "Convert one of them, or correct its declaration."
                )
                return None
        return pairs[0][1] if pairs else None

    def check_codes(self, terms: Sequence[Term]) -> None:
        for subject in terms:
            codes: Sequence[str] = ()
            if subject.op == "name":
                codes = self.scope.shapes[str(subject.value)].codes
            elif subject.op == "call" and isinstance(
                axis := self.scope.plugin(str(subject.value)), Calendar
            ):
                codes = [str(label) for label in axis.labels]
            for term in terms:
                if codes and term.op == "text" and term.value not in codes:
                    fix = suggest(
                        str(term.value), codes, f"Its values are {listing(codes, most=20)}."
                    )
                    self.scope.fault(
                        "unknown-code",
                        term,
                        f"tests {_quoted(subject)} for {_quoted(term)}, which it never is.",
                        fix,
                    )

    def varying_power(self, term: Term, unit: Unit) -> None:
        message = f"raises {_quoted(term.left)}, which is in {unit}, to a power that varies."
        self.scope.fault("unit-mismatch", term, message, "Divide its unit out first.")

    def pure(self, term: Term, role: str) -> None:
        if (unit := self.numeric(term)) not in (None, ONE):
            self.scope.fault(
                "unit-mismatch",
                term,
                f"uses {_quoted(term)}, which is in {unit}, as {role}.",
                "Divide its unit out first.",
            )

    def fits(self, term: Term, fewest: int, most: int, keywords: Sequence[str] = ()) -> bool:
        count, name = len(term.positional), term.value
        if not fewest <= count <= most:
            wanted = f"at least {fewest}" if count < fewest else f"at most {most}"
            wanted = str(fewest) if fewest == most else wanted
            self.scope.fault(
                "bad-call",
                term,
                f"gives {name}() {count} of its arguments; it takes {wanted}.",
                "Check the brackets and commas.",
            )
            return False
        for keyword in term.args[count:]:
            if keyword.value not in keywords or len(term.keywords) < len(term.args) - count:
                fix = (
                    f"It takes {listing(keywords)}, once."
                    if keywords
                    else "Give its arguments in order, without names."
                )
                self.scope.fault(
                    "bad-call", keyword, f"gives {name}() the argument {keyword.value}.", fix
                )
                return False
        return True

    def call(self, term: Term) -> Unit | None:
        name = str(term.value)
        plugin = self.scope.plugin(name)
        if operator := written_operator(term):
            return operator.units(self, term) if self.fits(term, *operator.arity) else None
        if name in GATHERING:
            return self.gathering(term, GATHERING[name])
        if name in FACTS:
            self.fits(term, 0, 0)
            return FACTS[name]
        if isinstance(plugin, Calendar):
            self.fits(term, 0, 0)
            return TEXT if isinstance(plugin.labels[0], str) else ONE
        if isinstance(plugin, Function):
            fits = self.fits(term, len(plugin.takes), len(plugin.takes))
            return self.function(plugin, term) if fits else None
        known = [*BUILT_IN, *self.scope.functions, *self.scope.registry.functions.items]
        wanted = self.scope.functions.get(name, name)
        fix = suggest(wanted, set(known) - {wanted}, "`nodalrules plugins` lists the functions.")
        if isinstance(plugin, Solver):
            fix = "A solver goes under `solvers`."
        elif name in JOININGS:
            fix = f"Name a family first, as in {name}(FAMILY, x<FAMILY>)."
        elif translated(formula_text(term)):
            fix = rewriting(term.source) or fix
        message = f"calls {wanted}, which is not a known function."
        self.scope.fault("unknown-function", term, message, fix)
        return None

    def gathering(self, term: Term, function: GatheringFunction) -> Unit | None:
        if not self.fits(term, *function.arity, function.keywords):
            return None
        if "where" in term.keywords:
            self.test(term.keywords["where"])
        return function.unit(self, term)

    def function(self, function: Function, call: Term) -> Unit | None:
        units = UnitPatterns()
        for pattern in (*function.takes, function.gives):
            if not units.is_readable(pattern):
                message = f"calls {function.name}(), whose unit {pattern} cannot be read."
                self.scope.fault("plugin-broken", call, message, "Mend the plugin.")
        for pattern, argument in zip(function.takes, call.positional, strict=True):
            unit = self.numeric(argument)
            if wanted := units.misfit(pattern, unit):
                message = (
                    f"gives {function.name}() {_quoted(argument)}, which is {described(unit)}, "
                    f"where it takes a value that is {described(wanted)}."
                )
                self.scope.fault(
                    "unit-mismatch",
                    argument,
                    message,
                    "Check the brackets and the order of the arguments.",
                )
        return units.unit_of(function.gives)

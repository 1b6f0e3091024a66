"""What is to be proved: declared invariants, and that every formula has a value."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from nodalrules.formula import algebra
from nodalrules.formula.algebra import NO, YES, AllOf, AnyOf, Expr, Has, Not, Word
from nodalrules.formula.gathering import GATHERING, function_of
from nodalrules.formula.operators import can_fail
from nodalrules.formula.readback import expr_text
from nodalrules.formula.units import FLAG, TEXT
from nodalrules.problems import NodalRulesError, Place, Problem, error
from nodalrules.rules.compose import DEFINED, Declared
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Expression, Ruleset
from nodalrules.spec.nodes import Block, Text

_SLOPES = {"never_rises_with": -1, "never_falls_with": 1}


@dataclass(frozen=True)
class Claim:
    """Where `when` is true, `subject` is true; or, with `along`, it moves only as `slope` allows.

    `given` are the keys to treat as free. In a claim `about` one entry, so are the posted values
    that it reads. `defines` is that entry's key in the unwritten claim that its `formula` has a
    value, and `operations` are those in the formula that might have none.
    """

    name: str
    statement: str
    grain: str | None
    subject: Expr
    when: Expr = YES
    along: str | None = None
    slope: int = 0
    given: tuple[str, ...] = ()
    about: str | None = None
    defines: str | None = None
    formula: Expr | None = None
    operations: tuple[tuple[Expr, Expr], ...] = ()
    place: Place | None = field(default=None, compare=False)

    @property
    def exprs(self) -> tuple[Expr, ...]:
        return (self.when, self.subject if self.formula is None else self.formula)


def claims_of(rules: Ruleset) -> Iterator[Claim]:
    """Those that can be read: the faults of the others are findings of form."""
    if not rules.stands:
        return
    methodology = rules.methodologies[rules.subject]
    yield from definedness_claims(rules.link(each.key) for each in methodology.entries.values())
    for declared in methodology.invariants.values():
        if claim := readable_claim(rules, declared):
            yield claim


def readable_claim(rules: Ruleset, declared: Declared) -> Claim | None:
    try:
        return declared_claim(rules, declared)
    except NodalRulesError:
        return None


def declared_claim(rules: Ruleset, declared: Declared) -> Claim:
    """Raises every fault in the invariant's text."""
    body: Block = declared.body
    owner = f"The invariant {declared.name}"
    directions = [key for key in _SLOPES if key in body]
    if ("holds" in body, "of" in body, len(directions)) not in ((True, False, 0), (False, True, 1)):
        fix = "Give `holds`, or else `of` with one of `never_rises_with` and `never_falls_with`."
        raise error("bad-invariant", f"{owner} does not say what must hold.", declared.place, fix)
    problems: list[Problem] = []

    def read(text: Text, role: str) -> Expression | None:
        try:
            return checked(rules, text, owner, role)
        except NodalRulesError as fault:
            problems.extend(fault.problems)
            return None

    stated = "holds" if "holds" in body else "of"
    subject = read(body.text(stated), "test" if stated == "holds" else "number")
    when = read(body.text("when"), "test") if "when" in body else None
    along = read(body.text(directions[0]), "numeric name") if directions else None
    given = [read(name, "name") for name in body.get("given", ())]
    if problems or subject is None:
        raise NodalRulesError(*problems)
    grains = {each.grain for each in (subject, when) if each and each.grain}
    if (grain := rules.market.finest(grains)) is None and grains:
        message = f"{owner} and its `when` have grains of which neither lies within the other."
        raise error("grain-mismatch", message, body.places["when"], "Bring both to one grain.")
    statement = str(body[stated])
    if directions:
        statement += f" {directions[0].replace('_', ' ')} {body[directions[0]]}"
    if when:
        statement += f" when {body['when']}"
    return Claim(
        declared.name,
        " ".join(statement.split()),
        grain,
        subject.expr,
        when.expr if when else YES,
        along.expr.name if along else None,
        _SLOPES[directions[0]] if directions else 0,
        tuple(dict.fromkeys(each.expr.name for each in (*given, along) if each)),
        place=declared.place,
    )


def checked(rules: Ruleset, text: Text, owner: str, role: str) -> Expression:
    """An invariant's or a notice's text, which must be a test, a number or a name."""
    found = rules.expression(rules.subject, text, owner)
    is_number = found.unit not in (FLAG, TEXT)
    if role.endswith("name") and not algebra.is_reference(found.expr):
        message = f"{owner} has {text} where the name of an entry belongs."
        raise error("bad-invariant", message, text.place, "Give the formula a name of its own.")
    if (role == "test" and found.unit != FLAG) or (role.startswith("num") and not is_number):
        message = f"{owner} has {text} where a {'test' if role == 'test' else 'number'} belongs."
        fix = "Compare it with something, as in x >= 0." if role == "test" else "Name a number."
        # An entry that is itself at fault has no known unit.
        rules.upstream(algebra.references(found.expr))
        raise error("type-mismatch", message, text.place, fix)
    return found


def definedness_claims(nodes: Iterable[Node]) -> Iterator[Claim]:
    """One for each formula that divides, takes a root or the like.

    A solver's arguments count as formulas of its first output.
    """
    seen: set[Expr] = set()
    for node in nodes:
        formulas = [(formula, node.grain) for formula in node.formulas]
        for solve in (
            each for formula in node.formulas for each in algebra.instances(formula, algebra.Solve)
        ):
            arguments = () if solve in seen else solve.arguments
            formulas += [(each.value, each.grain or None) for each in arguments]
            seen.add(solve)
        for formula, grain in formulas:
            if operations := hazards(formula):
                yield Claim(
                    node.entry.column + DEFINED,
                    f"{node.entry.column} has a value",
                    grain,
                    Not(AnyOf(*(test for _, test in operations))),
                    about=node.key,
                    defines=node.key,
                    formula=formula,
                    operations=operations,
                    place=node.entry.place,
                )


@lru_cache(maxsize=8192)
def hazards(expr: Expr) -> tuple[tuple[Expr, Expr], ...]:
    """Each operation that can fail, with the test that it does and so leaves `expr` missing."""

    def guarded(guard: Expr, inner: Expr) -> list[tuple[Expr, Expr]]:
        return [(operation, AllOf(guard, test)) for operation, test in hazards(inner)]

    if isinstance(expr, algebra.Solved | Has):
        return ()
    if isinstance(expr, algebra.If):
        test, then, otherwise = expr.test, expr.then, expr.otherwise
        return (*hazards(test), *guarded(test, then), *guarded(Not(test), otherwise))
    if isinstance(expr, AllOf | AnyOf):
        return tuple(each for arg in expr.args for each in guarded(Not(Has(expr)), arg))
    if isinstance(expr, algebra.Gather):
        inside = [*hazards(expr.where)]
        if not function_of(expr).counts:
            inside += guarded(expr.where, expr.value)
        return tuple(
            (operation, algebra.Below(NO, _on_any_row(expr, test))) for operation, test in inside
        )
    found = [each for arg in expr.args for each in hazards(arg)]
    if can_fail(expr):
        operands = [Has(arg) for arg in expr.args if not isinstance(arg, Word)]
        found.append((expr, AllOf(*operands, Not(Has(expr)))))
    return tuple(dict.fromkeys(found))


def _on_any_row(gather: algebra.Gather, test: Expr) -> Expr:
    """Above 0 if the test is true on a row that the function reads."""
    if function_of(gather).makes_rows == "inside":
        return GATHERING["count"].built(gather.source, [], {"where": test})
    # The others read rows of other times too.
    return GATHERING["latest"].built(gather.source, [algebra.If(test, YES, NO)], {})


def failure_text(operation: Expr) -> str:
    """What went wrong in an operation that has no value."""
    if isinstance(operation, algebra.Ratio):
        return f"it divides by {expr_text(operation.below)}, which is 0"
    return f"{expr_text(operation)} is undefined"

"""An entry, checked against the entries that it reads and turned into sympy."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache

from sympy import Symbol

from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.operators import OPERATORS
from nodalrules.formula.syntax import Term
from nodalrules.formula.units import FLAG, ONE, TEXT, Unit, described, parse_unit, type_of
from nodalrules.formula.vocabulary import FACTS
from nodalrules.plugin import Function, Solver
from nodalrules.problems import NodalRulesError, Problem, error, listing, suggest
from nodalrules.registry import Registry
from nodalrules.rules.entry import Entry
from nodalrules.rules.inference import infer_unit
from nodalrules.rules.scope import Scope, Shape
from nodalrules.rules.signature import Passed, declaration, has_output, signature_problems
from nodalrules.rules.solvers import SolverUse
from nodalrules.rules.solvers import solver_terms as solver_terms
from nodalrules.rules.tables import Lookup, resolve_table
from nodalrules.spec.market import Market
from nodalrules.spec.nodes import Text

Pairs = tuple[tuple[str, Shape], ...]


@dataclass(frozen=True, eq=False)
class Node:
    """An entry once linked: its unit, its grain and its formulas as expressions.

    `expr` is None for an input, a table, and a `from` whose source is not in force.
    Symbols are keys, which read `methodology.name`. A parameter has no grain.
    """

    entry: Entry = field(repr=False)
    key: str
    shape: Shape
    expr: Expr | None = None
    otherwise: Expr | None = None
    default: Expr | None = None
    table: Lookup | None = None
    optional: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()

    @property
    def grain(self) -> str | None:
        return self.shape.grain

    @property
    def type(self) -> str:
        return type_of(self.shape.unit)

    @property
    def unit(self) -> str:
        """As the spec writes it; empty for a pure number, text, a flag or a date."""
        if self.type != "number" or self.shape.unit in (None, ONE):
            return ""
        return str(self.entry.attributes.get("unit", self.shape.unit))

    @property
    def formulas(self) -> tuple[Expr, ...]:
        return tuple(each for each in (self.expr, self.otherwise) if each is not None)

    @property
    def uses(self) -> tuple[str, ...]:
        exprs = (each for each in (*self.formulas, self.default) if each is not None)
        return tuple(dict.fromkeys(key for each in exprs for key in algebra.references(each)))

    def defined_like(self, other: Node) -> bool:
        if self.table and other.table:
            return self.table.same_values(other.table)
        mine = (self.expr, self.otherwise, self.default, self.table)
        return mine == (other.expr, other.otherwise, other.default, other.table)


def checked_expr(
    term: Term, methodology: str, scope: Scope, grain: str | None, gathering: bool = True
) -> tuple[Expr, Unit | None]:
    """The term in sympy, and its unit. It is MISSING where `scope` has found a fault."""
    unit = infer_unit(term, scope)
    if not scope.problems:
        scope.check_grains(term, grain, gathering)
    if scope.problems:
        return algebra.MISSING, unit

    def call(call: Term, args: list[Expr]) -> Expr:
        name, plugin = str(call.value), scope.plugin(str(call.value))
        if name in GATHERING:
            positional = args[: len(call.positional)]
            named = dict(zip(call.keywords, args[len(positional) :], strict=True))
            return GATHERING[name].built(str(scope.finest_in(call)), positional, named)
        if isinstance(plugin, Function):
            return algebra.Call(Word(plugin.name), *args)
        return algebra.Fact(Word(name if name in FACTS or plugin is None else plugin.name))

    return algebra.to_expr(term, methodology, call), unit


@lru_cache(maxsize=16384)
def build_node(
    entry: Entry,
    shapes: Pairs,
    source: Shape | None,
    solver: SolverUse | None,
    functions: tuple[tuple[str, str], ...],
    market: Market,
    registry: Registry,
) -> Node:
    """Cached on the shapes that it reads, so most eras share most nodes."""
    scope = Scope(entry.name, dict(shapes), dict(functions), market, registry, list(entry.faults))
    node = Node(entry, entry.key, Shape())
    try:
        node = replace(node, shape=declared_shape(entry, source, market))
        if not scope.problems:
            node = _defined(node, scope, source, solver)
    except NodalRulesError as fault:
        scope.problems += fault.problems
    return replace(node, problems=tuple(scope.problems))


def declared_shape(entry: Entry, source: Shape | None, market: Market) -> Shape:
    attributes = entry.attributes
    if entry.name == "version" or (entry.is_result and entry.name in market.times):
        message = f"Results already have a column named {entry.name}."
        raise error("repeated-key", message, entry.place, "Rename this entry.")
    unit = {"text": TEXT, "flag": FLAG}.get(attributes.get("type", ""))
    if (
        unit is None
        and "unit" in attributes
        and (unit := parse_unit(str(attributes["unit"]))) is None
    ):
        written = attributes["unit"]
        raise error(
            "bad-unit",
            f"{entry.name} has the unit {written}, which cannot be read.",
            written.place,
            "Write it like MW, $/MWh or 1.",
        )
    grain = None
    if entry.kind != "parameter":
        name = attributes.get("grain") or (source and source.grain) or entry.default_grain
        grain = market.grain(name, getattr(name, "place", entry.place)).name if name else None
    codes = tuple(map(str, attributes.get("values", source.codes if source else ())))
    is_number = source.is_number if source else not (entry.source or entry.formula or entry.faults)
    return Shape(grain, unit or (TEXT if codes else None), codes, is_number and not entry.solver)


def _defined(node: Node, scope: Scope, source: Shape | None, solver: SolverUse | None) -> Node:
    entry, definition = node.entry, _Definition(node.entry, node.shape, scope)
    expr = definition.compiled(entry.formula)
    optional: tuple[str, ...] = ()
    if entry.source and source:
        expr = definition.borrowed(entry.source, source)
    if entry.solver:
        output, optional = _solved(entry, solver, scope)
        expr = definition.rounded(output)
    otherwise, default = definition.compiled(entry.otherwise), definition.compiled(entry.default)
    table = None
    if entry.table:
        if definition.shape.unit == TEXT:
            message = f"{entry.name} is text, but a table holds numbers."
            raise error("type-mismatch", message, entry.place, "Use a formula with `if`.")
        table = resolve_table(entry.name, entry.table, entry.place, scope.registry)
    shape = definition.shape
    if shape.grain is None:
        by_formula = entry.formula and not scope.problems and scope.is_by_calendar(entry.formula)
        by_calendar = table or by_formula or (source and source.by_calendar)
        shape = shape._replace(by_calendar=bool(by_calendar))
    return Node(entry, entry.key, shape, expr, otherwise, default, table, optional)


class _Definition:
    """Compiles an entry's formulas, each of which must agree with its `shape`, or else gives it."""

    def __init__(self, entry: Entry, shape: Shape, scope: Scope) -> None:
        self.entry, self.shape, self.scope = entry, shape, scope

    def compiled(self, term: Term | None) -> Expr | None:
        if term is None:
            return None
        expr, unit = checked_expr(term, self.entry.methodology, self.scope, self.shape.grain)
        if not self.scope.problems:
            self._agree(unit, term)
        return self.rounded(expr)

    def borrowed(self, written: Text, source: Shape) -> Expr:
        key = str(self.entry.source_key)
        term = Term("name", value=key, source=written)
        self.scope = replace(self.scope, shapes={**self.scope.shapes, key: source})
        self._agree(source.unit, term)
        self.scope.check_grains(term, self.shape.grain)
        return self.rounded(Symbol(key))

    def rounded(self, expr: Expr) -> Expr:
        places = self.entry.attributes.get("round")
        return expr if places is None else OPERATORS["round"].build(expr, algebra.number(places))

    def _agree(self, unit: Unit | None, term: Term) -> None:
        shape, scope = self.shape, self.scope
        is_number = unit is None and scope.is_number(term)
        is_known = unit is not None or (shape.unit == TEXT and is_number)
        if term.op == "text" and shape.codes and term.value not in shape.codes:
            fix = f"Its values are {listing(shape.codes, most=20)}."
            scope.fault("unknown-code", term, f"cannot be {term.value}.", fix)
        elif shape.unit is None:
            self.shape = shape._replace(unit=unit, is_number=is_number)
        elif is_known and unit != shape.unit and (unit, shape.unit) != (FLAG, ONE):
            code = "type-mismatch" if {unit, shape.unit} & {TEXT, FLAG} else "unit-mismatch"
            message = (
                f"is declared to be {described(shape.unit)}, but its definition is "
                f"{described(unit)}."
            )
            scope.fault(code, term, message, "Correct the formula or the declaration.")


def _solved(entry: Entry, use: SolverUse | None, scope: Scope) -> tuple[Expr, tuple[str, ...]]:
    """The output's expression, and the arguments that the files may lack."""
    assert entry.solver is not None
    name, _, output = entry.solver.partition(".")
    if use and use.faults:
        raise NodalRulesError(*use.faults)
    if use is None or use.plugin is None:
        message = f"{entry.name} comes from the solver {name}, which is not declared with a plugin."
        raise error("unknown-name", message, entry.solver.place, "Declare it under `solvers`.")
    plugin = scope.registry.functions.get(use.plugin, use.plugin.place)
    if not isinstance(plugin, Solver):
        raise error(
            "bad-call", f"{plugin.name} is not a solver.", use.plugin.place, "Call it in a formula."
        )
    if not has_output(plugin, output := output or entry.column):
        fix = suggest(
            output, plugin.outputs, f"Its outputs are {listing(plugin.outputs, most=30)}."
        )
        message = f"The solver {plugin.name} has no output {output}."
        raise error("unknown-name", message, entry.solver.place, fix)
    names = (name for term in solver_terms(use).values() for name in term.names)
    shapes = tuple((name, scope.shapes[name]) for name in dict.fromkeys(names))
    functions = tuple(scope.functions.items())
    call, optional, problems = _solver_call(
        use, plugin, entry.methodology, shapes, functions, scope.market, scope.registry
    )
    scope.problems += problems
    return algebra.Solved(call, Word(output)), optional


@lru_cache(maxsize=1024)
def _solver_call(
    use: SolverUse,
    plugin: Solver,
    methodology: str,
    shapes: Pairs,
    functions: tuple[tuple[str, str], ...],
    market: Market,
    registry: Registry,
) -> tuple[Expr, tuple[str, ...], tuple[Problem, ...]]:
    """All the outputs of a solver share one call, which is checked once."""
    arguments, passed, problems = [], {}, []
    optional = list(map(str, use.optional))
    for name, term in sorted(solver_terms(use).items()):
        owner = f"The argument {name} of {use.name}"
        scope = Scope(owner, dict(shapes), dict(functions), market, registry)
        grain = scope.finest_in(term)
        expr, unit = checked_expr(term, methodology, scope, grain, gathering=False)
        arguments.append(algebra.Argument(Word(name), Word(grain or ""), Word(type_of(unit)), expr))
        problems += scope.problems
        if not scope.problems:
            is_number = unit is None and scope.is_number(term)
            passed[name] = Passed(unit, grain, is_number, not grain and scope.is_by_calendar(term))
        if (declared := declaration(plugin, name)) and declared.may_be_absent:
            optional.append(name)
    problems += signature_problems(use, plugin, passed, market)
    return algebra.Solve(Word(plugin.name), *arguments), tuple(optional), tuple(problems)

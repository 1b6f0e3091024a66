"""Formulas and rows that were copied from another service's and still use its name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import permutations

from nodalrules.analysis.filing.checks.services import Services, twins
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.table import VariableTable
from nodalrules.filing import Call, Expression, Formula, Row, Service, Total

CODE = "sibling-service"


def sibling_slips(table: VariableTable, services: Services) -> list[Slip]:
    slips = [slip for each in table.passage.formulas for slip in _in_formula(each, table, services)]
    for row in table.passage.rows:
        if not row.is_index:
            slips += _in_row(row, table, services)
    return slips


def _in_formula(formula: Formula, table: VariableTable, services: Services) -> Iterator[Slip]:
    own = services.of(formula.name)
    if own is None:
        for total in formula.right.walk() if formula.right else ():
            if isinstance(total, Total):
                yield from _in_terms(total, formula, table, services)
        return
    used = {use.name: _service(use.name, own, table, services) for use in formula.uses}
    foreign = {name: service for name, service in used.items() if service and service != own}
    # A formula that names several other services, or the same thing for two, mixes by design.
    if len(set(foreign.values())) > 1 and all(table.row(name, formula) for name in foreign):
        return
    if len(set(foreign.values())) == 1 and own not in used.values():
        other = next(iter(foreign.values()))
        undefined = set(table.by_name) - {each.name for each in table.passage.formulas}
        if meant := [name for name in twins(formula.name, own, other) if name in undefined]:
            yield _wrong_name(formula, formula.name, own, other, meant[0])
            return
    for name, service in foreign.items():
        candidates = twins(name, service, own)
        is_paired = any(_are_set_side_by_side(name, twin, formula) for twin in candidates)
        if not (is_paired and name in table.by_name):
            yield _wrong_name(formula, name, service, own, _best(candidates, table, services))


def _are_set_side_by_side(name: str, twin: str, formula: Formula) -> bool:
    """Whether two names are in different terms of one sum, or arguments of one function."""
    if formula.right is None:
        return any(use.name == twin for use in formula.uses)
    for whole in (each for each in formula.right.walk() if isinstance(each, Total | Call)):
        parts = [{use.name for use in part.names} for part in whole.parts]
        if any(name in first and twin in second for first, second in permutations(parts, 2)):
            return True
    return False


def _service(name: str, own: Service, table: VariableTable, services: Services) -> Service | None:
    """A name with no row is another service's if its twin for this one has a row."""
    if name in table.by_name or services.of(name):
        return services.of(name)
    others = (each for each in services.coded_in(name) if each != own)
    fitting = (each for each in others if set(twins(name, each, own)) & set(table.by_name))
    return None if own in services.coded_in(name) else next(fitting, None)


def _best(candidates: list[str], table: VariableTable, services: Services) -> str:
    known = [name for name in candidates if name in table.by_name]
    known += [name for name in candidates if name in services.names]
    return next(iter(known), "")


def _wrong_name(formula: Formula, name: str, its: Service, own: Service, meant: str) -> Slip:
    message = f"{name} belongs to {its.name}, but here it stands among the terms of {own.name}."
    fix = f"Did you mean {meant}?" if meant else f"Use the name for {own.name}."
    return Slip(CODE, formula.location, formula, tuple(filter(None, (name, meant))), message, fix)


def _in_terms(
    total: Total, formula: Formula, table: VariableTable, services: Services
) -> Iterator[Slip]:
    """In a total with a term for each service, no term mixes two and none comes twice."""
    by_term = [_services_in(term, services) for term in total.parts]
    pure = Counter(next(iter(each.values())) for each in by_term if len(set(each.values())) == 1)
    if len(pure) < 2:
        return
    for at, (term, named) in enumerate(zip(total.parts, by_term, strict=True)):
        mixed = list(dict.fromkeys(named.values()))
        if len(mixed) == 2 and not _is_list_of_services(term, services):
            own, its = sorted(mixed, key=lambda service: pure[service])
            name = next(name for name, service in named.items() if service == its)
            meant = _best(twins(name, its, own), table, services)
            if meant not in named:
                yield _wrong_name(formula, name, its, own, meant)
        elif len(mixed) == 1 and term in total.parts[:at]:
            yield _repeated(formula, next(iter(named)), mixed[0], table, services)


def _is_list_of_services(term: Expression, services: Services) -> bool:
    """Whether a term is itself a total of twins, each for another service."""
    named = _services_in(term, services)
    return any(
        other in twins(name, service, named[other])
        for name, service in named.items()
        for other in named
        if named[other] != service
    )


def _repeated(
    formula: Formula, name: str, its: Service, table: VariableTable, services: Services
) -> Slip:
    used = {use.name for use in formula.uses}
    candidates = (twin for other in services.all for twin in twins(name, its, other))
    meant = next((twin for twin in candidates if twin in table.by_name and twin not in used), "")
    message = f"The term for {its.name}, with {name}, comes twice."
    fix = f"Did you mean {meant}?" if meant else "Delete one, or use another service's names."
    return Slip(CODE, formula.location, formula, tuple(filter(None, (name, meant))), message, fix)


def _services_in(term: Expression, services: Services) -> dict[str, Service]:
    return {use.name: service for use in term.names if (service := services.of(use.name))}


def _in_row(row: Row, table: VariableTable, services: Services) -> Iterator[Slip]:
    coded = services.coded_in(row.name)
    in_name, in_sentence = services.named_in(row.long_name), services.named_in(row.sentence)
    if not (in_name or in_sentence):
        return
    own = next((each for each in coded if each in in_name + in_sentence), None)
    own = own or _by_company(row, in_name + in_sentence, table, services)
    for service in coded:
        if slip := _misnamed_row(row, service, in_name + in_sentence, table):
            yield slip
            return
    if own is None and (slip := _stray_name(row, in_name, table, services)):
        yield slip
    for part, named in (("long name", in_name), ("description", in_sentence)):
        if own and len(named) == 1 and own not in named:
            message = f"{row.name} belongs to {own.name}, but its {part} is for {named[0].name}."
            formula = table.formula_for(row.name)
            fix = f"Reword it for {own.name}."
            yield Slip(CODE, row.location, formula, (row.name,), message, fix, "row")
            return


def _misnamed_row(
    row: Row, own: Service, described: list[Service], table: VariableTable
) -> Slip | None:
    """A row that describes a name which has none is that name's row, under a sibling's name."""
    if own in described or len(set(described)) != 1:
        return None
    for meant in twins(row.name, own, described[0]):
        if meant not in table.by_name and (formula := table.formula_for(meant)):
            message = f"The row for {meant} is under {row.name}, which belongs to {own.name}."
            subject, fix = (row.name, meant), f"Rename it to {meant}."
            return Slip(CODE, row.location, formula, subject, message, fix)
    return None


def _stray_name(
    row: Row, described: list[Service], table: VariableTable, services: Services
) -> Slip | None:
    """In a table about one service, a name that is described as its own but spelt as another's."""
    coded = services.coded_in(row.name)
    if len(described) != 1 or not coded or described[0] in coded:
        return None
    about = Counter(services.of(name) for name in table.by_name)
    if about[described[0]] < 2 or set(about) - {described[0], None}:
        return None
    own, formula = described[0], table.formula_for(row.name)
    candidates = twins(row.name, coded[0], own)
    meant = _best(candidates, table, services) or candidates[0]
    message = f"{row.name} is spelt for {coded[0].name}, but its row and table are for {own.name}."
    return Slip(CODE, row.location, formula, (row.name,), message, f"Did you mean {meant}?", "row")


def _by_company(
    row: Row, named: list[Service], table: VariableTable, services: Services
) -> Service | None:
    """The service of a name whose whole description is another's.

    Letters may spell a code by chance, so the table must be about that service, or the name must
    have a twin for the service that is described.
    """
    others = [name for name, rows in table.by_name.items() if not rows[0].is_index]
    about = Counter(services.of(name) for name in others)
    for service in services.coded_in(row.name):
        copies = {twin for other in named for twin in twins(row.name, service, other)}
        if 2 * about[service] >= len(others) - 1 > 0 or copies & services.names:
            return service
    return None

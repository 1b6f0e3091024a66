"""Decides, from a header row and the report that it is, what is read of a file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from nodalrules.plugin import ColumnType, NodalRulesError, Problem, error, listing, warning
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.found import Found
from nodalrules_plugins.reading.layout import (
    ITEM,
    POSTED,
    POSTED_FLAG,
    SLOT,
    UNIT,
    VERSION,
    Curve,
    Layout,
    Offer,
    fold,
)
from nodalrules_plugins.reading.timing import clock_of
from nodalrules_plugins.reading.vocabulary import pattern_of


def lay_out(found: Found) -> Layout:
    """A layout with no cells to read where the rules can use nothing in the file."""
    if found.report and found.report.extract:
        every: dict[int, ColumnType] = dict.fromkeys(range(len(found.headers)), "text")
        return Layout(found.headers, found.report, types=every)
    columns = _columns(found)
    layout = Layout(
        found.headers,
        found.report,
        columns=columns,
        sums={name: cells for name, cells in _sums(found).items() if name not in columns},
        joined=dict(_joined(found)),
        spread=dict(_spread(found)),
        stacked=_stacked(found),
        curves=tuple(_curves(found)),
        offers=tuple(_offers(found)),
    )
    unwanted = Layout(found.headers, found.report)
    if not _gives_anything(layout, found):
        return unwanted
    clock = clock_of(found)
    if clock and clock.name not in found.request.times:
        return unwanted
    layout = replace(layout, clock=clock, aids=_aids(found), notes=tuple(_rivals(layout, found)))
    return _with_units(replace(layout, types=_types(layout, found)), found)


def _gives_anything(layout: Layout, found: Found) -> bool:
    """A known report is not read for its keys alone, unless it is a list that pairs them."""
    if layout.sums or layout.spread or layout.stacked or layout.curves or layout.offers:
        return True
    names = [*layout.columns, *layout.joined]
    if found.report is None or not names:
        return bool(names)
    values = [name for name in names if name not in found.request.keys]
    if found.report.only:
        values = [name for name in values if found.wanted.kinds[name] != "text"]
    return bool(values) or (len(names) > 1 and clock_of(found) is None)


def _columns(found: Found) -> dict[str, int]:
    kinds = found.wanted.kinds
    is_closed = found.report is not None and found.report.only
    columns = {
        name: position
        for name in dict.fromkeys([*found.request.columns, *kinds])
        if name not in found.request.times
        and (name in found.listed or not is_closed)
        and (position := found.position(name)) is not None
    }
    # A header that the user gave for a number is not also the flag that it is spelled like.
    chosen = {columns[name]: kinds[name] for name in found.mapped if name in columns}
    return {
        name: at
        for name, at in columns.items()
        if name in found.mapped or chosen.get(at, kinds[name]) == kinds[name]
    }


def _rivals(layout: Layout, found: Found) -> Iterator[Problem]:
    for name, position in layout.columns.items():
        if found.wanted.kinds[name] == "number" and (headers := found.passed_over(name, position)):
            quoted = listing(f'"{header}"' for header in headers)
            message = f"{name} is read from the column of that name, and not from {quoted}."
            fix = f"Remove one of them, or choose with --column {name}=HEADER."
            yield warning("unused-column", message, found.place, fix, [name])


def _sums(found: Found) -> dict[str, tuple[int, ...]]:
    """The names that hold a service, each with the cells of that service's types."""
    sums: dict[str, dict[int, None]] = defaultdict(dict)
    for template, headers in found.report.columns.items() if found.report else ():
        for header in headers if "{" in template else ():
            for position, parts in found.matching(header):
                spelling = found.vocabulary.filled(template, parts.get("type", ""))
                for name in found.wanted.columns(spelling, found.place):
                    sums[name][position] = None
    return {name: tuple(cells) for name, cells in sums.items()}


def _joined(found: Found) -> Iterator[tuple[str, tuple[int, ...]]]:
    for name, headers in found.report.joined.items() if found.report else ():
        positions = [found.one_called(name, [header]) for header in headers]
        if name in found.wanted.kinds and None not in positions:
            yield name, tuple(at for at in positions if at is not None)


def _spread(found: Found) -> Iterator[tuple[str, int]]:
    """The patterns that some requested number fits."""
    spread = found.report.spread if found.report else None
    if spread is None or not found.called([spread.by]):
        return
    numbers = [fold(name) for name, kind in found.request.columns.items() if kind == "number"]
    for template, headers in spread.columns.items():
        position = found.one_called(template, headers)
        if position is not None and any(map(pattern_of(template).fullmatch, numbers)):
            yield template, position


def _stacked(found: Found) -> dict[str, int]:
    if not found.report or found.report.stacked not in found.request.columns:
        return {}
    vocabulary = found.vocabulary
    # A service that is not listed is written as the others are, in capitals.
    return {
        vocabulary.service(header)[1]: position
        for position, header in enumerate(found.headers)
        if vocabulary.is_service(header) or (header.isalpha() and header.isupper())
    }


def _curves(found: Found) -> Iterator[Curve]:
    if found.report and found.report.only:
        return
    for prefix, curve in found.vocabulary.layouts.curves.items():
        names = f"{prefix}MW", f"{prefix}Price"
        if not found.request.columns.keys() & names:
            continue
        points = [point for lead in curve.points for point in _points(found, lead)]
        whole = None if points else found.one_called(prefix, curve.whole)
        if points or whole is not None:
            yield Curve(names, tuple(points), whole)


def _points(found: Found, lead: str) -> list[tuple[int, int]]:
    """A curve's pairs of cells. With one missing, it would be another curve."""
    mw, price = (_numbered(found, f"{lead}{part}{{n}}") for part in ("MW", "Price"))
    numbers = range(1, max([0, *mw, *price]) + 1)
    for number in numbers:
        for part, cells in (("MW", mw), ("Price", price)):
            if number not in cells:
                raise _absent_part(found, f"{lead}-{part}{number}")
    return [(mw[number], price[number]) for number in numbers]


def _numbered(found: Found, template: str) -> dict[int, int]:
    return {int(parts["n"]): position for position, parts in found.matching(template)}


def _absent_part(found: Found, header: str) -> NodalRulesError:
    message = f"There is no column {header}, though the rest of its curve is there."
    fix = "Put it back, or remove all the columns of that point and of those after it."
    return error("missing-column", message, found.place, fix, [header])


def _offers(found: Found) -> Iterator[Offer]:
    blocks = found.report.blocks if found.report else None
    if blocks is None or blocks.columns["price"] not in found.request.columns:
        return
    service = found.vocabulary.service
    quantities = _numbered(found, blocks.quantity)
    for position, parts in found.matching(blocks.price):
        number = int(parts["n"])
        if number not in quantities:
            raise _absent_part(found, blocks.quantity.replace("{n}", str(number)))
        yield Offer(service(parts["type"])[1], number, position, quantities[number])
    for position, parts in found.matching(blocks.whole) if blocks.whole else ():
        yield Offer(service(parts["type"])[1], 0, position)


def _aids(found: Found) -> dict[str, int]:
    suffixes, report = found.vocabulary.layouts.suffixes, found.report
    names = [each.where for each in suffixes if each.key in found.request.columns]
    if report and report.reissued is not None:
        names += [POSTED, POSTED_FLAG]
    aids = {name: found.position(name) for name in names}
    if VERSION in found.headers:
        aids[VERSION] = found.headers.index(VERSION)
    if report and report.spread:
        aids[SLOT] = found.one_called(report.spread.by, [report.spread.by])
        unit = found.position(UNIT)
        if UNIT in found.mapped or not any(unit in each for each in found.mapped.values()):
            aids[UNIT] = unit
    if report and report.sum_over:
        aids[ITEM] = found.one_called(report.sum_over, [report.sum_over])
    if report and report.blocks:
        aids[SLOT] = found.one_called(report.blocks.columns["kind"], report.blocks.kind)
    return {name: position for name, position in aids.items() if position is not None}


def _types(layout: Layout, found: Found) -> dict[int, ColumnType]:
    numbers = [*layout.spread.values(), *layout.stacked.values()]
    numbers += [at for cells in layout.sums.values() for at in cells]
    numbers += [at for curve in layout.curves for point in curve.points for at in point]
    texts = [*layout.aids.values(), *(layout.clock.positions() if layout.clock else ())]
    texts += [at for cells in layout.joined.values() for at in cells]
    texts += [curve.whole for curve in layout.curves if curve.whole is not None]
    for offer in layout.offers:
        if offer.quantity is None:
            texts.append(offer.price)
        else:
            numbers += [offer.price, offer.quantity]
    uses = [(at, found.request.columns.get(name, "text")) for name, at in layout.columns.items()]
    uses += [(at, "number") for at in numbers]
    uses += [(at, "text") for at in texts]
    types: dict[int, ColumnType] = {}
    for position, kind in uses:
        types[position] = kind if types.get(position, kind) == kind else "text"
    return types


def _with_units(layout: Layout, found: Found) -> Layout:
    """The unit that ends a header is converted from, or refused."""
    scales, notes = {}, []
    time = layout.clock.name if layout.clock else None
    for name, position in layout.numbers():
        header = found.headers[position]
        written = units.split(header).unit
        if found.request.columns.get(name) != "number" or not written or fold(header) == fold(name):
            continue
        wanted = units.expected(found.request, name, time)
        factor = units.scale(written, wanted, name, header, found.place)
        if factor != 1:
            scales[position] = factor
            notes.append(units.converted(header, written, name, found.place))
    return replace(layout, scales=scales, notes=(*layout.notes, *notes))

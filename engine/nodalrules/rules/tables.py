"""Parameter tables: values by season, hour or any other calendar axis."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from nodalrules.formula.parser import parse
from nodalrules.formula.syntax import Term, number_in
from nodalrules.plugin import Calendar
from nodalrules.problems import NodalRulesError, Place, Problem, error, listing, suggest
from nodalrules.registry import Registry
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Layer:
    """The cells that one revision names, over those that were there."""

    by: tuple[Text, ...]
    cells: Block | float = field(repr=False)
    revision: Revision
    provenance: str
    below: Layer | None = field(repr=False)

    @staticmethod
    def of_value(term: Term | None, revision: Revision, provenance: str) -> Layer | None:
        value = number_in(term) if term else None
        return None if value is None else Layer((), float(value), revision, provenance, None)


@dataclass(frozen=True, eq=False)
class Lookup:
    """A table with all its layers applied.

    `values` has one dimension an axis. `origins` indexes `layers` for each cell.
    """

    axes: tuple[Calendar, ...]
    values: NDArray[np.float64]
    origins: NDArray[np.int64]
    layers: tuple[Layer, ...]

    def positions(self, hours: NDArray[np.datetime64]) -> tuple[NDArray[np.int64], ...]:
        return tuple(axis.positions(hours) for axis in self.axes)

    def label(self, cell: tuple[int, ...]) -> str:
        return ", ".join(
            f"{axis.name} {axis.labels[at]}" for axis, at in zip(self.axes, cell, strict=True)
        )

    def same_values(self, other: Lookup) -> bool:
        import numpy as np

        return self.axes == other.axes and np.array_equal(self.values, other.values, equal_nan=True)


def resolve_table(name: str, layer: Layer, place: Place, registry: Registry) -> Lookup:
    """The table with all its layers applied. Every hour of a year must have a value."""
    import numpy as np

    if not layer.by:
        raise error(
            "bad-table", f"The table {name} has no axes.", place, "Add `by: [season]` or the like."
        )
    lookup = _overlaid(layer, registry)
    if np.isnan(lookup.values).any():
        year = np.arange("2024-01-01", "2025-01-01", dtype="datetime64[h]").astype("datetime64[us]")
        cells = np.unique(np.column_stack(lookup.positions(year)), axis=0)
        if gaps := [tuple(cell) for cell in cells if np.isnan(lookup.values[tuple(cell)])]:
            message = (
                f"{name} has no value for {listing((f'({lookup.label(gap)})' for gap in gaps), 3)}."
            )
            raise error("table-gap", message, place, "Add the cells.")
    return lookup


@lru_cache(maxsize=2048)
def _overlaid(layer: Layer, registry: Registry) -> Lookup:
    import numpy as np

    own = tuple(calendar_axis(name, registry) for name in layer.by)
    values = np.full([len(axis.labels) for axis in own], np.nan)
    problems: list[Problem] = []
    if isinstance(layer.cells, Block):
        _fill(values, layer.cells, own, [], problems)
    else:
        values[...] = layer.cells
    if problems:
        raise NodalRulesError(*problems)
    if layer.below is None or not np.isnan(values).any():
        return Lookup(own, values, np.zeros(values.shape, dtype=np.int64), (layer,))
    below = _overlaid(layer.below, registry)
    axes = tuple(dict.fromkeys([*below.axes, *own]))

    def spread(cells: Any, over: tuple[Calendar, ...]) -> Any:
        padded = cells.reshape(*cells.shape, *[1] * (len(axes) - len(over)))
        return np.moveaxis(padded, range(len(over)), [axes.index(axis) for axis in over])

    kept = np.isnan(spread(values, own))
    return Lookup(
        axes,
        np.where(kept, spread(below.values, below.axes), spread(values, own)),
        np.where(kept, spread(below.origins, below.axes), len(below.layers)),
        (*below.layers, layer),
    )


def calendar_axis(name: Text, registry: Registry) -> Calendar:
    axis = registry.functions.items.get(name)
    if not isinstance(axis, Calendar):
        known = [
            each.name for each in registry.functions.items.values() if isinstance(each, Calendar)
        ]
        fix = suggest(name, known, f"Choose from {listing(known)}.")
        raise error("bad-table", f"{name} is not a calendar axis.", name.place, fix)
    return axis


def _fill(
    values: Any,
    cells: Block,
    axes: tuple[Calendar, ...],
    path: list[list[int]],
    problems: list[Problem],
) -> None:
    import numpy as np

    if len(path) == len(axes):
        problems.append(
            Problem(
                "bad-table",
                "The table is deeper than its axes.",
                cells.place,
                "Add an axis to `by`.",
            )
        )
        return
    for key, cell in cells.items():
        try:
            here = [*path, key_positions(Text(key, cells.key_place(key)), axes[len(path)])]
            if isinstance(cell, Block):
                _fill(values, cell, axes, here, problems)
                continue
            is_plain = type(cell) is float and abs(cell) >= 1e-30
            value = cell if is_plain else number_in(parse(cells.text(key)))
            if value is None or abs(value) > 1e30:
                fix = "Write a number, or arithmetic on numbers."
                raise error("bad-table", f"The cell {key} is not a number.", cells.places[key], fix)
        except NodalRulesError as fault:
            problems += fault.problems
            continue
        chosen = np.ix_(*here)
        if len(taken := np.argwhere(~np.isnan(values[chosen]))):
            pairs = zip(axes, here, taken[0], strict=False)
            label = ", ".join(
                f"{axis.name} {axis.labels[listed[at]]}" for axis, listed, at in pairs
            )
            message = f"The table has two values for ({label})."
            problems.append(
                Problem("table-overlap", message, cells.key_place(key), "Narrow one of the keys.")
            )
        values[chosen] = float(value)


def key_positions(key: Text, axis: Calendar) -> list[int]:
    labels = [str(label) for label in axis.labels]

    def position(label: str) -> int:
        label = label.strip().lstrip("0") if label.strip() not in labels else label.strip()
        if label not in labels:
            fix = suggest(label, labels, f"Its labels run from {labels[0]} to {labels[-1]}.")
            raise error("bad-table", f"{axis.name} has no label {label or key}.", key.place, fix)
        return labels.index(label)

    positions = []
    for item in key.split(","):
        ends = [item] if item.strip() in labels else re.split("-", item, maxsplit=1)
        first, last = position(ends[0]), position(ends[-1])
        positions += [
            (first + step) % len(labels) for step in range((last - first) % len(labels) + 1)
        ]
    return list(dict.fromkeys(positions))

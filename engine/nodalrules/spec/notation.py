"""A market's `notation`: how its rule book writes indices and names its services."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from nodalrules.notation import Index, Notation, Service
from nodalrules.spec.nodes import Block


def merge_notation(documents: Sequence[Block]) -> Notation:
    """A later document adds indices and services, or replaces those of the same name."""
    rule_book = ""
    indices: dict[str, Index] = {}
    services: dict[str, Service] = {}
    for stated in (each["notation"] for each in documents if "notation" in each):
        rule_book = str(stated.get("rule_book", rule_book))
        indices |= {str(name): _index(body) for name, body in stated.get("indices", {}).items()}
        for name, body in stated.get("services", {}).items():
            services[str(name)] = Service(str(name), _texts(body, "codes"), _texts(body, "phrases"))
    return Notation(rule_book, indices, tuple(services.values()))


def _index(body: Any) -> Index:
    key, time, weight = (str(body.get(part, "")) for part in ("key", "time", "weight"))
    return Index(key, time, _texts(body, "implies"), _texts(body, "phrases"), weight)


def _texts(body: Any, key: str) -> tuple[str, ...]:
    return tuple(map(str, body.get(key, ())))

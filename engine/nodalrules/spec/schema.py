"""Checks a document against the published JSON Schema, and words each fault."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import islice
from typing import Any

from nodalrules.problems import MOST_PROBLEMS, Place, Problem, listing, suggest
from nodalrules.spec.layouts import is_layout
from nodalrules.spec.nodes import Block

_TYPES = {
    "object": "a mapping of keys to values",
    "array": "a list",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "null": "nothing",
}


@cache
def _validator(kind: str) -> Any:
    from jsonschema import Draft202012Validator

    text = (files("nodalrules_schemas") / f"{kind}.schema.json").read_text("utf-8")
    return Draft202012Validator(json.loads(text))


def schema_problems(document: Any, start: Place) -> list[Problem]:
    problems: list[Problem] = []
    validator = _validator("layouts" if is_layout(document) else "spec")
    for fault in islice(validator.iter_errors(document), MOST_PROBLEMS):
        value, place = document, start
        for step in fault.absolute_path:
            value, place = value[step], value.places[step]
        label = ".".join(str(step) for step in fault.absolute_path) or "The spec"
        problems += islice(_worded(fault, value, place, label), MOST_PROBLEMS)
    return sorted(dict.fromkeys(problems), key=lambda each: (each.place or start, each.message))


def _worded(fault: Any, value: Any, place: Place, label: str) -> Iterator[Problem]:
    wanted = fault.validator_value
    if fault.validator == "additionalProperties":
        known = fault.schema["properties"]
        for key in (key for key in value if key not in known):
            fix = suggest(key, known, f"The keys are {listing(known, most=30)}.")
            if value[key] is None:
                fix = "If it is the rest of a formula or a sentence, put the whole in quotes."
            if value[key] is None and re.match(r"\d{3}\b", key):
                fix = "Write numbers without commas, as in 7500."
            yield Problem(
                "schema", f"{label} has the unknown key {key}.", value.key_place(key), fix
            )
    elif fault.validator == "required":
        for key in (key for key in wanted if key not in value):
            yield Problem("schema", f"{label} has no {key}.", place, f"Add the key {key}.")
    elif fault.validator == "enum":
        fix = suggest(str(value), wanted, f"Choose from {listing(wanted)}.")
        yield Problem("schema", f"{label} cannot be {str(value)[:60]}.", place, fix)
    elif fault.validator == "type":
        kinds = [_TYPES[kind] for kind in ([wanted] if isinstance(wanted, str) else wanted)]
        fix = (
            "Put it in quotes." if kinds == ["text"] and value is not None else "See docs/specs.md."
        )
        yield Problem("schema", f"{label} must be {' or '.join(kinds)}.", place, fix)
    elif fault.validator == "pattern":
        if isinstance(value, Block):
            place = value.key_place(fault.instance)
        message = f"{fault.instance!r} is not allowed in {label}."
        yield Problem("schema", message, place, f"It must match {wanted}.")
    else:
        yield Problem("schema", f"{label}: {fault.message[:200]}.", place, "See docs/specs.md.")

"""Describes the installed package's interface as plain data. It runs under any release."""

import dataclasses
import inspect
import json
from importlib.resources import files

import typer.main

import nodalrules
from nodalrules import plugin
from nodalrules.cli.app import app_for
from nodalrules.registry import load_registry
from nodalrules.spec.library import Library


def parameters(function):
    """Each public parameter's name, kind, and whether it must be given."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return []
    return [
        [each.name, each.kind.name, each.default is inspect.Parameter.empty]
        for each in signature.parameters.values()
        if not each.name.startswith("_")
    ]


def described(name, item):
    # Users read results and build everything else.
    found = {"parameters": [] if name.endswith("Result") else parameters(item), "members": {}}
    if inspect.isclass(item):
        fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
        names = {*dir(item), *(each.name for each in fields)}
        for member in sorted(name for name in names if not name.startswith("_")):
            value = getattr(item, member, None)
            found["members"][member] = parameters(value) if inspect.isfunction(value) else []
    return found


def names():
    return {
        f"{module.__name__}.{name}": described(name, getattr(module, name))
        for module in (nodalrules, plugin)
        for name in module.__all__
    }


def commands():
    group = typer.main.get_command(app_for([]))
    return {
        name: {
            "flags": sorted(
                flag for each in command.params for flag in each.opts if flag[0] == "-"
            ),
            "arguments": [each.required for each in command.params if each.opts[0][0] != "-"],
            "required flags": [
                each.opts for each in command.params if each.required and each.opts[0][0] == "-"
            ],
        }
        for name, command in {"": group, **group.commands}.items()
    }


def spec_names():
    """What a user's spec or flag can name: revisions, entries, grains and plugins' items."""
    library = Library()
    found = {f"grain {name}" for name in library.market("ordc").grains}
    for revision in library.all_revisions():
        found.add(f"revision {revision.methodology} {revision.id}")
        named = [*revision.touched(), *revision.body.get("retired", ())]
        found.update(f"entry {revision.methodology} {name}" for name in named)
    for shelf in load_registry().shelves():
        found.update(f"{shelf.kind} {name}" for name in shelf.items)
    return sorted(found)


def spec_keys():
    """Every key and listed word that the schema of specs allows, by its path."""
    schema = json.loads((files("nodalrules_schemas") / "spec.schema.json").read_text("utf-8"))

    def walk(node, path):
        if not isinstance(node, dict) or len(path) > 8:
            return
        if "$ref" in node:
            yield from walk(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        yield from ("/".join([*path, f"={word}"]) for word in node.get("enum", ()))
        for key, inner in node.get("properties", {}).items():
            yield "/".join([*path, key])
            yield from walk(inner, [*path, key])
        for key in ("additionalProperties", "items"):
            yield from walk(node.get(key), [*path, "*"])
        for inner in (
            node.get("then"),
            node.get("else"),
            *node.get("anyOf", node.get("oneOf", ())),
        ):
            yield from walk(inner, path)

    return sorted(set(walk(schema, [])))

"""The view of `plugins`: each installed item, with the plugin that gives it."""

from __future__ import annotations

import polars as pl

from nodalrules.document import Document, Grid
from nodalrules.plugin import Output, Shape
from nodalrules.registry import load_registry
from nodalrules.result import Result


class Installed(Result):
    """Stands for whatever is installed."""

    view = "plugins"


def output(result: Installed, shape: Shape) -> Output:
    return Output("plugins", "", {"plugins": _items()})


def document(result: Installed) -> Document:
    return Document(
        "Plugins", "What is installed", [Grid(_items(), most=None)], opening="blocks alone"
    )


def _items() -> pl.DataFrame:
    rows = [
        (type(item).__name__.lower(), name, shelf.owners[name], item.description)
        for shelf in load_registry().shelves()
        for name, item in shelf.items.items()
    ]
    return pl.DataFrame(sorted(rows), ["kind", "name", "plugin", "description"], orient="row")

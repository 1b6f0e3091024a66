"""Writers for CSV, Parquet, JSON and xlsx. Each writes to the path that it is given."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules

from nodalrules.plugin import Writer, hookimpl
from nodalrules_plugins.writing import formats


@hookimpl
def nodalrules_writers() -> list[Writer]:
    modules = iter_modules(formats.__path__, f"{formats.__name__}.")
    return [import_module(each.name).WRITER for each in modules]

"""What a plugin imports: the hook marker and the named items that hooks return.

Importing this module is cheap. A plugin should import its heavy libraries inside the callables
it registers, because every plugin is loaded at start-up.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

import pluggy

from nodalrules.layouts import Layouts, Report
from nodalrules.paths import paths_of
from nodalrules.plugin.checks import Check, CheckInput, Definition
from nodalrules.plugin.downloaders import (
    DownloadedFile,
    Downloader,
    DownloadRequest,
    Downloads,
    MissingDays,
)
from nodalrules.plugin.functions import Calendar, Function
from nodalrules.plugin.readers import (
    FILE,
    ROW,
    ColumnType,
    FilingReader,
    Input,
    Reader,
    ReadRequest,
    Table,
    bundled_layouts,
)
from nodalrules.plugin.solvers import Argument, Solution, Solver, SolverInput
from nodalrules.plugin.writers import Output, Shape, Writer
from nodalrules.problems import (
    NodalRulesError,
    Place,
    Problem,
    Severity,
    counted,
    error,
    listing,
    note,
    suggest,
    warning,
)
from nodalrules.recurring import Recurring

if TYPE_CHECKING:
    from nodalrules import document, filing
    from nodalrules.document import Document

__all__ = [
    "FILE",
    "ROW",
    "Argument",
    "Calendar",
    "Check",
    "CheckInput",
    "ColumnType",
    "Definition",
    "Document",
    "DownloadRequest",
    "DownloadedFile",
    "Downloader",
    "Downloads",
    "FilingReader",
    "Function",
    "Input",
    "Layouts",
    "MissingDays",
    "NodalRulesError",
    "Output",
    "Place",
    "Problem",
    "ReadRequest",
    "Reader",
    "Recurring",
    "Report",
    "Severity",
    "Shape",
    "Solution",
    "Solver",
    "SolverInput",
    "Table",
    "Writer",
    "bundled_layouts",
    "counted",
    "document",
    "error",
    "filing",
    "hookimpl",
    "listing",
    "note",
    "paths_of",
    "suggest",
    "warning",
]

hookimpl = pluggy.HookimplMarker("nodalrules")


def __getattr__(name: str) -> Any:
    """The blocks of a document and the records of a filing load only when they are asked for."""
    if name == "Document":
        return import_module("nodalrules.document").Document
    if name in ("document", "filing"):
        return import_module(f"nodalrules.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

"""A module a command, which says how its result is presented.

Each has `output(result, shape)`, the tables and summary that data formats hold, and
`document(result)`, what people read. Neither knows a format.
"""

from __future__ import annotations

import html
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules.paths import path_of
from nodalrules.plugin import Output, Shape, Writer
from nodalrules.problems import Place, error, listing
from nodalrules.registry import load_registry
from nodalrules.result import Call, Result
from nodalrules.saving import check_destination, replacing

if TYPE_CHECKING:
    from nodalrules.document import Document

_FRAME = '<iframe sandbox srcdoc="{}" style="width: 100%; height: 640px; border: 0"></iframe>'


def writer_named(
    name: str, place: Place | None = None, extra: Mapping[str, Writer] | None = None
) -> Writer:
    writers = {**load_registry().writers.items, **(extra or {})}
    if name not in writers:
        fix = f"End its name with one of {listing((f'.{each}' for each in sorted(writers)), 20)}."
        raise error("bad-output", "The output's extension names no format.", place, fix)
    return writers[name]


def writer_for(path: Path, extra: Mapping[str, Writer] | None = None) -> Writer:
    return writer_named(path.suffix.lower().lstrip("."), Place(str(path)), extra)


def output_of(
    result: Result, shape: Shape = "any", command_line: str = "", inputs: Sequence[Path] = ()
) -> Output:
    """What a writer is given. Its document is made only if the writer asks for it."""
    output: Output = import_module(f"{__name__}.{result.view}").output(result, shape)
    return replace(output, result=result, command_line=command_line, inputs=inputs, present=_report)


def document_of(result: Result) -> Document:
    document: Document = import_module(f"{__name__}.{result.view}").document(result)
    return document


def _report(output: Output) -> Document:
    from nodalrules.views.closing import closed

    assert isinstance(output.result, Result)
    return closed(document_of(output.result), output)


def write(result: Result, path: str | Path, call: Call) -> None:
    path = path_of(path)
    writer = writer_for(path, call.writers)
    check_destination(path, call.inputs)
    with replacing(path) as draft:
        writer.write(output_of(result, writer.shape), draft)


def notebook_html(result: Result) -> str:
    """The report in a frame of its own, so that its styles and the notebook's do not mix."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.html"
        writer_for(path).write(output_of(result), path)
        return _FRAME.format(html.escape(path.read_text(encoding="utf-8")))

"""Fills in the page's template from a document."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import count
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from nodalrules.plugin import document as doc
from nodalrules_plugins.report.bands import bands
from nodalrules_plugins.report.mathml import typeset

# About how many digits fit across the page.
_LINE = 138


def write(document: doc.Document, path: Path) -> None:
    environment = Environment(
        loader=PackageLoader("nodalrules_plugins.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    numbers = count()
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "typeset": typeset,
        "columns": doc.columns_of,
        "bands": partial(bands, room=_LINE),
        "svg": lambda chart, paired: _svg(chart, paired, next(numbers)),
        "legend": _legend,
    }
    html = environment.get_template("page.html").render(page=document)
    path.write_text(doc.printable(html), encoding="utf-8", newline="\n")


def _svg(chart: doc.Chart, paired: bool, number: int) -> Markup:
    """Takes out what would clash between the charts of a page. matplotlib escapes the text."""
    from nodalrules_plugins.report.charts import drawn

    whole = drawn(chart, paired, "svg").decode()
    svg = re.sub(r"<style.*?</style>", "", whole[whole.index("<svg") :], count=1, flags=re.DOTALL)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    # Only tags are touched, so a label that looks like a reference stays as it is.
    ids = re.compile(r'( id="|href="#|url\(#)')
    return Markup(re.sub(r"<[^>]*>", lambda tag: ids.sub(rf"\1c{number}", tag[0]), svg))


def _legend(chart: doc.Chart) -> Sequence[object]:
    from nodalrules_plugins.report.charts import legend

    return legend(chart)

"""What a workbook has that other formats of data have not."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

SHEET_ROWS = 1_048_575


def summary_sheet(facts: Mapping[str, object]) -> pl.DataFrame:
    texts = {name: text for name, text in facts.items() if text and isinstance(text, str)}
    return pl.DataFrame({"item": list(texts), "text": list(texts.values())})

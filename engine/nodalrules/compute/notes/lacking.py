"""Words for what the files lack, and for how to supply it."""

from __future__ import annotations

from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.plan.step import Lack
from nodalrules.problems import listing


def lack_text(lack: Lack, dataset: Dataset | None = None) -> str:
    """The columns to add, and the few inputs or the one file that would do instead."""
    columns = listing(sorted(lack.columns), 12)
    inputs = sorted({name for name, _ in lack.inputs})
    if dataset and (grain := _absent_file(lack, dataset)):
        file = f"a file of {grain} rows with {listing(inputs, 6)}"
        return file if set(inputs) == lack.columns else f"{file} (or else {columns})"
    if set(inputs) != lack.columns and len(inputs) <= 6:
        return f"{columns} (or, to compute from the parts, {listing(inputs)})"
    return columns


def lack_fix(lack: Lack, dataset: Dataset) -> str:
    """Empty unless a whole file is absent, which may be because there are no such rows."""
    grain = _absent_file(lack, dataset)
    return (
        f"Add that file, or if there are no such rows, say so with --none {grain}." if grain else ""
    )


def _absent_file(lack: Lack, dataset: Dataset) -> str | None:
    """The one grain with keys that all the lacking inputs have, if no file gives its rows."""
    grains = {grain for _, grain in lack.inputs}
    if len(grains) != 1 or not (grain := grains.pop()) or grain in dataset.grain_tables:
        return None
    return grain if dataset.demand.market.grains[grain].keys else None

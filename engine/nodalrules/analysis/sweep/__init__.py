"""Runs a methodology under several settings or rival drafts, on files that are read once."""

from nodalrules.analysis.sweep.compare import sweep
from nodalrules.analysis.sweep.result import SweepResult

__all__ = ["SweepResult", "sweep"]

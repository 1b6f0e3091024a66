"""A rules engine for dated market rules."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nodalrules.analysis.diff import DiffResult, diff
    from nodalrules.analysis.explain import ExplainResult, explain
    from nodalrules.analysis.fetch import FetchResult, fetch
    from nodalrules.analysis.fit import FitResult, fit
    from nodalrules.analysis.inspect import InspectResult, inspect
    from nodalrules.analysis.new import new
    from nodalrules.analysis.run import RunResult, run
    from nodalrules.analysis.show import ShowResult, show
    from nodalrules.analysis.sweep import SweepResult, sweep
    from nodalrules.analysis.timeline import timeline
    from nodalrules.analysis.validate import ValidateResult, validate
    from nodalrules.analysis.validate.filing_result import FilingResult
    from nodalrules.analysis.verify import VerifyResult, verify
    from nodalrules.problems import NodalRulesError, Problem
    from nodalrules.rules.choice import Rules

# Each is imported when first used, so that the command line starts at once.
_MODULES = {
    "DiffResult": "analysis.diff",
    "ExplainResult": "analysis.explain",
    "FetchResult": "analysis.fetch",
    "FilingResult": "analysis.validate.filing_result",
    "FitResult": "analysis.fit",
    "InspectResult": "analysis.inspect",
    "NodalRulesError": "problems",
    "Problem": "problems",
    "Rules": "rules.choice",
    "RunResult": "analysis.run",
    "ShowResult": "analysis.show",
    "SweepResult": "analysis.sweep",
    "ValidateResult": "analysis.validate",
    "VerifyResult": "analysis.verify",
    "diff": "analysis.diff",
    "explain": "analysis.explain",
    "fetch": "analysis.fetch",
    "fit": "analysis.fit",
    "inspect": "analysis.inspect",
    "new": "analysis.new",
    "run": "analysis.run",
    "show": "analysis.show",
    "sweep": "analysis.sweep",
    "timeline": "analysis.timeline",
    "validate": "analysis.validate",
    "verify": "analysis.verify",
}

__all__ = [
    "DiffResult",
    "ExplainResult",
    "FetchResult",
    "FilingResult",
    "FitResult",
    "InspectResult",
    "NodalRulesError",
    "Problem",
    "Rules",
    "RunResult",
    "ShowResult",
    "SweepResult",
    "ValidateResult",
    "VerifyResult",
    "diff",
    "explain",
    "fetch",
    "fit",
    "inspect",
    "new",
    "run",
    "show",
    "sweep",
    "timeline",
    "validate",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

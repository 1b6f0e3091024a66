"""Drafts what a redline says of solvers, of their outputs, and of plugin functions."""

from __future__ import annotations

import re
from dataclasses import dataclass

from nodalrules.analysis.filing.entries import Patch
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.filing import Filing, Remark
from nodalrules.formula.parser import parse
from nodalrules.formula.syntax import Term
from nodalrules.problems import NodalRulesError
from nodalrules.spec.nodes import Text

PLUGIN_KINDS = ("solver", "optional", "function")
GIVEN_KINDS = ("output", "input")
_CALL = re.compile(r"([\w.-]+)\((.*)\)")
_ARGUMENT = re.compile(r"(\w+)=(.+)")
_QUOTED = re.compile(r'"[^"]*"')
# A name that a solver takes over from another methodology's, as in `other.Limit`.
_BORROWED = re.compile(r"\b[A-Za-z][\w-]*\.[A-Za-z_]")
_UNCHANGED = "..."


@dataclass(frozen=True)
class SolverCall:
    """A solver as a redline prints it: `plugin(name=formula, ...)`, with what differs."""

    plugin: str
    arguments: dict[str, str]

    @staticmethod
    def of(text: str) -> SolverCall:
        if not (call := _CALL.fullmatch(text)):
            raise Untranslatable("its solver is changed in words")
        arguments = {}
        for part in _outermost_parts(call[2]):
            if argument := _ARGUMENT.fullmatch(part):
                arguments[argument[1]] = argument[2]
            elif part not in (_UNCHANGED, ""):
                raise Untranslatable(f'its solver has "{part}", which is no argument')
        return SolverCall(call[1], arguments)

    @property
    def own_terms(self) -> dict[str, Term]:
        """What it borrows changes along with the solver that lends it."""
        return {
            name: _parsed(name, text)
            for name, text in self.arguments.items()
            if not _BORROWED.search(_QUOTED.sub("", text))
        }


def _outermost_parts(text: str) -> list[str]:
    """Cuts at the commas that no bracket or quotation holds."""
    parts: list[str] = []
    for piece in text.split(","):
        bare = _QUOTED.sub("", parts[-1]) if parts else ""
        if '"' in bare or bare.count("(") > bare.count(")"):
            parts[-1] += f",{piece}"
        else:
            parts.append(piece.lstrip())
    return parts


def _parsed(name: str, text: str) -> Term:
    try:
        return parse(Text(text))
    except NodalRulesError:
        raise Untranslatable(f"what it says of {name} cannot be read") from None


def default_of(remark: Remark) -> dict[str, object]:
    """The `default` of an input, if the remark gives one."""
    if remark.text in ("True", "False"):
        return {"default": remark.text == "True"}
    return {"default": _parsed(remark.name, remark.text)} if remark.text else {}


def names_read(remark: Remark) -> list[str]:
    """The names in a solver's arguments, or in a second formula; none if they cannot be read."""
    try:
        if remark.kind == "otherwise":
            return sorted(_parsed(remark.name, remark.text).names)
        terms = SolverCall.of(remark.text).own_terms.values() if remark.kind == "solver" else ()
    except Untranslatable:
        return []
    return sorted({name for term in terms for name in term.names})


def add_plugin(remark: Remark, stands: bool, document: Filing, home: Home, patch: Patch) -> None:
    """`stands` is false for a remark that is struck out."""
    if remark.kind == "optional":
        optional = re.findall(r"\w+", remark.text) if stands else []
        patch.solvers.setdefault(remark.name, {})["optional"] = optional
    elif not stands:
        patch.removed.append(remark.name)
    elif remark.kind == "solver":
        stated = _solver(remark, document, home)
        patch.solvers[remark.name] = stated | patch.solvers.get(remark.name, {})
    elif re.fullmatch(r"[\w.-]+", remark.text):
        patch.functions[remark.name] = remark.text
    else:
        raise Untranslatable("a function that it calls is changed in words")


def _solver(remark: Remark, document: Filing, home: Home) -> dict[str, object]:
    after = SolverCall.of(remark.text)
    stated: dict[str, object] = {"plugin": after.plugin}
    if terms := after.own_terms:
        stated["arguments"] = terms
    if remark.name not in home.solvers and len(terms) < len(after.arguments):
        raise Untranslatable(
            "its solver is like another methodology's, which the text does not name"
        )
    for earlier in document.baseline.remarks:
        if (earlier.name, earlier.kind) == (remark.name, "solver"):
            had = SolverCall.of(earlier.text).own_terms
            if dropped := [name for name in had if name not in after.arguments]:
                stated["without"] = dropped
    return stated

"""Which entries a run writes, and in which tables."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Symbol

from nodalrules.formula.algebra import Expr
from nodalrules.memo import remembered
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset


def outputs_of(rules: Ruleset, show: Sequence[str] = ()) -> dict[str, tuple[Node, str]]:
    """The results and shown entries by column name, each with the grain of its table."""
    return _outputs(rules, tuple(show))


@remembered
def symbols_of(rules: Ruleset, show: tuple[str, ...]) -> dict[str, tuple[Expr, str]]:
    """As `outputs_of`, with the symbol of each entry."""
    return {name: (Symbol(node.key), at) for name, (node, at) in _outputs(rules, show).items()}


@remembered
def _outputs(rules: Ruleset, show: tuple[str, ...]) -> dict[str, tuple[Node, str]]:
    if not rules.stands:
        return {}
    default = rules.methodologies[rules.subject].grain or ""
    keys = {key.rpartition(".")[2]: key for key in rules.results()}
    keys |= {name: key for name in show if (key := rules.find(name))}
    return {name: (rules.node(key), rules.node(key).grain or default) for name, key in keys.items()}

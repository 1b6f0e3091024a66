"""The remarks on a change, in words."""

from __future__ import annotations

from typing import assert_never

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.result import Change
from nodalrules.problems import counted, listing

_MOST_VARIANTS = 4
_SHORT = 30


def detail_of(change: Change) -> str:
    return " ".join(map(_sentence, change._remarks))


def _sentence(remark: remarks.Remark) -> str:
    match remark:
        case remarks.DivisorsDiffer():
            return "One has no value where its divisor is 0."
        case remarks.AgreeOnTrials(cases):
            return f"Not proved equal, but they agree on {cases:,} trial inputs."
        case remarks.PartsAdded(parts):
            return f"It adds {listing(parts)}."
        case remarks.PartsDropped(parts):
            return f"It drops {listing(parts)}."
        case remarks.PartReplaced(before, after):
            return f"{before} becomes {after}."
        case remarks.DifferingCase():
            return _case(remark)
        case remarks.CellsDiffer(differing, cells):
            return f"{differing} of {counted(cells, 'cell')} differ."
        case remarks.AttributeChanged(attribute, before, after):
            return f"Its {attribute} goes from {before} to {after}."
        case remarks.ListChanged(attribute, items):
            marked = (f"+{item}" if is_new else f"-{item}" for item, is_new in items)
            return f"Its {attribute} change: {' '.join(marked)}."
        case remarks.ResultChanged(is_result):
            return f"It is {'now' if is_result else 'no longer'} a result."
        case remarks.ColumnUseChanged(is_ignored):
            return f"A column of this name is {'ignored' if is_ignored else 'read'}."
        case remarks.Renamed(former):
            return f"This is the former {former}."
        case remarks.Lapsed(revision):
            return f"Before, it was set by {revision}, which no longer applies."
        case remarks.VariesByEra(days, earlier):
            return " ".join([f"This is for the rows of {days}.", *_earlier(earlier)])
        case unknown:
            assert_never(unknown)


def _case(case: remarks.DifferingCase) -> str:
    inputs = [f"{name} = {_value(value)}" for name, value in case.inputs]
    opening = f"With {listing(inputs, 12)}, it" if inputs else "It"
    return f"{opening} goes from {_value(case.before)} to {_value(case.after)}."


def _value(value: remarks.Value) -> str:
    if value is None:
        return "no value"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _earlier(variants: tuple[remarks.Variant, ...]) -> list[str]:
    is_long = any(each.is_table or len(f"{each.before}{each.after}") > _SHORT for each in variants)
    if is_long or len(variants) > _MOST_VARIANTS:
        return ["For earlier rows it differs in other ways."]
    return [f"For {each.days}: {each.before} -> {each.after}." for each in variants]

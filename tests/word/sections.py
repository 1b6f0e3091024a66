"""Synthetic sections in the Protocols' form, and the quick way to check one."""

from dataclasses import replace

from nodalrules.analysis.filing.checks import find_slips
from nodalrules.analysis.filing.checks.services import Services
from nodalrules.spec.library import Library
from nodalrules_plugins.word.reader import read_filing
from word.documents import DEFINED, Table

MARKET = Library().market("")
INTERVAL = "for the 15-minute Settlement Interval."


def standby(code, acronym, words, number=1):
    """A made-up charge for one service, which the specs do not encode."""
    service = f"{words} Service"
    return [
        f"6.9.{number}\t{service} Standby Payment",
        f"(1)\tERCOT shall pay each QSE for {service} ({acronym}) as follows:",
        f"SB{code}AMT_{{q}}\t=\t(-1) * [∑_{{r}} (SB{code}PR * SB{code}E_{{q, r}}) -",
        f"\tMax(0, SB{code}OFF_{{q}})]",
        "Where:",
        f"SB{code}E_{{q, r}} = Min(¼ * SB{code}AWD_{{q, r}}, RTMG_{{q, r}})",
        DEFINED,
        Table(
            [
                f"SB{code}AMT_{{q}} | $ | {service} Amount—The {acronym} payment {INTERVAL}",
                f"SB{code}PR | $/MWh | {service} Standby Price—The price of {acronym} {INTERVAL}",
                f"SB{code}E_{{q, r}} | MWh | {service} Energy—The {acronym} held {INTERVAL}",
                f"SB{code}AWD_{{q, r}} | MW | {service} Award—The {acronym} awarded for the hour.",
                f"SB{code}OFF_{{q}} | $ | {service} Offset—The {acronym} offset {INTERVAL}",
                f"RTMG_{{q, r}} | MWh | Real-Time Metered Generation—The energy {INTERVAL}",
                "q | none | A QSE.",
                "r | none | A Resource.",
            ]
        ),
    ]


def planted(blocks, old, new, count=1):
    """The blocks with the first `count` lines or rows that hold `old` changed."""
    left = [count]

    def changed(block):
        if isinstance(block, Table):
            return replace(block, rows=[it for it in map(changed, block.rows) if it])
        if left[0] and old in block:
            left[0] -= 1
            return "" if new is None else block.replace(old, new)
        return block

    result = [each for each in map(changed, blocks) if each]
    assert left[0] < count, f"{old} is not in the text"
    return result


def read(path):
    return read_filing(path, MARKET.notation)


def slips(path):
    """Each as its origin, its code and the name at fault."""
    filing = read(path)
    found = find_slips(filing, MARKET, Services(filing, MARKET.notation))
    return [("baseline" if it.in_baseline else "draft", it.code, it.subject[0]) for it in found]


def texts(wording):
    return [each.text for each in wording.formulas]

"""The synthetic requests that the walk-through and the demo use.

To write them again, run `python -m word.example_requests` in the folder `tests`.
"""

from pathlib import Path

from word.documents import DEFINED, Table, Writer

FOLDER = Path(__file__).parents[2] / "specs" / "as-imbalance" / "demo" / "requests"
TITLE = "Least Buy-Back Price for Ancillary Service Only Awards (a synthetic example)"
INTERVAL = "for the 15-minute Settlement Interval."


def section(number, code, service, price, floor_row):
    rows = [
        f"RT{code}OAMT_{{q}} | $ | Real-Time {service} Only Amount—The charge to QSE q {INTERVAL}",
        f"DA{code}OAWD_{{q}} | MW | Day-Ahead {service} Only Award—The award for the hour.",
        f"RTMCPC{code} | $/MW | Real-Time MCPC for {service}—The price {INTERVAL}",
        "q | none | A QSE.",
    ]
    return [
        f"6.7.2.{number}\t{service} Payments and Charges",
        f"(2)\t{service} Only Charge:",
        f"RT{code}OAMT_{{q}}\t=\t(1/4) * DA{code}OAWD_{{q}} * {price}",
        DEFINED,
        Table(rows),
        Table([f"<+{floor_row} | $/MW | 40+>"], "<+Parameter | Unit | Current Value+>"),
    ]


def request(is_mended):
    """As first typed, the Non-Spin formula keeps the price of ECRS, and a row is misspelt."""
    copied = "<-RTMCPCNS-><+Max(ASOFLOOR, RTMCPCECR)+>"
    non_spin = "<+Max(ASOFLOOR, +>RTMCPCNS<+)+>" if is_mended else copied
    spelling = "ASOFLOOR" if is_mended else "ASOFLOR"
    return [
        *section(5, "NS", "Non-Spin", non_spin, "ASOFLOOR"),
        *section(6, "ECR", "ECRS", "<+Max(ASOFLOOR, +>RTMCPCECR<+)+>", spelling),
    ]


def write_requests(folder):
    for name, is_mended in (("request.docx", False), ("request-mended.docx", True)):
        Writer().save(folder / name, request(is_mended), TITLE)


if __name__ == "__main__":
    write_requests(FOLDER)

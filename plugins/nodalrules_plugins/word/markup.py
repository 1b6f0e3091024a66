"""A paragraph as one string, in which private characters stand for what plain text cannot say.

Runs, equation objects, pictures and Word's own equations all come down to this form.
"""

from __future__ import annotations

import re
import unicodedata

SUB = "\ue000"
SUP = "\ue001"
# What is written under and over a summation sign.
LIMIT = "\ue002"
END = "\ue003"
# A small bitmap, which in a formula is taken for a summation sign.
BITMAP = "\ue004"
# An equation or picture that could not be read.
OPAQUE = "\ue005"
# A drawing that floats beside the paragraph and holds a summation sign.
FLOATING = "\ue006"
SUM = "∑"
MARKS = SUB + SUP + LIMIT + END + BITMAP + OPAQUE + FLOATING

# The Symbol font's own codes, where they differ from Latin-1.
_SYMBOL_FONT = {
    **dict(zip(b"abdelmpsDP", "αβδελμπσΔ∏", strict=True)),
    **dict(zip(b"S\xe5\xd5\xa3\xb3\xb9\xbe\xb4\xd7\xb8", "∑∑∏≤≥≠—**/", strict=True)),
}
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "\u2013"),
        **dict.fromkeys("\u00d7\u2217\u22c5\u00b7\u2219", "*"),
        **dict.fromkeys("\u00f7\u2044\u2215", "/"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2009\u200a\u202f\t", " "),
        **dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\u2061\u2062\ufeff" + MARKS),
        **dict.fromkeys("\u201c\u201d", '"'),
        "\u03a3": SUM,
        "\u01a9": SUM,
        "\u00b5": "\u03bc",
    }
)
_STYLED_LETTERS = re.compile("[\U0001d400-\U0001d7ff\u210e\uff01-\uff5e]")
_SMALL_LETTERS = re.compile("[\u2080-\u2089\u2090-\u209c\u1d62-\u1d65\u2c7c]+")
_SYMBOL_CODES = re.compile("[\uf020-\uf0ff]")
_MARK = re.compile(f"[{MARKS}]")
_SUBSCRIPT = re.compile(f"{SUB}([^{END}]*){END}")
_SPLIT_SUBSCRIPT = re.compile(f"{END}( *,? *){SUB}")
_OPERATOR = re.compile("[=+*/]|(?<![a-z])[-\u2013]|[-\u2013](?! ?\\d)")


def from_symbol_font(text: str) -> str:
    return "".join(_SYMBOL_FONT.get(ord(each) & 0xFF, chr(ord(each) & 0xFF)) for each in text)


def clean(text: str) -> str:
    """Typed text with one spelling for each operator, letter and space."""
    if text.isascii():
        return text.replace("\t", " ").replace("\n", " ")
    text = _STYLED_LETTERS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = _SYMBOL_CODES.sub(lambda found: from_symbol_font(found[0]), text)
    return text.translate(_PLAIN)


def subscript(text: str) -> str:
    return f"{SUB}{unmarked(text)}{END}"


def superscript(text: str) -> str:
    return f"{SUP}{unmarked(text)}{END}"


def summation(lower: str, upper: str = "") -> str:
    limits = " to ".join(filter(None, [unmarked(lower).strip(), unmarked(upper).strip()]))
    return f"{SUM}{LIMIT}{limits}{END}"


def unmarked(text: str) -> str:
    return text if text.isascii() else _MARK.sub("", text)


def tidy(text: str) -> str:
    """Joins a subscript that Word split, and lifts out of it what was lowered by accident."""
    if text.isascii():
        return text
    text = _SMALL_LETTERS.sub(lambda at: subscript(unicodedata.normalize("NFKC", at[0])), text)
    text = re.sub(f"{SUP}([^{END}]*){END}(?:{SUP}([^{END}]*){END})+", _joined_superscript, text)
    text = _SPLIT_SUBSCRIPT.sub(lambda found: _joint(text, found), text)
    return _SUBSCRIPT.sub(_lifted, text)


def _joined_superscript(found: re.Match[str]) -> str:
    return superscript(found[0])


def _joint(text: str, found: re.Match[str]) -> str:
    """Nothing but the spaces and comma between two subscripts, if the first is one."""
    opened = max(text.rfind(mark, 0, found.start()) for mark in (SUB, SUP, LIMIT))
    return found[1] if text[opened] == SUB else found[0]


def _lifted(found: re.Match[str]) -> str:
    content = found[1]
    is_limit = found.string[max(found.start() - 8, 0) : found.start()].rstrip().endswith(SUM)
    cut = len(content) if is_limit else _end_of_indices(content)
    indices = content[:cut].rstrip(" ,.;")
    rest = content[len(indices) :]
    if not indices.strip(" ,"):
        return content
    return f"{SUB}{indices}{END}{rest}"


def _end_of_indices(content: str) -> int:
    operator = _OPERATOR.search(content)
    end = operator.start() if operator else len(content)
    opened: list[int] = []
    for at, character in enumerate(content[:end]):
        if character in "([{":
            opened.append(at)
        elif character in ")]}":
            if not opened:
                return at
            opened.pop()
    # A bracket that opens among the indices and closes outside them is left to be counted there.
    return opened[0] if opened else end


def readable(text: str) -> str:
    """For people: `TOTAL[q] = ∑[r] PART[q, r]`."""
    if not _MARK.search(text):
        return " ".join(text.split())
    text = re.sub(f" *[{SUB}{LIMIT}] *([^{END}]*?) *{END}", r"[\1] ", text)
    text = re.sub(f"{SUP}([^{END}]*){END}", r"^\1", text)
    text = text.replace(BITMAP, f"{SUM}[?] ").replace(OPAQUE, "<picture> ").replace(FLOATING, "")
    return re.sub(r"\] ([,)\]}])", r"]\1", " ".join(text.split()))

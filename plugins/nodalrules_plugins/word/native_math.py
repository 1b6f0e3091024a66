"""Reads Word's own equations (Office Math) as markup."""

from __future__ import annotations

from nodalrules_plugins.word import markup
from nodalrules_plugins.word.package import Element, attribute, tag_of
from nodalrules_plugins.word.tracking import View

# These only group what is inside them.
_CONTAINERS = frozenset(
    {"oMath", "r", "e", "sub", "sup", "num", "den", "lim", "deg", "fName", "box", "borderBox"}
    | {"ins", "del", "moveTo", "moveFrom", "sdt", "sdtContent"}
)
_SILENT = frozenset(
    {"bookmarkStart", "bookmarkEnd", "proofErr", "commentRangeStart", "commentRangeEnd"}
    | {"commentReference", "lastRenderedPageBreak", "tab", "br"}
)


def read_native_math(element: Element, view: View) -> str:
    tag = tag_of(element)
    if tag in ("t", "delText"):
        return markup.clean(element.text or "").replace("&", "")
    if tag in view.hidden or tag in _SILENT or tag.endswith(("Pr", "RangeStart", "RangeEnd")):
        return ""
    if tag in ("oMathPara", "eqArr"):
        return "\n".join(read_native_math(child, view) for child in element)
    # A structure that is gone in this reading leaves behind what stood in it.
    if tag in _CONTAINERS or view.drops(element.find(f"{{*}}{tag}Pr/{{*}}ctrlPr")):
        return "".join(read_native_math(child, view) for child in element)
    return _structure(element, tag, view)


def _structure(element: Element, tag: str, view: View) -> str:
    def slot(name: str) -> str:
        return "".join(read_native_math(each, view) for each in element.findall(f"{{*}}{name}"))

    def setting(name: str, default: str) -> str:
        found = element.find(f"{{*}}{tag}Pr/{{*}}{name}")
        return default if found is None else markup.clean(attribute(found, "val"))

    if tag == "d":
        parts = (read_native_math(each, view) for each in element.findall("{*}e"))
        inside = setting("sepChr", ",").join(parts)
        opening, closing = setting("begChr", "("), setting("endChr", ")")
        return f"Abs({inside})" if opening == closing == "|" else f"{opening}{inside}{closing}"
    if tag == "f":
        return f"(({slot('num')}) / ({slot('den')}))"
    if tag == "nary" and setting("chr", "∫") == markup.SUM:
        # The body is shown with no brackets of its own, so it is read as it is shown.
        return f"{markup.summation(slot('sub'), slot('sup'))} {slot('e')}"
    if tag == "func":
        return slot("fName") + _bracketed(slot("e"))
    if tag == "rad" and not slot("deg"):
        return f"Sqrt({slot('e')})"
    if tag in ("sSub", "sSup", "sSubSup", "limLow"):
        return _scripted(slot("e"), slot("sub") or slot("lim"), slot("sup"))
    return markup.OPAQUE


def _scripted(base: str, lower: str, upper: str) -> str:
    if base.strip() == markup.SUM:
        return markup.summation(lower, upper)
    lowered = markup.subscript(lower) if lower else ""
    return base + lowered + (markup.superscript(upper) if upper else "")


def _bracketed(argument: str) -> str:
    return argument if argument.lstrip().startswith(("(", "[", "{")) else f"({argument})"

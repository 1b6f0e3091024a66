"""Reads the runs of one paragraph as markup."""

from __future__ import annotations

import re
from itertools import islice

from nodalrules_plugins.word import markup
from nodalrules_plugins.word.equation_objects import read_equation_object
from nodalrules_plugins.word.native_math import read_native_math
from nodalrules_plugins.word.package import Element, Package, attribute, tag_of
from nodalrules_plugins.word.pictures import read_picture
from nodalrules_plugins.word.tracking import STRUCK, View

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_GRAPHICS = frozenset({"object", "pict", "drawing", "AlternateContent"})
_HIDING = ("vanish", *STRUCK)
_OFF = ("0", "false", "off")
# Text lowered by this many half points or more looks like a subscript.
_LOWERED = -4
_EMU_PER_POINT = 12_700
# A bitmap that is wider than this is no summation sign.
_WIDEST_SIGN_POINTS = 40
# A picture that is taller than this is a figure, and no part of a formula.
_TALLEST_FORMULA_POINTS = 150


class Runs:
    """Turns paragraphs into markup, and keeps what it has read of each embedded part."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._read: dict[bytes, str | None] = {}
        styles = package.related_xml("styles")
        self._styles = {
            attribute(style, "styleId"): style
            for style in ([] if styles is None else styles.findall("{*}style"))
        }

    def headings(self, document: Element) -> set[Element]:
        """The paragraphs that are in the style of a heading."""
        styled = {each: attribute(each, "val") for each in document.iter("{*}pStyle")}
        of_headings = set(filter(self._is_heading, set(styled.values())))
        return {
            holder
            for each, style in styled.items()
            if style in of_headings
            # The style of a paragraph's own properties, and not of their earlier state.
            for holder in islice(each.iterancestors(), 1, 2)
        }

    def _is_heading(self, style_id: str) -> bool:
        style = self._styles.get(style_id)
        name = style_id if style is None else attribute(style.find("{*}name"), "val")
        return bool(re.fullmatch(r"(?i)h(eading)? ?\d", name))

    def text(self, parent: Element, view: View, boxes: list[Element]) -> str:
        """The markup of a paragraph. The content of its text boxes is added to `boxes`."""
        found = []
        for child in parent:
            tag = tag_of(child)
            if tag == "r":
                found.append(self._run(child, view, boxes))
            elif tag in ("oMath", "oMathPara"):
                found.append(read_native_math(child, view))
            elif tag == "AlternateContent":
                found += [self.text(choice, view, boxes) for choice in list(child)[:1]]
            elif tag not in view.hidden and not tag.endswith("Pr"):
                found.append(self.text(child, view, boxes))
        return "".join(found)

    def _run(self, run: Element, view: View, boxes: list[Element]) -> str:
        settings: dict[str, Element] = {}
        found = []
        for child in run:
            tag = tag_of(child)
            if tag == "rPr":
                settings = self._settings(child, view) if len(child) else {}
            elif tag in _GRAPHICS:
                found.append(self._graphic(child, boxes))
            elif tag == "br":
                found.append("\n")
            elif typed := _typed(child, tag, settings):
                found.append(_raised_or_lowered(typed, settings))
        if settings.keys().isdisjoint(_HIDING):
            return "".join(found)
        # Text that is struck through by hand is meant as deleted, though it is not tracked.
        hiding = _HIDING if view.accepts else ("vanish",)
        is_hidden = any(
            attribute(settings[it], "val") not in _OFF for it in hiding if it in settings
        )
        return "" if is_hidden else "".join(found)

    def _settings(self, properties: Element, view: View) -> dict[str, Element]:
        """A run's formatting, which is the earlier one where a change to it is rejected."""
        own = {tag_of(each): each for each in properties}
        if "rPrChange" in own and not view.accepts:
            own = {tag_of(each): each for each in own["rPrChange"].findall("{*}rPr/*")}
        if "rStyle" not in own:
            return own
        style = self._styles.get(attribute(own["rStyle"], "val"))
        inherited = [] if style is None else style.findall("{*}rPr/*")
        return {tag_of(each): each for each in inherited} | own

    def _graphic(self, graphic: Element, boxes: list[Element]) -> str:
        if tag_of(graphic) == "AlternateContent" and len(graphic):
            graphic = graphic[0]
        if contents := list(graphic.iter("{*}txbxContent")):
            return _text_boxes(contents, boxes)
        embedded = graphic.find(".//{*}OLEObject")
        if embedded is not None and (equation := self._equation(attribute(embedded, "id"))):
            return equation
        image = next(graphic.iter("{*}imagedata", "{*}blip"), None)
        if embedded is None and _points(graphic, "height") > _TALLEST_FORMULA_POINTS:
            return ""
        if image is None and embedded is None:
            return "" if _floats(graphic) else markup.OPAQUE
        picture = read_picture(
            self._package.related(attribute(image, "id") or attribute(image, "embed"))
        )
        if _floats(graphic):
            return markup.FLOATING
        if picture == markup.BITMAP and _points(graphic, "width") > _WIDEST_SIGN_POINTS:
            return markup.OPAQUE
        return picture

    def _equation(self, relation: str) -> str | None:
        content = self._package.related(relation)
        if content not in self._read:
            self._read[content] = read_equation_object(content)
        return self._read[content]


def _typed(child: Element, tag: str, settings: dict[str, Element]) -> str:
    if tag in ("t", "delText"):
        text = child.text or ""
        is_symbol = "rFonts" in settings and attribute(settings["rFonts"], "ascii") == "Symbol"
        if is_symbol and all(ord(each) < 256 for each in text):
            text = markup.from_symbol_font(text)
        return markup.clean(text)
    if tag == "sym":
        code = attribute(child, "char")
        if attribute(child, "font") == "Symbol" and re.fullmatch("[0-9A-Fa-f]{2,4}", code):
            return markup.clean(markup.from_symbol_font(chr(int(code, 16))))
        return "\ufffd"
    if tag in ("instrText", "delInstrText") and (child.text or "").lstrip().startswith("EQ "):
        return markup.OPAQUE
    return _CHARACTERS.get(tag, "")


def _raised_or_lowered(text: str, settings: dict[str, Element]) -> str:
    if "vertAlign" not in settings and "position" not in settings:
        return text
    alignment = attribute(settings.get("vertAlign"), "val")
    if alignment == "superscript":
        return markup.superscript(text) if text.strip() else text
    position = attribute(settings.get("position"), "val")
    is_lowered = bool(re.fullmatch(r"-\d{1,6}", position)) and int(position) <= _LOWERED
    if alignment == "subscript" or (is_lowered and text.islower()):
        return markup.subscript(text)
    return text


def _text_boxes(contents: list[Element], boxes: list[Element]) -> str:
    """A box with a formula is read as text. One that draws a summation sign is only marked."""
    texts = ["".join(map(str, content.itertext())) for content in contents]
    boxes += [
        each for each, text in zip(contents, texts, strict=True) if re.search(r"\w *=.", text)
    ]
    signs = (markup.clean(text).strip() for text in texts)
    return markup.FLOATING if any(sign in (markup.SUM, "å") for sign in signs) else ""


def _floats(graphic: Element) -> bool:
    styles = (each.get("style", "") for each in graphic)
    is_anchored = graphic.find(".//{*}anchor") is not None
    return is_anchored or any("position:absolute" in style for style in styles)


def _points(graphic: Element, side: str) -> float:
    """Its width or height; 0 if it is not stated."""
    extent = attribute(graphic.find(".//{*}extent"), {"width": "cx", "height": "cy"}[side])
    if re.fullmatch(r"\d{1,12}", extent):
        return int(extent) / _EMU_PER_POINT
    styles = ";".join(each.get("style", "") for each in graphic)
    stated = re.search(rf"(?<!-){side}:(\d*\.?\d+)(pt|in)", styles)
    return float(stated[1]) * {"pt": 1, "in": 72}[stated[2]] if stated else 0

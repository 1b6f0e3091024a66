"""Tells formulas from prose, joins one that runs over several paragraphs, and parses it."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable
from dataclasses import dataclass

from nodalrules.plugin import filing
from nodalrules_plugins.word import markup
from nodalrules_plugins.word.grammar import Parser, Unreadable, is_function, is_name
from nodalrules_plugins.word.markup import BITMAP, END, FLOATING, LIMIT, OPAQUE, SUB, SUM
from nodalrules_plugins.word.tokens import CLOSING, OPENING, Token, apart, bracket_fault, tokenise

_SCRIPTS = re.compile(f'[{SUB}{LIMIT}{markup.SUP}][^{END}]*{END}|"[^"]*"')
_EQUALS = re.compile("(?<![<>!=])=(?!=)")
_LEAD = re.compile(
    r"(?i)^(?:.*(?::|\b(?:then|otherwise|else)\b,?)|\s*for\b.*,(?= +(?-i:[A-Z]))"
    r"|\s*(?:where|and)\b,?)\s*"
)
_TEST = re.compile(r"(?i)\b(if|when|whenever|unless)\b")
_BRANCH = re.compile(r"(?i)\b(then|otherwise|else)\b")
_PROVISO = re.compile(r"[,;]? +((?:if|when|for (?:all|each|every))\b|otherwise$)")
_ENDS_OPEN = re.compile(f"[-\u2013+*/=(\\[{{{SUM}{BITMAP}]$")
_STARTS_OPEN = re.compile("[+*/=)\\]}]|x +[(\\[\\dA-Z]")
_QUALIFIES = re.compile(r"\(?(if|when|unless|except|only|but|provided|subject to|for|during)\b")
_INTRODUCES = re.compile(r"(?::|,|\bthen)$")
_SENTENCE = re.compile(r"\b(?:[a-z]{2,} ){3}")
_MOST_WORDS_ON_THE_LEFT = 8


@dataclass
class Statement:
    """A formula as it is written, before its passage's table is known.

    `lead` has the words before it on its line, such as "Otherwise,".
    """

    location: filing.Location
    lead: str
    left: str
    right: str
    condition: str = ""

    @property
    def is_branch(self) -> bool:
        return bool(_BRANCH.search(self.lead))

    def is_qualified_by(self, text: str) -> bool:
        """Whether the next line goes on with this one's sentence, to say when the formula holds."""
        plain = markup.readable(text)
        return bool(_QUALIFIES.match(plain)) and not _INTRODUCES.search(plain)

    def is_continued_by(self, text: str) -> bool:
        """Whether the next line, which starts no formula of its own, is more of this one."""
        so_far, text = _without_scripts(self.right).strip(), text.strip()
        if not so_far or _ENDS_OPEN.search(so_far) or _STARTS_OPEN.match(text):
            return True
        is_subtracted = text.startswith(("-", "\u2013"))
        if is_subtracted and (is_algebra(text) or any(map(is_name, tokenise(text)[:3]))):
            return True
        is_open = sum(map(so_far.count, OPENING)) > sum(map(so_far.count, CLOSING))
        # Algebra straight after a whole formula is kept too: its operator may have been left out.
        return is_algebra(text) and (is_open or any(each.indices for each in tokenise(text)))


def _without_scripts(text: str) -> str:
    """The same length of text, with subscripts, limits and quotations blanked."""
    return _SCRIPTS.sub(lambda found: " " * len(found[0]), text)


def is_algebra(text: str) -> bool:
    """Whether a line has names or numbers, and no prose."""
    if _SENTENCE.search(text):
        return False
    tokens = tokenise(text)
    words = [token for token in tokens if token.kind == "word"]
    if any(not (is_name(word) or is_function(word)) for word in words):
        return False
    return bool(words) or any(token.kind in ("number", "sum") for token in tokens)


def is_expression(text: str) -> bool:
    """Whether a line is algebra with no left side."""
    if _SENTENCE.search(text) or not re.search("[+*/]|\\(.*,", text):
        return False
    words = [token for token in tokenise(text) if token.kind == "word"]
    names = [word for word in words if is_name(word) or is_function(word)]
    return len(names) >= 2 and len(names) > 2 * (len(words) - len(names)) and ":" not in text


def is_test(text: str) -> bool:
    """Whether a line is a whole condition with a comparison in it, as in "If A > 0, then"."""
    start = re.sub(r"(?i)^\s*(?:(?:otherwise|else|where|and),? +)?", "", text)
    return bool(_TEST.match(start) and re.search("[<>=≤≥≠]", _without_scripts(text)))


def start_statement(text: str, location: filing.Location) -> Statement | None:
    """The formula that starts on this line, if one does."""
    if "=" not in text:
        return None
    blanked = _without_scripts(text)
    for equals in _EQUALS.finditer(blanked):
        lead = _LEAD.match(blanked[: equals.start()])
        start = lead.end() if lead else 0
        left = text[start : equals.start()]
        if _is_left_side(left):
            return Statement(location, text[:start], left, text[equals.end() :])
    return None


def _is_left_side(text: str) -> bool:
    if _TEST.search(text) or "=" in _without_scripts(text):
        return False
    tokens = tokenise(text)
    words = [token for token in tokens if token.kind == "word"]
    is_bracketed = not bracket_fault(tokens)
    return is_bracketed and 0 < len(words) <= _MOST_WORDS_ON_THE_LEFT


@dataclass(frozen=True)
class Vocabulary:
    """What a table says of words: its variables, their subscripts, and the indices with a row."""

    known: frozenset[str]
    index_words: frozenset[str]
    declared: frozenset[str]

    @staticmethod
    def of(rows: Collection[filing.Row]) -> Vocabulary:
        known = frozenset(row.name for row in rows if not row.is_index)
        subscripts = frozenset(index for row in rows for index in row.indices)
        declared = frozenset(row.name for row in rows if row.is_index)
        return Vocabulary(known, subscripts - known, declared)

    def tokens(self, text: str) -> list[Token]:
        tokens = tokenise(text.replace(FLOATING, ""), self.index_words, self.known)
        return [
            Token(it.kind, it.text, apart(it.indices, self.declared)) if it.indices else it
            for it in tokens
        ]


class Formulas:
    """Parses a document's statements. Most are the same in both readings, and are parsed once."""

    def __init__(self, notation: filing.Notation) -> None:
        self._notation = notation
        self._parsed: dict[Hashable, filing.Formula] = {}

    def of(self, statement: Statement, words: Vocabulary) -> filing.Formula:
        key = (*vars(statement).values(), words)
        if key not in self._parsed:
            self._parsed[key] = _parsed(statement, words, self._notation)
        return self._parsed[key]


def _parsed(statement: Statement, words: Vocabulary, notation: filing.Notation) -> filing.Formula:
    known = words.known
    closed = re.sub(r"(?:[\s.;,]|\b(?:and|or|where)\b:?)+$", "", statement.right)
    value, proviso = _without_proviso(closed) if statement.left else (closed, "")
    left, right, tested = map(words.tokens, (statement.left, value, proviso))
    names = [token for token in left if token.kind == "word"]
    name = filing.Name(names[0].text, names[0].indices) if len(names) == 1 else None
    unbalanced = bracket_fault(right) or bracket_fault(tested)
    expression, unread = None, ""
    try:
        expression = _right_side(statement, name, left, right, known, notation)
    except Unreadable as reason:
        unread = str(reason)
    return filing.Formula(
        statement.location,
        markup.readable(" = ".join(filter(None, [statement.left, statement.right]))),
        name,
        expression,
        (
            *(expression.names if expression else _sure_names(right, known)),
            *_sure_names(tested, known),
        ),
        unread,
        unbalanced,
        " ".join(filter(None, [statement.condition, markup.readable(proviso)])),
    )


def _without_proviso(text: str) -> tuple[str, str]:
    """A right side, and any condition that trails it, as in "A + B, if C > 0"."""
    blanked = _without_scripts(text)
    found = _PROVISO.search(blanked)
    if not found or re.search(r"\belse\b", blanked):
        return text, ""
    value = text[: found.start()]
    if bracket_fault(tokenise(value)) or not is_algebra(value):
        return text, ""
    return value, text[found.start(1) :]


def _right_side(
    statement: Statement,
    name: filing.Name | None,
    left: list[Token],
    right: list[Token],
    known: Collection[str],
    notation: filing.Notation,
) -> filing.Expression:
    if not statement.left and OPAQUE in statement.right:
        raise Unreadable("it is a picture or equation object that cannot be read")
    if name is None:
        raise Unreadable("its left side is not one name")
    if bracket_fault(right):
        raise Unreadable("its brackets do not balance")
    expression = Parser(right, name, known, notation).parse()
    if len(left) > 1 or FLOATING in statement.lead + statement.left + statement.right:
        raise Unreadable("a sign or drawing stands beside it, and what it covers is not known")
    return expression


def _sure_names(tokens: list[Token], known: Collection[str]) -> list[filing.Name]:
    """In prose a bare acronym need not be a variable."""
    names = [token for token in tokens if is_name(token, known)]
    is_prose = any(
        token.kind == "word" and not (is_name(token, known) or is_function(token))
        for token in tokens
    )
    sure = [each for each in names if not is_prose or each.text in known or each.indices]
    return [filing.Name(each.text, each.indices) for each in sure]

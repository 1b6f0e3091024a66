"""Names and dates as a committee would say them."""

from __future__ import annotations

import re
from datetime import datetime

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.rules.ruleset import Ruleset


def day_text(moment: datetime) -> str:
    """
    >>> day_text(datetime(2025, 12, 5))
    '5 December 2025'
    """
    return f"{moment.day} {moment:%B %Y}"


def subject_title(*rulesets: Ruleset, methodology: str = "") -> str:
    """The latest `heading` that the methodology's specs give it, or else its own name."""
    name = methodology or rulesets[0].subject
    headings = [
        revision.body["heading"]
        for rules in rulesets
        if name in rules.methodologies
        for revision in rules.methodologies[name].revisions
        if "heading" in revision.body
    ]
    return " ".join(headings[-1].split()) if headings else name


def dated_title(rules: Ruleset) -> str:
    """The subject, with the day from which it has stood so and what is added to it."""
    clock, title = rules.market.clock, subject_title(rules)
    revisions = rules.methodologies[rules.subject].revisions
    in_force = [each for each in revisions if each.status in ("in-force", "indicative")]
    starts = [at for each in in_force if MIN_INSTANT < (at := each.start(clock)) < MAX_INSTANT]
    if starts:
        title += f", from {day_text(clock.moment(max(starts)))}"
    added = dict.fromkeys(each.id for each in revisions if each not in in_force)
    return f"{title}, with {', '.join(added)}" if added else title


def side_text(side: str) -> str:
    """A choice of rules, with a date that starts it written out.

    >>> side_text("2022-01-01 with X=1"), side_text("the rules in force")
    ('the rules of 1 January 2022 with X=1', 'the rules in force')
    """
    side = side.removeprefix("the rules of ") if re.match(r"the rules of \d{4}-", side) else side
    try:
        day = datetime.strptime(side[:10], "%Y-%m-%d")
    except ValueError:
        return side
    return f"the rules of {day_text(day)}{side[10:]}"

"""The notes and sources that need more than their row of the mapping."""

import re

from ...codec.record import DELIMITER, Field
from ...mapping.schema import FieldRule
from ...model import Role, Tracing
from .. import notes
from ..notes import values
from ..text import unmarked
from .display import stated_language
from .draft import Marc21Draft
from .numbers import target

# Between two subfields with one code, or a title and the next name, where the data have no mark.
_RUN_TOGETHER = re.compile(r"(\x1f(?:([ab])|t)[^\x1f]*[^ ,;.:\x1f])(?= *(?:\x1f0[^\x1f]*)*\x1f(?(2)\2|b))")


def note(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Headings that follow each other are kept apart: "Lee, Ann; Gardner, Laurien"."""
    if rule.value == "text" and rule.join == " " and content.count(DELIMITER) > 1:
        content = _RUN_TOGETHER.sub(r"\1;", content)
    marked = DELIMITER + "7" in content or DELIMITER + "9" in content
    notes.note(draft, rule, tag, content, stated_language(draft, Field(tag, content).subfields) if marked else "")


def see_subject(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    note(draft, rule, tag, content)
    _free_text(draft, tag, content, "a", "see")


def see_name(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    note(draft, rule, tag, content)
    _free_text(draft, tag, content, "b", "see")


def deleted_heading(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    note(draft, rule, tag, content)
    if draft.authority.deleted:
        _free_text(draft, tag, content, "a", "successor")
    elif DELIMITER + "0" in content:
        draft.withhold("0", "the record is not deleted")


def _free_text(draft: Marc21Draft, tag: str, content: str, heading_code: str, role: Role) -> None:
    """The headings that a note names, each with the title and the numbers that follow it."""
    named: list[tuple[list[str], list[str]]] = []
    for part in content.split(DELIMITER)[1:]:
        code, text = part[:1], unmarked(part[1:])
        if text and code == heading_code:
            named.append(([text], []))
        elif text and code == "t" and named:
            named[-1][0].append(text)
        elif text and code == "0":
            if not named or not named[-1][0]:
                named.append(([], []))
            named[-1][1].append(text)
    if draft.dialect.one_target and sum([bool(words) for words, _ in named]) < 2:
        named = [([one for words, _ in named for one in words], values(content, "0"))][: len(named)]
    for words, numbers in named:
        draft.trace(Tracing(tag, role, " ".join(words), "", "", "", *target(draft, numbers, tag)))


def source(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    notes.source(draft, rule, tag, content)
    if DELIMITER + "u" in content:
        addresses = [draft.address(text, tag) for text in values(content, "u")]
        draft.authority.notes += [("dct:source", address) for address in addresses if address]


def class_number(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """A number from an auxiliary table of Dewey's, which $z names, is not the class with the same digits."""
    if rule.prefix and (table := values(content, "z")):
        content = content.replace(DELIMITER + "a", f"{DELIMITER}a{rule.prefix}{table[0]}--")
    elif DELIMITER + "z" in content:
        draft.withhold("z")
    notes.class_number(draft, rule, tag, content)

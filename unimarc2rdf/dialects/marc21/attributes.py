"""What the 3XX fields, 034 and 043 say of the entity."""

import re

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Tracing
from ..coordinates import locate
from ..notes import first, values
from ..text import clean, unmarked
from .draft import Marc21Draft
from .numbers import target

# The GND puts the continent before the country (XA-DE), and ISO 3166-2 the region after it. No country begins with X.
_COUNTRY = re.compile(r"(?:X[A-Z]-)?([A-WYZ][A-Z])(?:-\w+)?").fullmatch


def attributes(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Each subfield that the row names. Where the entity lacks that attribute, the row's `attribute` stands in."""
    if not draft.attributes:
        return
    found = [
        (name if name in draft.attributes else rule.attribute, text)
        for part in content.split(DELIMITER)[1:]
        if (name := rule.attributes.get(part[:1])) and (text := unmarked(part[1:]))
    ]
    system = clean(first(content, "2")).lower()
    codes, language = draft.dialect.codes.get("source-" + system), draft.system_language(system)
    for name, text in found:
        if codes is not None:
            draft.attribute(name, (codes[text], "en") if text in codes else None)
        elif rule.value == "plain":
            draft.attribute(name, (text, ""))
        # With several terms in one field, nothing says which of them a $0 belongs to.
        elif len(found) > 1 or DELIMITER + "0" not in content or not _trace(draft, name, text, tag, content, system):
            draft.attribute(name, draft.prose(text, language))


def _trace(draft: Marc21Draft, name: str, text: str, tag: str, content: str, system: str) -> bool:
    """Link to the term's record, if it has an address and the attribute is also a relationship."""
    relationship = draft.rules.mapping.relationships.get(name)
    pairs = relationship.entities if relationship else {}
    kind = "place" if f"{draft.entity} place" in pairs else "topic" if f"{draft.entity} none" in pairs else ""
    number, abroad = target(draft, values(content, "0"), tag, system)
    if not kind or not abroad or not draft.rules.agencies.has_address(abroad):
        return False
    text, language = draft.prose(text, draft.system_language(system))
    draft.trace(Tracing(tag, "entity", text, language, kind, kind, number, abroad, relationships=(name,)))
    return True


def countries(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    for code in values(content, rule.subfields):
        if match := _COUNTRY(code.upper()):
            draft.country(match[1], tag)


def coordinates(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    if DELIMITER + "z" not in content:  # $z names another planet or a moon
        locate(draft, [first(content, code).replace(" ", "") for code in "defg"], tag)

"""What the 3XX fields, 034 and 043 say of the entity."""

import re

from ...codec.record import DELIMITER, Field
from ...mapping.schema import FieldRule
from ...model import Tracing
from ..coordinates import locate
from ..draft import NO_PLACE
from ..notes import first, values
from ..text import clean, unmarked
from .display import stated_language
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
    codes, language = draft.dialect.codes.get("source-" + system), draft.rules.system_language(system)
    if DELIMITER + "7" in content or DELIMITER + "9" in content:
        language = stated_language(draft, Field(tag, content).subfields) or language
    for name, text in found:
        if codes is not None and text not in codes:
            draft.withhold("", "the mapping has no word for its code")
        elif codes is not None:
            draft.attribute(name, (codes[text], "en"))
        elif rule.value == "plain":
            draft.attribute(name, (text, ""))
        elif DELIMITER + "0" not in content:
            draft.attribute(name, draft.prose(text, language))
        # With several terms in one field, nothing says which of them a $0 belongs to.
        elif len(found) > 1 or not _trace(draft, name, text, tag, content, system):
            draft.attribute(name, draft.prose(text, language))
            draft.withhold("0", "the term is published as text")
    if not found and DELIMITER + "0" in content:
        draft.withhold("0", "the field has no term for it")
    if DELIMITER + "s" in content or DELIMITER + "t" in content:
        _years(draft, [text for name, text in found if name in draft.attributes and codes is None], content)


def _years(draft: Marc21Draft, terms: list[str], content: str) -> None:
    """RDA has no place for the time in which an attribute held, so it is said in words."""
    start, end = (clean(first(content, code)) for code in "st")
    if terms and (start or end):
        years = start if start == end else f"{start}-{end}"
        draft.authority.details += [("u2r:referenceNote", draft.prose(f"{term} ({years})")) for term in terms]
    elif start or end:
        draft.withhold("", NO_PLACE)


def _trace(draft: Marc21Draft, name: str, text: str, tag: str, content: str, system: str) -> bool:
    """Link to the term's record, if it has an address and the attribute is also a relationship."""
    relationship = draft.rules.mapping.relationships.get(name)
    pairs = relationship.entities if relationship else {}
    kind = "place" if f"{draft.entity} place" in pairs else "topic" if f"{draft.entity} none" in pairs else ""
    number, abroad = target(draft, values(content, "0"), tag, system)
    if not kind or not abroad or not draft.rules.agencies.has_address(abroad):
        return False
    text, language = draft.prose(text, draft.rules.system_language(system))
    draft.trace(Tracing(tag, "entity", text, language, kind, kind, number, abroad, relationships=(name,)))
    return True


def countries(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    for code in values(content, rule.subfields):
        if match := _COUNTRY(code.upper()):
            draft.country(match[1], tag)
        else:
            draft.withhold(rule.subfields[0], "it names no country")


def coordinates(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    if DELIMITER + "z" in content or content[1:2] == "1":
        draft.withhold("", "it is on another planet or a moon, or is an area that the place excludes")
    else:
        locate(draft, [first(content, code).replace(" ", "") for code in "defg"], tag)

"""Rules for the fields of one record, taken together."""

import re
from collections import Counter
from typing import NamedTuple

from ..codec.record import DELIMITER, Record
from ..dialects.draft import quoted
from ..dialects.unimarc import leader_codes
from ..dialects.unimarc.codes import parse_general
from ..model import Authority
from .base import Faults, rule
from .layout import Layouts

_LINKED = DELIMITER + "6"
_FILLED = re.compile(f"{DELIMITER}[^{DELIMITER}] *[^ {DELIMITER}]").search


class Examined(NamedTuple):
    record: Record
    authority: Authority
    format: str  # a key of `Mapping.dialects`
    layouts: Layouts


def is_filled(tag: str, content: str) -> bool:
    """Koha exports fields whose subfields are all empty. They count as absent."""
    return bool(_FILLED(content) if DELIMITER in content or tag >= "010" else content.strip())


def is_local(tag: str) -> bool:
    return "9" in tag or not tag.isdecimal()


@rule("field-missing", "error")
def field_missing(one: Examined) -> Faults:
    """A mandatory field is missing or empty. `convert` does without it. A deleted record needs only its number."""
    tags, contents = one.record.tags, one.record.contents
    for tag in () if one.authority.deleted else one.layouts.mandatory:
        if tag in tags and is_filled(tag, contents[tags.index(tag)]):
            continue
        if not any(is_filled(*field) for field in one.record.fields(tag)):
            name = one.layouts.dialect.fields[tag].name
            yield f"The mandatory field {tag}{f' ({name})' if name else ''} is missing or empty. Add it.", tag


@rule("field-repeated", "error")
def field_repeated(one: Examined) -> Faults:
    """A field that may not be repeated stands twice in one record."""
    tags = one.record.tags
    for tag in sorted(one.layouts.single.intersection(tags)):
        if tags.count(tag) > 1 and sum(is_filled(*field) for field in one.record.fields(tag)) > 1:
            yield "The field may stand only once in a record. Merge the two, or delete one.", tag


@rule("element-missing", "error")
def element_missing(one: Examined) -> Faults:
    """A mandatory element of coded data is blank: the date entered, and in UNIMARC the language of cataloguing
    and the character set.
    """
    tag = "100" if one.format == "unimarc" else "008"
    if one.authority.deleted or tag not in one.record or not is_filled(*(field := one.record[tag])):
        return
    if one.format != "unimarc":
        elements = {"date entered": field.content[:6]}
    else:
        general = parse_general(field.content)
        elements = {"date entered": general.entered, "language of cataloguing": general.language}
        elements["character set"] = general.character_sets[:2]
    for name, text in elements.items():
        if not text.strip(" #|"):
            yield f"The {name} is mandatory, and is not coded. Add it.", tag


@rule("type-contradicted", "warning")
def type_contradicted(one: Examined) -> Faults:
    """The type of entity in UNIMARC's leader/09 is not that of the heading. The heading's tag counts."""
    dialect, authority = one.layouts.dialect, one.authority
    row = dialect.rule(authority.headings[0].field) if authority.headings else None
    if row and row.heading and (valid := dialect.headings[row.heading].entity_codes):
        code = leader_codes(one.record)[2].strip(" #|")
        if code and code not in valid and not (code == "j" and authority.kind == "subdivided"):
            tag = authority.headings[0].field
            yield f"Leader/09 is {quoted(code)}, but the heading is in {tag}. Make it {quoted(valid[0])}.", "LDR"


@rule("heading-rival", "warning")
def heading_rival(one: Examined) -> Faults:
    """A record has two headings that nothing tells apart. UNIMARC repeats a 2-- only for another script."""
    headings = one.authority.headings
    if len(headings) > 1 and one.format == "unimarc":
        tags = {heading.field for heading in headings}
        coded = {(field.get("7"), field.get("8")) for field in one.record.fields(*tags)}
        if len(coded) == 1 and len({heading.script for heading in headings}) == 1:
            message = f"{quoted(headings[1].text)} is a second heading in the same script and language."
            yield f"{message} Make it a variant, or tell the two apart in $7 or $8.", headings[1].field


@rule("partner-missing", "warning")
def partner_missing(one: Examined) -> Faults:
    """$6 links a field to another of the record, and no other field answers it."""
    if _LINKED not in "".join(one.record.contents):
        return
    links = [(field.tag, link.strip()) for field in one.record for link in field.values("6") if link.strip()]
    if one.format == "marc21":  # "880-01" is answered by "100-01" in an 880; number 00 says that there is no partner
        said = {(tag, link[:3], link[4:].partition("/")[0]) for tag, link in links}
        alone = sorted((tag, f"{other}-{n}") for tag, other, n in said if n != "00" and (other, tag, n) not in said)
    else:  # "a01", or "a01400" with the tag of the partner
        numbers = Counter(link[1:3] for _, link in links)
        tagged = {(tag, link[1:3]) for tag, link in links}
        alone = [
            (tag, link)
            for tag, link in links
            if numbers[link[1:3]] < 2 or (link[3:6].isdecimal() and (link[3:6], link[1:3]) not in tagged)
        ]
    for tag, link in alone:
        if not is_local(tag):
            yield f"No other field answers $6 {quoted(link)}. Add the partner, or delete the $6.", tag


RULES = (field_missing, field_repeated, element_missing, type_contradicted, heading_rival, partner_missing)

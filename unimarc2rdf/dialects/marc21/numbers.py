"""Control numbers: the record's own, those that it has elsewhere, and those by which it points to others."""

import re
from functools import lru_cache

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import ADDRESS, AgencyNumber, Number
from ..notes import cancelled, local_number, split_number, unknown_number, values
from ..text import clean
from .draft import Marc21Draft

_HYPHENATED = re.compile(r"-(\d{1,6})$")


@lru_cache(1024)
def organization(code: str) -> str:
    """A code as the mapping writes it: in small letters, without blanks."""
    return clean(code).replace(" ", "").lower()


def identifier(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    if not draft.authority.id:
        draft.identify("".join(values(content, rule.subfields)[:1]) if DELIMITER in content else content)


def numbering(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    draft.numbering = organization(content)


def own_number(draft: Marc21Draft) -> None:
    """001 at the agency of 003. Without a 003, it may be a number of the agency that made the record."""
    code, number = draft.numbering, draft.authority.name
    if not number:
        return
    found = draft.identified(number, "001", code or ("" if number.isdecimal() else draft.origin))
    if found or code:
        draft.number(found or local_number(code, number), "001", own=True)


def lccn(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Without the blanks that pad it, and the notes of revision after a slash."""
    if draft.numbering == "dlc" and content[4:].replace(" ", "") == draft.authority.name:  # 001 has said it
        draft.withhold("a")
        return
    for part in content.split(DELIMITER)[1:]:
        number = part[1:].partition("/")[0].replace(" ", "")
        if "-" in number:
            number = _HYPHENATED.sub(lambda match: match[1].zfill(6), number)
        if part[:1] == "z":
            cancelled(draft, number, tag, "lccn")
        elif part[:1] == "a":
            elsewhere(draft, clean(number), tag, "lccn", any_address=False)


def number(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """A number or an address elsewhere, with its agency in $2 or in brackets. $1 names the thing itself."""
    source = next(iter(values(content, rule.source)), "")
    texts = values(content, rule.subfields.replace("1", ""))
    for code in [code for code in rule.subfields[1:] if DELIMITER + code in content] if len(texts) > 1 else ():
        draft.withhold(code)
    for text in texts:
        elsewhere(draft, text, tag, source, rule.any_address, rule.merged, rule.attribute)
    if "1" in rule.subfields:
        real_world_objects(draft, tag, content)
    if DELIMITER + "z" in content and rule.merged:
        for text in values(content, "z"):
            cancelled(draft, text, tag)


def elsewhere(
    draft: Marc21Draft,
    text: str,
    tag: str,
    source: str = "",
    any_address: bool = True,
    merged: bool = False,
    attribute: str = "",
) -> None:
    """Note a number of this record. One that has no address is kept as text, and may still find the record."""
    code, number = split_number(text)
    code, findings = code or organization(source), len(draft.authority.findings)
    if found := draft.identified(number, tag, code, any_address=any_address):
        draft.number(found, tag, merged=merged)
        return
    if code:
        draft.doubted.append(Number(tag, local_number(code, number), "former"))
    if number and len(draft.authority.findings) == findings:
        unknown_number(draft, clean(text), source, attribute)


def real_world_objects(draft: Marc21Draft, tag: str, content: str) -> None:
    for text in values(content, "1"):
        found = draft.identified(text, tag, any_address=True) if draft.address(text, tag) else None
        if found and found.agency != ADDRESS:
            draft.number(found, tag)
        elif found and not draft.authority.deleted:
            address = found.number
            draft.authority.notes.append(("rdfs:seeAlso", address))
            if draft.attributes:
                draft.authority.attributes.append(("owl:sameAs", address))


def target(draft: Marc21Draft, texts: list[str], tag: str, system: str = "") -> tuple[str, AgencyNumber | None]:
    """From the $0s of a field: the target's 001 in this file, and the best of its names at an agency."""
    own = ""
    known = address = local = None
    if len(texts) > 1:
        draft.withhold("0")
    for text in texts:
        code, number = split_number(clean(text))
        found = draft.identified(number, tag, code or system, any_address=True)
        if found and found.agency == ADDRESS:
            address = address or found
        elif found:
            known = known or found
        elif code and (not local or code == draft.numbering):
            local = local_number(code, number)
        ours = code == draft.numbering if code else not (system or "://" in number or number.isalpha())
        if ours and not own:
            own = number
    return own, known or address or local

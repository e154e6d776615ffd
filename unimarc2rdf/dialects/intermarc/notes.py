"""The notes that need more than their row of the mapping."""

import re

from msgspec import structs

from ...mapping.schema import FieldRule
from .. import notes
from ..draft import PRIVATE
from ..notes import first, values
from .draft import IntermarcDraft

_NO_COUNTERPART = "1"  # as indicator 2
_INSTRUCTION = re.compile(r" *\((?:May|Not) Subd Geog\)", re.IGNORECASE)
_AFTER_NAME = re.compile(r" ?[(,].*", re.DOTALL)  # a vocabulary may be followed by its address and a date


def usage_note(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """Any indicator 2 but a blank keeps it for cataloguers."""
    if content[1:2] in " #|":
        notes.note(draft, rule, tag, content)
    elif draft.rules.options.include_private:
        notes.note(draft, structs.replace(rule, property="skos:editorialNote"), tag, content)
    else:
        draft.withhold("", PRIVATE)


def web_address(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    if values(content, "z"):
        draft.withhold("", "$z says that the address is dead")
        return
    addresses = [draft.address(text, tag) for text in values(content, "u")]
    draft.authority.notes += [("rdfs:seeAlso", address) for address in addresses if address]


def lcsh(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """Where several headings of LCSH stand for the record's, none of them is close to it."""
    if _has_counterpart(draft, content) and not draft.authority.deleted:
        several = sum(field.content[1:2] != _NO_COUNTERPART for field in draft.record.fields(tag)) > 1
        headings = [_INSTRUCTION.sub("", text) for text in values(content, "a")]
        notes.counterparts(draft, "skos:relatedMatch" if several else "skos:closeMatch", headings, [], "lcsh")


def counterpart(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    if _has_counterpart(draft, content):
        notes.counterpart(draft, draft.dialect.codes["counterpart"], content, _AFTER_NAME.sub("", first(content, "v")))


def _has_counterpart(draft: IntermarcDraft, content: str) -> bool:
    if content[1:2] == _NO_COUNTERPART:
        draft.withhold("", "it says that the other vocabulary has no such heading")
    return content[1:2] != _NO_COUNTERPART

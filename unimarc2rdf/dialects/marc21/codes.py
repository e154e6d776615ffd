"""The coded fields that say what the record is, and in which language it is kept."""

from functools import lru_cache
from typing import NamedTuple

from ...codec.coded import with_century
from ...mapping.schema import FieldRule
from ...model import Text
from .. import dates
from ..detection import WHOLE_008
from ..languages import catalogue_of, is_current_list
from ..notes import first, values
from .draft import Marc21Draft
from .numbers import organization


@lru_cache(16384)
def _entered(digits: str) -> Text:
    return dates.day(with_century(digits))


def general(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    draft.record_date("dct:created", _entered, content[:6], tag)
    if len(content) >= WHOLE_008:
        draft.fixed = content
    elif len(content) > 16 and not content[14:17].strip("ab|"):  # blanks were collapsed, but none before the uses
        draft.fixed = content[:17]
    if draft.dialect.codes["record-kind"].get(draft.fixed[9:10]) == "reference":
        draft.authority.entry = "reference"
    if draft.fixed[32:33] == "b":
        draft.unreal = True


class Source(NamedTuple):
    """What 040 says of the catalogue."""

    agency: str
    language: str
    system: str


@lru_cache(1024)  # most records of a file say the same
def source_of(content: str) -> Source:
    system = first(content, "f").strip(" .").lower().partition("/")[0]
    return Source(organization(first(content, "a")), first(content, "b"), system)


def cataloguing(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    draft.origin, code, draft.authority.system = source_of(content)
    draft.authority.sources += draft.rules.agencies.called(draft.origin)
    language = draft.state_language(code, "", tag)
    if draft.rules.options.profile == "full":
        for code, term in draft.dialect.codes["cataloguing-source"].items():
            for text in values(content, code):
                draft.record_detail(term, text)
        draft.record_detail("u2r:catalogueLanguage", language)


def settle_catalogue(draft: Marc21Draft) -> None:
    """The subject system; and where neither 040$b nor the user gave a language, that of 008/08 or of the agency."""
    authority, system = draft.authority, draft.fixed[11:12]
    authority.system = (
        draft.dialect.codes["subject-system"].get(system) or authority.system or "other" * (system == "z")
    )
    authority.named = draft.fixed[14:15] == "a"  # it may be a main entry
    if not draft.catalogue.language and draft.imposed is None:
        code = draft.dialect.codes["catalogue-language"].get(draft.fixed[8:9]) or draft.habit("agency-language")
        language = draft.rules.languages.language(code) or ""
        draft.catalogue = catalogue_of(language, "", draft.catalogue.entity_languages)
        draft.record_detail("u2r:catalogueLanguage", language)


def languages(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Read before the heading, whose tag may come from here."""
    draft.add_entity_languages(values(content, rule.subfields), tag, is_current_list(first(content, "2")))


def entity_type(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    types, system = draft.dialect.codes["entity-type"], first(content, "2").strip()
    if any(types.get(f"{system} {code}") == "unreal" for code in values(content, rule.subfields)):
        draft.unreal = True
    else:
        draft.withhold(rule.subfields[0], "the tag of the heading has it")


def describe_record(draft: Marc21Draft) -> None:
    """What the profile full says from 008, and the script that the catalogue is kept in."""
    codes, fixed, authority = draft.dialect.codes, draft.fixed, draft.authority
    said = {term for term, _ in authority.provenance}
    for term, table, position in (
        ("u2r:descriptiveRules", "descriptive-rules", 10),
        ("u2r:subjectSystem", "subject-system", 11),
        ("u2r:headingStatus", "heading-status", 33),
    ):
        if term not in said:
            draft.record_detail(term, codes[table].get(fixed[position : position + 1]))
    if fixed[32:33] in ("a", "b"):
        value = "true" if fixed[32] == "b" else "false"
        authority.provenance.append(("u2r:undifferentiated", (value, "xsd:boolean")))
    if authority.headings:
        heading = authority.headings[0]
        heading.transliteration = codes["transliteration"].get(fixed[7:8], "")
        # No code says it, but a 1XX is in the script of its catalogue.
        if heading.script and draft.rules.languages.is_catalogue_script(draft.catalogue, heading.script):
            draft.record_detail("u2r:catalogueScript", heading.script)

"""MARC 21 Format for Authority Data, with the fields that were added for RDA."""

import re

from ...codec.record import Record
from ...model import Authority, Number
from .. import notes as common
from ..draft import Rejected
from ..rules import Rules
from ..text import clean
from ..uses import Plan, Stage, Use, Uses
from . import attributes, codes, events, headings, notes, numbers, tracings
from .draft import Marc21Draft
from .linkage import with_other_scripts
from .terms import Terms

# A leader whose runs of blanks were collapsed, so that its positions shifted.
_COLLAPSED = re.compile(r"[\d ]*([a-z])(z) *(a?) *22(?:\d{5}| *)([no]?)").match
_BIBLIOGRAPHIC = frozenset("acdefgijkmoprt")
_OTHER_RECORDS = {"w": "a classification record", "x": "a UNIMARC or a holdings record"}


class Marc21:
    uses = Uses[Marc21Draft](
        {
            "identifier": Use(numbers.identifier, Stage.CODES),
            "numbering": Use(numbers.numbering, Stage.CODES),
            "general": Use(codes.general, Stage.CODES),
            "cataloguing": Use(codes.cataloguing, Stage.CODES),
            "languages": Use(codes.languages, Stage.CODES, "subfields"),
            "entity-type": Use(codes.entity_type, Stage.CODES, "subfields"),
            "heading": Use(headings.heading, Stage.HEADING, "heading"),
            "variant": Use(headings.variant, needs="heading"),
            "parallel": Use(headings.parallel, needs="heading"),
            "subdivision-form": Use(headings.subdivision_form, needs="heading"),
            "other-script": Use(headings.unlinked_script),
            "link": Use(tracings.link, needs="heading"),
            "lccn": Use(numbers.lccn),
            "number": Use(numbers.number, needs="subfields"),
            "dates": Use(events.coded_dates),
            "attributes": Use(attributes.attributes, needs="attributes"),
            "countries": Use(attributes.countries, needs="subfields"),
            "coordinates": Use(attributes.coordinates),
            "see-note": Use(notes.see_subject, needs="property"),
            "see-name-note": Use(notes.see_name, needs="property"),
            "deleted-heading": Use(notes.deleted_heading, needs="property"),
            "source": Use(notes.source),
            "class-number": Use(notes.class_number),
            "version": Use(common.version),
            "note": Use(notes.note, needs="property"),
            "attribute": Use(common.attribute, needs="attribute"),
            "web-address": Use(common.web_address),
        }
    )

    def __init__(self, rules: Rules) -> None:
        self._rules, self._dialect = rules, rules.mapping.marc21
        self._plan = Plan(self.uses, self._dialect, rules.options.include_private)
        self._terms = Terms(rules.mapping)

    def authority(self, record: Record, uncovered: list[str]) -> Authority:
        if "880" in record.tags:
            record = with_other_scripts(record, self._dialect)
        draft = Marc21Draft(self._rules, self._terms, record)
        self._read_leader(draft, record)
        coded, heading, rest = self._plan.stages(record, uncovered)
        for read, rule, tag, content in coded:
            read(draft, rule, tag, content)
        numbers.own_number(draft)
        codes.settle_language(draft)
        for read, rule, tag, content in heading + rest:
            read(draft, rule, tag, content)
        if draft.authority.headings:
            draft.choose_catalogue_heading()
        for code, tag in draft.spoken:
            draft.entity_language(code, tag)
        if self._rules.options.profile == "full":
            codes.describe_record(draft)
        authority = draft.finish()
        if draft.unpublished:
            known = {number.value for number in authority.numbers}
            authority.numbers += [
                Number(tag, value, "former") for value, tag in draft.unpublished.items() if value not in known
            ]
        return authority

    def _read_leader(self, draft: Marc21Draft, record: Record) -> None:
        status, type, characters, level = leader_codes(record)
        codes, authority = self._dialect.codes, draft.authority
        authority.deleted = codes["record-status"].get(status) == "deleted"
        # A deletion that was harvested is no more than a number, under a leader of the codec's.
        if type != "z" and not (authority.deleted and record.tags == ["001"]):
            bibliographic = type in _BIBLIOGRAPHIC or (not type.isalpha() and "245" in record.tags)
            if bibliographic or type.isalpha():
                what = "a bibliographic record" if bibliographic else _OTHER_RECORDS.get(type, "another kind of record")
                message = f"This is {what}, not a MARC 21 authority record. Export the authority file by itself."
                number = clean(record["001"].content) if "001" in record else None
                raise Rejected("record-not-authority", message, id=number)
        if self._rules.options.profile == "full":
            draft.record_detail("u2r:recordStatus", codes["record-status"].get(status))
            if type == "z":
                draft.record_detail("u2r:encodingLevel", codes["encoding-level"].get(level))
                draft.record_detail("u2r:characterSet", codes["character-set"].get(characters or " "))


def leader_codes(record: Record) -> tuple[str, str, str, str]:
    """Status, type of record, character coding and encoding level; "" for what the record does not give."""
    leader = record.leader.lower()
    if leader[10:12] != "22" and (collapsed := _COLLAPSED(leader)):
        return collapsed[1], collapsed[2], collapsed[3], collapsed[4]
    return leader[5:6], leader[6:7], leader[9:10], leader[17:18]

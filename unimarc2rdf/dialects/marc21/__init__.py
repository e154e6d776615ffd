"""MARC 21 Format for Authority Data, with the fields that were added for RDA."""

import re

from ...codec.record import Record
from .. import notes as common
from ..draft import Rejected
from ..reader import Reader
from ..rules import Rules
from ..text import clean
from ..uses import DATA, Stage, Use, Uses
from . import attributes, codes, events, headings, notes, numbers, tracings
from .draft import Marc21Draft
from .linkage import with_other_scripts
from .terms import Terms

# A leader whose runs of blanks were collapsed, so that its positions shifted.
_COLLAPSED = re.compile(r"[\d ]*([a-z])(z) *(a?) *22(?:\d{5}| *)([no]?)").match
_BIBLIOGRAPHIC = frozenset("acdefgijkmoprt")
_OTHER_RECORDS = {"w": "a classification record", "x": "a UNIMARC or a holdings record"}

_NAME = DATA.replace("i", "").replace("w", "")
_NOTE = "subfields join prefix language value about"
_DATES = "fgklopqrst"
_USES: dict[str, Use[Marc21Draft]] = {
    "identifier": Use(numbers.identifier, Stage.CODES, takes="subfields"),
    "numbering": Use(numbers.numbering, Stage.CODES),
    "general": Use(codes.general, Stage.CODES),
    "cataloguing": Use(codes.cataloguing, Stage.CODES, data="abcdef", once="b", details="acdef"),
    "languages": Use(codes.languages, Stage.CODES, "subfields", qualifiers="2", subject="entity"),
    "entity-type": Use(codes.entity_type, Stage.CODES, "subfields", qualifiers="2"),
    "heading": Use(headings.heading, Stage.HEADING, "heading", "parallels", _NAME, "01", "6"),
    "variant": Use(headings.variant, Stage.REST, "heading", "relationship parallels", _NAME, "4w", "6i", "w", "live"),
    "parallel": Use(headings.parallel, Stage.REST, "heading", "parallels", _NAME, "01", "246iw"),
    "subdivision-form": Use(headings.subdivision_form, Stage.REST, "heading", "", _NAME, "", "01246iw", "", "live"),
    "other-script": Use(headings.unlinked_script, data=DATA, qualifiers="6"),
    "link": Use(tracings.link, Stage.REST, "heading", "relationship", _NAME, "014iw", "6"),
    "tree-number": Use(tracings.tree_number, data="ax", subject="live"),
    "lccn": Use(numbers.lccn, data="a", qualifiers="z", subject="live"),
    "number": Use(numbers.number, Stage.REST, "subfields", "any-address merged attribute source", subject="live"),
    "dates": Use(events.coded_dates, data=_DATES, qualifiers="2", once=_DATES, subject="entity"),
    "attributes": Use(
        attributes.attributes, Stage.REST, "attributes", "attribute value", "", "0st", "26", "st", "entity"
    ),
    "countries": Use(attributes.countries, needs="subfields"),
    "coordinates": Use(attributes.coordinates, data="defg", qualifiers="z", once="defg", subject="entity"),
    "see-note": Use(notes.see_subject, Stage.REST, "property", _NOTE, DATA, "0", "6"),
    "see-name-note": Use(notes.see_name, Stage.REST, "property", _NOTE, DATA, "0", "6"),
    "deleted-heading": Use(notes.deleted_heading, Stage.REST, "property", _NOTE, DATA, "0", "6"),
    "source": Use(notes.source, takes="subfields", data=DATA, controls="u", qualifiers="6"),
    "class-number": Use(
        notes.class_number, Stage.REST, "", "property auxiliaries prefix", "ab", "2z", "", "", "heading"
    ),
    "version": Use(common.version),
    "note": Use(notes.note, Stage.REST, "property", _NOTE, DATA, "", "6"),
    "attribute": Use(common.attribute, needs="attribute", takes="subfields prefix", data=DATA, subject="entity"),
    "web-address": Use(common.web_address, data="aux"),
}


class Marc21(Reader[Marc21Draft]):
    name = "marc21"
    uses = Uses(_USES, "one-target record-subfield number-subfield language-subfield")

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self._terms = Terms(rules.mapping)

    @staticmethod
    def stated_language(record: Record) -> str:
        return codes.source_of(record.contents[record.tags.index("040")]).language if "040" in record.tags else ""

    def prepared(self, record: Record) -> Record:
        return with_other_scripts(record, self.dialect) if "880" in record.tags else record

    def after_codes(self, draft: Marc21Draft) -> None:
        numbers.own_number(draft)
        codes.settle_catalogue(draft)

    def after_fields(self, draft: Marc21Draft) -> None:
        if self.rules.options.profile == "full":
            codes.describe_record(draft)

    def begin(self, record: Record) -> Marc21Draft:
        draft = Marc21Draft(self.rules, self.rules.catalogue, dialect=self.dialect, terms=self._terms, record=record)
        status, type, characters, level = leader_codes(record)
        codes, authority = self.dialect.codes, draft.authority
        authority.deleted = codes["record-status"].get(status) == "deleted"
        # A deletion that was harvested is no more than a number, under a leader of the codec's.
        if type != "z" and not (authority.deleted and record.tags == ["001"]):
            bibliographic = type in _BIBLIOGRAPHIC or (not type.isalpha() and "245" in record.tags)
            if bibliographic or type.isalpha():
                what = "a bibliographic record" if bibliographic else _OTHER_RECORDS.get(type, "another kind of record")
                message = f"This is {what}, not a MARC 21 authority record. Export the authority file by itself."
                number = clean(record["001"].content) if "001" in record else None
                raise Rejected("record-not-authority", message, id=number)
        if self.rules.options.profile == "full":
            draft.record_detail("u2r:recordStatus", codes["record-status"].get(status))
            if type == "z":
                draft.record_detail("u2r:encodingLevel", codes["encoding-level"].get(level))
                draft.record_detail("u2r:characterSet", codes["character-set"].get(characters or " "))
        return draft


def leader_codes(record: Record) -> tuple[str, str, str, str]:
    """Status, type of record, character coding and encoding level; "" for what the record does not give."""
    leader = record.leader.lower()
    if leader[10:12] != "22" and (collapsed := _COLLAPSED(leader)):
        return collapsed[1], collapsed[2], collapsed[3], collapsed[4]
    return leader[5:6], leader[6:7], leader[9:10], leader[17:18]

"""UNIMARC Authorities, in the editions of 1991, 2001 and 2009 and with the later fields."""

import re

from ...codec.record import DELIMITER, Record
from .. import notes as common
from ..draft import Rejected
from ..notes import first
from ..reader import Reader
from ..rules import Rules
from ..text import clean, without_marks
from ..uses import DATA, Stage, Use, Uses
from . import codes, events, headings, notes, tracings
from .draft import UnimarcDraft

# 200 of a book: a first indicator, and other title information or a statement of responsibility in words.
_TITLE = re.compile(rf"[01] .*{DELIMITER}(?:e|f[^\d{DELIMITER}]+(?:{DELIMITER}|$))", re.DOTALL).match
# A leader whose runs of blanks were collapsed, so that its positions shifted.
_COLLAPSED = re.compile(r"[\d ]*([cdn])([xyz]) *([a-m]?) *22(?:\d{5}| )?(3)?").match


_NOTE = "subfields join prefix language value about"
_COORDINATES = "defgqrst"
_USES: dict[str, Use[UnimarcDraft]] = {
    "identifier": Use(codes.identifier, Stage.CODES, takes="subfields heirs", qualifiers="abcg"),
    "general": Use(codes.general, Stage.CODES, data="ac", qualifiers="bdg", once="ac"),
    "languages": Use(codes.languages, Stage.CODES, "subfields", controls="c", qualifiers="2", subject="entity"),
    "person-codes": Use(codes.person_codes, Stage.CODES, qualifiers="ab"),
    "title-codes": Use(codes.title_codes, Stage.CODES, qualifiers="a"),
    "rules": Use(codes.rules, Stage.CODES, data="ab", once="b", details="ab"),
    "heading": Use(headings.heading, Stage.HEADING, "heading", "named parallels", DATA, "178", "356"),
    "variant": Use(headings.variant, Stage.REST, "heading", "relationship parallels", DATA, "1578", "236", "", "live"),
    "parallel": Use(headings.parallel, Stage.REST, "heading", "parallels", DATA, "12378", "56"),
    "link": Use(tracings.link, Stage.REST, "heading", "relationship", DATA, "0134578p", "26"),
    "subject": Use(tracings.subject, Stage.REST, "heading relationship", "", DATA, "1378", "256"),
    "version": Use(common.version),
    "countries": Use(codes.countries, needs="subfields"),
    "agency": Use(codes.agency, data="ab", once="ab", details="ab"),
    "dates": Use(events.life, data="ab", once="ab", subject="entity"),
    "split-date": Use(events.split_date, needs="attribute", data="abc", once="abc", subject="entity"),
    "work-dates": Use(events.work_dates, data="ab", once="ab", subject="entity"),
    "event": Use(events.event, takes="subfields", data="abcdefikmn", controls="3", once="3fi", subject="entity"),
    "places": Use(common.places, data="ab", subject="entity"),
    "coordinates": Use(events.coordinates, data=_COORDINATES, once=_COORDINATES, subject="entity"),
    "note": Use(notes.note, Stage.REST, "property", _NOTE, DATA, "8", "67"),
    "see-note": Use(notes.see_note, Stage.REST, "property", _NOTE, DATA, "8", "67"),
    "deleted-heading": Use(notes.deleted_heading, data="abd", qualifiers="67", once="d"),
    "replaced-heading": Use(notes.replaced_heading, data="abd", qualifiers="67", once="d"),
    "web-address": Use(notes.web_address, data="aux", qualifiers="e"),
    "counterpart": Use(notes.counterpart, data="au", qualifiers="2z", subject="live"),
    "attribute": Use(common.attribute, needs="attribute", takes="subfields prefix", data=DATA, subject="entity"),
    "source": Use(common.source, takes="subfields", data=DATA, qualifiers="67"),
    "class-number": Use(common.class_number, takes="property auxiliaries", data="ab", controls="2", subject="heading"),
    "number": Use(
        common.number, takes="subfields agency any-address merged source attribute", data="a", subject="live"
    ),
}
_KEYS = "phrase-introduces not-systems filing-marks unreal-entity-codes romanized variants-of-other-systems"
_KEYS += " record-subfield number-subfield language-subfield"


class Unimarc(Reader[UnimarcDraft]):
    name = "unimarc"
    uses = Uses(_USES, _KEYS)

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self._clean_heading = without_marks(self.dialect.filing_marks)

    @staticmethod
    def stated_language(record: Record) -> str:
        return codes.general_of(record.contents[record.tags.index("100")]).language if "100" in record.tags else ""

    def after_fields(self, draft: UnimarcDraft) -> None:
        if draft.gender:
            draft.tag = "120"
            draft.attribute("gender", (draft.gender, "en"))

    def begin(self, record: Record) -> UnimarcDraft:
        draft = UnimarcDraft(self.rules, self.rules.catalogue, dialect=self.dialect, clean_heading=self._clean_heading)
        status, type, entity, level = leader_codes(record)
        codes, authority = draft.dialect.codes, draft.authority
        entry = codes["record-type"].get(type)
        if not entry and (type.isalpha() or _describes_a_book(record)):
            number = clean(record["001"].content) if "001" in record else None
            what = "a bibliographic record" if type not in ("q", "u", "v", "w") else "a record of another kind"
            message = f"This is {what}, not an authority record. Export the authority file by itself."
            raise Rejected("record-not-authority", message, id=number)
        authority.entry = (
            "reference" if entry == "reference" else "explanatory" if entry == "explanatory" else "authority"
        )
        authority.deleted = codes["record-status"].get(status) == "deleted"
        if entity and entity in draft.dialect.unreal_entity_codes:
            draft.unreal = True
        if self.rules.options.profile == "full":
            draft.record_detail("u2r:recordStatus", codes["record-status"].get(status))
            draft.record_detail("u2r:encodingLevel", codes["encoding-level"].get(level))
        return draft


def leader_codes(record: Record) -> tuple[str, str, str, str]:
    """Status, type of record, type of entity and encoding level; "" for what the record does not give."""
    leader = record.leader.lower()
    if "001" in record.tags and DELIMITER in (comarc := record.contents[record.tags.index("001")].lower()):
        return first(comarc, "a").strip(), first(comarc, "b").strip(), first(comarc, "c").strip(), ""
    if leader[10:12] != "22" and (collapsed := _COLLAPSED(leader)):
        return collapsed[1], collapsed[2], collapsed[3], collapsed[4] or ""
    return leader[5:6], leader[6:7], leader[9:10], leader[17:18]


def _describes_a_book(record: Record) -> bool:
    """For a record whose leader does not say. A book has a title in 200, with an imprint or an extent."""
    tags = record.tags
    return "200" in tags and ("210" in tags or "215" in tags or "214" in tags or bool(_TITLE(record["200"].content)))

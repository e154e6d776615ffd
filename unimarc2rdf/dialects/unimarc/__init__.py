"""UNIMARC Authorities, in the editions of 1991, 2001 and 2009 and with the later fields."""

import re

from ...codec.record import DELIMITER, Record
from ...model import Authority
from .. import notes as common
from ..draft import Rejected
from ..notes import first
from ..rules import Rules
from ..text import clean
from ..uses import Plan, Stage, Use, Uses
from . import codes, events, headings, notes, tracings
from .draft import UnimarcDraft

# 200 of a book: a first indicator, and other title information or a statement of responsibility in words.
_TITLE = re.compile(rf"[01] .*{DELIMITER}(?:e|f[^\d{DELIMITER}]+(?:{DELIMITER}|$))", re.DOTALL).match
# A leader whose runs of blanks were collapsed, so that its positions shifted.
_COLLAPSED = re.compile(r"[\d ]*([cdn])([xyz]) *([a-m]?) *22(?:\d{5}| )?(3)?").match


class Unimarc:
    uses = Uses[UnimarcDraft](
        {
            "identifier": Use(codes.identifier, Stage.CODES),
            "general": Use(codes.general, Stage.CODES),
            "languages": Use(codes.languages, Stage.CODES, "subfields"),
            "person-codes": Use(codes.person_codes, Stage.CODES),
            "title-codes": Use(codes.title_codes, Stage.CODES),
            "rules": Use(codes.rules, Stage.CODES),
            "heading": Use(headings.heading, Stage.HEADING, "heading"),
            "variant": Use(headings.variant, needs="heading"),
            "parallel": Use(headings.parallel, needs="heading"),
            "link": Use(tracings.link, needs="heading"),
            "subject": Use(tracings.subject, needs="heading relationship"),
            "version": Use(common.version),
            "countries": Use(codes.countries, needs="subfields"),
            "agency": Use(codes.agency),
            "dates": Use(events.life),
            "split-date": Use(events.split_date, needs="attribute"),
            "work-dates": Use(events.work_dates),
            "event": Use(events.event),
            "places": Use(events.places),
            "coordinates": Use(events.coordinates),
            "note": Use(notes.note, needs="property"),
            "see-note": Use(notes.see_note, needs="property"),
            "deleted-heading": Use(notes.deleted_heading),
            "replaced-heading": Use(notes.replaced_heading),
            "web-address": Use(notes.web_address),
            "counterpart": Use(notes.counterpart),
            "attribute": Use(common.attribute, needs="attribute"),
            "source": Use(common.source),
            "class-number": Use(common.class_number),
            "number": Use(common.number),
        }
    )

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._plan = Plan(self.uses, rules.mapping.unimarc, rules.options.include_private)

    def authority(self, record: Record, uncovered: list[str]) -> Authority:
        draft = UnimarcDraft(self._rules)
        self._read_leader(draft, record)
        for stage in self._plan.stages(record, uncovered):
            for read, rule, tag, content in stage:
                read(draft, rule, tag, content)
        if draft.authority.headings:
            draft.choose_catalogue_heading()
        for code, tag in draft.spoken:
            draft.entity_language(code, tag)
        if draft.gender:
            draft.attribute("gender", (draft.gender, "en"))
        return draft.finish()

    def _read_leader(self, draft: UnimarcDraft, record: Record) -> None:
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
        draft.unreal = entity == "j"  # on a personal name: the BnF files fictitious ones as subjects
        if self._rules.options.profile == "full":
            said = {
                "u2r:recordStatus": codes["record-status"].get(status),
                "u2r:encodingLevel": codes["encoding-level"].get(level),
            }
            authority.provenance += [(term, (value, "")) for term, value in said.items() if value]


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

"""INTERMARC (A), the format in which the BnF keeps its authority records."""

from ...codec import coded
from ...codec.record import Record
from .. import notes as common
from ..draft import Rejected
from ..reader import Reader
from ..rules import Rules
from ..text import clean, without_marks
from ..uses import DATA, Stage, Use, Uses
from . import codes, headings, notes, tracings
from .draft import IntermarcDraft

_LANGUAGE, _SCRIPT = "fre", "Latn"  # of cataloguing, for which the format has no place

_NOTE = "subfields join prefix language value about"
_USES: dict[str, Use[IntermarcDraft]] = {
    "identifier": Use(codes.identifier, Stage.CODES),
    "general": Use(codes.general, Stage.CODES),
    "languages": Use(codes.languages, Stage.CODES, "subfields", subject="entity"),
    "heading": Use(headings.heading, Stage.HEADING, "heading", "named parallels", DATA, "3", "w"),
    "variant": Use(headings.variant, Stage.REST, "heading", "parallels", DATA, "", "w", subject="live"),
    "link": Use(tracings.link, Stage.REST, "", "heading relationship", DATA, "3", "w9", "3r"),
    "countries": Use(codes.countries, needs="subfields"),
    "coordinates": Use(codes.coordinates, data="defg", once="defg", subject="entity"),
    "merged": Use(codes.merged, qualifiers="ado"),
    "places": Use(common.places, data="ab", qualifiers="w", subject="entity"),
    "note": Use(common.note, Stage.REST, "property", _NOTE, DATA),
    "usage-note": Use(notes.usage_note, Stage.REST, "property", _NOTE, DATA),
    "web-address": Use(notes.web_address, data="u", qualifiers="z"),
    "lcsh": Use(notes.lcsh, data="a", subject="live"),
    "counterpart": Use(notes.counterpart, data="au", qualifiers="vz", subject="live"),
    "attribute": Use(common.attribute, needs="attribute", takes="subfields prefix", data=DATA, subject="entity"),
    "source": Use(common.source, takes="subfields", data=DATA),
    "class-number": Use(common.class_number, takes="property", data="ab", subject="heading"),
    "number": Use(common.number, takes="subfields agency any-address source attribute", data="a", subject="live"),
}


class Intermarc(Reader[IntermarcDraft]):
    name = "intermarc"
    uses = Uses(_USES, "filing-marks")

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self._clean_heading = without_marks(self.dialect.filing_marks)

    @staticmethod
    def stated_language(record: Record) -> str:
        return _LANGUAGE

    def prepared(self, record: Record) -> Record:
        """In the order of its tags, so that the authors are known before the title."""
        return Record.of(record.leader, sorted(record, key=lambda field: field.tag))

    def begin(self, record: Record) -> IntermarcDraft:
        status, level, entry, _, type = list(record.leader.replace("#", " ").ljust(10)[5:10])
        rules, tables = self.rules, self.dialect.codes
        status = tables["record-status"].get(status, "")
        if what := _refused(record, status):
            number = clean(record["001"].content) if "001" in record else None
            raise Rejected("record-not-authority", f"This is {what}. Leave it out of the export.", id=number)
        draft = IntermarcDraft(
            rules, rules.catalogue, dialect=self.dialect, clean_heading=self._clean_heading, record=record
        )
        authority, entry = draft.authority, draft.coded(tables["record-type"], entry, "LDR", "leader/07")
        authority.entry = (
            "reference" if entry == "reference" else "explanatory" if entry == "explanatory" else "authority"
        )
        authority.deleted, authority.system = status == "deleted", tables["subject-system"].get(type, "")
        draft.record_detail("u2r:subjectSystem", authority.system)
        draft.record_detail("u2r:recordStatus", status)
        draft.record_detail("u2r:encodingLevel", tables["encoding-level"].get(level))
        return draft

    def after_codes(self, draft: IntermarcDraft) -> None:
        draft.record_detail("u2r:catalogueLanguage", draft.state_language(_LANGUAGE, _SCRIPT, "LDR"))


def _refused(record: Record, status: str) -> str:
    """What the record is, if it is not one to publish."""
    if coded.is_intermarc_bibliographic(record):
        return "a bibliographic record, not an authority record"
    if record.leader[6:7].isalpha():
        return "no INTERMARC authority record, by its leader"
    return "a test record, by its leader/05" if status == "test" else ""

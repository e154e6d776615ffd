"""The numbers and the coded fields: 001, 008 and the 0XX."""

from ...codec.coded import with_century
from ...mapping.schema import FieldRule
from .. import dates
from ..coordinates import locate
from ..dates import Date, lifetime
from ..draft import PRIVATE
from ..notes import cancelled, first, values
from .draft import UNCONFIRMED, IntermarcDraft

_BNF = "FRBNF"
_UNREAD = {"008/18-26": slice(18, 27), "008/57-64": slice(57, 65)}


def identifier(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """The country, the agency, eight digits, and a check character that older files have at position 19."""
    if not draft.authority.id:
        draft.identify(content)
        if draft.authority.id.startswith(_BNF):
            draft.number(draft.identified(draft.authority.id[:13], tag), tag, own=True)
            draft.record_detail("u2r:originalAgency", _BNF[2:])
            draft.record_detail("u2r:agencyCountry", _BNF[:2])


def merged(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    for number in values(content, "a"):
        cancelled(draft, _BNF + number, tag)


def general(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """What does not depend on the heading. `describe_entity` reads the rest."""
    text = draft.general = content.replace("#", " ").replace("|", " ").ljust(65)
    draft.record_date("dct:created", _day, text[:6].strip("."), tag)
    draft.record_date("dct:modified", _day, text[6:12].strip("."), tag)
    _add_languages(draft, [text[14:17]], tag, "008/14-16")
    for place, span in _UNREAD.items():
        if text[span].strip(" ."):
            draft.withhold_at(place, "its codes are unconfirmed, or are instructions for cataloguers")


def _day(text: str) -> tuple[str, str]:
    return dates.day(with_century(text))


def describe_entity(draft: IntermarcDraft) -> None:
    """The country, the gender and the dates in 008."""
    text, tag = draft.general, "008"
    _country(draft, text[12:14], tag, "008/12-13")
    if "gender" in draft.attributes and (code := text[17:18].strip(" .")):
        gender = draft.dialect.codes["gender"].get(code)
        if gender and draft.rules.options.include_private:
            draft.attribute("gender", (gender, "en"))
        else:
            draft.withhold_at("008/17", PRIVATE if gender else UNCONFIRMED)
    if not draft.attributes:
        if text[27:57].strip(" ."):
            draft.withhold_at("008/27-56", "the record describes no entity")
        return
    lifetime.offer(draft, "start", _date(draft, text[27:37]), 1, tag)
    lifetime.offer(draft, "end", _date(draft, text[37:47]), 1, tag)
    if draft.entity in ("place", "family"):  # their first date is no single one
        draft.opening = ""
    active = dates.span(_date(draft, " " + text[47:52]), _date(draft, " " + text[52:57]), "")
    if active and "activity" not in draft.attributes:
        draft.withhold_at("008/47-56", "an entity of this type has no period of activity")
    else:
        draft.attribute("activity", active)


def _date(draft: IntermarcDraft, text: str) -> Date | None:
    """The era (a blank or "-"), YYYYMMDD as far as it is known, and "?" if it is uncertain."""
    if not text.strip(" .?"):
        return None
    try:
        if text[0] not in " -." or text[-1] not in " ?.":
            raise dates.InvalidDate
        return dates.date(text[1:-1].rstrip(), text[0] == "-", text[-1] == "?")
    except dates.InvalidDate:
        draft.invalid_date(text, "008")
        return None


def languages(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    for code in rule.subfields:
        _add_languages(draft, values(content, code), tag, f"{tag}${code}")


def _add_languages(draft: IntermarcDraft, codes: list[str], tag: str, place: str) -> None:
    for code in codes:
        if draft.is_listed(code):
            draft.add_entity_languages([code], tag)
        elif code.strip(" ."):
            draft.withhold_at(place)


def countries(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    for code in rule.subfields:
        for text in values(content, code):
            _country(draft, text, tag, f"{tag}${code}")


def _country(draft: IntermarcDraft, code: str, tag: str, place: str) -> None:
    """ISO 3166 leaves the codes that begin with x to its users."""
    code = code.strip(" .").lower()
    if code in draft.dialect.codes["no-country"]:
        return
    if code.startswith("x"):
        draft.withhold_at(place, "it is a code of the BnF's own, and not of ISO 3166")
    else:
        draft.country(code, tag)


def coordinates(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    locate(draft, [first(content, code).strip() for code in "defg"], tag)

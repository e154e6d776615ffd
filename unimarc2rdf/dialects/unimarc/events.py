"""When and where: the dates, places and coordinates of the entity."""

import re

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from .. import dates
from ..coordinates import locate
from ..dates import Date, InvalidDate, lifetime
from ..languages import country
from ..notes import first, values
from .draft import UnimarcDraft
from .tracings import trace_place

# A block is the era (a blank or "-"), YYYYMMDD padded with blanks, and "?" if it is uncertain. The BnF puts two
# in one subfield. Blanks may have been collapsed, so the blocks are found by their shape.
_BLOCK = r"(-?)([\dXx.]{4}(?:[\dXx.]{2}){0,2}|\d[\dXx.]{0,2}\??(?![\d.]))"
_BLOCKS = re.compile(rf"( *){_BLOCK} *(\??)(?:(?: +|(?<=[? ])|-(?=\d{{4}})){_BLOCK} *(\??))?[ -]*", re.ASCII).fullmatch
_HYPHENATED = re.compile(r"(?<=\d{4})-(\d\d)(?:-(\d\d))?(?!\d)")


def _blocks(draft: UnimarcDraft, text: str, tag: str) -> tuple[Date | None, Date | None]:
    """The first and the second date of a subfield."""
    padded = text.replace("#", " ").replace("|", " ")
    if not padded.strip(" ?-"):
        return None, None
    match = _BLOCKS(padded) or _BLOCKS(_HYPHENATED.sub(r"\1\2", padded))
    try:
        if not match:
            raise InvalidDate
        blanks, era, digits, doubt, second_era, second, second_doubt = match.groups("")
        found = dates.date(digits, bool(era), bool(doubt))
        if len(blanks) >= 10 and not second:
            return None, found
        return found, dates.date(second, bool(second_era), bool(second_doubt)) if second else None
    except InvalidDate:
        draft.invalid_date(text, tag)
        return None, None


def _date(draft: UnimarcDraft, content: str, code: str, tag: str) -> Date | None:
    text = first(content, code)
    return _blocks(draft, text.lstrip(" #"), tag)[0] if text else None


def life(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    start, end = _blocks(draft, first(content, "a"), tag)
    lifetime.offer(draft, "start", start, 1, tag)
    lifetime.offer(draft, "end", _date(draft, content, "b", tag) or end, 1, tag)


def split_date(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """COMARC: the year in $a, the month in $b and the day in $c."""
    year, month, day = (first(content, code).strip() for code in "abc")
    digits = (year.zfill(4) if year.isdecimal() else year) + (month.zfill(2) + day.zfill(2) if month or day else "")
    lifetime.offer(draft, rule.attribute, _blocks(draft, digits, tag)[0], 1, tag)


def work_dates(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    for event, code in (("start", "a"), ("end", "b")):
        text = first(content, code).strip()
        if text[:1] in ("d", "D"):
            lifetime.offer(draft, event, _blocks(draft, text[1:], tag)[0], 1, tag)
        elif text:  # only "d", the common era, is known for certain
            draft.invalid_date(text, tag)


def event(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    codes, indicator = draft.dialect.codes, content[:1]
    start, end = _date(draft, content, "f", tag), _date(draft, content, "i", tag)
    attribute = codes["event-date"].get(indicator, "time")
    if start and end and start.earliest > end.latest:
        draft.find("dates-reversed", tag, "The last date is before the first, so both are left out. Correct one.")
    elif attribute in ("start", "end"):
        lifetime.offer(draft, attribute, dates.between(start, end) if end and start != end else start, 0, tag)
    else:
        if attribute == "time":  # under another name, it may still be a birthday
            start, end = start and lifetime.discreet(draft, start, tag), end and lifetime.discreet(draft, end, tag)
        draft.attribute(attribute if attribute in draft.attributes else "time", dates.span(start, end))
    attribute = codes["event-place"].get(indicator, "place")
    attribute = attribute if attribute in draft.attributes else "place"
    place = draft.dialect.subdivision_mark.join(values(content, "".join(set(rule.subfields or "abcdekmn") - set("fi"))))
    if DELIMITER + "3" in content and (number := first(content, "3").strip()):
        trace_place(draft, tag, number, place, attribute)
    elif place:
        draft.attribute(attribute, (place, "") if country(place) == place else draft.prose(place))


def coordinates(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """The west, east, north and south limits: in decimal degrees in $q to $t, else in $d to $g."""
    if DELIMITER + "q" in content:
        for code in [old for new, old in ("qd", "re", "sf", "tg") if first(content, new) and first(content, old)]:
            draft.withhold(code)
    texts = [first(content, new).strip() or first(content, old).strip() for new, old in ("qd", "re", "sf", "tg")]
    locate(draft, texts, tag)

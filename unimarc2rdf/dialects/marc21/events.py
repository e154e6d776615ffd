"""The dates of the entity: coded in 046, or traced in 548 as the GND does."""

import re

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from .. import dates
from ..dates import OPEN, Date, InvalidDate, edtf, lifetime
from ..draft import NO_PLACE
from ..notes import values
from ..text import clean
from .display import Traced
from .draft import Marc21Draft
from .terms import key

_PAIRS = ("fg", "kl", "op", "qr", "st")  # the subfields of 046 that begin and end one span
# The meanings that are the start and the end of the entity, and which of them gives way to which.
_RANKS = {"life": 0, "years": 1}
_OPENINGS = {"..": OPEN, "open": OPEN, "": "", "unknown": ""}  # how a period may end without a date
_DAY = re.compile(r"\d\.\d").search
_GERMAN = re.compile(r"(ca\. ?)?(v?)(?:([\dX]{1,2})\.([\dX]{1,2})\.)?(v?)(\d[\dX]{0,3}|XXXX)(\??)", re.ASCII).fullmatch


def coded_dates(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    meanings, entity = draft.dialect.codes["dates"], draft.entity
    given = {part[0]: clean(part[1:]) for part in content.split(DELIMITER)[:0:-1] if part} if entity else {}
    for pair in _PAIRS:
        texts = [given.get(pair[0], ""), given.get(pair[1], "")]
        if not any(texts):
            continue
        meaning = meanings.get(f"{draft.authority.kind} {pair}") or meanings.get(f"{entity} {pair}")
        if not meaning:
            for code in filter(given.get, pair):
                draft.withhold(code, NO_PLACE)
            continue
        if pair == "st" and draft.authority.kind == "body" and not _has_founding(draft, tag):
            meaning = draft.habit("start-period") or meaning
        opening = _OPENINGS.get(texts[1]) if texts[1] else None
        if "/" in texts[0] and not texts[1] and (entity != "person" or meaning not in _RANKS):
            texts = [text.strip() for text in texts[0].split("/", 1)]
            opening = _OPENINGS.get(texts[1])
        start, end = (_coded(draft, text, tag) for text in texts)
        _publish(draft, meaning, start, end, opening)


def _has_founding(draft: Marc21Draft, tag: str) -> bool:
    return any(values(field.content, "qr") for field in draft.record.fields(tag))


def _publish(draft: Marc21Draft, meaning: str, start: Date | None, end: Date | None, opening: str | None) -> None:
    if meaning in _RANKS:
        lifetime.offer(draft, "start", start, _RANKS[meaning], draft.tag)
        lifetime.offer(draft, "end", end, _RANKS[meaning], draft.tag)
        if opening is not None:
            draft.opening = opening
    elif start and end and start.earliest > end.latest:
        draft.find("dates-reversed", draft.tag, "The period ends before it begins, so it is left out. Correct a date.")
    else:
        draft.attribute(meaning if meaning in draft.attributes else "time", dates.span(start, end, opening))


def _coded(draft: Marc21Draft, text: str, tag: str) -> Date | None:
    try:
        return edtf.parse(text)
    except InvalidDate:
        draft.invalid_date(text, tag)
        return None


def traced_dates(draft: Marc21Draft, traced: Traced, tag: str) -> bool:
    """True if $4 says that the term is a date of the entity, and so not a heading to link to."""
    meanings = draft.dialect.codes["traced-dates"]
    code = next((code for code in map(key, traced.control("4")) if code in meanings), "")
    if not code:
        return False
    before, hyphen, after = traced.text.partition("-")
    try:
        start, end = _german(before.strip()), _german(after.strip())
    except InvalidDate:
        start = end = None
    if draft.attributes and (start or end):
        meaning = meanings.get(f"{draft.entity} {code}") or meanings[code]
        if start and not hyphen and meaning in _RANKS:  # it may be the first or the last, or a private birthday
            meaning, start = "time", start._replace(month="", day="", written="") if start.month else start
        _publish(draft, meaning, start, end, None if not hyphen else "" if after.strip() else OPEN)
        for code, _ in traced.controls:
            if code in "04iw":
                draft.withhold(code)
    elif draft.entity == "person" and _DAY(traced.text):  # as a note, it could tell a birthday that is private
        draft.invalid_date(traced.text, tag)
    elif traced.text and draft.authority.live:
        as_note(draft, traced)
    else:
        draft.withhold("", "the record is not in use")
    return True


def as_note(draft: Marc21Draft, traced: Traced) -> None:
    """A tracing that is neither a link nor an attribute, after the words that introduce it."""
    words = [clean(text).rstrip(":") for text in traced.control("i")]
    draft.authority.notes.append(("skos:note", draft.prose(": ".join([*words[:1], traced.text]))))
    for code, _ in traced.controls:
        if code in "04w":
            draft.withhold(code)


def _german(text: str) -> Date | None:
    """A year, or day.month.year. A v before the year is "before Christ"."""
    match = _GERMAN(text)
    if not match:
        if text.strip("?"):
            raise InvalidDate
        return None
    about, era, day, month, later_era, year, doubt = match.groups("")
    digits = year.zfill(4) + (month.zfill(2) + day.zfill(2) if month else "")
    found = dates.date(digits, bool(era or later_era), bool(doubt))
    return dates.approximate(found) if found and about else found

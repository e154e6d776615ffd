"""The dates of the entity: coded in 046, or traced in 548 as the GND does."""

import re

from ...mapping.schema import FieldRule
from .. import dates
from ..dates import Date, InvalidDate
from ..notes import first, values
from ..text import clean
from .display import Traced
from .draft import Marc21Draft
from .terms import key

_PAIRS = ("fg", "kl", "op", "qr", "st")  # the subfields of 046 that begin and end one span
# The meanings that are the start and the end of the entity, and which of them gives way to which.
_RANKS = {"life": 0, "years": 1}
_DATE = re.compile(r"(-?)(\d[\dX]{3})(?:-?([\dX]{2})(?:-?([\dX]{2}))?)?([?~%]*)", re.ASCII).fullmatch
_CENTURY = re.compile(r"-?\d\d", re.ASCII).fullmatch
_DAY = re.compile(r"\d\.\d").search
_GERMAN = re.compile(r"(ca\. ?)?(v?)(?:([\dX]{1,2})\.([\dX]{1,2})\.)?(v?)(\d[\dX]{0,3}|XXXX)(\??)", re.ASCII).fullmatch


def coded_dates(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    meanings, entity = draft.dialect.codes["dates"], draft.entity
    for pair in _PAIRS:
        meaning = meanings.get(f"{draft.authority.kind} {pair}") or meanings.get(f"{entity} {pair}")
        if not entity or not meaning:
            continue
        if pair == "st" and draft.authority.kind == "body" and not _has_founding(draft, tag):
            meaning = draft.habit("start-period") or meaning
        texts = [clean(first(content, code)) for code in pair]
        if "/" in texts[0] and not texts[1] and entity != "person":
            texts = [text.strip(".") for text in texts[0].split("/", 1)]
        start, end = (_coded(draft, text, tag) for text in texts)
        _publish(draft, meaning, start, end, tag)


def _has_founding(draft: Marc21Draft, tag: str) -> bool:
    return any(values(field.content, "qr") for field in draft.record.fields(tag))


def _publish(draft: Marc21Draft, meaning: str, start: Date | None, end: Date | None, tag: str) -> None:
    if meaning in _RANKS:
        draft.date("start", start, _RANKS[meaning], tag)
        draft.date("end", end, _RANKS[meaning], tag)
    elif start and end and start.earliest > end.latest:
        draft.find("dates-reversed", tag, "The period ends before it begins, so it is left out. Correct a date.")
    else:
        draft.attribute(meaning if meaning in draft.attributes else "time", dates.span(start, end))


def _coded(draft: Marc21Draft, text: str, tag: str) -> Date | None:
    """ISO 8601 with or without hyphens, or EDTF. Records mix them up whatever $2 says."""
    if text in ("", "unknown", "open"):
        return None
    plain = text.replace(" ", "").replace("u", "X").replace("x", "X")
    try:
        if _CENTURY(plain):
            return _one(plain + "XX")
        return _choice(plain) if plain[:1] == "[" or ".." in plain or "/" in plain else _one(plain)
    except InvalidDate:
        draft.invalid_date(text, tag)
        return None


def _one(text: str) -> Date | None:
    match = _DATE(text)
    if not match:
        if text.strip("X-"):
            raise InvalidDate
        return None
    sign, year, month, day, marks = match.groups("")
    if "21" <= month <= "24" and not day and "-" in text[1:]:  # a season
        month = ""
    if sign and "X" in year:
        found = Date(year, before_christ=True, written=sign + year)
    else:
        before_christ = bool(sign) or year == "0000"  # the year 0 is 1 BC
        counted = dates.date((f"{int(year) + 1:04}" if before_christ else year) + month + day, before_christ)
        if not counted:
            return None
        found = counted
    if not marks:
        return found
    mark = marks if len(marks) == 1 else "%"
    return found._replace(uncertain=True, written="" if mark == "?" and not found.written else found.text()[0] + mark)


def _choice(text: str) -> Date:
    """One of several dates, or one within a range."""
    pieces = re.split(r"(,|\.\.)", text.strip("[]").replace("/", ".."))
    members = [_one(piece) if piece else None for piece in pieces[::2]]
    known = [member for member in members if member]
    pieces[::2] = [member.text()[0] if member else "" for member in members]
    written = "".join(pieces)
    if not known or not re.fullmatch(r"(\.\.)?[^.,[]+((,|\.\.)[^.,[]+)*(\.\.)?", written):
        raise InvalidDate
    exact = next((member for member in known if member.month), known[0])
    certain = len(known) == len(members) and len({member.year for member in known}) == 1
    return exact._replace(uncertain=not certain, written=f"[{written}]")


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
        _publish(draft, meaning, start, end, tag)
    elif draft.entity == "person" and _DAY(traced.text):  # as a note, it could tell a birthday that is private
        draft.invalid_date(traced.text, tag)
    elif traced.text and draft.authority.live:
        words = [clean(text).rstrip(":") for text in traced.control("i")]
        draft.authority.notes.append(("skos:note", draft.prose(": ".join([*words[:1], traced.text]))))
    return True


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
    if found and about and not doubt and "[" not in found.text()[0]:
        return found._replace(uncertain=True, written=found.text()[0] + "~")
    return found

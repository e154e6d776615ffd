"""ISO 8601 with or without hyphens, or EDTF up to its level 2. Records mix them up whatever they declare."""

import re

from . import Date, InvalidDate, date

_MARK = "[?~%]"
_DATE = re.compile(r"(-?)(\d[\dX]{3})(?:-?([\dX]{2})(?:-?([\dX]{2}))?)?([?~%]*)", re.ASCII).fullmatch
_CENTURY = re.compile(r"-?\d\d", re.ASCII).fullmatch
_TIME = re.compile(r"(?<=\d\d)T(?:[01]\d|2[0-4])(?::?[0-5]\d){0,2}(?:Z|[+-]\d\d(?::?\d\d)?)?$", re.ASCII)
# Marks on the parts of a date: ?2004-06-~11.
_MARKED = re.compile(rf"{_MARK}?-?[\dX]{{4}}{_MARK}?(?:-{_MARK}?[\dX]{{2}}{_MARK}?){{0,2}}", re.ASCII).fullmatch
_LONG_YEAR = re.compile(r"Y(-?)[1-9](?:\d{4,20}|\d{0,20}E[1-9]\d?)(?:S[1-9])?", re.ASCII).fullmatch
_SIGNIFICANT = re.compile(r"(-?\d{4})S[1-4]", re.ASCII).fullmatch


def parse(text: str) -> Date | None:
    """None for a date that is said to be unknown. Raises InvalidDate."""
    if text in ("", "..", "unknown", "open"):
        return None
    plain = text.replace(" ", "").replace("u", "X").replace("x", "X")
    if _CENTURY(plain):
        return _one(plain + "XX")
    return _several(plain) if plain[:1] in "[{" or ".." in plain or "/" in plain else _one(plain)


def _one(text: str) -> Date | None:
    match = _DATE(text)
    if not match:
        return _rare(text)
    sign, year, month, day, marks = match.groups("")
    if "21" <= month <= "41" and month.isdecimal() and not day and "-" in text[1:]:  # a season or a quarter
        month = ""
    if sign and "X" in year:
        found = Date(year, before_christ=True, written=sign + year)
    else:
        before_christ = bool(sign) or year == "0000"  # the year 0 is 1 BC
        counted = date((f"{int(year) + 1:04}" if before_christ else year) + month + day, before_christ)
        if not counted:
            return None
        found = counted
    if not marks:
        return found
    mark = marks if len(marks) == 1 else "%"
    return found._replace(uncertain=True, written="" if mark == "?" and not found.written else found.text()[0] + mark)


def _rare(text: str) -> Date | None:
    if _TIME.search(text):
        return _one(_TIME.sub("", text))
    if match := _LONG_YEAR(text):
        return Date("9999", before_christ=bool(match[1]), uncertain=True, written=text)
    if match := _SIGNIFICANT(text):
        plain = match[1]
    elif _MARKED(text) and re.search(_MARK, text):
        plain = re.sub(_MARK, "", text)
    elif not text.strip("X-") or (_MARKED(text) and text[:1] == "X"):  # it tells no year
        return None
    else:
        raise InvalidDate
    found = _one(plain)
    return found and found._replace(uncertain=True, written=text)


def _several(text: str) -> Date:
    """One of several dates, or one within a range; in braces, all of them."""
    pieces = re.split(r"(,|\.\.)", text.strip("[]{}").replace("/", ".."))
    members = [_one(piece) if piece else None for piece in pieces[::2]]
    known = [member for member in members if member]
    pieces[::2] = [member.text()[0] if member else "" for member in members]
    written = "".join(pieces)
    if not known or not re.fullmatch(r"(\.\.)?[^.,[]+((,|\.\.)[^.,[]+)*(\.\.)?", written):
        raise InvalidDate
    exact = next((member for member in known if member.month), known[0])
    certain = len(known) == len(members) and len({member.year for member in known}) == 1
    return exact._replace(uncertain=not certain, written=f"{{{written}}}" if text[0] == "{" else f"[{written}]")

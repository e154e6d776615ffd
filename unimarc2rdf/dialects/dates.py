"""Dates as exact as the record is: XML Schema's where they are whole, EDTF where they are partial or uncertain."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from ..model import Text
from .text import clean

EDTF = "lcdt:edtf"
_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_YEAR = r"(\d{3,4}|\d[\d.X…]{1,3}|[.…X?]*) ?(\??)"
_LIFE = re.compile(rf"[(<]?{_YEAR} ?[-–~～] ?{_YEAR} ?[)>]?[.,;]?", re.ASCII).fullmatch
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-5]\d)", re.ASCII).fullmatch


class InvalidDate(ValueError):
    pass


class Date(NamedTuple):
    """A year of four characters, with X for an unknown digit; a month and a day, or "" for each."""

    year: str
    month: str = ""
    day: str = ""
    before_christ: bool = False
    uncertain: bool = False
    written: str = ""  # EDTF that says more than the other fields can, such as 1850~ or [1850,1851]

    @property
    def earliest(self) -> int:
        """The first year that it can mean, counting 1 BC as 0."""
        return 1 - int(self.year.replace("X", "9")) if self.before_christ else int(self.year.replace("X", "0"))

    @property
    def latest(self) -> int:
        return 1 - max(int(self.year.replace("X", "0")), 1) if self.before_christ else int(self.year.replace("X", "9"))

    def text(self) -> Text:
        if self.written:
            return self.written, EDTF
        partial = "X" in self.year
        year = self.year
        if self.before_christ:
            if partial:  # the shift by one year does not fit under an X
                return f"[{_signed(self.earliest)}..{_signed(self.latest)}]", EDTF
            year = _signed(self.earliest)
        text = f"{year}-{self.month or 'XX'}-{self.day}" if self.day else f"{year}-{self.month}" if self.month else year
        if partial or self.uncertain or (self.day and not self.month):
            return text + "?" * self.uncertain, EDTF
        return text, "xsd:date" if self.day else "xsd:gYearMonth" if self.month else "xsd:gYear"


def _signed(year: int) -> str:
    return f"{year:05}" if year < 0 else f"{year:04}"


@lru_cache(16384)
def date(digits: str, before_christ: bool = False, uncertain: bool = False) -> Date | None:
    """From YYYYMMDD, which may stop short or hold `.`, `?` or X for unknown digits. None if it tells no year."""
    if not digits.isdecimal():
        digits = re.sub("[.?xu]", "X", digits)
    year, month, day = digits[:4].ljust(4, "X"), digits[4:6], digits[6:]
    if not digits.strip("0X"):
        return None
    if not digits.isascii() or not digits.replace("X", "0").isdecimal() or len(digits) in (5, 7) or len(digits) > 8:
        raise InvalidDate
    month = "" if month == "00" or "X" in month else month
    day = "" if day == "00" or "X" in day else day
    if year == "XXXX":
        return None
    found = Date(year, month, day, before_christ, uncertain)
    if year == "0000" or month > "12" or (day and int(day) > _DAYS[int(month or 1) - 1]):
        raise InvalidDate
    if day == "29" and month == "02" and "X" not in year:
        number = found.earliest
        if number % 4 or (number % 100 == 0 and number % 400):
            raise InvalidDate
    return found


@lru_cache(16384)
def day(digits: str) -> Text:
    """A whole date, from YYYYMMDD."""
    try:
        return datetime.date.fromisoformat(
            digits if digits.isdecimal() and len(digits) == 8 else ""
        ).isoformat(), "xsd:date"
    except ValueError:
        raise InvalidDate from None


def moment(text: str) -> Text:
    """From YYYYMMDDHHMMSS: a date and time, or the date where that is all it gives."""
    whole = day(text[:8])
    time = _TIME(text, 8, 14)
    return (f"{whole[0]}T{':'.join(time.groups())}", "xsd:dateTime") if time else whole


def between(first: Date | None, last: Date) -> Date:
    """One day that is known only to lie within these years, or no later than the last."""
    if first and first.earliest == last.latest:
        return Date(first.year, before_christ=first.before_christ)
    written = f"[{_signed(first.earliest) if first else ''}..{_signed(last.latest)}]"
    return Date((first or last).year, before_christ=(first or last).before_christ, written=written)


def span(start: Date | None, end: Date | None) -> Text | None:
    """One date, or an EDTF interval, which is open where the start is unknown."""
    if not end or start == end:
        return start.text() if start else None
    first, last = start.text()[0] if start else "..", end.text()[0]
    if "[" in first + last:
        first, last = _signed(start.earliest) + "?" if start else "..", _signed(end.latest) + "?"
    return f"{first}/{last}", EDTF


@lru_cache(16384)
def life(text: str) -> tuple[Date | None, Date | None]:
    """The years of a plain `1804-1876`. Anything with words in it may be a time of activity, and gives none."""
    match = _LIFE(clean(text))
    if not match:
        return None, None
    try:
        start, end = (_year(*match.group(group, group + 1)) for group in (1, 3))
    except InvalidDate:
        return None, None
    # Years that run backwards are before Christ, or mistyped.
    return (None, None) if start and end and start.earliest > end.latest else (start, end)


def _year(digits: str, doubt: str) -> Date | None:
    if digits.isdecimal():
        if len(digits) < 3:  # "1850-60"
            raise InvalidDate
        digits = digits.zfill(4)
    return date(digits.replace("…", "...")[:4], uncertain=bool(doubt))

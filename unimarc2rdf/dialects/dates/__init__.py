"""Dates as exact as the record is: XML Schema's where they are whole, EDTF where they are partial or uncertain."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from ...model import Text

EDTF = "lcdt:edtf"
OPEN = ".."
_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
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


def span(start: Date | None, end: Date | None, opening: str | None = None) -> Text | None:
    """One date, or an EDTF interval, which is open where the start is unknown.

    `opening` says that a start without an end is no single date: it is OPEN, or "" for an end that is not known.
    """
    if start == end or not (end or opening is not None):
        return start.text() if start else None
    first, last = start.text()[0] if start else OPEN, end.text()[0] if end else opening or ""
    if not {"[", "{"}.isdisjoint(first + last):
        first, last = _signed(start.earliest) + "?" if start else first, _signed(end.latest) + "?" if end else last
    return f"{first}/{last}", EDTF


def approximate(found: Date) -> Date:
    """About that date."""
    if found.uncertain or "[" in found.text()[0]:
        return found
    return found._replace(uncertain=True, written=found.text()[0] + "~")

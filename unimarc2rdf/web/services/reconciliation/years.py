"""The years in a cell, a heading or a date, and whether two sets of them can be those of one person."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

Role = Literal["began", "ended", ""]

_DASH = "[-‐‑‒–—−]"
# "19.." and "19XX" are years too. Three digits before a full stop are a decade only where they can be one.
_YEAR = re.compile(
    r"(?<![^\W_])(?P<year>\d[.X?]{3}|\d\d[.X?]{2}|(?:[01]\d|20)\d[.X]|\d{3,4})(?P<day>-[01]\d-[0-3]\d)?(?![^\W_])",
    re.IGNORECASE,
)
_BEGINS = re.compile(rf"[\s?~\]]*{_DASH}").match
_AFTER_A_YEAR = re.compile(rf"{_DASH}[\s\[]*(?:[^\W\d]+\.?\s*)?$").search  # "-1957", " - ca. 1957"
_ALONE = re.compile(rf"{_DASH}\[?$|[.?]\s*{_DASH}\s*$|†\s*$").search
_ISO = re.compile(r"(-?)(\d[\dX]{3})(?:-?(\d\d)-?(\d\d)|-\d\d)?(?:T.*)?[?~%]?", re.ASCII).fullmatch


class Year(NamedTuple):
    role: Role  # "" if it is not said what happened then
    digits: str  # four, with a full stop for each that is not known
    day: str = ""  # month and day, in four digits

    @property
    def is_known(self) -> bool:
        return "." not in self.digits

    def may_be(self, other: "Year") -> bool:
        return all("." in pair or pair[0] == pair[1] for pair in zip(self.digits, other.digits, strict=True))


class Agreement(NamedTuple):
    same: int = 0  # how many years and days
    contradicted: bool = False
    doubtful: bool = False


def _digits(text: str) -> str:
    return "".join(str(int(one)) if one.isdecimal() else "." for one in text).zfill(4)


def in_text(text: str) -> tuple[str, list[Year]]:
    """The text without its years, and those."""
    years: list[Year] = []
    end = 0
    for match in _YEAR.finditer(text):
        before, end = text[end : match.start()], match.end()
        ends = _AFTER_A_YEAR(before) if years else _ALONE(before)
        role: Role = "ended" if ends else "began" if _BEGINS(text, end) or before.endswith("*") else ""
        years.append(Year(role, _digits(match["year"]), (match["day"] or "").replace("-", "")))
    return _YEAR.sub(" ", text) if years else text, years


def in_date(date: str, role: Role) -> list[Year]:
    """The years that a date may be in. It is in ISO 8601 or EDTF, or as people write it."""
    if not (match := _ISO(date)):
        return [year._replace(role=role) for year in in_text(date)[1]] if date else []
    before_christ, digits, month, day = match.groups("")
    if before_christ:  # headings count from 1 BC, which is the year 0
        digits = str(int(digits) + 1) if digits.isdecimal() else digits
    # A spreadsheet makes the first of January of a year alone.
    return [Year(role, _digits(digits), "" if month + day == "0101" or "00" in (month, day) else month + day)]


def compare(claims: Iterable[list[Year]], own: list[Year]) -> Agreement:
    """Each claim is the years that one date may be in. A record may have several for one date too."""
    same: dict[str, set[Role]] = {}
    days, contradicted, doubtful = set(), False, False
    for claim in claims:
        pairs = [(one, other) for one in claim for other in own if one.role in ("", other.role)]
        possible = [(one, other) for one, other in pairs if one.may_be(other)]
        contradicted |= bool(pairs) and not possible
        dated = {(one.digits, one.day == other.day) for one, other in possible if one.day and other.day}
        days |= {digits for digits, equal in dated if equal}
        doubtful |= bool(dated) and not any(equal for _, equal in dated)
        for one, other in possible:
            if one.is_known and other.is_known:
                same.setdefault(one.digits, set()).add("ended" if (one.role, other.role) == ("", "ended") else "")
    # A lone year after a name is as often that of a birth, so to be that of a death proves nothing.
    doubtful |= list(same.values()) == [{"ended"}]
    return Agreement(len(same) + len(days), contradicted, doubtful)

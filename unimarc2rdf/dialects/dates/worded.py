"""The years in a heading: `1804-1876`, with any dash, and with the words of the catalogue's language."""

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from ...mapping.schema import DateWords
from ..text import clean
from . import Date, InvalidDate, approximate, date

_LONGEST = 80  # characters
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212~\u301c\u30fc", "-"))
# Each word is first replaced by a sign. It may stand before its year or, as in Chinese and Finnish, after it.
_SIGNS = {"born": "\1", "died": "\2", "about": "\3", "active": "\4", "year": ""}
_YEAR = r"(\d{3,4}|\d[\d.x]{1,3}|[.x?]*)"
_SIDE = re.compile(rf"([\1-\4 ]*){_YEAR} ?(\??)([\1-\4 ]*)", re.ASCII).fullmatch


class Years(NamedTuple):
    start: Date | None = None
    end: Date | None = None
    active: bool = False  # they are not those of birth and death
    single: bool = False  # one year, with no dash and no word that says of what


class Wording:
    def __init__(self, words: dict[str, DateWords]) -> None:
        self._words = words
        self.years = lru_cache(16384)(self._years)
        self._signs = lru_cache(256)(self._signs_of)

    def _signs_of(self, language: str) -> tuple[re.Pattern[str], dict[str, str]]:
        """A record that states no language is read as an English one."""
        tables = [self._words[key] for key in ("any", language or "en") if key in self._words]
        signs = {
            normalize("NFKC", word).lower(): sign
            for table in tables
            for meaning, sign in _SIGNS.items()
            for word in getattr(table, meaning)
        }
        words = "|".join(map(re.escape, sorted(signs, key=len, reverse=True))) or "(?!)"
        return re.compile(rf"({words})\.?"), signs

    def _years(self, text: str, language: str) -> Years:
        """No years if any part of the text is not understood."""
        if len(text) > _LONGEST:
            return Years()
        words, signs = self._signs(language)
        text = normalize("NFKC", clean(text)).lower().translate(_DASHES).lstrip("(<[, ").rstrip(",;: ")
        text = words.sub(lambda match: signs[match[1]], text.replace("--", "-"))
        text = re.sub(r"(?:[)>\]]+|(?<=\d{4})|(?<=[-?]))\.?$", "", text)
        sides = [_SIDE(side.strip()) for side in text.split("-")]
        if len(sides) > 2 or not all(sides):
            return Years()
        try:
            found = [(_year(side[2], side[3], side[1] + side[4]), side[1] + side[4]) for side in sides if side]
        except InvalidDate:
            return Years()
        (start, first), (end, last) = found[0], found[1] if len(found) > 1 else (None, "")
        active = _SIGNS["active"] in first + last
        if len(found) == 1 and _SIGNS["died"] in first:
            return Years(None, start) if _SIGNS["born"] not in first and not active else Years()
        # Years that run backwards are before Christ, or mistyped.
        if _SIGNS["died"] in first or _SIGNS["born"] in last or (start and end and start.earliest > end.latest):
            return Years()
        if active and (_SIGNS["born"] in first or _SIGNS["died"] in last):
            return Years()
        return Years(start, end, active, len(found) == 1 and _SIGNS["born"] not in first)


def _year(digits: str, doubt: str, signs: str) -> Date | None:
    if digits.isdecimal():
        if len(digits) < 3:  # "1850-60"
            raise InvalidDate
        digits = digits.zfill(4)
    found = date(digits[:4], uncertain=bool(doubt))
    return approximate(found) if found and _SIGNS["about"] in signs else found

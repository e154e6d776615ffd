"""The interface in one language: its texts, and terms, codes, dates and numbers in words."""

import re

import langcodes
from babel.numbers import format_decimal

from ...model import Text
from .theme import Language
from .vocabulary import Vocabulary

_DATES = ("xsd:date", "xsd:dateTime", "xsd:gYearMonth", "xsd:gYear")
_DATE = re.compile(r"(-?\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?(?:T.*)?").fullmatch


class Wording:
    def __init__(self, language: Language, vocabulary: Vocabulary) -> None:
        self.language, self._locale, self._texts, self._terms = language
        self._vocabulary, self._code = vocabulary, language.tag.split("-")[0]
        self.direction = self._locale.text_direction

    def __call__(self, name: str, *values: object) -> str:
        shown = [self.number(value) if isinstance(value, int | float) else value for value in values]
        return self._texts[name].format(*shown)

    def term(self, term: str) -> str:
        return self._terms.get(term) or self._vocabulary.label(term, self._code)

    def terms(self, terms: list[str]) -> str:
        """Relationships as they stand in brackets after a heading."""
        labels = dict.fromkeys(map(self.term, terms))
        return ", ".join(label if self._is_own(label) else label[0].lower() + label[1:] for label in labels)

    def _is_own(self, label: str) -> bool:
        """A library's own names stay as it wrote them, since some languages keep their capitals."""
        return label in self._terms.values()

    def number(self, number: float) -> str:
        return format_decimal(number, locale=self._locale)

    def choose(self, texts: list[Text]) -> Text:
        """Of one text in several languages, the reader's."""
        return min(texts, key=lambda text: (text[1].split("-")[0] != self._code, text[1] != "en", text[1]))

    def language_name(self, tag: str) -> str:
        code = tag.split("-")[0]
        return "" if code in ("", "und") else str(self._locale.languages.get(code, code))

    def script_name(self, code: str) -> str:
        return str(self._locale.scripts.get(code, code))

    def value(self, term: str, value: str | Text) -> str:
        """A code or a date in words; "" for anything else."""
        if isinstance(value, str):
            code = value.removeprefix(self._vocabulary.mapping.languages.address)
            known = code != value and langcodes.tag_is_valid(code)
            return self.language_name(langcodes.Language.get(code).language or "") if known else ""
        text, tag = value
        if tag in _DATES:
            return self.date(text)
        if tag == "lcdt:edtf":
            return " – ".join(map(self._vague_date, text.split("/")))
        if tag == "xsd:boolean":
            return self("yes" if text == "true" else "no")
        if term == "u2r:catalogueLanguage":
            return self.language_name(text)
        if term == "u2r:catalogueScript":
            return self.script_name(text)
        if term in self._vocabulary.countries and not tag and text.isalpha():
            return str(self._locale.territories.get(text, ""))
        return ""

    def _vague_date(self, text: str) -> str:
        """One end of an EDTF value. What is not known here stays as it is written."""
        date = self.date(text.rstrip("?~%"))
        if not date:
            return "…" if text in ("", "..") else text
        return (self("about", date) if text[-1] in "~%" else date) + "?" * (text[-1] in "?%")

    def date(self, text: str) -> str:
        if not (match := _DATE(text)):
            return ""
        year, month, day = int(match[1]), match[2], match[3]
        words = [str(year) if year > 0 else self("before-christ", str(1 - year))]  # the year 0000 is 1 BC
        if month:
            words.insert(0, self._locale.months["format"]["wide"][int(month)])
        if day:
            words.insert(0, self("first-day") if day == "01" else str(int(day)))
        return self(("month-year", "day-month-year")[bool(day)], *words) if month else words[0]

"""The interface in one language: its texts, and terms, codes, dates and numbers in words."""

import re
import tomllib
from pathlib import Path

import langcodes
from babel import Locale
from babel.numbers import format_decimal

from ...model import Text
from .vocabulary import Vocabulary

LANGUAGES = ("en", "fr")
TEXTS: dict[str, dict[str, str]] = tomllib.loads(Path(__file__).with_name("texts.toml").read_text("utf-8"))

_DATES = ("xsd:date", "xsd:dateTime", "xsd:gYearMonth", "xsd:gYear")
_DATE = re.compile(r"(-?\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?(?:T.*)?").fullmatch


class Wording:
    def __init__(self, language: str, vocabulary: Vocabulary) -> None:
        self.language, self._vocabulary, self._locale = language, vocabulary, Locale(language)

    def __call__(self, name: str, *values: object) -> str:
        shown = [self.number(value) if isinstance(value, int | float) else value for value in values]
        return TEXTS[name][self.language].format(*shown)

    def term(self, term: str) -> str:
        return self._vocabulary.label(term, self.language)

    def terms(self, terms: list[str]) -> str:
        """Relationships as they stand in brackets after a heading."""
        labels = dict.fromkeys(map(self.term, terms))
        return ", ".join(label[0].lower() + label[1:] for label in labels)

    def number(self, number: float) -> str:
        return format_decimal(number, locale=self._locale)

    def choose(self, texts: list[Text]) -> Text:
        """Of one text in several languages, the reader's."""
        return min(texts, key=lambda text: (text[1].split("-")[0] != self.language, text[1] != "en", text[1]))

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
            return self._date(text)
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
        date = self._date(text.rstrip("?~%"))
        if not date:
            return "…" if text in ("", "..") else text
        return (self("about", date) if text[-1] in "~%" else date) + "?" * (text[-1] in "?%")

    def _date(self, text: str) -> str:
        if not (match := _DATE(text)):
            return ""
        year, month, day = int(match[1]), match[2], match[3]
        words = [str(year) if year > 0 else self("before-christ", str(1 - year))]  # the year 0000 is 1 BC
        if month:
            words.insert(0, self._locale.months["format"]["wide"][int(month)])
        if day:
            words.insert(0, self("first-day") if day == "01" else str(int(day)))
        return " ".join(words)

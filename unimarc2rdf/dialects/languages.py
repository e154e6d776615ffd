"""Language tags: from the codes of a record and the letters of its text to BCP 47."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import langcodes

from ..mapping.schema import LanguageRules
from .scripts import Scripts, covers

_CODE = re.compile("[a-z]{2,3}").fullmatch
_FILL = " |#_^?-"
_CACHED = 4096


class Catalogue(NamedTuple):
    """What a record says of its own language."""

    language: str = ""
    script: str = ""  # as declared
    entity_languages: tuple[str, ...] = ()


catalogue_of = lru_cache(_CACHED)(Catalogue)  # most records of a file say the same


class Tags(NamedTuple):
    own: str
    catalogue: str  # the catalogue's language with the script of these letters
    native: bool  # whether the catalogue's language is written in these letters
    script: str


class Languages:
    def __init__(self, rules: LanguageRules, always_script: bool) -> None:
        self.scripts = Scripts(rules.scripts.split())
        self._rules = rules
        self._always = always_script
        self._iso_639_2 = frozenset(rules.iso_639_2.split())
        # A file holds few combinations of codes, and each is worked out once.
        self.language = lru_cache(_CACHED)(self._language)
        self.address = lru_cache(_CACHED)(self._address)
        self.tags = lru_cache(_CACHED)(self._tags)

    def _language(self, code: str, current: bool = False) -> str | None:
        """The tag for a code: "" if it names no one language, None if it is no language code.

        A `current` code is one of ISO 639 or a language tag as they are today, and not a withdrawn code of MARC.
        """
        code = self._plain(code, current)
        if not code or code in self._rules.undetermined:
            return ""
        if code in self._rules.tags:
            return self._rules.tags[code]
        if not _CODE(code) or not (code in self._iso_639_2 or langcodes.tag_is_valid(code)):
            return None
        return langcodes.Language.get(code).language or ""

    def _plain(self, code: str, current: bool) -> str:
        code = code.strip(_FILL).lower()
        return code.partition("-")[0] if current else self._rules.obsolete.get(code, code)

    def _address(self, code: str, current: bool = False) -> str | None:
        """The address of a language; None for one that ISO 639-2 lacks."""
        code = self._plain(code, current)
        if code not in self._iso_639_2 and (language := self.language(code, current)):
            with suppress(LookupError):
                code = langcodes.Language.get(language, normalize=False).to_alpha3("B")
        return self._rules.address + code if code in self._iso_639_2 else None

    def _tags(self, record: Catalogue, language: str, base: str, letters: str, worded: bool, heading: bool) -> Tags:
        """The tags of a text in these letters, in a field whose catalogue language is `language`.

        `base` is the language that the field states for it, `worded` whether it holds words of the cataloguer's,
        and `heading` whether it is an authorized form, which may be in a language of the entity.
        """
        native = not letters or covers(record.script, letters) or self._written_in(language, letters)
        if base and not (language and native and worded):
            own = base
        elif not language or native:
            own = language
        else:
            spoken = record.entity_languages if heading else ()
            own = next((one for one in spoken if self._written_in(one, letters)), "und")
        return Tags(self._tag(own, letters), self._tag(language, letters), native, letters)

    def is_native(self, record: Catalogue, letters: str) -> bool:
        """Whether the record's language, by what it says of its script, can be written in these letters."""
        return self.tags(record, record.language, "", letters, False, False).native

    def is_catalogue_script(self, record: Catalogue, letters: str) -> bool:
        """Whether these are the letters that the catalogue is kept in. Kana alone are only a reading."""
        system = record.script or (self._systems(record.language)[0] if record.language else "")
        return covers(system, letters) and (letters != "Hrkt" or system == "Hrkt")

    def letters(self, text: str, declared: str = "") -> str:
        """The script of a text. Kana count as a script of their own only where the record says so."""
        letters = self.scripts.of(text)
        return "Jpan" if letters == "Hrkt" and declared != "Hrkt" else letters

    def of_note(self, text: str, record: Catalogue, language: str) -> str:
        """The tag of running text, which is in the catalogue's language unless it is wholly in other letters."""
        letters = "Latn" if text.isascii() and text[:1].isalpha() else self.letters(text)
        tags = self.tags(record, language, "", letters, False, False)
        if tags.native or not language:
            return tags.own
        for letters in sorted(self.scripts.all(text)):
            others = self.tags(record, language, "", "Jpan" if letters == "Hrkt" else letters, False, False)
            if others.native:
                return others.own
        return tags.own

    def _systems(self, language: str) -> list[str]:
        return self._rules.written_in.get(language) or [langcodes.Language.get(language, False).maximize().script or ""]

    def _written_in(self, language: str, letters: str) -> bool:
        return bool(language) and any(covers(system, letters) for system in self._systems(language))

    def _tag(self, language: str, letters: str) -> str:
        if not language or not letters:
            return language
        usual = "" if language == "und" else self._systems(language)[0]
        if letters == "Hrkt" or not covers(usual, letters):
            return f"{language}-{letters}"
        # Letters do not tell simplified Chinese from traditional, so that stays "Hani".
        return f"{language}-{usual if usual in ('Jpan', 'Kore') else letters}" if self._always else language


def is_current_list(source: str) -> bool:
    """Whether the list that a $2 names is ISO 639-3 or BCP 47, where an old MARC code means another language."""
    return bool(source) and bool(re.match(r"iso ?639-[135]|rfc|bcp", source.strip().lower()))


@lru_cache(_CACHED)
def country(code: str) -> str | None:
    """The ISO 3166 code of two letters: "" for an unknown or international one, None if it is no country code."""
    code = code.strip(" |#").upper()
    if code in ("", "XX", "ZZ", "XXX", "ZZZ", "INT"):
        return ""
    if len(code) == 3:  # COMARC
        from langcodes.data_dicts import TERRITORY_REPLACEMENTS

        code = TERRITORY_REPLACEMENTS.get(code.lower(), "") if code.isalpha() else ""
    return code if re.fullmatch("[A-Z]{2}", code) and langcodes.tag_is_valid(f"und-{code}") else None

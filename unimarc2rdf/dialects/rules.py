"""A mapping and the options of a run, in the form that every dialect works with."""

import re
from functools import cached_property, lru_cache

from ..errors import ConfigError
from ..mapping import Mapping
from ..mapping.addresses import DEFAULT_BASE, Addresses
from ..mapping.agencies import Agencies
from ..settings.options import Options
from .dates.worded import Wording
from .languages import Catalogue, Languages

_BETWEEN_QUALIFIERS = re.compile(r"[;:,()<>（）]|\d")


def _any_of(words: list[str]) -> str:
    return f"(?:{'|'.join(re.escape(word.lower()) for word in words)})" if words else "(?!)"


class Rules:
    def __init__(
        self, mapping: Mapping, options: Options, conventions: tuple[str, ...] = (), common: "Rules | None" = None
    ) -> None:
        """`mapping` is that of the `conventions`. What they leave alone is shared with the `common` rules."""
        self.mapping, self.options, self.conventions = mapping, options, conventions
        self.addresses: Addresses = common.addresses if common else Addresses(options.base_uri or DEFAULT_BASE)
        self.agencies: Agencies = common.agencies if common else Agencies(mapping.agencies)
        if common and common.mapping.languages == mapping.languages:
            self.languages: Languages = common.languages
        else:
            self.languages = Languages(mapping.languages, options.script_tags == "always")
        given = options.language or ""
        self.language = self.languages.language(given, True) or self.languages.language(given) or ""
        if given and not self.language:
            raise ConfigError(f"{given!r} is not a language code. Give one of ISO 639, such as fre or fr.")
        self.catalogue = Catalogue(self.language)  # of a record that says nothing of its own
        self.record_years = f"{mapping.limits.first_record_year:04}", f"{mapping.limits.last_year + 1:04}"
        self.wording = Wording(mapping.names.dates)
        self._is_unreal = lru_cache(4096)(self._says_unreal)

    def is_activity(self, qualifiers: str) -> bool:
        """Whether the qualifiers of a name say that its years are those of its activity."""
        return bool(qualifiers and self._activity.search(qualifiers.lower()))

    def kind(self, kind: str, qualifiers: str) -> str:
        """The kind of a name, given that its qualifiers may say that it is fictitious, a spirit or an animal."""
        row = self.mapping.kinds[kind]
        return row.unreal if row.unreal and self._is_unreal(qualifiers[:400], row.entity == "person") else kind

    def system_language(self, system: str) -> str:
        """The language of a vocabulary, which its code may end in (yso/swe); "" if it is not known."""
        code = self.mapping.marc21.codes["system-language"].get(system) or system.partition("/")[2]
        return self.languages.language(code) or ""

    def names_manuscript(self, text: str) -> bool:
        """Whether the name of a library goes on to one of its manuscripts."""
        return ". " in text and bool(self._manuscript.search(text.lower()))

    def _says_unreal(self, qualifiers: str, person: bool) -> bool:
        qualifiers = qualifiers.lower()
        if self._fictitious.search(qualifiers):
            return True
        return person and any(one.strip(" .-") in self._not_persons for one in _BETWEEN_QUALIFIERS.split(qualifiers))

    @cached_property
    def _activity(self) -> re.Pattern[str]:
        return re.compile(rf"\b{_any_of(self.mapping.names.activity)}\b")

    @cached_property
    def _fictitious(self) -> re.Pattern[str]:
        words = self.mapping.names.fictitious
        unspaced = [word for word in words if word >= "\u2e80"]  # Chinese and Japanese have no blanks between words
        return re.compile(rf"\b{_any_of(words)}\b|{_any_of(unspaced)}")

    @cached_property
    def _not_persons(self) -> frozenset[str]:
        return frozenset(map(str.lower, self.mapping.names.not_persons))

    @cached_property
    def _manuscript(self) -> re.Pattern[str]:
        return re.compile(rf"\. {_any_of(self.mapping.names.manuscript)}(?:[.,]| \(| \S*\d|$)")

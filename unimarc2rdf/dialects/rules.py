"""The mapping and the options of a run, in the form that every dialect works with."""

import re

from ..errors import ConfigError
from ..mapping import Mapping
from ..mapping.addresses import DEFAULT_BASE, Addresses
from ..mapping.agencies import Agencies
from ..settings.options import Options
from .languages import Catalogue, Languages


def _any_of(words: list[str]) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(re.escape(word.lower()) for word in words)})\b" if words else "(?!)")


class Rules:
    def __init__(self, mapping: Mapping, options: Options) -> None:
        self.mapping = mapping
        self.options = options
        self.addresses = Addresses(options.base_uri or DEFAULT_BASE)
        self.agencies = Agencies(mapping.agencies)
        self.languages = Languages(mapping.languages, options.script_tags == "always")
        self.language = self.languages.language(options.language or "") or ""
        if options.language and not self.language:
            raise ConfigError(f"{options.language!r} is not a language code. Give one of ISO 639, such as fre or fr.")
        self.catalogue = Catalogue(self.language)  # of a record that says nothing of its own
        self._fictitious, self._activity = _any_of(mapping.names.fictitious), _any_of(mapping.names.activity)

    def is_activity(self, qualifiers: str) -> bool:
        """Whether the qualifiers of a name say that its years are those of its activity."""
        return bool(qualifiers and self._activity.search(qualifiers.lower()))

    def kind(self, kind: str, qualifiers: str) -> str:
        """The kind of a name, given that its qualifiers may say that it is fictitious."""
        unreal = self.mapping.kinds[kind].unreal
        return unreal if unreal and self._fictitious.search(qualifiers.lower()) else kind

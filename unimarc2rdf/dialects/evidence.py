"""Tells the conventions of a record from the record alone, so that it comes out the same in any file."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ..codec.record import DELIMITER, Record
from ..mapping import Rulebook
from ..mapping.conventions import LANGUAGE, PLACE
from ..mapping.schema import blocks
from .languages import Languages
from .text import clean

_FLAGS = re.IGNORECASE | re.DOTALL
_NOTHING: frozenset[str] = frozenset()


class Sign(NamedTuple):
    """What a place in a record holds if the record follows a convention."""

    convention: str
    tag: str  # or a block, or LANGUAGE
    code: str
    pattern: str

    @property
    def expression(self) -> str:
        """Matches from the start of a field that shows the sign. Blanks around the value do not count."""
        start = f"(?:[^{DELIMITER}]*+{DELIMITER})+?(?-i:{self.code})" if self.code else ""
        return rf"{start}\s*+(?:{self.pattern})\s*(?:{DELIMITER}|$)"


class Evidence:
    """The signs for the records of one dialect."""

    def __init__(self, book: Rulebook, dialect: str, languages: Languages) -> None:
        self._languages = languages
        self._signs: list[Sign] = []
        for name in book.told:
            head = book.conventions[name].head
            for place, pattern in head.evidence.get(dialect, {}).items() if head else ():
                tag, code = found.groups("") if (found := PLACE(place)) else (LANGUAGE, "")
                self._signs.append(Sign(name, tag, code, pattern))
        self._tests: dict[str, Callable[[str], frozenset[str]]] = {}
        self._silent: set[str] = set()  # the tags that show nothing
        self._of_language = lru_cache(256)(self._spoken_in)

    def conventions(self, record: Record, language: str) -> frozenset[str]:
        found, tests = self._of_language(language), self._tests
        if not self._silent.issuperset(record.tags):
            for tag, content in zip(record.tags, record.contents, strict=False):
                if (tag in tests or (tag not in self._silent and self._learn(tag))) and (shown := tests[tag](content)):
                    found |= shown
        return found

    def shown(self, record: Record, language: str) -> dict[str, list[str]]:
        """For each convention, the evidence in words."""
        found = {name: [f"the language of cataloguing is {language}"] for name in self._of_language(language)}
        for field in record:
            for sign in self._signs:
                if sign.tag in blocks(field.tag) and re.match(sign.expression, field.content, _FLAGS):
                    texts = field.values(sign.code) if sign.code else [field.content.replace(DELIMITER, "$")]
                    text = next((one for one in texts if re.fullmatch(sign.pattern, one.strip(), _FLAGS)), texts[0])
                    place = f"{field.tag}${sign.code}" if sign.code else field.tag
                    found.setdefault(sign.convention, []).append(f"{place} is {clean(text[:100])}")
        return {name: list(dict.fromkeys(words)) for name, words in found.items()}

    def _spoken_in(self, language: str) -> frozenset[str]:
        """A sign lists its languages between bars, by any of their codes."""
        tag = self._languages.language
        return frozenset(
            sign.convention
            for sign in self._signs
            if sign.tag == LANGUAGE and language and language in map(tag, sign.pattern.split("|"))
        )

    def _learn(self, tag: str) -> bool:
        """All signs of a tag are looked for in one pass: each leaves an empty group if it is there."""
        signs = [sign for sign in self._signs if sign.tag in blocks(tag)]
        if not signs:
            self._silent.add(tag)
            return False
        match = re.compile("".join([f"(?:(?={sign.expression})()|)" for sign in signs]), _FLAGS).match
        marks = {DELIMITER + sign.code if sign.code else "" for sign in signs}
        mark = marks.pop() if len(marks) == 1 else ""

        @lru_cache(256)
        def named(groups: tuple[str | None, ...]) -> frozenset[str]:
            return frozenset(sign.convention for sign, group in zip(signs, groups, strict=True) if group is not None)

        def test(content: str) -> frozenset[str]:
            return named(found.groups()) if mark in content and (found := match(content)) else _NOTHING

        self._tests[tag] = test
        return True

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
        # Signs in one tag are looked for in each such field. Those in a whole block only where their subfield occurs.
        self._in_blocks = [sign for sign in self._signs if sign.tag[2] == "-"]
        codes = [sign.code for sign in self._in_blocks]
        self._marked = re.compile(f"{DELIMITER}[{DELIMITER}{''.join(codes)}]" if all(codes) else "").search
        tags = {sign.tag for sign in self._signs if sign.tag != LANGUAGE and sign not in self._in_blocks}
        self._tests = {tag: _test([sign for sign in self._signs if sign.tag == tag]) for tag in tags}
        self._of_block = lru_cache(1024)(lambda tag: _test([one for one in self._in_blocks if one.tag in blocks(tag)]))
        self._of_language = lru_cache(256)(self._spoken_in)

    def conventions(self, record: Record, language: str) -> frozenset[str]:
        found, tests, contents = self._of_language(language), self._tests, record.contents
        for at, tag in enumerate(record.tags):
            if tag in tests and (shown := tests[tag](contents[at])) and not shown <= found:
                found |= shown
        if self._marked("".join(contents)):
            found = found.union(*[self._of_block(tag)(content) for tag, content in record if self._marked(content)])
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


def _test(signs: list[Sign]) -> Callable[[str], frozenset[str]]:
    """Tells the conventions that a field shows. All signs are looked for in one pass: each leaves an empty group."""
    match = re.compile("".join([f"(?:(?={sign.expression})()|)" for sign in signs]), _FLAGS).match

    @lru_cache(256)
    def named(groups: tuple[str | None, ...]) -> frozenset[str]:
        return frozenset(sign.convention for sign, group in zip(signs, groups, strict=True) if group is not None)

    @lru_cache(1024)
    def test(content: str) -> frozenset[str]:
        return named(found.groups() if (found := match(content)) else ())

    if not all(sign.code for sign in signs) or not signs:
        return test
    # The other subfields hold dates and numbers, and would spoil the cache.
    relevant = re.compile(f"{DELIMITER}[{''.join([sign.code for sign in signs])}][^{DELIMITER}]*").findall
    return lru_cache(256)(lambda content: test("".join(relevant(content))))

"""The script that a text is written in, told from its letters."""

import re
from collections import Counter
from functools import cached_property
from typing import Any

_LATIN = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02af\u1e00-\u1eff"
_LATIN_LETTER = re.compile(f"[{_LATIN}]").search
_BEYOND_LATIN = re.compile("[^\x00-\u036f\u1e00-\u1eff\u2000-\u206f]").search

# The letters that a writing system can be all in. "Hrkt" is kana alone, "Hani" Han alone.
_COVERS = {
    "Jpan": ("Jpan", "Hrkt", "Hani"),
    "Kore": ("Kore", "Hani"),
    "Hans": ("Hani",),
    "Hant": ("Hani",),
}


def covers(system: str, letters: str) -> bool:
    """Whether text in these letters is written in that script."""
    return system == letters or letters in _COVERS.get(system, ())


class Scripts:
    def __init__(self, known: list[str]) -> None:
        self._known = [*known, "Hani", "Hira", "Kana", "Hang"]
        self._letters: dict[str, str] = {}

    def of(self, text: str) -> str:
        """The ISO 15924 code of most of its letters; "" if it has none."""
        if text.isascii() or not _BEYOND_LATIN(text):
            return "Latn" if _LATIN_LETTER(text) else ""
        counts = self._count(text)
        han, kana, hangul = counts.pop("Hani", 0), counts.pop("Hira", 0) + counts.pop("Kana", 0), counts.pop("Hang", 0)
        if han or kana or hangul:
            system = "Kore" if hangul > kana else "Hani" if not kana else "Jpan" if han else "Hrkt"
            counts[system] = han + kana + hangul
        # Of two with as many letters, the one that is not Latin: Latin letters stray into every script.
        return max(counts, key=lambda script: (counts[script], script != "Latn"), default="")

    def all(self, text: str) -> set[str]:
        """Every script that it has letters of, with kana and Hangul under their writing systems."""
        return {{"Hira": "Hrkt", "Kana": "Hrkt", "Hang": "Kore"}.get(script, script) for script in self._count(text)}

    def _count(self, text: str) -> Counter[str]:
        letters = self._letters
        for character in set(text) - letters.keys():
            match = self._matcher(character) if character.isalpha() else None
            letters[character] = match.lastgroup if match else ""
        counts = Counter(map(letters.__getitem__, text))
        del counts[""]
        return counts

    @cached_property
    def _matcher(self) -> Any:
        import regex

        return regex.compile("|".join(rf"(?P<{code}>\p{{Script={code}}})" for code in self._known)).match

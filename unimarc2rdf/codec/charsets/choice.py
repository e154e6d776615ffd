"""Choosing the legacy character set of a file from the evidence."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...findings import Finding
from . import legacy, plausibility
from .charset import UTF8, Charset, is_legacy
from .declaration import ENCODINGS, UNSUPPORTED, Declaration
from .legacy import AS_DECLARED, title
from .tables import UNDEFINED

_Words = Counter[tuple[bytes, Declaration]]

# What each set costs before any evidence. The unusual ones are here so that they are not taken for a usual one.
_CANDIDATES = {
    **dict.fromkeys(["iso5426", "cp1252", "cp1251"], 0.0),
    **dict.fromkeys(["marc8", "cp1250", "koi8-r", "cp866"], 1.0),
    **dict.fromkeys(["iso6937", "iso8859-2", "cp850", "cp852", "cp1253", "cp1254", "cp1256", "cp1257"], 5.0),
    **dict.fromkeys(["iso5427", "iso5428", "iso8859-5", "iso8859-7", "iso8859-15", "koi8-u", "mac-roman"], 6.0),
    **dict.fromkeys(["cp1255", "gb18030", "cp950", "cp932", "cp949"], 6.0),
}
# Any two bytes are an everyday character in several of these, so the language of cataloguing has a say.
_NATIONAL = {"chi": ("gb18030", "cp950"), "jpn": ("cp932",), "kor": ("cp949",)}
# Windows-1251 with the letters of Kazakh in the places of others. Files in them declare Windows-1251.
_KAZAKH = {"kz1048": 0.0, "ptcp154": 1.0}
_HINT, _CLEAR_MARGIN, _POOR_FIT, _GOOD_FIT = 5.0, 3.0, 7.5, 3.6
_ENOUGH_WORDS = 1500


class Chooser:
    """Watches the records of a file go by, and settles on a set once it has seen enough that is not UTF-8."""

    def __init__(self, given: str | None, stated: str | None = None) -> None:
        """`given` is the user's choice, and `stated` the set that the file names for itself."""
        self.charset = Charset(given or UTF8, is_given=bool(given))
        self._given, self._stated = given, stated
        self._settled = given == UTF8
        self._words: _Words = Counter()
        self._started = False

    @property
    def is_waiting(self) -> bool:
        """Whether records have been seen that cannot be decoded until `choose` is called."""
        return bool(self._words)

    @property
    def has_enough(self) -> bool:
        return len(self._words) >= _ENOUGH_WORDS

    def watch(self, records: list[bytes]) -> Iterator[Finding]:
        if self._settled:
            return
        if not self._started and self._given in (None, "iso5427", AS_DECLARED) and _has_cyrillic_g0(records[:50]):
            self.charset, self._settled = Charset(AS_DECLARED, cyrillic_g0=True), True
            yield Finding(
                "encoding-chosen", "info", "Read with basic Cyrillic in the place of ASCII, as 100$a declares."
            )
            return
        self._started = True
        whole = b"".join(records)
        if _is_utf8(whole) and b"\x1b" not in whole and b"\x0e" not in whole:
            self._note_utf8(whole)
            return
        for data in records:
            if not is_legacy(data):
                self._note_utf8(data)
            elif not self.has_enough:
                declared = Declaration.of(data)
                self._words.update((word, declared) for word in plausibility.telling_words(data[:100_000]))

    def choose(self) -> Iterator[Finding]:
        """Set `charset`, and say why. If the odd bytes are just stray ones, the question stays open."""
        words, self._words = self._words, Counter()
        if not words:
            return
        if self._given:
            self._settled = True
            yield Finding("encoding-chosen", "info", f"What is not UTF-8 was read as {title(self._given)}, as asked.")
            return
        words = self._without_minorities(words)
        declared = _usual(words)
        readings, fits, costs = self._weighed(words)
        best, *others = sorted(costs, key=costs.__getitem__)
        odd_bytes = sum(_weight(n) * max(1, _odd_bytes(word)) for (word, _), n in words.items())
        letters = sum(n * len(word.encode("ascii", "ignore")) for word, n in readings[best])
        fit = (fits[best] - 3 - plausibility.ASCII_COST * letters) / odd_bytes
        for code in sorted({code for _, declaration in words for code in declaration.sets} & UNSUPPORTED.keys()):
            message = f"100$a declares {UNSUPPORTED[code]}, which cannot be read. Export the file as UTF-8."
            yield Finding("encoding-unsupported", "warning", message, "100")
        if declared.sets[1] in UNSUPPORTED and fit > _GOOD_FIT:
            self.charset, self._settled = replace(self.charset, name=AS_DECLARED), True
            return
        if best == UTF8:
            return
        self.charset, self._settled = replace(self.charset, name=best, doubted=declared.encoding), True
        agrees = best in (self._stated, AS_DECLARED, *map(ENCODINGS.get, declared.sets))
        reason = "which it declares and which fits its text" if agrees else "which fits its text best"
        sample = max(readings[best], key=lambda pair: (UNDEFINED not in pair[0], min(len(pair[0]), 6)))[0]
        message = f"What is not UTF-8 in the file was read as {title(best)}, {reason} ({_shown(sample)})."
        yield Finding("encoding-chosen", "info", message)
        yield from _doubts(best, {name: costs[name] - costs[best] for name in others if name != UTF8}, readings, fit)

    def _weighed(self, words: _Words) -> tuple[dict[str, list[tuple[str, float]]], dict[str, float], dict[str, float]]:
        """For each set that comes into question: its reading, what that costs, and the cost with the hints."""
        declared = _usual(words)
        priors = self._priors(words, declared)
        readings = {name: _reading(words, name) for name in self._shortlist(words, priors, declared)}
        fits = {name: self._fit(name, reading, declared) for name, reading in readings.items()}
        return readings, fits, {name: fits[name] + priors[name] for name in readings}

    def _without_minorities(self, words: _Words) -> _Words:
        """Records that rightly declare a set of their own are no evidence for the set of the others."""
        groups: dict[str | None, _Words] = defaultdict(Counter)
        for key, count in words.items():
            groups[key[1].encoding][key] = count
        if len(groups) == 1 or groups.keys() <= legacy.LIBRARY_SETS.keys():  # the latter are read as declared
            return words
        confirmed = []
        for name, group in groups.items():
            costs = self._weighed(group)[2] if name else {}
            if name and name == min(costs, key=costs.__getitem__):
                confirmed.append(name)
        self.charset = replace(self.charset, confirmed=tuple(confirmed))
        rest = Counter({key: count for key, count in words.items() if key[1].encoding not in confirmed})
        return rest or max(groups.values(), key=len)

    def _note_utf8(self, data: bytes) -> None:
        if not self.charset.mixed and not data.isascii():
            self.charset = replace(self.charset, mixed=True)

    def _priors(self, words: _Words, declared: Declaration) -> dict[str, float]:
        priors = {**_CANDIDATES, UTF8: 0.0}
        if any(declaration.sets[1] in ("02", "04", "05") for _, declaration in words):
            priors[AS_DECLARED] = 0.5 - _HINT
        if declared.sets[0]:  # a UNIMARC record
            priors["marc8"] += _HINT
        for hint in {self._stated, *map(ENCODINGS.get, declared.sets[:2])}:
            if hint and hint != UTF8:
                priors[hint] = -_HINT
        for language, names in _NATIONAL.items() if declared.language in _NATIONAL else ():
            for name in names:
                if language == declared.language or priors[name] < 0:
                    priors[name] = min(priors[name], 0.0)
                else:
                    del priors[name]
        # Both have the commonest of those letters at 9D.
        if declared.language == "kaz" or (declared.language in ("", "rus") and any(0x9D in word for word, _ in words)):
            surprise = 0.5 if declared.language == "kaz" else _HINT
            priors |= {name: priors["cp1251"] + surprise + more for name, more in _KAZAKH.items()}
        return priors

    def _shortlist(self, words: _Words, priors: dict[str, float], declared: Declaration) -> list[str]:
        """A few words are enough to rule out most sets, and weighing all of them in every set would be slow."""
        few = Counter(dict(list(words.items())[:: max(1, len(words) // 40)]))
        if len(few) == len(words):
            return list(priors)
        fits = {name: self._fit(name, _reading(few, name), declared) for name in priors}
        return [name for name, fit in fits.items() if fit < min(fits.values()) + 100]

    def _fit(self, name: str, reading: list[tuple[str, float]], declared: Declaration) -> float:
        weights: dict[str, float] = {}
        for word, weight in reading:
            weights[word] = weights.get(word, 0) + weight
        total = plausibility.cost(weights, declared.language)
        if name == UTF8:  # a stray byte is no great surprise, least of all in a file that is otherwise UTF-8
            total -= (10 if self.charset.mixed else 2) * sum(n * word.count(UNDEFINED) for word, n in reading)
        return total


def _doubts(
    best: str, margins: dict[str, float], readings: dict[str, list[tuple[str, float]]], fit: float
) -> Iterator[Finding]:
    for name, margin in margins.items():
        pairs = zip(readings[best], readings[name], strict=True)
        differences = [(ours, theirs) for (ours, _), (theirs, _) in pairs if ours != theirs]
        # A small lead on each of many words may be a fault of the model, not evidence.
        if differences and margin < _CLEAR_MARGIN + 0.7 * len(differences):
            ours, theirs = differences[0]
            message = (
                f"The character set is not certain: {title(best)} gives {_shown(ours)}, which was taken, and "
                f"{title(name)} gives {_shown(theirs)}. Settle it with --encoding {best} or --encoding {name}."
            )
            yield Finding("encoding-uncertain", "warning", message)
            return
    if fit > _POOR_FIT:
        message = (
            f"No character set fits the text well; the best, {title(best)}, gives {_shown(readings[best][0][0])}. "
            "Name the right one with --encoding."
        )
        yield Finding("encoding-uncertain", "warning", message)


def _usual(words: _Words) -> Declaration:
    return Counter(declaration for _, declaration in words).most_common(1)[0][0]


def _reading(words: _Words, name: str) -> list[tuple[str, float]]:
    return [
        (unicodedata.normalize("NFC", legacy.decode(word, name, declared)), _weight(count))
        for (word, declared), count in words.items()
    ]


def _weight(count: int) -> float:
    """The same word again is little new evidence."""
    return 1 + math.log(count) / 2


def _odd_bytes(word: bytes) -> int:
    return len(word) if b"\x1b" in word or b"\x0e" in word else len(word) - len(word.decode("ascii", "ignore"))


def _shown(word: str) -> str:
    return '"' + "".join(filter(str.isprintable, word[:40])) + '"'


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _has_cyrillic_g0(records: list[bytes]) -> bool:
    """Basic Cyrillic has its capitals where ASCII has the small letters, so names read as ASCII look lIKE tHIS."""
    declaring = b"".join(data for data in records if b"\x1e" in data and Declaration.of(data).sets[0] == "02")
    inverted = len(re.findall(rb"(?:\x1f[a-z]| )[`-~][@-_]{2}", declaring))
    return inverted > len(re.findall(rb"(?:\x1f[a-z]| )(?:[A-Z][a-z]{2}|[\x80-\xff]{3})", declaring))

"""A cell or a heading taken apart into a name, its qualifiers and its years; and how alike two names are."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from ...search import words
from . import years
from .years import Year

Words = tuple[str, ...]
_SUBDIVISION = " -- "
_TITLE = re.compile(r"[\d)-]\.\s+\S").search  # after the years of an author
_DATED_BRACKETS = re.compile(r"[(<][^()<>\d]*\d[^()<>]*[)>]").findall
_MOST_TURNED = 12  # words


class Name(NamedTuple):
    text: str  # without years and brackets
    key: str  # of all that was given
    letters: str  # the same with its accents
    parts: tuple[Words, ...]  # the words of `text`, from comma to comma
    words: Words
    all_words: frozenset[str]  # with the qualifiers
    years: list[Year]
    beside_years: frozenset[str]  # the words in their brackets
    subdivided: bool
    titled: bool

    def core(self, personal: bool) -> Words:
        """What follows the surname and the forenames of a person is a qualifier: "Sir", "Jr.", "active"."""
        return sum(self.parts[:2], ()) if personal else self.words

    def orders(self, personal: bool) -> set[Words]:
        """The ways to write it. That of a person can be turned at any word, but Pierre-Jean is not Jean-Pierre."""
        if not personal or len(self.words) > _MOST_TURNED:
            return {self.words}
        direct = sum((*self.parts[1:2], *self.parts[:1], *self.parts[2:]), ())
        return {direct} | {one[at:] + one[:at] for one in (self.core(True), self.words) for at in range(len(one))}


@lru_cache(4096)
def parsed(text: str) -> Name:
    normal = unicodedata.normalize("NFKC", text)
    rest, found = years.in_text(normal.replace(_SUBDIVISION, " ; "))
    plain = words.unqualified(rest)
    parts = tuple(filter(None, (tuple(words.key(part).split()) for part in plain.split(","))))
    every = frozenset(words.key(rest).split())
    beside = frozenset(words.key(" ".join(_DATED_BRACKETS(normal))).split())
    goes_on = _SUBDIVISION in text, bool(_TITLE(normal))
    return Name(plain, words.key(text), letters(normal), parts, sum(parts, ()), every, found, beside, *goes_on)


def letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def is_same(cell: Name, form: Name, personal: bool) -> bool:
    return (
        bool(cell.words)
        and cell.words[0] in form.words
        and not form.orders(personal).isdisjoint((cell.words, cell.core(personal)))
    )


def is_slip(cell: Name, form: Name, personal: bool) -> bool:
    """Whether a letter or a blank is missing, added or wrong, or two are exchanged."""
    typed = " ".join(cell.words)
    lengths = len(" ".join(form.words)), len(" ".join(form.core(personal)))
    return (
        len(typed) > 3
        and any(abs(len(typed) - one) < 2 for one in lengths)
        and any(OSA.distance(typed, " ".join(one), score_cutoff=1) < 2 for one in form.orders(personal))
    )


def is_abridged(cell: Name, form: Name) -> bool:
    """Whether the names are the same, but that one has initials where the other has words."""
    return any(len(one) == 1 for one in (*cell.words, *form.words)) and any(
        len(order) == len(cell.words)
        and any(one == other and len(one) > 1 for one, other in zip(order, cell.words, strict=True))
        and all(one in (other, other[0]) or one[0] == other for one, other in zip(order, cell.words, strict=True))
        for order in form.orders(True)
    )


def likeness(cell: Name, form: Name) -> float:
    """From 0 to 1."""
    one, other = " ".join(cell.words)[:200] or cell.key, " ".join(form.words)[:200] or form.key
    ratios = (
        fuzz.ratio(cell.key[:200], form.key[:200]),
        fuzz.token_sort_ratio(one, other),
        fuzz.token_set_ratio(one, other),
    )
    return sum(ratios) / 300

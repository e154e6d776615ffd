"""Finds the entries that a name from somebody's spreadsheet may mean, and says how sure each is."""

import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import islice
from typing import NamedTuple

from ..graph import Graph
from ..search import words
from ..search.finding import Finder
from ..search.lookup import Entry, Form, Index
from ..search.tables import HEADING

_LOOKED_AT = 50  # forms for each way of finding them
_SAME, _SAME_BUT_ACCENTS, _NAMESAKE, _SIMILAR = 100, 96, 88, 80
_LESS_FOR_VARIANT = 2
_LEAST_LIKENESS = 0.4


class Candidate(NamedTuple):
    entry: Entry
    score: int
    match: bool = False


def candidates(finder: Finder, graph: Graph, query: str) -> list[Candidate]:
    """The concepts in use that are like the query, best first. A match is taken unseen, so only a sure one is one."""
    index, kinds = finder.index, finder.kinds
    numbered = index.named(query) or index.entry(query)
    scores: dict[Entry, int] = {}
    sure: set[Entry] = set()
    for form in _forms(finder, query):
        if not (score := _score(query, form.label[0])):
            continue
        if form.entry.state != "live":
            for entry in _instead(index, graph, form.entry, kinds):
                scores[entry] = max(min(score, _SIMILAR), scores.get(entry, 0))
        else:
            if score == _SAME or (score == _SAME_BUT_ACCENTS and query.isascii()):
                sure.add(form.entry)
            score -= _LESS_FOR_VARIANT * (form.rank != HEADING)
            scores[form.entry] = max(score, scores.get(form.entry, 0))
    if numbered and numbered.state == "live" and (not kinds or numbered.kind in kinds):
        scores[numbered] = _SAME
        if query == numbered.address or len(query) > 4:  # a short number may as well be a year or a title
            sure.add(numbered)
    ranked = sorted(scores, key=lambda entry: (-scores[entry], entry.text, entry.address))
    found = [Candidate(entry, scores[entry]) for entry in ranked]
    if found and found[0].entry in sure and _stands_alone(found, query):
        found[0] = found[0]._replace(match=True)
    return found


def _instead(index: Index, graph: Graph, unused: Entry, kinds: Sequence[str]) -> list[Entry]:
    """The concepts that a deleted record or a reference entry sends the reader to."""
    addresses = [one for term in ("dct:isReplacedBy", "rdfs:seeAlso") for one in graph.values(unused.address, term)]
    entries = (index.entry(str(address)) for address in addresses)
    return [entry for entry in entries if entry and entry.state == "live" and (not kinds or entry.kind in kinds)]


def _stands_alone(found: list[Candidate], query: str) -> bool:
    """A whole heading must only be unique. Anything less must also have no rival that differs by a qualifier."""
    rival = found[1].score if len(found) > 1 else 0
    if found[0].score == _SAME:
        return rival < _SAME
    return rival < (_NAMESAKE if words.unqualified(query) == query else _SAME_BUT_ACCENTS) - _LESS_FOR_VARIANT


def _forms(finder: Finder, query: str) -> Iterator[Form]:
    yield from islice(finder.equal(query), _LOOKED_AT)
    yield from islice(finder.namesakes(query), _LOOKED_AT)
    pieces = words.sought(words.unqualified(query))
    longest = sorted(pieces, key=len, reverse=True)[:3]
    # Ever less of the query is asked for, until something is found: a word may be misspelt, or one too many.
    for attempts in ([query], [" ".join(piece[:3] for piece in pieces if not piece.isdecimal())], longest):
        found = [form for text in attempts for form in islice(finder.search(text), _LOOKED_AT)]
        yield from found
        if found:
            return


def _letters(text: str) -> str:
    return "".join(one for one in unicodedata.normalize("NFKC", text).casefold() if one.isalnum())


def _score(query: str, text: str) -> int:
    keys, names = (words.key(query), words.key(text)), (words.name(query), words.name(text))
    if keys[0] == keys[1]:
        return _SAME if _letters(query) == _letters(text) else _SAME_BUT_ACCENTS
    if names[0] == names[1] and words.holds(text, words.sought(query)):
        return _NAMESAKE
    likeness = sum(SequenceMatcher(None, one[:200], other[:200]).ratio() for one, other in (keys, names, names)) / 3
    return round(_SIMILAR * likeness) if likeness >= _LEAST_LIKENESS else 0

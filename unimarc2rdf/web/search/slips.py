"""What a query that finds nothing may have been meant to be.

Every slip of a word is undone and looked up among the words of the file, which costs the same in a file of any size.
"""

import json
from collections.abc import Iterator
from itertools import islice, product

from . import words
from .finding import MOST_WORDS, Finder
from .lookup import Index

_MOST_PIECES, _LONGEST = 12, 40
_MOST_TRIED, _MOST_CORRECTIONS = 60, 5
_WHOLE = "SELECT word, count FROM json_each(?) CROSS JOIN vocabulary ON word = value"
_BEGUN = """SELECT value, 0 FROM json_each(?)
            WHERE EXISTS (SELECT 1 FROM vocabulary WHERE word >= value AND word < value || char(1114111))"""


def corrections(finder: Finder, query: str) -> list[str]:
    """Queries that differ by a slip and find something, the likeliest first. Numbers are never corrected.

    A slip is a letter or a blank too many or too few, a wrong letter, or two letters in each other's place. If two
    words begin no word of the file, each may have one.
    """
    pieces = [piece.replace(" ", "") for piece in words.sought(query)]
    if not 0 < len(pieces) <= MOST_WORDS:
        return []
    attempts = sorted(_attempts(finder.index, pieces), key=lambda attempt: (-attempt[0], attempt[1]))
    texts = dict.fromkeys(" ".join(attempt) for _, attempt in attempts[:_MOST_TRIED])
    found = list(islice(filter(finder.finds_words, texts), 4 * _MOST_CORRECTIONS))
    whole_names = [text for text in found if next(finder.namesakes(text), None)]
    return (whole_names or found)[:_MOST_CORRECTIONS]


def _attempts(index: Index, pieces: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each with the number of forms that have its corrected word."""
    begun = _known(index, _BEGUN, pieces)
    unknown = [place for place, piece in enumerate(pieces) if piece not in begun and not words.is_unspaced(piece)]
    shortest = 3 if len(pieces) > 1 else 4

    def instead(place: int) -> list[tuple[str, int]]:
        piece = pieces[place]
        found = _neighbours(index, piece) if shortest <= len(piece) <= _LONGEST and _is_word(piece) else {}
        return sorted(found.items(), key=lambda item: (-item[1], item[0]))

    if len(unknown) == 2:
        for pair in product(*(instead(place)[:7] for place in unknown)):
            changed = {place: word for place, (word, _) in zip(unknown, pair, strict=True)}
            yield min(count for _, count in pair), [changed.get(place, piece) for place, piece in enumerate(pieces)]
    elif len(unknown) < 2:
        for place in unknown or range(min(len(pieces), _MOST_PIECES)):
            yield from ((count, [*pieces[:place], word, *pieces[place + 1 :]]) for word, count in instead(place))
    joined = {place: "".join(pieces[place : place + 2]) for place in range(len(pieces) - 1)}
    counts = _known(index, _WHOLE, list(filter(_is_word, joined.values())))
    yield from (
        (counts[word], [*pieces[:at], word, *pieces[at + 2 :]]) for at, word in joined.items() if word in counts
    )
    for at, word in joined.items() if unknown else ():  # a blank and a letter in each other's place
        for cut in (
            (len(pieces[at]) - 1, len(pieces[at]) + 1) if {at, at + 1} >= set(unknown) and _is_word(word) else ()
        ):
            if len(halves := _known(index, _WHOLE, [word[:cut], word[cut:]])) == 2:
                yield min(halves.values()), [*pieces[:at], word[:cut], word[cut:], *pieces[at + 2 :]]


def _is_word(piece: str) -> bool:
    return not any(map(str.isdigit, piece)) and not words.is_unspaced(piece)


def _neighbours(index: Index, word: str) -> dict[str, int]:
    """The words of the file that are one slip away; if there are none, the beginnings of words that are."""
    blocks = {ord(letter) >> 7 for letter in word}  # the letters of an alphabet lie together in Unicode
    letters = [one for one in index.about.alphabet if ord(one) >> 7 in blocks and one not in " +#0123456789"]
    cuts = [(word[:place], word[place:]) for place in range(len(word) + 1)]
    variants = {
        *(start + end[1:] for start, end in cuts),
        *(start + end[1:2] + end[:1] + end[2:] for start, end in cuts),
        *(start + letter + end[dropped:] for start, end in cuts for letter in letters for dropped in (0, 1)),
    } - {word}
    counts = _known(index, _WHOLE, [*variants, *(half for cut in cuts for half in cut)])
    found = {one: counts[one] for one in variants & counts.keys()}
    cuts += [(start, end[1:]) for start, end in cuts]  # a letter in the place of a blank
    found |= {" ".join(cut): 0 for cut in cuts if min(map(len, cut)) > 1 and counts.keys() >= set(cut)}
    return found or (_known(index, _BEGUN, list(variants)) if len(word) > 4 else {})


def _known(index: Index, query: str, texts: list[str]) -> dict[str, int]:
    return dict(index.rows(query, json.dumps(texts, ensure_ascii=False)))

"""Finds entries by the beginnings of their words, and by their numbers and addresses."""

import heapq
import json
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat

from ...mapping.agencies import Agencies
from ..graph import concept_of
from ..paths import place
from . import numbers, words
from .lookup import Entry, Form, Index
from .tables import DELETED, ENTRY_MASK, ENTRY_SHIFT, HEADING, HIDDEN, VARIANT, kind_word

MOST_WORDS = 40
_MOST_NUMBERED, _MOST_NAMESAKES, _MOST_BEGINNINGS, _MOST_ENDINGS = 1001, 120, 2000, 32
_LAST = "\U0010ffff"
_OWN_TERMS = ("dct:identifier", "skos:exactMatch", "owl:sameAs")


class Finder:
    """With `kinds`, only entries of these classes are found.

    Every step reads its rows in the order of an index, so the first results cost the same in a file of any size.
    """

    def __init__(self, index: Index, agencies: Agencies, kinds: Sequence[str] = ()) -> None:
        self.index, self._agencies, self.kinds = index, agencies, kinds
        self._of_kind = "f.kind IN (SELECT value FROM json_each(?))" if kinds else "? IS NOT NULL"
        self._expressions: dict[str, str] = {}

    def search(self, *queries: str) -> Iterator[Form]:
        """Each entry that one of the queries finds, the likeliest first, with the best of its forms that fits."""
        seen = set()
        for steps in zip(*map(self._steps, queries), strict=True):
            for form in chain(*steps):
                if form.entry.id not in seen:
                    seen.add(form.entry.id)
                    yield form

    def count(self, queries: Sequence[str], most: int) -> int:
        """How many entries `search` gives; `most` if they are more."""
        ids: set[int] = set()
        if match := " OR ".join(f"({one})" for one in map(self._match, queries) if one):
            found = (
                f"SELECT DISTINCT rowid >> {ENTRY_SHIFT} & {ENTRY_MASK} AS id FROM words WHERE words MATCH ? LIMIT ?"
            )
            ids.update(json.loads(self.index.rows(f"SELECT json_group_array(id) FROM ({found})", match, most)[0][0]))
        if len(ids) < most:
            ids.update(entry.id for query in queries for entry in self.numbered(query))
        return min(len(ids), most)

    def finds_words(self, query: str) -> bool:
        match = self._match(query)
        return bool(match and self.index.rows("SELECT 1 FROM words WHERE words MATCH ? LIMIT 1", match))

    def equal(self, query: str) -> Iterator[Form]:
        """The forms that are the query, but for case, accents and punctuation."""
        return self._forms(
            f"f.rank IN {HEADING, VARIANT, HIDDEN} AND f.key = ? ORDER BY f.rank", words.key(query) or None
        )

    def namesakes(self, query: str) -> Iterator[Form]:
        """The forms that are the query, but for qualifiers, years and the order of words."""
        return self._forms(f"f.name = ? AND +f.rank < {DELETED} ORDER BY f.id", words.name(query) or None)

    def continued(self, name: str) -> Iterator[Form]:
        """The headings and variants that are the name and, after a comma or in brackets, something more."""
        filing = words.filing(name)
        filed = f"f.rank <= {VARIANT} AND f.letter = ? AND f.filing > ? AND f.filing < ?"
        values = [json.dumps(self.kinds), words.initial(filing), filing + "\t", filing + "\n"]
        return self._pages(f"{self._of_kind} AND {filed}", list(values), "forms f INDEXED BY forms_filed")

    def worded(self, query: str) -> Iterator[Form]:
        """The forms in which each word of the query begins a word, headings first."""
        if match := self._match(query):
            tables = "words CROSS JOIN forms f ON f.id = words.rowid"
            yield from self._pages("words MATCH ? ORDER BY words.rowid", [match], tables)

    def patterned(self, pieces: list[str], language: str) -> Iterator[Form]:
        """At least the forms in a language that are the pieces with anything between them, in the order of their keys.

        If the first piece is empty, the keys of the whole file may be read.
        """
        keys = [words.key(piece).rstrip("+#") for piece in pieces]  # these signs count only at the end of a word
        limits = (keys[0], keys[0] + _LAST) if len(pieces) > 1 else (words.key(pieces[0]),) * 2
        condition = f"""f.rank = ? AND f.key BETWEEN ? AND ? AND instr(f.key, ?) AND {self._of_kind}
                        AND (instr(' ' || f.tags, ?) OR instr(f.tags, '*')) ORDER BY f.key"""
        values = [*limits, max(keys, key=len), json.dumps(self.kinds), " " + language.lower()]
        ranks = (HEADING, VARIANT, HIDDEN) if any(pieces) else (HEADING,)
        found = (self._pages(condition, [rank, *values], "forms f INDEXED BY forms_by_key") for rank in ranks)
        return heapq.merge(*found, key=lambda form: words.key(form.label[0]))

    def numbered(self, query: str, terms: Sequence[str] = ()) -> list[Entry]:
        """The records that have this number or address, here or elsewhere; with `terms`, by those properties only."""
        index, where = self.index, place(query)
        found = [index.named(query), index.entry(concept_of(query)), index.at(where) if where else None]
        for key in sorted(numbers.sought(query, self._agencies)):
            some = """(SELECT entry, term FROM numbers WHERE key = ?1 AND ?2 IN ('', agency)
                       AND (?3 = '[]' OR term IN (SELECT value FROM json_each(?3))) LIMIT ?4) CROSS JOIN entries e"""
            order = f"e.id = entry ORDER BY term NOT IN {_OWN_TERMS}, e.state != 'live', e.id"
            found += index.entries(order, *key, json.dumps(terms), _MOST_NUMBERED, tables=some)
        records = (one for one in dict.fromkeys(found) if one and one.state != "placeholder")
        return [one for one in records if not self.kinds or one.kind in self.kinds]

    def _steps(self, query: str) -> Iterator[Iterator[Form]]:
        pieces, key = words.sought(query)[:MOST_WORDS], words.key(query) or _LAST
        numbered = self._numbered_forms(query)
        # A short number may as well be a year or a title, and a 001 of letters a name.
        is_number = len(key) > 4 and any(map(str.isdigit, key))
        yield self.equal(query)
        yield numbered if is_number else iter(())
        namesakes = islice(self.namesakes(query), _MOST_NAMESAKES)
        yield (form for form in namesakes if words.holds(form.label[0], pieces))
        begins = f"""(SELECT id, kind FROM forms WHERE rank = ? AND key > ? AND key < ? ORDER BY key
                      LIMIT {_MOST_BEGINNINGS}) b CROSS JOIN forms f ON f.id = b.id"""
        for rank in (HEADING, VARIANT):
            yield self._pages(
                self._of_kind.replace("f.", "b."), [rank, key, key + _LAST, json.dumps(self.kinds)], begins
            )
        yield self.worded(query)
        yield numbered

    def _numbered_forms(self, query: str) -> Iterator[Form]:
        for entry in self.numbered(query):
            yield Form(HEADING, entry.heading, entry)

    def _match(self, query: str) -> str:
        """The query in the language of FTS5."""
        parts = [self._expression(piece) for piece in words.sought(query)[:MOST_WORDS]]
        if parts and self.kinds:
            parts.append(_any(list(map(kind_word, self.kinds))))
        return " AND ".join(parts)

    def _expression(self, piece: str) -> str:
        """FTS5 gathers all forms for a prefix of over four letters before it gives one, but not for whole words."""
        if " " in piece:
            return f'"{piece}"'
        if len(piece) > 4 and piece not in self._expressions:
            query = "SELECT word FROM vocabulary WHERE word >= ? AND word < ? LIMIT ?"
            whole = [word for (word,) in self.index.rows(query, piece, piece + _LAST, _MOST_ENDINGS + 1)]
            self._expressions[piece] = _any(whole or [piece]) if len(whole) <= _MOST_ENDINGS else ""
        return self._expressions.get(piece) or f'"{piece}"*'

    def _forms(self, condition: str, value: str | None) -> Iterator[Form]:
        return self._pages(f"{self._of_kind} AND {condition}", [json.dumps(self.kinds), value], "forms f")

    def _pages(self, condition: str, values: list[object], tables: str) -> Iterator[Form]:
        """Rows are read as they are wanted, and no connection is held in between."""
        done = 0
        for size in chain((32, 96), repeat(512)):
            some = self.index.forms(f"{condition} LIMIT ? OFFSET ?", [*values, size, done], tables)
            yield from some
            if len(some) < size:
                return
            done += size


def _any(whole_words: list[str]) -> str:
    return "(" + " OR ".join(f'"{word}"' for word in whole_words) + ")"

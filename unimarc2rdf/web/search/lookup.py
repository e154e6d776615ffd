"""Looks entries up: by address, by letter, and by the beginnings of their words."""

import json
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ...model import Text
from . import words

# The ranks of a form.
HEADING, VARIANT, HIDDEN, DELETED = range(4)
LIST_LENGTH = 100  # of a list on one page
_MOST_WORDS = 40

_ENTRY = "e.address, e.name, e.state, e.kind, e.text, e.tag"
_FORMS = f"SELECT f.rank, f.text, f.tag, {_ENTRY} FROM {{}} CROSS JOIN entries e ON e.id = f.entry WHERE {{}}"


class Entry(NamedTuple):
    address: str
    name: str  # its 001 without blanks; "" for a heading at another agency
    state: Literal["live", "deleted", "reference", "explanatory", "placeholder"]
    kind: str  # its class, or ""
    text: str
    tag: str

    @property
    def heading(self) -> Text:
        return self.text, self.tag


class Form(NamedTuple):
    """One form of an entry's name."""

    rank: int
    label: Text
    entry: Entry


class Index:
    """May be used from any thread."""

    def __init__(self, path: Path) -> None:
        self._address = path.resolve().as_uri() + "?immutable=1"
        self._local = threading.local()
        self.scheme: str = self._rows("SELECT address FROM scheme").fetchone()[0]
        # The number of entries of each state and class.
        self.counts: list[tuple[str, str, int]] = self._rows("SELECT * FROM counts ORDER BY count DESC").fetchall()
        # Where each letter begins among the headings, and how many it has.
        rows = self._rows("SELECT * FROM letters ORDER BY letter")
        self.letters: dict[str, tuple[int, int]] = {letter: (first, count) for letter, first, count in rows}

    def at(self, place: str) -> Entry | None:
        return self._entry("place", place)

    def named(self, name: str) -> Entry | None:
        return self._entry("name", name.replace(" ", "")) if name.strip() else None

    def entry(self, address: str) -> Entry | None:
        return self._entry("address", address)

    def addresses(self) -> Iterator[str]:
        return (row[0] for row in self._rows("SELECT address FROM entries"))

    def labels(self, entry: Entry) -> list[Form]:
        """All its forms, headings first."""
        return list(
            self._forms("f.entry = (SELECT id FROM entries WHERE address = ?) ORDER BY f.id", [entry.address], ())
        )

    def filed(self, letter: str, page: int) -> list[Form]:
        first, count = self.letters[letter]
        start, end = (min(number * LIST_LENGTH, count) for number in (page - 1, page))
        return list(self._forms("f.id >= ? AND f.id < ? ORDER BY f.id", [first + start, first + end], ()))

    def lengths(self, subject: str) -> dict[str, int]:
        """For a subject with a long list: each of its properties, with the length of those that are such a list."""
        row = self._rows("SELECT counts FROM crowded WHERE subject = ?", subject).fetchone()
        return dict(json.loads(row[0])) if row else {}

    def listed(self, subject: str, term: str, page: int) -> list[str]:
        """One page of a long list, in filing order."""
        query = "SELECT target FROM lists WHERE subject = ? AND term = ? AND position >= ? ORDER BY position LIMIT ?"
        return [row[0] for row in self._rows(query, subject, term, (page - 1) * LIST_LENGTH, LIST_LENGTH)]

    def search(self, query: str, kinds: Sequence[str] = ()) -> Iterator[Form]:
        """Each entry that is found once, the likeliest first, with the best of its forms that the query fits.

        Every step reads its rows in the order of an index, so the first results cost the same in a file of any size.
        """
        seen = set()
        for form in self._found(query, kinds):
            if form.entry.address not in seen:
                seen.add(form.entry.address)
                yield form

    def equal(self, query: str, kinds: Sequence[str] = ()) -> Iterator[Form]:
        """The forms that are the query, but for case, accents and punctuation."""
        ranks = f"{HEADING}, {VARIANT}, {HIDDEN}"
        return self._forms(f"f.rank IN ({ranks}) AND f.key = ? ORDER BY f.rank", [words.key(query)], kinds)

    def namesakes(self, query: str, kinds: Sequence[str] = ()) -> Iterator[Form]:
        """The forms that are the query, but for qualifiers, years and the order of words."""
        name = words.name(query) or None
        return self._forms(f"f.name = ? AND +f.rank < {DELETED} ORDER BY f.id", [name], kinds)

    def _found(self, query: str, kinds: Sequence[str]) -> Iterator[Form]:
        pieces, key = words.sought(query)[:_MOST_WORDS], words.key(query)
        if not pieces:
            return
        yield from self.equal(query, kinds)
        yield from (form for form in self.namesakes(query, kinds) if words.holds(form.label[0], pieces))
        for rank in (HEADING, VARIANT):
            begins = "f.rank = ? AND f.key > ? AND f.key < ? ORDER BY f.key"
            yield from self._forms(begins, [rank, key, key + "\U0010ffff"], kinds)
        match = " ".join(f'"{piece}"' if " " in piece else f'"{piece}"*' for piece in pieces)
        tables = "words CROSS JOIN forms f ON f.id = words.rowid"
        yield from self._forms("words MATCH ? ORDER BY words.rowid", [match], kinds, tables)
        numbered = self.named(query)
        if numbered and numbered.state != "placeholder" and (not kinds or numbered.kind in kinds):
            yield Form(HEADING, numbered.heading, numbered)

    def _forms(
        self, condition: str, values: Sequence[object], kinds: Sequence[str], tables: str = "forms f"
    ) -> Iterator[Form]:
        if kinds:
            condition = f"e.kind IN (SELECT value FROM json_each(?)) AND {condition}"
            values = [json.dumps(kinds), *values]
        for rank, text, tag, *entry in self._rows(_FORMS.format(tables, condition), *values):
            yield Form(rank, (text, tag), Entry(*entry))

    def _entry(self, column: str, value: str) -> Entry | None:
        row = self._rows(f"SELECT {_ENTRY} FROM entries e WHERE {column} = ?", value).fetchone()
        return Entry(*row) if row else None

    def _rows(self, query: str, *values: object) -> sqlite3.Cursor:
        if not hasattr(self._local, "database"):
            self._local.database = sqlite3.connect(self._address, uri=True, check_same_thread=False)
        database: sqlite3.Connection = self._local.database
        return database.execute(query, values)

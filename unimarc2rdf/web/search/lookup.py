"""Reads an index: entries by their address or number, and lists in filing order or by date.

Each question is answered from an index of SQLite in its order, and so costs the same in a file of any size.
"""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from queue import LifoQueue
from typing import Any, Literal, NamedTuple

import msgspec

from ...model import Text
from . import words
from .tables import ENTRY_SHIFT, FORMAT, LIST_LENGTH, RANK_SHIFT, SITEMAP_PART, TOPS, VARIANT, About, maker

_CONNECTIONS, _AT_ONCE = 4, 1000
_ENTRY = "e.id, e.address, e.name, e.state, e.kind, e.text, e.tag, e.began, e.ended, e.modified, e.narrower"
_FORM = "f.id, f.letter, f.rank, f.text, f.tag"
_FORMS = f"SELECT {_FORM}, {_ENTRY} FROM {{}} CROSS JOIN entries e ON e.id = f.entry WHERE {{}}"


class UnusableIndex(Exception):
    """The file is missing or damaged, or of another format, release or graph."""


class Entry(NamedTuple):
    id: int  # in this index only
    address: str
    name: str  # its 001 without blanks; "" for a heading at another agency
    state: Literal["live", "deleted", "reference", "explanatory", "placeholder"]
    kind: str  # its class, or ""
    text: str
    tag: str
    began: str  # the date of birth or founding, as the graph writes it; or ""
    ended: str
    modified: str  # the date of the record's last change, else of its making; or ""
    narrower: int  # how many narrower headings it has

    @property
    def heading(self) -> Text:
        return self.text, self.tag


class Form(NamedTuple):
    """One form of an entry's name."""

    rank: int
    label: Text
    entry: Entry
    id: int = 0
    letter: str = ""  # that it is filed under


class Place(NamedTuple):
    """Where the A to Z opens."""

    letter: str
    filing: str = ""
    form: int = 0  # among those that are filed alike


class Index:
    """May be used from any thread. The file is opened at once, so that it may then be removed."""

    def __init__(self, path: Path, graph: str) -> None:
        self._free: LifoQueue[sqlite3.Connection] = LifoQueue()
        address = path.absolute().as_uri() + "?mode=ro&immutable=1"
        with ExitStack() as stack:
            try:
                for _ in range(_CONNECTIONS):
                    database = sqlite3.connect(address, uri=True, check_same_thread=False)
                    self._free.put(stack.enter_context(closing(database)))
                if self.rows("PRAGMA user_version") != [(FORMAT,)]:
                    raise UnusableIndex
                self.about = msgspec.json.decode(self.rows("SELECT json FROM about")[0][0], type=About)
            except (sqlite3.Error, ValueError, LookupError, TypeError, msgspec.DecodeError) as error:
                raise UnusableIndex from error
            if (self.about.maker, self.about.graph) != (maker(), graph):
                raise UnusableIndex
            self.close = stack.pop_all().close
        self.scheme, self.counts = self.about.scheme, self.about.counts
        self.kinds = [kind for state, kind, _ in self.counts if state == "live" and kind]  # the most frequent first
        self._letters = sorted({letter for some in self.about.letters.values() for letter in some})

    def at(self, place: str) -> Entry | None:
        return self._entry("place", place)

    def has_places_in(self, folder: str) -> bool:
        return bool(
            self.rows("SELECT 1 FROM entries WHERE place >= ?1 AND place < ?1 || char(1114111) LIMIT 1", folder)
        )

    def named(self, name: str) -> Entry | None:
        return self._entry("name", name.replace(" ", "")) if name.strip() else None

    def entry(self, address: str) -> Entry | None:
        return self._entry("address", address)

    def every_entry(self, after: int = 0, before: int = 1 << RANK_SHIFT) -> Iterator[list[Entry]]:
        """Those between two ids, some at a time."""
        while some := self.entries(f"id > ? AND id < ? ORDER BY id LIMIT {_AT_ONCE}", after, before):
            yield some
            after = some[-1].id

    def sitemap_part(self, part: int) -> Iterator[list[Entry]]:
        for some in self.every_entry(part * SITEMAP_PART - 1, (part + 1) * SITEMAP_PART):
            yield [one for one in some if one.state not in ("placeholder", "deleted")]

    def labels(self, entry: Entry) -> list[Form]:
        """All its forms, headings first."""
        starts = [rank << RANK_SHIFT | entry.id << ENTRY_SHIFT for rank in range(4)]
        condition = f"f.id >= value AND f.id < value + {1 << ENTRY_SHIFT}"
        return self.forms(condition, [json.dumps(starts)], "json_each(?) CROSS JOIN forms f")

    def letters(self, kind: str = "") -> list[str]:
        return self.about.letters.get(kind, []) if kind else self._letters

    def place(self, text: str, form: int = 0) -> Place:
        """Where a name is or would be filed. `form` is the id of a form that begins so, unless it is out of date."""
        query = "SELECT letter, filing, id FROM forms WHERE id = ? AND substr(text, 1, ?) = ?"
        found = self.rows(query, form, len(text), text) if form else []
        return Place(*found[0]) if found else Place(words.initial(words.key(text)), words.filing(text))

    def filed(self, place: Place, kind: str, *, back: bool = False, skip: int = 0) -> list[Form]:
        """The headings and variants from a place on, a page and one more; or with `back`, those before it."""
        order = "f.letter{0}, f.filing{0}, f.id{0}".format(" DESC" if back else "")
        positions: list[tuple[str, Sequence[object]]] = [
            (f"(f.letter, f.filing) {'<' if back else '>='} (?, ?)", place[:2])
        ]
        if place.form:  # SQLite would walk through all that are filed alike, if the id were a part of one comparison
            alike = f"f.letter = ? AND f.filing = ? AND f.id {'<' if back else '>='} ?"
            positions = [(alike, place), (positions[0][0].replace(">=", ">"), place[:2])]
        found: list[Form] = []
        for position, values in positions:
            condition = f"f.rank <= {VARIANT} AND {'f.kind = ?' if kind else '? IS NOT NULL'} AND {position}"
            limit = f"LIMIT {LIST_LENGTH + 1 - len(found)} OFFSET {skip}"
            table = f"(SELECT * FROM forms f WHERE {condition} ORDER BY {order} {limit}) f"
            found += self.forms("true", [kind, *values], table)
        return found

    def changes(self, until: str = "~", entry: int = 0) -> list[Entry]:
        """The records by their dates, from one on and the latest first: a page and one more."""
        most = LIST_LENGTH + 1
        dated = "modified != '' AND {} ORDER BY modified DESC, id DESC LIMIT ?"
        found = self.entries(dated.format("modified = ? AND id <= ?"), until, entry, most)
        return found + self.entries(dated.format("modified < ?"), until, most - len(found))

    def lengths(self, subject: str) -> dict[str, int]:
        """For a subject with a long list: each of its properties, with the length of those that are such a list."""
        rows = self.rows("SELECT counts FROM crowded WHERE subject = ?", subject)
        return dict(json.loads(rows[0][0])) if rows else {}

    def length(self, subject: str, term: str) -> int:
        if term == TOPS:
            return self.about.tops
        return int(self.rows("SELECT count(*) FROM lists WHERE subject = ? AND term = ?", subject, term)[0][0])

    def listed(self, subject: str, term: str, page: int = 1, after: str = "") -> dict[str, list[str]]:
        """One page of a list in filing order, each member with the properties that put it there, if any.

        With `after`, the list begins behind the member that has this address.
        """
        (filing,), *_ = self.rows("SELECT filing FROM entries WHERE address = ?", after) or [("",)]
        query = """SELECT target, roles FROM lists WHERE subject = ? AND term = ? AND (filing, target) > (?, ?)
                   ORDER BY filing, target LIMIT ? OFFSET ?"""
        rows = self.rows(query, subject, term, filing, after, LIST_LENGTH, (page - 1) * LIST_LENGTH)
        return {target: roles.split() for target, roles in rows}

    def members(self, subject: str, term: str, offset: int, count: int) -> list[str]:
        """Any part of such a list."""
        query = "SELECT target FROM lists WHERE subject = ? AND term = ? ORDER BY filing, target LIMIT ? OFFSET ?"
        return [target for (target,) in self.rows(query, subject, term, count, offset)]

    def entries(self, condition: str, *values: object, tables: str = "entries e") -> list[Entry]:
        return [Entry(*row) for row in self.rows(f"SELECT {_ENTRY} FROM {tables} WHERE {condition}", *values)]

    def forms(self, condition: str, values: Sequence[object], tables: str = "forms f") -> list[Form]:
        rows = self.rows(_FORMS.format(tables, condition), *values)
        return [Form(rank, (text, tag), Entry(*entry), id, letter) for id, letter, rank, text, tag, *entry in rows]

    def rows(self, query: str, *values: object) -> list[Any]:
        database = self._free.get()
        try:
            return database.execute(query, values).fetchall()
        finally:
            self._free.put(database)

    def _entry(self, column: str, value: str) -> Entry | None:
        return next(iter(self.entries(f"{column} = ? LIMIT 1", value)), None)

"""Compares what the store holds with what the input gives, in a temporary database, and says what to write."""

import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .digests import state_id
from .parcels import Parcels, State, decode_state, digest_of, encode, key

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA cache_size = -24000;
-- After a push that was stopped, a unit may have several rows. Those from a note have no id.
CREATE TABLE found (address, kind, digest, source, id, state);
CREATE TABLE named (address);
CREATE TABLE texts (chunk INTEGER PRIMARY KEY, text);
CREATE TABLE pieces (address, kind, state, chunk, start, end);
CREATE TABLE notes (subject, address);
"""

_STORED = """
CREATE INDEX found_by_address ON found (address);
CREATE TABLE stored (address PRIMARY KEY, kind, digest, source, id, sound) WITHOUT ROWID;
INSERT INTO stored
    SELECT address, max(kind), max(digest), max(source), max(id), count(*) = 1 AND count(id) = 1
    FROM found GROUP BY address;
"""

_ABSENT = """
CREATE INDEX named_by_address ON named (address);
CREATE TABLE absent (address PRIMARY KEY) WITHOUT ROWID;
INSERT INTO absent SELECT address FROM stored WHERE kind = 'record' AND address NOT IN (SELECT address FROM named);
"""

# `step` orders the writing: what is linked to comes first, and a record that changed comes after those that only
# its change affects, so that the next push still sees the cause if this one is stopped.
_PLAN = """
CREATE TABLE plan (address PRIMARY KEY, step, position, kind, was, state, rewrite, edited);
INSERT INTO plan
    SELECT address, CASE WHEN p.kind = 'placeholder' THEN 0 WHEN p.kind = 'scheme' THEN 3
            WHEN s.source = json_extract(p.state, '$[4]') THEN 1 ELSE 2 END,
        p.rowid, p.kind, s.kind, p.state,
        NOT coalesce(s.sound AND s.digest = json_extract(p.state, '$[3]'), 0),
        p.kind = 'record' AND s.source IS NOT json_extract(p.state, '$[4]')
    FROM pieces p LEFT JOIN stored s USING (address)
    WHERE p.state IS NOT NULL AND NOT coalesce(s.sound AND s.id = state_id(p.state), 0);
INSERT INTO plan
    SELECT address, iif(kind = 'record', 4, 5), 0, NULL, kind, NULL, 1, 0 FROM stored
    WHERE address NOT IN (SELECT address FROM pieces WHERE state IS NOT NULL);
"""

# Some things are decided for a file as a whole, so an unchanged record may come out otherwise in a part of it.
# It stays as it is, unless a link joins it to a record that did change.
_SPARE = """
DELETE FROM plan WHERE address IN (SELECT address FROM absent) OR was = 'scheme' AND kind IS NULL;
CREATE TABLE joins AS
    SELECT address, edited, value AS target FROM plan, json_each(plan.state, '$[5]')
    UNION SELECT address, edited, value FROM plan JOIN found USING (address), json_each(found.state, '$[5]');
DELETE FROM plan WHERE kind = 'record' AND NOT edited
    AND address IN (SELECT address FROM stored WHERE sound)
    AND key(address) NOT IN (SELECT target FROM joins WHERE edited)
    AND address NOT IN (SELECT address FROM joins WHERE target IN (SELECT key(address) FROM plan WHERE edited));
CREATE TABLE held (target PRIMARY KEY) WITHOUT ROWID;
INSERT OR IGNORE INTO held
    SELECT value FROM found, json_each(found.state, '$[5]')
    WHERE EXISTS (SELECT 1 FROM plan WHERE coalesce(kind, was) = 'placeholder')
        AND address NOT IN (SELECT address FROM plan)
        AND NOT EXISTS (SELECT 1 FROM pieces p WHERE p.address = found.address AND p.state = found.state);
DELETE FROM plan WHERE was = 'placeholder' AND coalesce(kind, was) = 'placeholder'
    AND key(address) IN (SELECT target FROM held)
    AND (kind IS NULL OR address IN (SELECT address FROM stored WHERE sound));
DELETE FROM plan WHERE kind = 'placeholder' AND was IS NULL AND key(address) NOT IN (
    SELECT value FROM plan, json_each(plan.state, '$[5]')
    UNION SELECT value FROM found, json_each(found.state, '$[5]')
);
"""


@dataclass
class Changes:
    """What a push does to the records in the store. `kept` are those that the input lacks and that stay."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    kept: int = 0


class Change(NamedTuple):
    """What to do about one unit."""

    unit: State | None  # with every subject that it had or gets; None if its triples are right as they are
    stored: bool
    triples: bytes
    state: str | None  # None for a unit that goes
    outdated: list[str]  # the ids of its other states


class Ledger:
    """Call in this order: `load`, `name`, `find_absent`, `add` (and `ahead`), `plan`, `drop_sent`, `changes`."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript(_SCHEMA)
        self._db.create_function("key", 1, key, deterministic=True)
        self._db.create_function("state_id", 1, state_id, deterministic=True)
        self._chunk = lru_cache(4)(self._unpacked)

    def close(self) -> None:
        self._db.close()

    def load(self, states: Iterable[tuple[str, State]], notes: dict[str, list[State]]) -> None:
        """What the digests graph says."""
        self._db.executescript("DELETE FROM found; DELETE FROM notes; DROP TABLE IF EXISTS stored;")
        self._db.execute("DROP INDEX IF EXISTS found_by_address")
        for source in (states, ((None, one) for units in notes.values() for one in units)):
            rows = ((one.address, one.kind, one.digest, one.source, id, encode(one).decode()) for id, one in source)
            self._db.executemany("INSERT INTO found VALUES (?,?,?,?,?,?)", rows)
        self._db.executemany("INSERT INTO notes VALUES (?,?)", [(s, one.address) for s in notes for one in notes[s]])
        self._db.executemany("INSERT INTO notes VALUES (?, NULL)", [(subject,) for subject in notes])
        self._db.executescript(_STORED)

    def stored(self, sound: bool = False) -> int:
        """How many records the store has. Those are `sound` that no push was stopped in."""
        return self._count("stored WHERE kind = 'record'" + (" AND sound" if sound else ""))

    def is_empty(self) -> bool:
        return not self._count("stored")

    def distrust(self) -> None:
        """Have every unit of the input written again."""
        self._db.execute("UPDATE stored SET sound = 0")

    def name(self, addresses: Iterable[str]) -> None:
        """Records of the input."""
        self._db.executemany("INSERT INTO named VALUES (?)", ((address,) for address in addresses))

    def find_absent(self) -> int:
        """How many stored records the input lacks."""
        self._db.executescript(_ABSENT)
        return self._count("absent")

    def absent(self) -> Iterator[State]:
        query = "SELECT state, max(id) FROM absent JOIN found USING (address) WHERE id IS NOT NULL GROUP BY address"
        return (decode_state(state) for state, _ in self._db.execute(query))

    def add(self, parcels: Parcels) -> None:
        chunk = self._db.execute("INSERT INTO texts (text) VALUES (?)", (parcels.text,)).lastrowid
        self._db.executemany(f"INSERT INTO pieces VALUES (?,?,?,{chunk},?,?)", parcels.rows)

    def ahead(self, parcels: Parcels) -> Iterator[Change]:
        """The records among these units, for an empty graph: there they need not wait for the plan."""
        text, sent = zlib.decompress(parcels.text), []
        for address, kind, state, start, end in parcels.rows:
            if kind == "record":
                sent.append((address, state_id(state), state))
                yield Change(State(address, "record", decode_state(state).parts), False, text[start:end], state, [])
        self._db.executemany("INSERT INTO found (address, id, state) VALUES (?,?,?)", sent)

    def drop_sent(self) -> None:
        """Take out of the plan what went `ahead` and has not been joined with another unit since."""
        sent = "SELECT 1 FROM found WHERE found.address = plan.address AND found.state = plan.state"
        self._db.execute(f"DELETE FROM plan WHERE was IS NULL AND EXISTS ({sent})")

    def plan(self, scheme: str, keep_absent: bool) -> Changes:
        self._db.execute("CREATE INDEX pieces_by_address ON pieces (address)")
        self._join_overlaps(scheme)
        self._db.executescript(_PLAN)
        absent = self._count("absent")
        if keep_absent and absent:
            self._db.executescript(_SPARE)
        added = self._count("plan WHERE kind = 'record' AND was IS NOT 'record'")
        changed = self._count("plan WHERE kind = 'record' AND was = 'record' AND rewrite")
        unchanged = self._count("pieces WHERE kind = 'record'") - added - changed
        return Changes(added, changed, unchanged, *((0, absent) if keep_absent else (absent, 0)))

    def examples(self, limit: int) -> dict[str, list[str]]:
        """The addresses of the first records that are added, changed and removed."""
        cases = {
            "added": "kind = 'record' AND was IS NOT 'record'",
            "changed": "kind = 'record' AND was = 'record' AND rewrite",
            "removed": "kind IS NOT 'record' AND was = 'record'",
        }
        query = "SELECT address FROM plan WHERE {} ORDER BY position, address LIMIT ?"
        return {
            name: [row[0] for row in self._db.execute(query.format(case), (limit,))] for name, case in cases.items()
        }

    def count_changes(self) -> int:
        return self._count("plan")

    def changes(self) -> Iterator[Change]:
        query = "SELECT address, kind, was, state, rewrite FROM plan ORDER BY step, position"
        for address, kind, was, state, rewrite in self._db.execute(query):
            found = self._db.execute("SELECT id, state FROM found WHERE address = ?", (address,)).fetchall()
            outdated = [id for id, _ in found if id and id != (state and state_id(state))]
            if not rewrite:
                yield Change(None, True, b"", state, outdated)
                continue
            states = [decode_state(one) for one in (state, *(old for _, old in found)) if one]
            parts = list(dict.fromkeys(part for one in states for part in one.parts))
            yield Change(State(address, kind or was, parts), bool(found), self._text(address), state, outdated)

    def everything(self) -> Iterator[Change]:
        """The changes that fill an empty graph."""
        for address, state in self._db.execute("SELECT address, state FROM pieces WHERE state IS NOT NULL"):
            one = decode_state(state)
            yield Change(State(address, one.kind, one.parts), False, self._text(address), state, [])

    def count_units(self) -> int:
        return self._count("pieces WHERE state IS NOT NULL")

    def settled_notes(self) -> list[str]:
        """The notes of stopped pushes whose units the plan puts right."""
        query = (
            "SELECT subject FROM notes EXCEPT SELECT subject FROM notes WHERE address NOT IN (SELECT address FROM plan)"
        )
        return [subject for (subject,) in self._db.execute(query + " AND address IS NOT NULL")]

    def _join_overlaps(self, scheme: str) -> None:
        """Make one unit of those that share a subject, as when a link names a record by its full address."""
        db = self._db
        within = "SELECT rowid, address FROM pieces WHERE kind = 'placeholder' AND substr(address, 1, ?) = ?"
        moves = [
            (owner, rowid)
            for rowid, address in db.execute(within, (len(scheme), scheme))
            if (owner := self._owner(address, len(scheme)))
        ]
        db.executemany("UPDATE pieces SET address = ? WHERE rowid = ?", moves)
        for (address,) in db.execute("SELECT address FROM pieces GROUP BY address HAVING count(*) > 1").fetchall():
            first = "SELECT rowid, state FROM pieces WHERE address = ? ORDER BY kind = 'placeholder', rowid"
            rowid, text = db.execute(first, (address,)).fetchone()
            state = decode_state(text)
            state.digest = digest_of(self._text(address))
            joined = (rowid, encode(state).decode(), address)
            db.execute("UPDATE pieces SET state = iif(rowid = ?, ?, NULL) WHERE address = ?", joined)

    def _owner(self, subject: str, start: int) -> str | None:
        """The record that has this subject as one of its parts."""
        for address in [subject[:end] for end in range(start, len(subject)) if subject[end] in "#-"]:
            for (state,) in self._db.execute("SELECT state FROM pieces WHERE address = ?", (address,)):
                if subject in decode_state(state).subjects:
                    return address
        return None

    def _text(self, address: str) -> bytes:
        places = self._db.execute("SELECT chunk, start, end FROM pieces WHERE address = ?", (address,)).fetchall()
        return b"".join([self._chunk(chunk)[start:end] for chunk, start, end in places])

    def _unpacked(self, chunk: int) -> bytes:
        return zlib.decompress(self._db.execute("SELECT text FROM texts WHERE chunk = ?", (chunk,)).fetchone()[0])

    def _count(self, rows: str) -> int:
        return int(self._db.execute(f"SELECT count(*) FROM {rows}").fetchone()[0])

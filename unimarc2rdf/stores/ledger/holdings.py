"""What the store holds, as its digests graph says."""

import sqlite3
from collections.abc import Iterable

from ..digests import Filed
from ..parcels import State, decode_state, encode, key

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA cache_size = -24000;
-- After a push that was stopped, a unit may have several rows. Those from a note have no id.
CREATE TABLE found (address, kind, digest, source, targets, state, id, garbled);
CREATE TABLE notes (subject, address);
CREATE TABLE due (key PRIMARY KEY, was) WITHOUT ROWID;
"""

# A unit is `sound` if no push was stopped in it.
_STORED = """
CREATE INDEX found_by_address ON found (address);
CREATE TABLE stored (address PRIMARY KEY, kind, digest, source, id, sound) WITHOUT ROWID;
INSERT INTO stored
    SELECT address, max(kind), max(digest), max(source), max(id), count(*) = 1 AND count(id) = 1
    FROM found GROUP BY address;
DELETE FROM due WHERE key IN (
    SELECT key FROM stored CROSS JOIN due ON due.key = key(address)
    WHERE EXISTS (SELECT 1 FROM due) AND (NOT sound OR substr(id, 1, 8) != was)
);
"""


class Holdings:
    """`due` is what a stopped push set out to write, as `Plan.due` gave it. What it came to is left out."""

    def __init__(self, states: Iterable[Filed], notes: dict[str, list[State]], due: Iterable[str]) -> None:
        self.db = db = sqlite3.connect("", check_same_thread=False)
        try:
            db.executescript(_SCHEMA)
            db.create_function("key", 1, key, deterministic=True)
            self._find(states)
            self.note(one for units in notes.values() for one in units)
            db.executemany("INSERT INTO notes VALUES (?,?)", [(s, one.address) for s in notes for one in notes[s]])
            db.executemany("INSERT INTO notes VALUES (?, NULL)", [(subject,) for subject in notes])
            db.executemany("INSERT OR REPLACE INTO due VALUES (?,?)", (one.partition(":")[::2] for one in due))
            db.executescript(_STORED)
        except BaseException:
            db.close()
            raise

    def close(self) -> None:
        self.db.close()

    def records(self, sound: bool = False) -> int:
        return self.count("stored WHERE kind = 'record'" + (" AND sound" if sound else ""))

    def garbled(self) -> int:
        return self.count("found WHERE garbled")

    def is_empty(self) -> bool:
        return not self.count("stored")

    def distrust(self) -> None:
        """Have every unit of the input written again."""
        self.db.execute("UPDATE stored SET sound = 0")

    def note(self, units: Iterable[State]) -> None:
        """Subjects to clear when these units are written or removed."""
        self._find(Filed(None, one, False) for one in units)

    def adopt(self, units: Iterable[State]) -> None:
        """Units that are in the graph without a state, and that go unless the input has them."""
        for one in units:
            if self.db.execute(
                "INSERT OR IGNORE INTO stored (address, kind, sound) VALUES (?,?,0)", (one.address, one.kind)
            ).rowcount:
                self.note([one])

    def states(self, address: str) -> list[State]:
        rows = self.db.execute("SELECT state FROM found WHERE address = ?", (address,))
        return [decode_state(state) for (state,) in rows]

    def count(self, rows: str) -> int:
        return int(self.db.execute(f"SELECT count(*) FROM {rows}").fetchone()[0])

    def _find(self, states: Iterable[Filed]) -> None:
        rows = (
            (one.address, one.kind, one.digest, one.source, encode(one.targets).decode(), encode(one).decode(), id, bad)
            for id, one, bad in states
        )
        self.db.executemany("INSERT INTO found VALUES (?,?,?,?,?,?,?,?)", rows)

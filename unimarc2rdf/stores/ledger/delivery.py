"""The units of the input, which wait on disk until it is known which of them to write."""

import zlib
from collections.abc import Iterator
from functools import lru_cache

from ..parcels import Parcels, Piece, decode_state, digest_of, encode, state_id
from .roll import Roll

# A piece without a state has been joined to another of its address.
_SCHEMA = f"""
CREATE TABLE texts (chunk INTEGER PRIMARY KEY, text);
CREATE TABLE pieces (chunk, {", ".join(Piece._fields)});
CREATE INDEX pieces_by_address ON pieces (address);
CREATE TABLE sent (address PRIMARY KEY, id) WITHOUT ROWID;
"""


class Delivery:
    def __init__(self, roll: Roll, scheme: str) -> None:
        self.roll, self.scheme, self._db = roll, scheme, roll.holdings.db
        self._db.executescript(_SCHEMA)
        self._chunk = lru_cache(4)(self._unpacked)

    def add(self, parcels: Parcels) -> None:
        chunk = self._db.execute("INSERT INTO texts (text) VALUES (?)", (parcels.text,)).lastrowid
        self._db.executemany(f"INSERT INTO pieces VALUES ({chunk}{', ?' * len(Piece._fields)})", parcels.rows)

    def ahead(self, parcels: Parcels) -> Iterator[tuple[str, bytes]]:
        """The state and the triples of these records, for an empty graph: there they need not wait for the plan."""
        text, records = zlib.decompress(parcels.text), [one for one in parcels.rows if one.kind == "record"]
        self._db.executemany("INSERT INTO sent VALUES (?,?)", [(one.address, one.id) for one in records])
        return ((one.state, text[one.start : one.end]) for one in records)

    def join_overlaps(self) -> None:
        """Make one unit of those that share a subject, as when a link names a record by its full address."""
        db = self._db
        placeholders = db.execute("SELECT rowid, address FROM pieces WHERE kind = 'placeholder'")
        moves = [(owner, rowid) for rowid, address in placeholders if (owner := self.owner(address, "pieces"))]
        db.executemany("UPDATE pieces SET address = ? WHERE rowid = ?", moves)
        for (address,) in db.execute("SELECT address FROM pieces GROUP BY address HAVING count(state) > 1").fetchall():
            first = "SELECT rowid, state FROM pieces WHERE address = ? ORDER BY kind = 'placeholder', rowid"
            rowid, text = db.execute(first, (address,)).fetchone()
            state = decode_state(text)
            state.digest = digest_of(self.text(address))
            text = encode(state).decode()
            db.execute("UPDATE pieces SET state = NULL WHERE address = ?", (address,))
            joined = (text, state_id(text), state.digest, rowid)
            db.execute("UPDATE pieces SET state = ?, id = ?, digest = ? WHERE rowid = ?", joined)

    def owner(self, subject: str, table: str) -> str | None:
        """The record that has this subject as one of its parts: among the "pieces", or among those "found"."""
        ends = range(len(self.scheme), len(subject)) if subject.startswith(self.scheme) else ()
        for address in [subject[:end] for end in ends if subject[end] in "#-"]:
            query = f"SELECT state FROM {table} WHERE address = ? AND state IS NOT NULL"
            if any(subject in decode_state(state).subjects for (state,) in self._db.execute(query, (address,))):
                return address
        return None

    def ids(self) -> Iterator[tuple[str, str]]:
        """The address of each unit and the id of its state, once a plan is made."""
        return self._db.execute("SELECT address, id FROM pieces WHERE state NOTNULL ORDER BY address")

    def text(self, address: str) -> bytes:
        query = "SELECT chunk, start, end FROM pieces WHERE address = ? ORDER BY rowid"
        places = self._db.execute(query, (address,)).fetchall()
        return b"".join([self._chunk(chunk)[start:end] for chunk, start, end in places])

    def _unpacked(self, chunk: int) -> bytes:
        return zlib.decompress(self._db.execute("SELECT text FROM texts WHERE chunk = ?", (chunk,)).fetchone()[0])

"""The records that the input names, beside those of the store."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..parcels import State, decode_state
from .holdings import Holdings

_SCHEMA = """
CREATE TABLE named (address PRIMARY KEY, n, id, changed, newest) WITHOUT ROWID;
CREATE VIEW absent AS
    SELECT address FROM stored WHERE kind = 'record' AND address NOT IN (SELECT address FROM named);
"""
# Of two records with one address, the later counts.
_ADD = """
INSERT INTO named VALUES (?1, ?2, ?3, ?4, ?4)
ON CONFLICT DO UPDATE SET n = ?2, id = ?3, changed = ?4, newest = max(newest, ?4)
"""


class Named(NamedTuple):
    address: str
    n: int  # counts the records of the whole run
    id: str
    changed: str  # the date of its latest change; "" if it gives none


class Roll:
    def __init__(self, holdings: Holdings) -> None:
        self.holdings, self._db = holdings, holdings.db
        self._db.executescript(_SCHEMA)

    def add(self, records: Iterable[Named]) -> None:
        self._db.executemany(_ADD, records)

    def __contains__(self, address: str) -> bool:
        return bool(self._db.execute("SELECT 1 FROM named WHERE address = ?", (address,)).fetchone())

    def due(self) -> Iterator[str]:
        """As `Plan.due`, for an empty graph."""
        return (key for (key,) in self._db.execute("SELECT key(address) FROM named"))

    def count_absent(self) -> int:
        """How many stored records the input lacks."""
        return self.holdings.count("absent")

    def absent(self) -> Iterator[State]:
        query = "SELECT state, max(id) FROM absent JOIN found USING (address) WHERE id IS NOT NULL GROUP BY address"
        return (decode_state(state) for state, _ in self._db.execute(query))

    def owed(self) -> tuple[int, int]:
        """How many records a stopped push never came to add, and to change, that the input lacks too."""
        if not self.holdings.count("due"):
            return 0, 0
        query = "SELECT total(was = ''), total(was != '') FROM due WHERE key NOT IN (SELECT key(address) FROM named)"
        new, edited = self._db.execute(query).fetchone()
        return int(new), int(edited)

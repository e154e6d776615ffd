"""The index of one run: a temporary SQLite database, which the system removes however the run ends."""

import sqlite3
from collections import Counter
from collections.abc import Iterator

from ..mapping import Mapping
from . import hierarchy, targets
from .attaching import Context
from .owners import owner
from .rows import Rows

# `n` counts the records of the run from 1, in order. `name` is as in addresses.py.
_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA page_size = 16384;
PRAGMA cache_size = -16000;
CREATE TABLE records (n INTEGER PRIMARY KEY, name, source, state, kind, grp, type, created, modified, heading);
CREATE TABLE headings (key, type, n);
CREATE TABLE numbers (n, name, source, rank, PRIMARY KEY (n, name)) WITHOUT ROWID;
CREATE TABLE links (
    n, i, role, relation, grp,
    number,    -- the target's 001, if the tracing gives one
    abroad,    -- its number at an agency
    fits,      -- for a bare number, the agencies that it could belong to; NULL for any other
    type, key, -- its heading, if it may be looked for by that
    spare,     -- the name of the placeholder, should nothing be found
    worded,    -- whether the tracing has text
    target,    -- the n of a record, or the name of a placeholder
    way, fault,
    PRIMARY KEY (n, i)
) WITHOUT ROWID;
CREATE TABLE owners (source INTEGER PRIMARY KEY, agency, borrowed, first, last);
"""

_LINKS = """
SELECT l.n, l.i, coalesce(r.name, l.target), l.way, r.kind, r.state, l.relation, l.fault,
    iif(NOT l.worded OR l.way = 'id' AND r.source != ?3, coalesce(r.heading, ''), ''), d.n IS NOT NULL
FROM links l LEFT JOIN records r ON typeof(l.target) = 'integer' AND r.n = l.target
LEFT JOIN describing d ON d.n = l.n AND d.i = l.i
WHERE l.n BETWEEN ?1 AND ?2
"""


class Index:
    def __init__(self, mapping: Mapping) -> None:
        self.db = sqlite3.connect("", check_same_thread=False)
        self.db.executescript(_SCHEMA)
        self._mapping = mapping
        self._source = -1
        self._evidence: Counter[tuple[str, str]] = Counter()
        self._first = self._last = 0

    def close(self) -> None:
        self.db.close()

    def add(self, rows: Rows) -> None:
        """The rows of the next records of the run."""
        if not rows.records:
            return
        if rows.source != self._source:
            self._close_file()
            self._source, self._first = rows.source, rows.records[0][0]
        self._last = rows.records[-1][0]
        self._evidence.update(rows.evidence.tally())
        self.db.executemany("INSERT INTO records VALUES (?,?,?,?,?,?,?,?,?,?)", rows.records)
        self.db.executemany("INSERT INTO headings VALUES (?,?,?)", rows.headings)
        self.db.executemany("INSERT INTO numbers VALUES (?,?,?,?)", rows.numbers)
        self.db.executemany("INSERT INTO links VALUES (?,?,?,?,?,?,?,?,?,?,?,?,NULL,NULL,NULL)", rows.links)

    def _close_file(self) -> None:
        if self._evidence["numbered", ""]:
            found = owner(self._evidence, self._mapping.agencies) or (None, None)
            self.db.execute("INSERT INTO owners VALUES (?,?,?,?,?)", (self._source, *found, self._first, self._last))
        self._evidence.clear()

    def resolve(self) -> None:
        """After the last record: find every target, and judge the graph as a whole."""
        self._close_file()
        targets.resolve(self.db)
        hierarchy.judge(self.db)
        targets.complete(self.db)

    def context(self, source: int, first: int, last: int) -> Context:
        """What the whole input says of these records of one file."""

        def rows(query: str) -> list:  # type: ignore[type-arg]
            return self.db.execute(query, (first, last)).fetchall()

        return Context(
            links=self.db.execute(_LINKS, (first, last, source)).fetchall(),
            inverse=rows("SELECT n, relation, name FROM inverse WHERE n BETWEEN ? AND ?"),
            replaced={n for (n,) in rows("SELECT n FROM replaced WHERE n BETWEEN ? AND ?")},
            replacing=rows("SELECT n, fault, earlier, heading FROM replacing WHERE n BETWEEN ? AND ?"),
            contested=rows("SELECT n, name FROM contested WHERE n BETWEEN ? AND ?"),
            tops={n for (n,) in rows("SELECT n FROM tops WHERE n BETWEEN ? AND ?")},
        )

    def newest(self) -> str:
        """The latest date of any current record; "" if none has one."""
        return self.db.execute("SELECT max(modified) FROM records").fetchone()[0] or ""

    def top_concepts(self) -> Iterator[str]:
        return (name for (name,) in self.db.execute("SELECT name FROM tops JOIN records USING (n) ORDER BY n"))

"""The index of one run: a temporary SQLite database, which the system removes however the run ends."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from itertools import starmap
from typing import Any

from ..mapping import Mapping
from . import hierarchy, targets
from .attaching import Context
from .columns import TABLES, Found, Replacing
from .keeping import Kept, insert
from .owners import owner
from .rows import Rows

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA page_size = 16384;
PRAGMA cache_size = -16000;
CREATE TABLE owners (source INTEGER PRIMARY KEY, agency, borrowed, first, last);
"""

_LINKS = """
SELECT l.n, l.i, coalesce(r.name, l.target), l.way, r.kind, r.state, l.relation, l.fault,
    iif(NOT l.worded OR l.way = 'id' AND r.source != :source, coalesce(r.heading, ''), ''), d.n IS NOT NULL
FROM links l LEFT JOIN records r ON typeof(l.target) = 'integer' AND r.n = l.target
LEFT JOIN describing d ON d.n = l.n AND d.i = l.i
WHERE l.n BETWEEN :first AND :last
"""
# The query for each part of a Context. Its rows begin with the n of their record.
_CONTEXTS = {"links": _LINKS} | {
    table: f"SELECT {columns} FROM {table} WHERE n BETWEEN :first AND :last"
    for table, columns in {
        "inverse": "n, relation, name",
        "replaced": "n",
        "replacing": "*",
        "contested": "n, name",
        "tops": "n",
    }.items()
}


class Index:
    def __init__(self, mapping: Mapping) -> None:
        self.db = sqlite3.connect("", check_same_thread=False)
        self.db.executescript(_SCHEMA)
        for table in TABLES:
            table.create(self.db)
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
            self._source, self._first = rows.source, rows.records[0].n
        self._last = rows.records[-1].n
        self._evidence.update(rows.evidence.tally())
        insert(self.db, rows, "main")

    def kept_in(self, schema: str) -> Kept:
        return Kept(self.db, schema, _CONTEXTS)

    def add_kept(self, kept: Kept, evidence: Counter[tuple[str, str]]) -> None:
        """In place of `add`: the rows of the one file of the run, and the tally of their evidence."""
        kept.restore()
        self._source, self._evidence = 0, evidence
        self._first, self._last = 0, self.db.execute("SELECT max(n) FROM records").fetchone()[0]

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

        def rows(part: str) -> list[Any]:
            return self.db.execute(_CONTEXTS[part], {"first": first, "last": last, "source": source}).fetchall()

        return Context(
            links=list(starmap(Found, rows("links"))),
            inverse=rows("inverse"),
            replaced={n for (n,) in rows("replaced")},
            replacing=list(starmap(Replacing, rows("replacing"))),
            contested=rows("contested"),
            tops={n for (n,) in rows("tops")},
        )

    def newest(self) -> str:
        """The latest date of any current record; "" if none has one."""
        return self.db.execute("SELECT max(modified) FROM records").fetchone()[0] or ""

    def languages(self) -> list[str]:
        """Those of cataloguing that at least a tenth of the records have, or else the commonest."""
        counts = Counter(
            dict(self.db.execute("SELECT language, count(*) FROM records WHERE language != '' GROUP BY 1"))
        )
        least = min(counts.total() / 10, max(counts.values(), default=0))
        return [language for language, count in counts.items() if count >= least]

    def top_concepts(self) -> Iterator[str]:
        return (name for (name,) in self.db.execute("SELECT name FROM tops JOIN records USING (n) ORDER BY n"))

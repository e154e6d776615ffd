"""The index of one run: a temporary SQLite database, which the system removes however the run ends."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from itertools import starmap
from typing import Any

from ..mapping import Mapping
from . import hierarchy, targets
from .attaching import Context
from .columns import Found, HeadingRow, LinkRow, NumberRow, RecordRow, Replacing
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
    iif(NOT l.worded OR l.way = 'id' AND r.source != ?3, coalesce(r.heading, ''), ''), d.n IS NOT NULL
FROM links l LEFT JOIN records r ON typeof(l.target) = 'integer' AND r.n = l.target
LEFT JOIN describing d ON d.n = l.n AND d.i = l.i
WHERE l.n BETWEEN ?1 AND ?2
"""


class Index:
    def __init__(self, mapping: Mapping) -> None:
        self.db = sqlite3.connect("", check_same_thread=False)
        self.db.executescript(_SCHEMA)
        for table in (RecordRow, HeadingRow, NumberRow):
            table.create(self.db)
        LinkRow.create(self.db, "target", "way", "fault")  # a target is the n of a record, or a placeholder's name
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
        RecordRow.insert(self.db, rows.records)
        HeadingRow.insert(self.db, rows.headings)
        NumberRow.insert(self.db, rows.numbers)
        LinkRow.insert(self.db, rows.links)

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

        def rows(query: str) -> list[Any]:
            return self.db.execute(query, (first, last)).fetchall()

        return Context(
            links=list(starmap(Found, self.db.execute(_LINKS, (first, last, source)))),
            inverse=rows("SELECT n, relation, name FROM inverse WHERE n BETWEEN ? AND ?"),
            replaced={n for (n,) in rows("SELECT n FROM replaced WHERE n BETWEEN ? AND ?")},
            replacing=list(starmap(Replacing, rows("SELECT * FROM replacing WHERE n BETWEEN ? AND ?"))),
            contested=rows("SELECT n, name FROM contested WHERE n BETWEEN ? AND ?"),
            tops={n for (n,) in rows("SELECT n FROM tops WHERE n BETWEEN ? AND ?")},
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

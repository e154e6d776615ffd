"""The tables that `check` adds to the index of a run, and every question that it asks of them.

Namesakes are grouped once and each is paired only with the first, so that many cost no more than as many
different names. Of the linker's tables this reads `records`, `links` and `replaced`.
"""

import sqlite3
from collections.abc import Iterator
from typing import Any

from ..linking import heading_key
from ..model import Authority

# SQLite scans a whole table for every row where an INTEGER is looked up in a column without a type. So these columns
# have a type, and the + in the joins with `links` takes it off.
# Two headings can clash only in one catalogue: in one language and, for subjects, in one subject system.
_SCHEMA = """
CREATE TABLE check_records (n INTEGER PRIMARY KEY, id, field, format, applies, present);
CREATE TABLE check_headings (n INTEGER, field, text, key, language, system, type);
CREATE TABLE check_variants (n INTEGER, field, text, key, language, system);
CREATE TABLE check_forms (n INTEGER, key, PRIMARY KEY (n, key)) WITHOUT ROWID;
CREATE TABLE check_tracings (n INTEGER, i INTEGER, field, text, key, sequence, PRIMARY KEY (n, i)) WITHOUT ROWID;
"""
_TABLES = ("check_records", "check_headings", "check_variants", "check_forms", "check_tracings")

# A record that does not state its language or its system is taken to be like most others.
_LIKE_MOST = """
UPDATE {table} SET {column} = coalesce((
    SELECT {column} FROM check_headings WHERE {column} != '' GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 1
), '') WHERE {column} IS NULL
"""

_HEADINGS_TWICE = """
CREATE TABLE check_twice (key, type, language, system, n, PRIMARY KEY (key, type, language, system)) WITHOUT ROWID;
INSERT INTO check_twice
    SELECT key, type, language, system, min(n) FROM check_headings GROUP BY 1, 2, 3, 4 HAVING max(n) > min(n);
"""
_REPEATED = """
SELECT h.n, own.id, h.field, h.text, other.id, min(h.rowid)
FROM check_headings h CROSS JOIN check_twice t USING (key, type, language, system)
JOIN check_records own ON own.n = h.n JOIN check_records other ON other.n = t.n
WHERE h.n > t.n GROUP BY h.n, t.n
"""

# A variant is of the kind of a heading if their tags end alike: 450 and 250, or 451 and 151.
_FIRST_HOLDERS = """
CREATE TABLE check_firsts (key, ending, language, system, n, field, PRIMARY KEY (key, ending, language, system))
    WITHOUT ROWID;
INSERT INTO check_firsts
    SELECT key, substr(field, 2), language, system, min(n), field FROM check_headings GROUP BY 1, 2, 3, 4;
"""
_CLASHES = """
SELECT v.n, own.id, v.field, v.text, f.n, other.id, f.field
FROM check_variants v CROSS JOIN check_firsts f
    ON f.key = v.key AND f.ending = substr(v.field, 2) AND f.language = v.language AND f.system = v.system
JOIN check_records own ON own.n = v.n JOIN check_records other ON other.n = f.n
ORDER BY v.rowid
"""

_OUTDATED = """
SELECT t.n, own.id, t.field, t.text, r.heading, other.id
FROM check_tracings t CROSS JOIN links l ON l.n = +t.n AND l.i = +t.i CROSS JOIN records r ON r.n = l.target
JOIN check_records own ON own.n = t.n JOIN check_records other ON other.n = r.n
WHERE t.key IS NOT NULL AND l.way IN ('id', 'number') AND typeof(l.target) = 'integer' AND r.n != t.n
    AND r.state = 'live' AND NOT EXISTS (SELECT 1 FROM check_forms f WHERE f.n = r.n AND f.key = t.key)
ORDER BY t.n, t.i
"""

_SEQUENCES = """
CREATE TABLE check_sequences (n INTEGER, target INTEGER, sequence, field, PRIMARY KEY (n, target, sequence))
    WITHOUT ROWID;
INSERT OR IGNORE INTO check_sequences
    SELECT t.n, r.n, t.sequence, t.field
    FROM check_tracings t CROSS JOIN links l ON l.n = +t.n AND l.i = +t.i CROSS JOIN records r ON r.n = l.target
    WHERE t.sequence != '' AND typeof(l.target) = 'integer' AND r.n != t.n AND r.state = 'live' ORDER BY t.n, t.i;
"""
# Where each record says the same of the other, the later record's link stands for both.
_UNANSWERED = """
WITH open AS (
    SELECT s.*, (
        SELECT field FROM check_sequences b WHERE b.n = s.target AND b.target = s.n AND b.sequence = s.sequence
    ) AS echo, EXISTS (
        SELECT 1 FROM check_sequences b WHERE b.n = s.n AND b.target = s.target AND b.sequence != s.sequence
    ) AS both_ways
    FROM check_sequences s WHERE NOT EXISTS (
        SELECT 1 FROM check_sequences b WHERE b.n = s.target AND b.target = s.n AND b.sequence != s.sequence
    )
)
SELECT s.n, own.id, a.heading, s.field, own.field, s.target, other.id, b.heading, s.sequence, echo IS NOT NULL
FROM open s JOIN check_records own ON own.n = s.n JOIN check_records other ON other.n = s.target
JOIN records a ON a.n = s.n JOIN records b ON b.n = s.target
WHERE echo IS NULL OR s.n > s.target OR both_ways
"""

Row = tuple[Any, ...]


class Rows:
    """The rows for a run of records, in the order of _TABLES. They are worked out in the workers."""

    def __init__(self) -> None:
        self.tables: tuple[list[Row], ...] = tuple([] for _ in _TABLES)

    def add(self, n: int, authority: Authority, format: str, system: str | None, mlar: tuple[int, int]) -> None:
        """`system` is "" for a name, which is of no subject system, and None if the record does not say."""
        records, headings, variants, forms, tracings = self.tables
        field = authority.headings[0].field if authority.headings else ""
        records.append((n, authority.id or None, field, format, *mlar))
        if not authority.live:
            return
        language = next((one.catalogue for one in authority.headings if one.catalogue), "").partition("-")[0] or None
        own = {heading_key(heading.text): heading for heading in reversed(authority.headings)}
        headings += [(n, one.field, one.text, key, language, system, authority.type) for key, one in own.items()]
        forms += [(n, key) for key in {*own, *(heading_key(parallel.text) for parallel in authority.parallels)}]
        others = {heading_key(variant.text): variant for variant in authority.variants if variant.field[0] == "4"}
        variants += [(n, one.field, one.text, key, language, system) for key, one in others.items() if key not in own]
        for i, tracing in enumerate(authority.tracings):
            if tracing.role in ("link", "either", "parallel"):
                key = heading_key(tracing.text) if tracing.text and (tracing.number or tracing.abroad) else None
                sequence = next((name for name in tracing.relationships if name in ("earlier", "later")), "")
                if key or sequence:
                    tracings.append((n, i, tracing.field, tracing.text, key, sequence))


class Tables:
    def __init__(self, index: sqlite3.Connection) -> None:
        self._db = index
        index.executescript(_SCHEMA)

    def add(self, rows: Rows) -> None:
        for table, found in zip(_TABLES, rows.tables, strict=True):
            if found:
                self._db.executemany(f"INSERT INTO {table} VALUES ({','.join('?' * len(found[0]))})", found)

    def settle(self) -> None:
        """After the linking, and before any question."""
        if self._db.execute("SELECT 1 FROM replaced").fetchone():
            for table in _TABLES:
                self._db.execute(f"DELETE FROM {table} WHERE n IN (SELECT n FROM replaced)")
        for table in ("check_variants", "check_headings"):
            for column in ("language", "system"):
                self._db.execute(_LIKE_MOST.format(table=table, column=column))
        self._db.executescript(_HEADINGS_TWICE + _FIRST_HOLDERS + _SEQUENCES)

    def heading(self, n: int) -> str:
        """Nothing for a record that was rejected or replaced."""
        return "".join(text for (text,) in self._db.execute("SELECT heading FROM records WHERE n = ?", (n,)))

    def repeated_headings(self) -> Iterator[Row]:
        """n, id, field, text, and the id of the first record with that heading."""
        return (row[:-1] for row in self._db.execute(_REPEATED))

    def clashing_variants(self) -> Iterator[Row]:
        """n, id, field and text of the variant; n, id and field of the first record with it as its heading."""
        return self._db.execute(_CLASHES)

    def outdated_tracings(self) -> Iterator[Row]:
        """n, id, field and text of the tracing; heading and id of its target."""
        return self._db.execute(_OUTDATED)

    def unanswered_sequences(self) -> Iterator[Row]:
        """n, id, heading, the link's field and the heading's; n, id and heading of the target; what the link says,
        and whether the target says the same in return.
        """
        return self._db.execute(_UNANSWERED)

    def mlar_counts(self) -> Iterator[tuple[int, int, int]]:
        return self._db.execute("SELECT applies, present, count(*) FROM check_records WHERE applies GROUP BY 1, 2")

    def formats(self) -> dict[str, int]:
        return dict(self._db.execute("SELECT format, count(*) FROM check_records GROUP BY 1"))

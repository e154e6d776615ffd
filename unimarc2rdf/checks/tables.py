"""The tables that `check` adds to the index of a run, and every question that it asks of them.

Namesakes are grouped once and each is paired only with the first, so that many cost no more than as many
different names. Of the linker's tables this reads `records`, `links` and `replaced`.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import msgspec

from ..linking import heading_key
from ..linking.columns import Row, Travelling
from ..model import Authority


# SQLite scans a whole table for every row where an INTEGER is looked up in a column without a type. So `n` and `i`
# have a type here, and the + in the joins with `links` takes it off.
class _RecordRow(Row):
    table, primary, integers = "check_records", "n", "n"
    n: int
    id: str | None
    field: str
    format: str
    applies: int  # the elements of MLAR, as bits
    present: int


class _VariantRow(Row):
    """Two names can clash only in one catalogue: in one language and, for subjects, in one subject system."""

    table, integers = "check_variants", "n"
    n: int
    field: str
    text: str
    key: str
    language: str | None
    system: str | None


class _HeadingRow(_VariantRow):
    table = "check_headings"
    type: str


class _FormRow(Row):
    table, primary, integers = "check_forms", "n, key", "n"
    n: int
    key: str


class _TracingRow(Row):
    table, primary, integers = "check_tracings", "n, i", "n i"
    n: int
    i: int
    field: str
    text: str
    key: str | None
    sequence: str


class HabitRow(Row):
    """A record departs from its format in a way that its convention knows."""

    table, integers = "check_habits", "n"
    n: int
    code: str
    tag: str
    words: str


_TABLES: tuple[type[Row], ...] = (_RecordRow, _HeadingRow, _VariantRow, _FormRow, _TracingRow, HabitRow)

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
SELECT h.n, own.id, h.field, h.text, t.n, other.id, other.field, h.text, min(h.rowid)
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
SELECT v.n, own.id, v.field, v.text, f.n, other.id, f.field, v.text
FROM check_variants v CROSS JOIN check_firsts f
    ON f.key = v.key AND f.ending = substr(v.field, 2) AND f.language = v.language AND f.system = v.system
JOIN check_records own ON own.n = v.n JOIN check_records other ON other.n = f.n
ORDER BY v.rowid
"""

_OUTDATED = """
SELECT t.n, own.id, t.field, t.text, r.n, other.id, other.field, r.heading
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
SELECT s.n, own.id, own.field, a.heading, s.target, other.id, s.field, b.heading, s.sequence, echo IS NOT NULL
FROM open s JOIN check_records own ON own.n = s.n JOIN check_records other ON other.n = s.target
JOIN records a ON a.n = s.n JOIN records b ON b.n = s.target
WHERE echo IS NULL OR s.n > s.target OR both_ways
"""


class Named(NamedTuple):
    """A field of a record, and the heading or the text that it holds."""

    n: int
    id: str | None
    field: str
    text: str


class Pair(NamedTuple):
    one: Named
    other: Named


def _pairs(rows: Iterable[tuple[Any, ...]]) -> Iterator[Pair]:
    return (Pair(Named(*row[:4]), Named(*row[4:8])) for row in rows)


class Rows(Travelling):
    """The rows for a run of records. They are worked out in the workers."""

    records: list[_RecordRow] = msgspec.field(default_factory=list)
    headings: list[_HeadingRow] = msgspec.field(default_factory=list)
    variants: list[_VariantRow] = msgspec.field(default_factory=list)
    forms: list[_FormRow] = msgspec.field(default_factory=list)
    tracings: list[_TracingRow] = msgspec.field(default_factory=list)
    habits: list[HabitRow] = msgspec.field(default_factory=list)

    def add(self, n: int, authority: Authority, format: str, system: str | None, mlar: tuple[int, int]) -> None:
        """`system` is "" for a name, which is of no subject system, and None if the record does not say."""
        field = authority.headings[0].field if authority.headings else ""
        self.records.append(_RecordRow(n, authority.id or None, field, format, *mlar))
        if not authority.live:
            return
        language = next((one.catalogue for one in authority.headings if one.catalogue), "").partition("-")[0] or None
        own = {heading_key(heading.text): heading for heading in reversed(authority.headings)}
        self.headings += [
            _HeadingRow(n, one.field, one.text, key, language, system, authority.type) for key, one in own.items()
        ]
        self.forms += [
            _FormRow(n, key) for key in {*own, *(heading_key(parallel.text) for parallel in authority.parallels)}
        ]
        others = {heading_key(variant.text): variant for variant in authority.variants if variant.field[0] == "4"}
        self.variants += [
            _VariantRow(n, one.field, one.text, key, language, system) for key, one in others.items() if key not in own
        ]
        for i, tracing in enumerate(authority.tracings):
            if tracing.role in ("link", "either", "parallel"):
                key = heading_key(tracing.text) if tracing.text and (tracing.number or tracing.abroad) else None
                sequence = next((name for name in tracing.relationships if name in ("earlier", "later")), "")
                if key or sequence:
                    self.tracings.append(_TracingRow(n, i, tracing.field, tracing.text, key, sequence))


class Tables:
    def __init__(self, index: sqlite3.Connection) -> None:
        self._db = index
        for table in _TABLES:
            table.create(index)

    def add(self, rows: Rows) -> None:
        for table, found in zip(_TABLES, msgspec.structs.astuple(rows), strict=True):
            table.insert(self._db, found)

    def settle(self) -> None:
        """After the linking, and before any question."""
        if self._db.execute("SELECT 1 FROM replaced").fetchone():
            for row in _TABLES:
                self._db.execute(f"DELETE FROM {row.table} WHERE n IN (SELECT n FROM replaced)")
        for table in ("check_variants", "check_headings"):
            for column in ("language", "system"):
                self._db.execute(_LIKE_MOST.format(table=table, column=column))
        self._db.executescript(_HEADINGS_TWICE + _FIRST_HOLDERS + _SEQUENCES)

    def heading(self, n: int) -> str:
        """Nothing for a record that was rejected or replaced."""
        return "".join(text for (text,) in self._db.execute("SELECT heading FROM records WHERE n = ?", (n,)))

    def repeated_headings(self) -> Iterator[Pair]:
        """A heading, and the first record that has it too."""
        return _pairs(self._db.execute(_REPEATED))

    def clashing_variants(self) -> Iterator[Pair]:
        """A variant, and the first record with it as its heading."""
        return _pairs(self._db.execute(_CLASHES))

    def outdated_tracings(self) -> Iterator[Pair]:
        """A tracing, and the heading of its target."""
        return _pairs(self._db.execute(_OUTDATED))

    def unanswered_sequences(self) -> Iterator[tuple[Named, Named, str, bool]]:
        """A record's heading; its target, under the field of the link; what the link says; and whether the target
        says the same in return.
        """
        return ((Named(*row[:4]), Named(*row[4:8]), row[8], bool(row[9])) for row in self._db.execute(_UNANSWERED))

    def mlar_counts(self) -> Iterator[tuple[int, int, int]]:
        return self._db.execute("SELECT applies, present, count(*) FROM check_records WHERE applies GROUP BY 1, 2")

    def below_mlar(self, mandatory: int) -> Iterator[tuple[int, str | None, str, int]]:
        """Each record that lacks any of these elements: its number, its 001, its format, and what it lacks."""
        query = "SELECT n, id, format, applies & ~present & ? AS lacks FROM check_records WHERE lacks ORDER BY n"
        return self._db.execute(query, (mandatory,))

    def habits(self) -> Iterator[tuple[str, str, str, int]]:
        """The code, the tag and the words of each habit, and how many records have it."""
        return self._db.execute("SELECT code, tag, words, count(*) FROM check_habits GROUP BY 1, 2, 3 ORDER BY 4 DESC")

    def formats(self) -> dict[str, int]:
        return dict(self._db.execute("SELECT format, count(*) FROM check_records GROUP BY 1"))

"""The two passes over a mirror, for the records that are due.

The cache has each record's rows of the index, so all links are found anew, as in any run. A record is due if it has
changed, or if the index says something else of it than last time. Its counts and findings then replace those kept.
"""

import pickle
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any, BinaryIO

from ... import mirror
from ...codec.reading import BATCH_BYTES, BATCH_RECORDS
from ...errors import InputError
from ...findings import Finding
from ...linking import Rows
from ..passes import Consumer, Inspector
from ..pipeline import Run
from .file import CacheFile
from .shares import Shares
from .tasks import Read, as_chunk, finish_apart, map_apart

# `n` counts the records of the mirror from 1. A rejected record is read in every run, so nothing of it is kept.
_SCHEMA = """
CREATE TABLE IF NOT EXISTS cache.notes (name PRIMARY KEY, value);
CREATE TABLE IF NOT EXISTS cache.places (n INTEGER PRIMARY KEY, place INTEGER UNIQUE);
CREATE TABLE IF NOT EXISTS cache.findings (n INTEGER, i, code, level, message, tag, id, PRIMARY KEY (n, i))
    WITHOUT ROWID;
CREATE TABLE due (n INTEGER PRIMARY KEY);
CREATE TABLE mapped (n INTEGER PRIMARY KEY, inspection, reject, authority);
CREATE TABLE rejections (code, level, message, tag, id, n);
"""
_UNMAPPED = "SELECT n, place FROM due CROSS JOIN places USING (n) WHERE n NOT IN (SELECT n FROM mapped) ORDER BY n"
_AUTHORITIES = "SELECT n, authority FROM mapped WHERE authority NOTNULL ORDER BY n"
_MAPPING, _FINISHING = 1, 2


class CachedRun:
    """Takes the place of `Run.read` and `Run.results`. The cache holds only if it was saved with this `stamp`.

    Whoever uses it may keep tables in the schema `cache` of `db`, and read the table `due`.
    """

    def __init__(
        self, run: Run, reader: mirror.Reader, file: CacheFile, stamp: str | None, inspector: Inspector
    ) -> None:
        self._run, self._reader, self._file, self._inspector = run, reader, file, inspector
        self.db = db = run.index.db
        is_sound = file.attach(db, stamp)
        db.executescript(_SCHEMA)
        changes = reader.changes(self.note("state")) if is_sound else None
        # The removal of a record moves the numbers of those after it.
        self.is_warm = bool(changes and not changes.removed)
        if is_sound and not self.is_warm:
            for (table,) in db.execute("SELECT name FROM cache.sqlite_master WHERE type = 'table'").fetchall():
                db.execute(f"DELETE FROM cache.{table}")
        self._shares, self._is_linked = Shares(db), False
        self._kept = run.index.kept_in("cache")
        for place in changes.changed if changes and self.is_warm else reader.places():
            db.execute("INSERT OR IGNORE INTO places (place) VALUES (?)", (place,))
            db.execute("INSERT INTO due SELECT n FROM places WHERE place = ?", (place,))

    def note(self, name: str) -> str:
        """What was given to `save` under this name."""
        return "".join(value for (value,) in self.db.execute("SELECT value FROM notes WHERE name = ?", (name,)))

    def count(self, rows: str) -> int:
        return int(self.db.execute(f"SELECT count(*) FROM {rows}").fetchone()[0])

    def add_due(self, query: str) -> bool:
        """Have the records done again whose `n` a query gives. True if some of them were not due yet."""
        return self.db.execute(f"INSERT OR IGNORE INTO due {query}").rowcount > 0

    def link(self) -> None:
        """Pass one for what has changed, and the linking. It is done once."""
        if self._is_linked:
            return
        self.add_due("SELECT n FROM places WHERE n NOT IN (SELECT n FROM cache.records)")
        self._kept.remove("due")
        for rows, records in self._map():
            self._kept.add(rows)
            self._shares.set(_MAPPING, ((one.n, one.share) for one in records))
            self._shares.set(_FINISHING, ((one.n, {}) for one in records if one.reject is not None))
            rejections = ((*finding[:5], one.n) for one in records for finding in one.rejections)
            self.db.executemany("INSERT INTO rejections VALUES (?,?,?,?,?,?)", rejections)
        self._run.progress("linking", 0, None)
        self._run.index.add_kept(self._kept, self._shares.pairs("evidence"))
        self._run.index.resolve()
        self._kept.compare_contexts("due")
        self._is_linked = True

    def inspections(self) -> Iterator[Any]:
        """What the inspector gives for each record that is due, in order."""
        self._map_due()
        return (pickle.loads(one) for (one,) in self.db.execute("SELECT inspection FROM mapped ORDER BY n"))

    def rejected(self) -> Iterator[str]:
        """The 001 of each rejected record that has one, once the links are found."""
        return (id for (id,) in self.db.execute("SELECT DISTINCT id FROM rejections WHERE id != ''"))

    def tell_reading(self, rejects: BinaryIO | None) -> None:
        """Bring the run to where `Run.read` leaves it."""
        self.link()
        run, summary, file = self._run, self._run.summary, self._reader.name
        summary.read, summary.rejected = self.count("places"), self.count("mapped WHERE reject NOTNULL")
        summary.add_account(self._shares.account())
        run.files[0] = file, 0
        self._tell("SELECT * FROM rejections ORDER BY rowid")
        if rejects:
            rows = self.db.execute("SELECT reject FROM mapped WHERE reject NOTNULL ORDER BY n")
            rejects.writelines(mirror.as_text(raw) for (raw,) in rows)
        if summary.read == summary.rejected:
            raise InputError(run.why_nothing([file]))

    def results(self, consumer: Consumer, stage: str | None) -> Iterator[tuple[list[int], Any]]:
        """Pass two for the records that are due: the `n` of those that `consumer` got, and what it made of them."""
        self._map_due()
        run, db, done, total = self._run, self.db, 0, self.count("due")
        db.execute("DELETE FROM findings WHERE n IN due")
        chunks = (as_chunk(self._reader.name, some) for some in _runs(db.execute(_AUTHORITIES)))
        tasks = (
            (one.last - one.first + 1, (run.packed, one, run.index.context(0, one.first, one.last), consumer))
            for one in chunks
        )
        for one in run.workers.map(finish_apart, tasks):
            self._shares.set(_FINISHING, ((n, one.shares.get(n, {})) for n in range(one.first, one.last + 1)))
            rows = [(finding.record, i, *finding[:5]) for i, finding in enumerate(one.findings)]
            db.executemany("INSERT INTO findings VALUES (?,?,?,?,?,?,?)", rows)
            yield list(one.shares), one.product
            if stage:
                run.progress(stage, done := done + one.last - one.first + 1, total)

    def tell_results(self) -> None:
        """Bring the run to where `Run.results` leaves it."""
        summary, records = self._run.summary, self._shares.totals("records")
        summary.converted, summary.deleted = records["converted"], records["deleted"]
        summary.replaced = summary.read - summary.rejected - summary.converted
        summary.links.update(self._shares.totals("links"))
        self._tell("SELECT code, level, message, tag, id, n FROM findings ORDER BY n, i")
        summary.findings = self._run.findings.groups()

    def save(self, stamp: str, **notes: str) -> None:
        """After `results`. Raises OSError."""
        self._shares.save()
        self.db.executemany("REPLACE INTO notes VALUES (?,?)", {**notes, "state": self._reader.state}.items())
        self._file.save(self.db, stamp)

    def _tell(self, query: str) -> None:
        rows, file = self.db.execute(query), (self._reader.name,)
        while some := rows.fetchmany(1000):
            self._run.findings.add([Finding._make(row + file) for row in some], 0)

    def _map_due(self) -> None:
        self.link()
        for _ in self._map():
            pass

    def _map(self) -> Iterator[tuple[Rows, list[Read]]]:
        """Pass one for the records that are due, unless this run has done it."""
        run, db, size = self._run, self.db, mirror.total_size([self._reader.name])
        numbers, places = tee(db.execute(_UNMAPPED))

        def tasks() -> Iterator[tuple[int, tuple[Any, ...]]]:
            for batch in self._reader.batches(place for _, place in places):
                yield batch.count, (run.packed, batch, [next(numbers)[0] for _ in batch.pieces], self._inspector)
                if not self._is_linked:
                    run.progress("reading", batch.progress, size)

        for rows, records in run.workers.map(map_apart, tasks()):
            kept = [(one.n, one.inspection, one.reject, one.authority) for one in records]
            db.executemany("INSERT INTO mapped VALUES (?,?,?,?)", kept)
            yield rows, records


def _runs(records: Iterable[tuple[int, bytes]]) -> Iterator[list[tuple[int, bytes]]]:
    """In lists of those that follow each other."""
    some: list[tuple[int, bytes]] = []
    size = 0
    for n, authority in records:
        if some and (n != some[-1][0] + 1 or len(some) == BATCH_RECORDS or size >= BATCH_BYTES):
            yield some
            some, size = [], 0
        some.append((n, authority))
        size += len(authority)
    if some:
        yield some

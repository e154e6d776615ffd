"""What a harvest has fetched so far. It waits beside the mirror until it is whole, and outlives a stop."""

import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from ..codec import Batch, Record
from ..codec.batch import identifier
from ..codec.charsets import Charset
from ..codec.forms.xml.marcxml import MarcXml
from ..findings import Finding
from ..sources.page import Item, Page
from . import bodies
from .folder import INCOMING, private_file

_SCHEMA = """
CREATE TABLE incoming.arrivals (key, standing, version, item, stamp, sent, content, body, file, record);
CREATE INDEX incoming.arrivals_by_key ON arrivals (key);
CREATE INDEX incoming.arrivals_by_item ON arrivals (item) WHERE item IS NOT NULL;
CREATE TABLE incoming.seen (n INTEGER PRIMARY KEY);  -- the records that came as the mirror has them
CREATE TABLE incoming.strays (item PRIMARY KEY, stamp);  -- deletions of items that are not known
CREATE TABLE incoming.findings (code, level, message, tag, id, record, file, raw);
CREATE TABLE incoming.progress (request, cursor, date, read, forgotten);
"""
_UNCHANGED = """
SELECT sent, n, key, item, stamp FROM records r WHERE sent IN ({})
AND NOT EXISTS (SELECT 1 FROM arrivals WHERE key = r.key)
"""
_KEYS = """
SELECT key FROM arrivals a GROUP BY key
ORDER BY EXISTS (SELECT 1 FROM records WHERE key = a.key AND standing = 'absent'), min(rowid)
"""


class Arrival(NamedTuple):
    """A version of a record that is not byte for byte the mirror's. A deleted header has no `body`."""

    key: str
    standing: str
    version: str
    item: str | None
    stamp: str
    sent: bytes | None
    content: bytes | None
    body: bytes | None
    file: str
    record: int


def discard(folder: Path) -> None:
    with suppress(FileNotFoundError):
        shutil.rmtree(folder / INCOMING)


class Incoming:
    """It goes on from what a stopped harvest with the same `request` has left, unless that is None."""

    def __init__(self, db: sqlite3.Connection, mirror: Path, request: str | None) -> None:
        self._db, self._mirror, self.folder = db, mirror, mirror / INCOMING
        self._release = version("unimarc2rdf")
        self._forgotten = {digest for (digest,) in db.execute("SELECT digest FROM forgotten")}
        self.cursor: str | None = None
        self.date: str | None = None
        self.read = self.forgotten = 0
        if not (request and self._resume(request + self._release)):
            self.discard()
            self._attach()
            db.executescript(_SCHEMA)
            db.execute("INSERT INTO progress VALUES (?, NULL, NULL, 0, 0)", (request and request + self._release,))

    def discard(self) -> None:
        self._db.rollback()
        with suppress(sqlite3.OperationalError):  # it is not attached
            self._db.execute("DETACH incoming")
        discard(self._mirror)

    def add_files(self, batches: Iterable[Batch | Finding]) -> None:
        self._db.execute("BEGIN")
        for batch in batches:
            if isinstance(batch, Finding):
                self._tell(batch)
            else:
                self._add(batch, [Item(data) for _, data, _ in batch.pieces])
        self._db.commit()

    def add_page(self, page: Page, service: str) -> None:
        """A page and the cursor after it are kept together or not at all."""
        db = self._db
        db.execute("BEGIN")
        for finding in page.findings:
            self._tell(finding._replace(file=service))
        pieces = [(0, item.data or b"", "") for item in page.items]
        self._add(Batch(service, 0, self.read + 1, 0, MarcXml(b""), Charset(), pieces), page.items)
        names = [(name,) for name in page.unchanged]
        db.executemany("INSERT OR IGNORE INTO seen SELECT n FROM records WHERE item = ?", names)
        self.read, self.cursor, self.date = self.read + len(names), page.cursor, page.date or self.date
        counts = (self.cursor, self.date, self.read, self.forgotten)
        db.execute("UPDATE progress SET (cursor, date, read, forgotten) = (?, ?, ?, ?)", counts)
        db.commit()

    def has(self, item: str, stamp: str) -> bool:
        query = "SELECT 1 FROM records WHERE item = ? AND stamp = ? AND sent IS NOT NULL"
        return self._db.execute(query, (item, stamp)).fetchone() is not None

    def arrivals(self) -> Iterator[list[Arrival]]:
        """The versions of each record in their order, and the records in the order of their first.

        Those that a complete source once lacked come last, when it is known whether this source is outdated.
        """
        for (key,) in self._db.execute(_KEYS):
            yield [
                Arrival(*row) for row in self._db.execute("SELECT * FROM arrivals WHERE key = ? ORDER BY rowid", (key,))
            ]

    def findings(self) -> Iterator[tuple[Finding, bytes | None]]:
        """Each with the bytes of its record, if that was rejected."""
        for *finding, raw in self._db.execute("SELECT * FROM findings ORDER BY rowid"):
            yield Finding._make(finding), raw

    def _attach(self) -> None:
        self.folder.mkdir(0o700, exist_ok=True)
        self._db.execute("ATTACH ? AS incoming", (str(private_file(self.folder / "incoming.sqlite")),))
        self._db.executescript("PRAGMA incoming.journal_mode = WAL; PRAGMA incoming.synchronous = NORMAL")

    def _resume(self, request: str) -> bool:
        with suppress(sqlite3.DatabaseError):  # then it is all fetched again
            self._attach()
            query = "SELECT cursor, date, read, forgotten FROM progress WHERE request = ? AND cursor IS NOT NULL"
            if row := self._db.execute(query, (request,)).fetchone():
                self.cursor, self.date, self.read, self.forgotten = row
        return self.cursor is not None

    def _add(self, batch: Batch, items: Sequence[Item]) -> None:
        """Only what differs in its bytes, or in how they are decoded, is parsed."""
        salt = f"{self._release} {type(batch.form).__name__} {batch.charset}\n".encode()
        digests = [bodies.digest(salt + data) for _, data, _ in batch.pieces]
        known: dict[bytes, tuple[int, str, str | None, str]] = {}
        for start in range(0, len(digests), 500):
            some = digests[start : start + 500]
            known |= {row[0]: row[1:] for row in self._db.execute(_UNCHANGED.format(",".join("?" * len(some))), some)}
        seen, arrived = [], set[str | None]()
        for number, (piece, item, sent) in enumerate(zip(batch.pieces, items, digests, strict=True), batch.first):
            n, key, name, stamp = known.get(sent, (0, "", None, ""))
            if item.data is None:
                arrived.add(self._add_deletion(item, batch.file, number))
            elif n and not piece[2] and key not in arrived and (not item.name or item[1:] == (name, stamp)):
                seen.append((n,))
            else:
                arrived.add(self._add_record(replace(batch, first=number, pieces=[piece]), item, sent))
        self._db.executemany("INSERT OR IGNORE INTO seen VALUES (?)", seen)
        self.read += len(items)

    def _add_record(self, batch: Batch, item: Item, sent: bytes) -> str | None:
        ((number, record, raw, findings),) = batch.decode()
        if record is None or bodies.is_bibliographic(record):
            finding = _not_authority(record) if record else next(one for one in findings if one.level == "error")
            message = finding.message.replace(" at byte 0", "", 1) if batch.pieces[0][0] == 0 else finding.message
            message += f" It is the item {item.name}." if item.name else ""
            self._tell(finding._replace(message=message, record=number, file=batch.file), raw)
            return None
        content = bodies.content_digest(record, findings)
        key = bodies.key(record, item.name, content)
        if self._forgotten and bodies.digest(key.encode()) in self._forgotten:
            self.forgotten += 1
            return None
        if not bodies.is_numbered(key):
            message = "The record has no 001, so it cannot be kept as deprecated once it is deleted."
            self._tell(Finding("record-unnumbered", "warning", message, "001", record=number, file=batch.file))
        standing = "deleted" if bodies.is_deleted(record) else "live"
        body, dates = bodies.pack(record, findings), (bodies.version(record), item.name, item.stamp)
        self._keep(Arrival(key, standing, *dates, sent, content, body, batch.file, number))
        return key

    def _add_deletion(self, item: Item, file: str, number: int) -> str | None:
        for table in ("arrivals", "records"):
            query = f"SELECT key FROM {table} WHERE item = ? ORDER BY rowid DESC"
            if row := self._db.execute(query, (item.name,)).fetchone():
                self._keep(Arrival(row[0], "deleted", "", item.name, item.stamp, None, None, None, file, number))
                return str(row[0])
        self._db.execute("REPLACE INTO strays VALUES (?, ?)", item[1:])
        return None

    def _keep(self, arrival: Arrival) -> None:
        self._db.execute("INSERT INTO arrivals VALUES (?,?,?,?,?,?,?,?,?,?)", arrival)

    def _tell(self, finding: Finding, raw: bytes | None = None) -> None:
        self._db.execute("INSERT INTO findings VALUES (?,?,?,?,?,?,?,?)", (*finding, raw))


def _not_authority(record: Record) -> Finding:
    message = "This is a bibliographic record, not an authority record. Harvest the authority file by itself."
    return Finding("record-not-authority", "error", message, id=identifier(record))

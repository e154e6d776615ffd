"""Brings what a harvest has fetched into the mirror. The caller makes one transaction of it."""

import sqlite3
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..errors import InputError
from ..findings import Finding
from ..output.summary import FindingLog
from . import bodies
from .bodies import is_before
from .folder import add_state, last_state
from .incoming import Arrival
from .summary import HarvestSummary

_ROW = "SELECT n, standing, version, item, stamp, sent, content FROM records WHERE key = ?"
# What stands before the 001 in the names of items; NULL for a name that does not end in its 001.
_PREFIXES = """
SELECT DISTINCT iif(substr(item, -length(key)) = key, substr(item, 1, length(item) - length(key)), NULL)
FROM records WHERE item IS NOT NULL LIMIT 2
"""
_ABSENT = "FROM records WHERE standing = 'live' AND n NOT IN seen AND version <= ?"


class _Row(NamedTuple):
    """A row of `records`. `n` is None for a record that is new."""

    n: int | None
    standing: str
    version: str
    item: str | None
    stamp: str
    sent: bytes | None
    content: bytes | None


class Merge:
    def __init__(self, db: sqlite3.Connection, summary: HarvestSummary, findings: FindingLog) -> None:
        self._db, self._summary, self._findings = db, summary, findings
        self._state = last_state(db)[0] + 1
        self._live = db.execute("SELECT count(*) FROM records WHERE standing = 'live'").fetchone()[0]
        self._wrote = False
        self._newest = ""  # the latest version among the arrivals

    def take(self, arrivals: Iterable[list[Arrival]]) -> None:
        db = self._db
        db.execute("DELETE FROM seen WHERE n IN (SELECT n FROM arrivals CROSS JOIN records USING (key))")
        self._summary.unchanged = db.execute("SELECT count(*) FROM seen").fetchone()[0]
        for versions in arrivals:
            self._take(versions)
        self._drop_renumbered()

    def place_deletions(self, complete: bool) -> None:
        """A deleted item that never came as a record may be one that came in a dump, where items have no names."""
        db = self._db
        db.execute("REPLACE INTO unplaced SELECT * FROM strays")
        db.execute("DELETE FROM unplaced WHERE EXISTS (SELECT 1 FROM records WHERE item = unplaced.item)")
        if not (count := db.execute("SELECT count(*) FROM unplaced").fetchone()[0]):
            return
        if not complete and db.execute("SELECT 1 FROM records WHERE item IS NULL AND standing = 'live'").fetchone():
            prefixes = [prefix for (prefix,) in db.execute(_PREFIXES)]
            # After a digit, the 001 is the end of a longer number by chance.
            if len(prefixes) != 1 or prefixes[0] is None or prefixes[0][-1:].isdigit():
                (item,) = db.execute("SELECT min(item) FROM unplaced").fetchone()
                message = (
                    f"The service has deleted {count:,} items, such as {item}, and nothing tells yet which 001 they "
                    "had, so their records are still published. Harvest once with --complete."
                )
                self._findings.add([Finding("deletion-unplaced", "warning", message)])
                return
            for item, stamp in db.execute("SELECT * FROM unplaced"):
                key = item.removeprefix(prefixes[0])
                if item.startswith(prefixes[0]) and (row := self._row(key)) and row.item is None:
                    self._take([Arrival(key, "deleted", "", item, stamp, None, None, None, "", 0)])
        db.execute("DELETE FROM unplaced")

    def delete_absent(self, force: bool) -> None:
        """A source with outdated records is an old one, and says nothing of the records that are newer than it."""
        limit = "a"  # after every version
        if self._summary.older:
            query = "SELECT max(version) FROM records WHERE n IN seen AND key NOT IN (SELECT key FROM arrivals)"
            limit = max(self._newest, self._db.execute(query).fetchone()[0] or "")
        if count := self._db.execute(f"SELECT count(*) {_ABSENT}", (limit,)).fetchone()[0]:
            self._refuse_rash_deleting(count, force)
        while some := self._db.execute(f"SELECT n, key {_ABSENT} LIMIT 10000", (limit,)).fetchall():
            for n, key in some:
                self._mark_absent(n, key)

    def finish(self) -> None:
        if self._wrote:
            add_state(self._db)

    def _take(self, versions: list[Arrival]) -> None:
        key, stored = versions[0].key, self._row(versions[0].key)
        row, body, is_older = stored, None, False
        for arrival in versions:
            self._newest = max(self._newest, arrival.version)
            if not (is_older := row is not None and _is_older(arrival, row, self._summary.older > 0)):
                row, body = self._after(arrival, row, body)
        self._warn(versions, is_older)
        if row is None:
            return
        if stored and (row.standing == "live", row.content) == (stored.standing == "live", stored.content):
            body = None
        n = self._write(key, row, body)
        self._db.execute("INSERT OR IGNORE INTO seen VALUES (?)", (n,))
        if row.standing != "live" and body and not bodies.is_numbered(key) and row.sent is None:
            remove(self._db, n, self._state)
        outcome = "older" if is_older and not body else _outcome(stored, row) if body else "unchanged"
        setattr(self._summary, outcome, getattr(self._summary, outcome) + 1)

    def _after(self, arrival: Arrival, row: _Row | None, body: bytes | None) -> tuple[_Row | None, bytes | None]:
        """The row after one more version, and its body if that is not the stored one."""
        if arrival.body is None:
            if row is None or row.item not in (None, arrival.item):  # another item has taken over its 001
                return row, body
            deleted = row._replace(standing="deleted", item=arrival.item, stamp=arrival.stamp)
            if row.standing != "live":
                return deleted, body
            return deleted._replace(sent=None, content=None), _marked(body or self._body(row.n))
        new = _Row(row.n if row else None, *arrival[1:7])
        if row and not arrival.item:
            new = new._replace(item=row.item, stamp=row.stamp)
        if row and arrival.standing != "live":
            deletion, last = bodies.unpack(arrival.body), bodies.unpack(body or self._body(row.n))
            if (whole := bodies.with_last_heading(deletion, last)) is not deletion:
                return new._replace(version=arrival.version or row.version), bodies.pack(whole)
        return new, arrival.body

    def _warn(self, versions: list[Arrival], is_older: bool) -> None:
        last = versions[-1]
        place = (last.key if bodies.is_numbered(last.key) else None, last.record or None, last.file or None)
        if is_older:
            message = "The mirror has a newer version of this record, or a later deletion of it, and keeps that."
            self._findings.add([Finding("version-older", "warning", message, "005", *place)])
        if any(_are_rivals(one, other) for one, other in pairwise(versions)):
            message = "Two different records of the source have this 001, and only one is kept. Give each its own."
            self._findings.add([Finding("id-repeated", "warning", message, "001", *place)])

    def _drop_renumbered(self) -> None:
        """An item whose 001 has changed leaves its old number behind."""
        query = """
        SELECT DISTINCT r.n, r.key FROM arrivals a CROSS JOIN records r ON r.item = a.item
        WHERE a.item IS NOT NULL AND r.key != a.key AND a.rowid = (SELECT max(rowid) FROM arrivals WHERE item = a.item)
        """
        for n, key in self._db.execute(query).fetchall():
            self._db.execute("UPDATE records SET item = NULL WHERE n = ?", (n,))
            if (row := self._row(key)) and row.standing == "live":
                self._mark_absent(n, key)

    def _mark_absent(self, n: int, key: str) -> None:
        self._summary.deleted += 1
        self._wrote = True
        if not bodies.is_numbered(key):  # its address is that of its heading, which its next version may have too
            remove(self._db, n, self._state)
        elif row := self._row(key):
            self._write(key, row._replace(standing="absent", sent=None, content=None), _marked(self._body(n)))

    def _refuse_rash_deleting(self, count: int, force: bool) -> None:
        would = f"--complete would delete {count:,} of the {self._live:,} records in the mirror"
        for group in self._findings.groups():
            first = group.example
            if group.level == "error" or group.code in ("member-skipped", "noise-skipped"):
                what = "records were rejected" if group.level == "error" else "a part of the source was skipped"
                where = f"record {first.record} of {first.file}" if first.record else first.file
                raise InputError(
                    f"{would}, but {what}, and they may be there. Nothing was changed. "
                    f"Correct the source, or harvest with --no-complete. See {where}: {first.message}"
                )
        if count * 5 > self._live and not force:
            raise InputError(
                f"{would}, which is more than a fifth. Nothing was changed. If the source is only a part of the "
                "file, harvest it with --no-complete; if it is the whole file, add --force."
            )

    def _row(self, key: str) -> _Row | None:
        found = self._db.execute(_ROW, (key,)).fetchone()
        return _Row(*found) if found else None

    def _body(self, n: int | None) -> bytes:
        body: bytes = self._db.execute("SELECT body FROM bodies WHERE n = ?", (n,)).fetchone()[0]
        return body

    def _write(self, key: str, row: _Row, body: bytes | None) -> int:
        db, n = self._db, row.n
        if n is None:
            n = db.execute("INSERT INTO records VALUES (NULL,?,?,?,?,?,?,?,?)", (key, *row[1:], self._state)).lastrowid
        else:
            change = "(standing, version, item, stamp, sent, content, state) = (?,?,?,?,?,?, coalesce(?, state))"
            db.execute(f"UPDATE records SET {change} WHERE n = ?", (*row[1:], self._state if body else None, n))
        if body:
            db.execute("REPLACE INTO bodies VALUES (?, ?)", (n, body))
            self._wrote = True
        return n or 0


def remove(db: sqlite3.Connection, n: int, state: int) -> None:
    db.execute("DELETE FROM records WHERE n = ?", (n,))
    db.execute("DELETE FROM bodies WHERE n = ?", (n,))
    db.execute("INSERT INTO removed VALUES (?, ?)", (n, state))


def _marked(body: bytes) -> bytes:
    return bodies.pack(bodies.marked_deleted(bodies.unpack(body)))


def _is_older(arrival: Arrival, row: _Row, is_source_outdated: bool) -> bool:
    if is_before(arrival.version, row.version) or (arrival.item == row.item and is_before(arrival.stamp, row.stamp)):
        return True
    # A deletion need not have a 005 of its own, so the version that it deleted is older too, unless a service dates it.
    # A record that an export lacked by mistake may come back as it was, but not from an old export.
    is_gone = row.standing == "deleted" or (row.standing == "absent" and is_source_outdated)
    is_revival = is_gone and arrival.standing == "live" and not arrival.stamp
    return is_revival and bool(row.version and arrival.version) and not is_before(row.version, arrival.version)


def _are_rivals(one: Arrival, other: Arrival) -> bool:
    are_apart = one.item != other.item or not one.item
    return one.file == other.file and are_apart and one.content != other.content and one.standing == other.standing


def _outcome(before: _Row | None, after: _Row) -> str:
    was_live = before is not None and before.standing == "live"
    if after.standing == "live":
        return "changed" if was_live else "added"
    return "deleted" if was_live or before is None else "changed"

"""The steps of one harvest: fetch what is new, and then bring all of it into the mirror at once."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from typing import BinaryIO, NamedTuple

import msgspec

from ..errors import InputError
from ..findings import Finding
from ..output.summary import FindingLog
from ..settings.options import is_address
from ..sources import dumps
from ..sources.page import Page, moment
from ..sources.service import Service, login_of, secret_of
from .folder import last_state, note, set_note
from .incoming import Incoming
from .merging import Merge
from .summary import HarvestSummary

# How long before its newest record a dump may have been begun.
_DUMP_MARGIN = timedelta(days=7)


class Manner(NamedTuple):
    complete: bool
    force: bool
    since: str | None  # a time in ISO 8601
    encoding: str | None
    timeout: float
    password: str | None
    token: str | None


def remembered(db: sqlite3.Connection) -> Service | None:
    stored = note(db, "service")
    return msgspec.json.decode(stored, type=Service) if stored else None


class HarvestJob:
    """Call `fetch`, then `merge`. The mirror changes only in the second, with its date, and in one transaction."""

    def __init__(
        self, db: sqlite3.Connection, folder: Path, service: Service, manner: Manner, findings: FindingLog
    ) -> None:
        self._db, self._service, self._manner, self._findings = db, service, manner, findings
        self._login = login_of(service, manner.password, manner.token)
        self._last = remembered(db)
        self._is_same = service.lists_the_same_as(self._last)
        self._since = self._start()
        request = [service, self._since, manner.complete, note(db, "date"), last_state(db)]
        can_resume = service.protocol in ("oai", "koha")
        self._incoming = Incoming(db, folder, msgspec.json.encode(request).decode() if can_resume else None)
        self._summary = HarvestSummary(service.name)

    def fetch(self, progress: dumps.Progress) -> None:
        service, manner, incoming = self._service, self._manner, self._incoming
        try:
            if service.protocol == "files":
                how = (manner.encoding, self._login, manner.timeout, progress)
                incoming.add_files(dumps.batches(service.files, incoming.folder, *how))
                return
            for page in self._pages():
                incoming.add_page(page, service.name)
                progress("harvesting", incoming.read, page.total)
        except BaseException:
            if incoming.cursor is None:
                incoming.discard()
            raise

    def tell(self, rejects: BinaryIO | None) -> None:
        """Hand on the findings and the rejected records, also those from before a stop."""
        for finding, raw in self._incoming.findings():
            self._findings.add([finding])
            self._summary.rejected += raw is not None
            if rejects and raw:
                rejects.write(raw)

    def merge(self) -> HarvestSummary:
        db, incoming, summary, manner = self._db, self._incoming, self._summary, self._manner
        summary.read, summary.forgotten = incoming.read, incoming.forgotten
        db.execute("BEGIN")
        try:
            self._refuse_nothing_readable()
            self._remember()
            merge = Merge(db, summary, self._findings)
            merge.take(incoming.arrivals())
            merge.place_deletions(manner.complete)
            if manner.complete:
                merge.delete_absent(manner.force)
            merge.finish()
        except InputError:  # the source is at fault, so the next harvest must ask it again
            incoming.discard()
            raise
        db.commit()
        incoming.discard()
        return summary

    def _start(self) -> str | None:
        """The time from which the service is asked for its changes. None asks for all."""
        date = note(self._db, "date") if self._is_same else None
        if self._service.protocol != "oai":
            return date
        if self._manner.complete:
            return None
        if date or self._manner.since:
            return min(filter(None, (date, self._manner.since)))
        if self._last and self._last.protocol != "files":
            return None
        newest = moment((self._db.execute("SELECT max(version) FROM records").fetchone()[0] or "")[:8])
        if not newest:
            return None
        message = (
            f"The mirror was filled from files, so changes are fetched from {newest - _DUMP_MARGIN:%Y-%m-%d} on, a "
            "week before their newest 005. If the files were not the whole file, harvest once with --complete."
        )
        self._findings.add([Finding("start-inferred", "info", message)])
        return (newest - _DUMP_MARGIN).isoformat()

    def _pages(self) -> Iterator[Page]:
        from ..sources import koha, oai, sru
        from ..sources.client import Client

        service, incoming = self._service, self._incoming
        with closing(Client(service.url, self._login, self._manner.timeout)) as client:
            if service.protocol == "oai":
                yield from oai.Oai(client, service).pages(self._since, incoming.cursor)
            elif service.protocol == "koha":
                source = koha.Koha(client, service, secret_of(service, self._manner.password), incoming.has)
                yield from source.pages(self._since, incoming.cursor)
            else:
                yield from sru.pages(client, service)

    def _refuse_nothing_readable(self) -> None:
        """Among the changes of one night it may be chance. In a whole list it is the wrong format."""
        summary = self._summary
        is_first = not (self._is_same and self._since)
        has_any = "SELECT 1 FROM arrivals WHERE body IS NOT NULL UNION ALL SELECT 1 FROM seen LIMIT 1"
        if summary.rejected and is_first and not self._db.execute(has_any).fetchone():
            first = self._findings.groups()[0].example
            raise InputError(f"{summary.source} has no authority record. Record {first.record}: {first.message}")
        if not summary.read and not self._since:
            message = "The source lists no record at all. Check the set or the query."
            self._findings.add([Finding("source-empty", "warning", message, file=summary.source)])

    def _remember(self) -> None:
        """Files do not displace a service, so that a dump or a correction can be loaded between two nights."""
        db, service = self._db, self._service
        if service.protocol != "files":
            if not self._is_same:
                db.execute("UPDATE records SET item = NULL, stamp = '' WHERE item IS NOT NULL AND n NOT IN seen")
                db.execute("DELETE FROM unplaced")
            set_note(db, "date", self._incoming.date)
        elif (self._last and self._last.protocol != "files") or "-" in service.files:
            return
        files = tuple(file if is_address(file) else os.path.abspath(file) for file in service.files)
        if all(file.isprintable() for file in files):
            set_note(db, "service", msgspec.json.encode(msgspec.structs.replace(service, files=files)).decode())

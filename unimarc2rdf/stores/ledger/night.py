"""The intake of a mirror. With the cache of the last push to the same graph, the ledger needs only some units."""

import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from ... import mirror
from ...findings import Finding
from ...run.cache import CachedRun, CacheFile, cache_key
from ...run.pipeline import Run
from ...settings.options import StrPath
from ..parcels import Parcels, encode
from .delivery import Delivery
from .holdings import Holdings
from .intake import consumer, named, scheme_parcels, settings_digest
from .roll import Roll

# `claims` has the address of each record, and those of the placeholders that it labels. `filed` has the id of each
# state in the store. `affected` are the addresses that the records which are due claim, or did.
_SCHEMA = """
CREATE TABLE IF NOT EXISTS cache.claims (
    n INTEGER, address, records DEFAULT 0, placeholders DEFAULT 0, triples DEFAULT 0, PRIMARY KEY (n, address)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS cache.claims_by_address ON claims (address);
CREATE TABLE IF NOT EXISTS cache.filed (address PRIMARY KEY, id) WITHOUT ROWID;
CREATE TABLE affected (address PRIMARY KEY) WITHOUT ROWID;
"""
_AFFECT = "INSERT OR IGNORE INTO affected SELECT address FROM claims WHERE n IN due"
_CLAIM = """
INSERT INTO claims VALUES (?1, ?2, ?3, NOT ?3, ?4) ON CONFLICT DO UPDATE
SET records = records + ?3, placeholders = placeholders + (NOT ?3), triples = triples + ?4
"""
# Units that may share a subject are planned together: those of one address, and a record with any placeholder whose
# address could be that of one of its parts.
_NEIGHBOURS = """
SELECT n FROM affected CROSS JOIN claims USING (address)
UNION ALL SELECT n FROM affected a CROSS JOIN json_each(stems(a.address)) CROSS JOIN claims c
    WHERE c.address = value AND records
UNION ALL SELECT n FROM affected a CROSS JOIN json_each('["#", "-"]') CROSS JOIN claims c
    WHERE c.address > a.address || value AND c.address < a.address || char(unicode(value) + 1) AND placeholders
"""
_FEW = 1000  # records that may be due before all are compared; of a larger mirror, a tenth
_ROUNDS = 5  # of looking for neighbours


class Night:
    """`target` names the store and the graph, and `receipt` is the id of the push that left them as they are."""

    def __init__(self, run: Run, folder: StrPath, target: str, receipt: str | None, stack: ExitStack) -> None:
        self._run, self._consumer = run, consumer(run.tools)
        # It stays open until the cache is saved, which tells `harvest --forget` that its work is not done.
        reader = stack.enter_context(mirror.open_mirror(folder))
        key = cache_key(run.tools, settings_digest(run.tools.options))
        self._file = CacheFile(Path(folder, mirror.CACHE), target, key, stack)
        self._cached = cached = CachedRun(run, reader, self._file, receipt, named)
        self._db, self.is_warm, self.epoch = cached.db, cached.is_warm, cached.note("epoch")
        self._db.create_function("stems", 1, _stems, deterministic=True)
        self._db.executescript(_SCHEMA)
        self._db.execute("INSERT INTO affected VALUES (?)", (run.tools.rules.addresses.scheme,))

    def shelves(self) -> dict[str, int]:
        """How many states the last push left whose ids begin with each pair of digits."""
        return dict(self._db.execute("SELECT substr(id, 1, 2), count(*) FROM filed GROUP BY 1"))

    def affected_states(self) -> list[str] | None:
        """The ids of the stored states that the changes can touch. None if it is quicker to compare all."""
        cached = self._cached
        most = max(cached.count("places") // 10, _FEW)
        cached.link()
        for _ in range(_ROUNDS):
            if cached.count("due") > most:
                break
            for _ in self._units(None):
                pass
            if not cached.add_due(_NEIGHBOURS):
                return [id for (id,) in self._db.execute("SELECT id FROM affected CROSS JOIN filed USING (address)")]
        return None

    def take_all(self) -> None:
        """Bring every unit into the ledger, and not only the affected ones."""
        self._cached.add_due("SELECT n FROM places")

    def records_left_out(self) -> int:
        return self._sum("records", "n NOT IN due")

    def has_rejected_one_of(self, holdings: Holdings) -> bool:
        """Unlike a damaged file, a mirror knows the 001 of each record that is rejected."""
        address = self._run.tools.rules.addresses.concept
        states = (one for id in self._cached.rejected() for one in holdings.states(address(id.replace(" ", ""))))
        return any(one.kind == "record" for one in states)

    def read(self, rejects: BinaryIO | None, holdings: Holdings) -> Roll:
        roll = Roll(holdings)
        self._cached.tell_reading(rejects)
        roll.add(one for records in self._cached.inspections() for one in records)
        return roll

    def deliver(self, delivery: Delivery, stage: str) -> Iterator[Parcels]:
        scheme = scheme_parcels(self._run)
        for source in ([scheme], self._units(stage)):
            for parcels in source:
                delivery.add(parcels)
                yield parcels
        self._cached.tell_results()
        self._run.summary.triples = scheme.triples + self._sum("triples")

    def keep(self, delivery: Delivery, receipt: str, epoch: str) -> Iterator[Finding]:
        """After a push that has finished: save the cache, or say why not."""
        self._db.execute("DELETE FROM filed WHERE address IN affected")
        self._db.executemany("REPLACE INTO filed VALUES (?,?)", delivery.ids())
        try:
            self._cached.save(receipt, epoch=epoch)
        except OSError as error:
            message = f"Cannot write in {self._file.path.parent}: {error.strerror or error}. The graph is whole"
            yield Finding("cache-unwritable", "warning", f"{message}, but the next push compares every record.")

    def _units(self, stage: str | None) -> Iterator[Parcels]:
        """Pass two for the records that are due, which renews their claims."""
        db = self._db
        db.execute(_AFFECT)
        db.execute("DELETE FROM claims WHERE n IN due")
        names = ((one.n, one.address) for records in self._cached.inspections() for one in records)
        db.executemany("INSERT INTO claims (n, address) VALUES (?,?)", names)
        for numbers, parcels in self._cached.results(self._consumer, stage):
            db.executemany(_CLAIM, _claims(iter(numbers), parcels))
            yield parcels
        db.execute(_AFFECT)

    def _sum(self, column: str, condition: str = "1") -> int:
        return int(self._db.execute(f"SELECT total({column}) FROM claims WHERE {condition}").fetchone()[0])


def _claims(numbers: Iterator[int], parcels: Parcels) -> Iterator[tuple[int, str, bool, int]]:
    """A record's unit comes before its placeholders."""
    text, n = zlib.decompress(parcels.text), 0
    for piece in parcels.rows:
        if is_record := piece.kind == "record":
            n = next(numbers)
        yield n, piece.address, is_record, text.count(b"\n", piece.start, piece.end)


def _stems(address: str) -> str:
    """As JSON, the addresses that this one could be a part of."""
    return encode([address[:end] for end, letter in enumerate(address) if letter in "#-"]).decode()

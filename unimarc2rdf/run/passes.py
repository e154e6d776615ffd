"""The work on one chunk of records in each pass. It needs nothing but its arguments, so any process can do it."""

import pickle
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import msgspec

from ..codec import Batch, Record
from ..dialects import Dialects, Rejected
from ..dialects.accounts import Accounts
from ..findings import Finding
from ..linking import Context, Rows, attach
from ..mapping import Rulebook
from ..model import Account, Authority, Linked
from ..rdf import Describer, Unit
from ..settings.options import Options

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(list[tuple[int, Authority]]).decode


class Tools:
    """Everything that is compiled from the mapping and the options."""

    def __init__(self, book: Rulebook, options: Options) -> None:
        self.dialects = Dialects(book, options)
        self.rules = self.dialects.rules
        self.mapping, self.options = self.rules.mapping, options
        self.describer = Describer(self.mapping, self.rules.addresses, self.rules.agencies, options.profile)


def pack(book: Rulebook, options: Options) -> bytes:
    """What a task carries, from which `unpack` compiles the tools once in each process."""
    return pickle.dumps((book, options))


@lru_cache(2)
def unpack(packed: bytes) -> Tools:
    return Tools(*pickle.loads(packed))


class Chunk(NamedTuple):
    """Records that follow each other in one file. `first` and `last` count the records of the whole run."""

    file: str
    source: int
    first: int
    last: int
    offset: int  # what to take from a record's number in the run for its number in the file
    authorities: bytes


# Looks at each record beside its authority, by its number in the run. It may add to the authority's findings.
Inspector = Callable[[Tools, list[tuple[int, Record, Authority]]], Any]
# Makes something of the current records of a chunk. It may add to their findings.
Consumer = Callable[[Tools, list[Linked]], Any]


class Mapped(NamedTuple):
    chunk: Chunk
    progress: int
    rows: Rows
    rejections: list[Finding]
    rejects: list[bytes]
    account: Account
    inspection: Any


def map_batch(packed: bytes, batch: Batch, first: int, inspector: Inspector | None) -> Mapped:
    """Pass one: from bytes to authorities and their rows for the index."""
    tools, offset = unpack(packed), first - batch.first
    mapping, agencies, entities = tools.mapping, tools.rules.agencies, tools.options.profile != "skos"
    rows, mapped, inspected, accounts = Rows(batch.source), [], [], Accounts()
    rejections: list[Finding] = []
    rejects: list[bytes] = []
    # Each step is taken for the whole batch, so that its code stays in the processor's cache.
    entries = list(batch.decode())
    outcomes = iter(tools.dialects.read_all([entry.record for entry in entries if entry.record]))
    for number, record, raw, findings in entries:
        read = next(outcomes) if record else None
        if not record or not isinstance(read, tuple):
            findings = [*findings, read.finding] if isinstance(read, Rejected) else findings
            rejections += [finding._replace(record=number, file=batch.file) for finding in findings]
            rejects.append(raw)
            continue
        reader, authority = read
        accounts.add(reader, record, authority)
        if findings:
            authority.findings[:0] = findings
        mapped.append((number + offset, authority))
        if inspector:
            inspected.append((number + offset, record, authority))
    for n, authority in mapped:
        rows.add(n, authority, mapping, agencies, entities)
    inspection = inspector(tools, inspected) if inspector else None
    authorities = _encode(mapped)
    chunk = Chunk(batch.file, batch.source, first, first + batch.count - 1, offset, authorities)
    return Mapped(chunk, batch.progress, rows, rejections, rejects, accounts.total(), inspection)


class Finished(NamedTuple):
    source: int
    last: int
    converted: int
    deleted: int
    links: Counter[str]
    findings: list[Finding]
    product: Any


def finish_chunk(packed: bytes, chunk: Chunk, context: Context, consumer: Consumer) -> Finished:
    """Pass two: from authorities and what the index found to whatever the consumer makes of them."""
    tools = unpack(packed)
    current = list(attach(_decode(chunk.authorities), chunk.offset, context, tools.mapping, tools.rules.agencies))
    product = consumer(tools, current)
    findings, ways, deleted = [], list[str](), 0
    for linked in current:
        authority = linked.authority
        deleted += authority.deleted
        for link in linked.links:
            ways.append(link.way)
        for finding in dict.fromkeys(authority.findings) if authority.findings else ():
            findings.append(Finding(*finding[:4], authority.id or None, linked.record, chunk.file))
    return Finished(chunk.source, chunk.last, len(current), deleted, Counter(ways), findings, product)


def units_of(tools: Tools, records: list[Linked]) -> list[Unit]:
    return [unit for linked in records for unit in tools.describer.units(linked)]


def count_triples(units: list[Unit]) -> int:
    return sum([len(node[1]) for unit in units for node in unit.nodes])

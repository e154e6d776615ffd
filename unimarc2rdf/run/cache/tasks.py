"""The two passes of any run, with what each record adds to the result kept apart."""

import pickle
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import msgspec

from ...codec import Batch
from ...findings import Finding
from ...linking import Context, Rows
from ...model import Linked
from ..passes import Chunk, Consumer, Inspector, Tools, finish_chunk, map_batch
from .shares import Share, Term, account_share

_encode = msgspec.msgpack.Encoder().encode
_split = msgspec.msgpack.Decoder(list[msgspec.Raw]).decode


class Read(NamedTuple):
    """A record after pass one. It has either `authority` or `reject`."""

    n: int
    authority: bytes | None
    reject: bytes | None
    inspection: bytes  # pickled
    share: Share
    rejections: list[Finding]


def map_apart(packed: bytes, batch: Batch, numbers: list[int], inspector: Inspector) -> tuple[Rows, list[Read]]:
    """Pass one, for each record as a batch of its own."""
    rows, records = Rows(batch.source), []
    for n, piece in zip(numbers, batch.pieces, strict=True):
        one = map_batch(packed, replace(batch, first=n, pieces=[piece]), n, inspector)
        rows.records += one.rows.records
        rows.headings += one.rows.headings
        rows.numbers += one.rows.numbers
        rows.links += one.rows.links
        share = account_share(one.account)
        share |= {("evidence", *key): count for key, count in one.rows.evidence.tally().items() if count}
        authority, reject = (None, one.rejects[0]) if one.rejects else (bytes(_split(one.chunk.authorities)[0]), None)
        records.append(Read(n, authority, reject, pickle.dumps(one.inspection), share, one.rejections))
    return rows, records


def as_chunk(file: str, records: list[tuple[int, bytes]]) -> Chunk:
    return Chunk(file, 0, records[0][0], records[-1][0], 0, _encode([msgspec.Raw(one) for _, one in records]))


class Done(NamedTuple):
    first: int
    last: int
    shares: dict[int, Share]  # of the records that no later one replaces, in order
    findings: list[Finding]
    product: Any


def finish_apart(packed: bytes, chunk: Chunk, context: Context, consumer: Consumer) -> Done:
    """Pass two."""
    finished = finish_chunk(packed, chunk, context, partial(_with_shares, consumer))
    product, shares = finished.product
    return Done(chunk.first, chunk.last, shares, finished.findings, product)


def _with_shares(consumer: Consumer, tools: Tools, records: list[Linked]) -> tuple[Any, dict[int, Share]]:
    product, shares = consumer(tools, records), {}
    for linked in records:
        terms: list[Term] = [("links", link.way, "") for link in linked.links]
        terms += [("records", "converted", ""), *[("records", "deleted", "")] * linked.authority.deleted]
        shares[linked.record] = dict(Counter(terms))
    return product, shares

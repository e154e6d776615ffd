"""Units as they travel to a store: their triples as text, and the state that the store keeps of each."""

import hashlib
import zlib
from collections.abc import Iterable
from typing import Literal, NamedTuple

import msgspec

from ..rdf import Unit
from ..rdf.writers import Writer

Kind = Literal["scheme", "record", "placeholder"]


class State(msgspec.Struct, array_like=True, omit_defaults=True, gc=False):
    """What the digests graph keeps of a unit. This is a stored format: see docs/push.md."""

    address: str
    kind: Kind
    parts: list[str]  # its other subjects, each without the address that it begins with
    digest: str = ""  # of its triples; "" while they are being written
    source: str = ""  # of the record alone, whatever other records say
    targets: list[str] = []  # the `key` of each address that the record itself links to
    outline: msgspec.Raw = msgspec.Raw(b"null")  # see outlines.py

    @property
    def subjects(self) -> list[str]:
        return [self.address, *(self.address + part for part in self.parts)]


encode = msgspec.json.Encoder().encode
decode_state = msgspec.json.Decoder(State).decode


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def state_id(state: str) -> str:
    """A state is filed under its own digest, so a new one can be stored before the old one goes."""
    return digest_of(state.encode())


def key(address: str) -> str:
    """Short for an address. Two that share a key cost at most a needless write, or a placeholder kept too long."""
    return digest_of(address.encode())[:12]


class Piece(NamedTuple):
    """A unit as the ledger keeps it. The fields are its columns there."""

    address: str
    kind: str
    digest: str
    source: str
    targets: str  # as a JSON list
    state: str
    id: str
    start: int  # where its text begins and ends
    end: int


class Parcels(NamedTuple):
    """Some units: their N-Triples, compressed together, and for each a row for the ledger."""

    text: bytes
    rows: list[Piece]
    triples: int


def pack(units: Iterable[tuple[Unit, State]], ntriples: Writer) -> Parcels:
    rows: list[Piece] = []
    texts, end = [], 0
    for unit, state in units:
        nodes = unit.nodes
        if unit.kind == "record":
            state.parts = [subject[len(unit.address) :] for subject, _ in nodes[1:]]
            # The scheme's link to a top concept travels with the record, so that the scheme stays small.
            if ("skos:topConceptOf", ntriples.base) in nodes[0][1]:
                nodes = [*nodes, (ntriples.base, [("skos:hasTopConcept", unit.address)])]
        text = ntriples.body([Unit(unit.kind, unit.address, nodes)]).encode()
        state.digest = digest_of(text)
        texts.append(text)
        said, targets = encode(state).decode(), encode(state.targets).decode()
        own = state.address, state.kind, state.digest, state.source, targets
        rows.append(Piece(*own, said, state_id(said), end, end + len(text)))
        end += len(text)
    whole = b"".join(texts)
    return Parcels(zlib.compress(whole, 1), rows, whole.count(b"\n"))

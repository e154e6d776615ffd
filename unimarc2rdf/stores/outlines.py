"""What linking must know of a record that is in the store and not in the input.

With these outlines in the index, the links of a part of the file are found as if the rest were there too.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

import msgspec

from ..linking import Rows
from ..mapping import Mapping
from ..mapping.addresses import Addresses
from ..mapping.agencies import Agencies
from ..model import AgencyNumber, Authority, Entry, Heading, Linked, Number, Relation, Standing, Tracing
from .parcels import State, digest_of, encode

_STORE = -2  # in the index, the store counts as one more file


class Outline(msgspec.Struct, array_like=True, gc=False):
    """This is a stored format: see docs/push.md."""

    name: str
    entry: Entry
    deleted: bool
    kind: str
    type: str
    modified: str
    headings: list[str]
    numbers: list[tuple[str, Standing]]
    links: list[tuple[Relation, str]]
    # An outline may end here. Its record can then be found by heading from any system and language.
    language: str = ""
    system: str = ""
    named: bool = False


_decode = msgspec.json.Decoder(Outline | None).decode


def outline(linked: Linked) -> msgspec.Raw:
    one = linked.authority
    headings = [heading.text for heading in one.headings]
    numbers = [(number.value.name, number.standing) for number in one.numbers]
    links = [(link.relation or "related", link.name) for link in linked.links if link.tracing.role == "link"]
    rest = headings, numbers, links, one.language, one.system, one.named
    return msgspec.Raw(encode(Outline(one.name, one.entry, one.deleted, one.kind, one.type, one.modified, *rest)))


def source_digest(authority: Authority, settings: bytes) -> str:
    """Without what linking does to a record: it adds findings, and withdraws the numbers that two records claim."""
    alone = msgspec.structs.replace(authority, findings=[], numbers=[number.value for number in authority.numbers])
    return digest_of(settings + encode(alone))


def index_rows(
    states: Iterable[State], first: int, mapping: Mapping, agencies: Agencies, addresses: Addresses
) -> Iterator[Rows]:
    """The stored records as rows for the index, numbered from `first`. Those under another base are left out."""
    outlines = ((state.address, _decode(state.outline)) for state in states)
    ours = enumerate((one for address, one in outlines if one and addresses.concept(one.name) == address), first)
    while some := list(islice(ours, 1000)):
        rows = Rows(_STORE)
        for n, one in some:
            rows.add(n, _authority(one, mapping), mapping, agencies, entities=False)
        rows.evidence.fitting.clear()  # their links are already names, not numbers whose agency is to be guessed
        yield rows


def _authority(one: Outline, mapping: Mapping) -> Authority:
    tracings = []
    for relation, name in one.links:
        abroad = AgencyNumber.named(name) if " " in name and not name.startswith("heading ") else None
        tracings.append(Tracing("", "link", "", "", "", "", "" if abroad else name, abroad, relation))
    return Authority(
        name=one.name,
        entry=one.entry,
        deleted=one.deleted,
        kind=one.kind if one.kind in mapping.kinds else "",
        type=one.type,
        modified=one.modified,
        headings=[Heading("", text, "") for text in one.headings],
        numbers=[Number("", AgencyNumber.named(name), standing) for name, standing in one.numbers],
        tracings=tracings,
        language=one.language,
        system=one.system,
        named=one.named,
    )

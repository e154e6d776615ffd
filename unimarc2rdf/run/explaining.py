"""Tells which triples each field of a record gave, by reading the record again with and without the field."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from msgspec import structs

from ..codec import Field, Record
from ..dialects import Reader, Rejected
from ..dialects.accounts import state_of, unpublished
from ..dialects.uses import Stage
from ..findings import Finding
from ..model import Authority, Linked, Text, Tracing
from .passes import Tools

# A subject, a prefixed name, and an address, a class, or a text with its language tag or datatype.
Triple = tuple[str, str, str | Text]


@dataclass
class ExplainedField:
    tag: str
    text: str  # its indicators and subfields
    key: str  # of the row of the mapping that decides it, or that would
    origin: str  # the convention or the user's file that has the last word on that row; "" for the standard
    triples: list[Triple] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)  # why the field, or a subfield of it, gave none


@dataclass
class Explanation:
    """A record that was rejected has nothing but its place and its findings."""

    id: str
    file: str
    record: int
    findings: list[Finding]
    dialect: str = ""
    address: str = ""
    conventions: dict[str, list[str]] = field(default_factory=dict)  # each with its evidence
    fields: list[ExplainedField] = field(default_factory=list)
    triples: list[Triple] = field(default_factory=list)  # those of no one field, such as links from other records


class Explainer:
    def __init__(self, tools: Tools, record: Record, linked: Linked) -> None:
        self._tools, self._linked = tools, linked
        self._reader, alone = tools.dialects.read(record)
        self._record, self._state = record, state_of(self._reader, alone)
        codes = {finding.code for finding in alone.findings}
        trusted = self._reader.dialect.trust_language or not tools.rules.language
        imposed = not trusted or codes & {"language-replaced", "language-contradicted"}
        self._language = alone.language if imposed else None
        self._links = {_aim(link.tracing): link for link in linked.links}

    def explain(self, file: str) -> Explanation:
        reader, linked, fields = self._reader, self._linked, list(self._record)
        authority, published = linked.authority, self._triples_of(linked)
        found = Explanation(authority.id, file, linked.record, [], reader.name)
        found.findings = [
            one._replace(id=found.id, record=found.record, file=file) for one in dict.fromkeys(authority.findings)
        ]
        found.address = self._tools.rules.addresses.concept(authority.name)
        found.conventions = self._conventions(reader)
        # The coded fields and the first heading decide what the others can say, so each other is read beside them.
        stages = [use.stage if (use := reader.plan.use(reader.dialect.rule(one.tag))) else Stage.REST for one in fields]
        leading = authority.headings[0].field if authority.headings else ""
        heading = self._record.tags.index(leading) if leading in self._record.tags else -1
        codes = {at for at, stage in enumerate(stages) if stage == Stage.CODES}
        authors = {at for at, stage in enumerate(stages) if stage == Stage.HEADING and fields[at].tag != leading}
        core = codes | authors | {heading}
        base, withheld = self._read(core)
        of_codes = {at: self._lost_without(core, at, base) for at in core - {heading}}
        for at, one in enumerate(fields):
            tag = reader.prepared(Record.of("", [one])).tags[0]
            row = reader.dialect.row(tag)
            origin = self._tools.dialects.book.origin(reader.rules.conventions, reader.name, "fields", row)
            explained = ExplainedField(one.tag, _shown(one), f"{reader.name}.fields.{row}", origin)
            if at not in core:
                triples, more = self._read(core | {at})
                given = triples - base
            elif at == heading:
                given, more = base.difference(*[of_codes[at] for at in codes]), withheld
            else:
                given, more = of_codes[at], withheld
            explained.triples = [triple for triple in published if triple in given]
            explained.reasons = list(self._reasons(explained, tag, one, more))
            found.fields.append(explained)
        attributed = {triple for one in found.fields for triple in one.triples}
        found.triples = [triple for triple in published if triple not in attributed]
        return found

    def _conventions(self, reader: Reader[Any]) -> dict[str, list[str]]:
        dialects, names = self._tools.dialects, reader.rules.conventions
        book = dialects.book
        shown = dialects.evidence[reader.name].shown(self._record, self._linked.authority.language)
        return {
            name: ["--convention"] * (name in book.always)
            + shown.get(name, [])
            + [f"{other} follows it" for other in names if other != name and name in book.in_order([other])]
            for name in names
        }

    def _reasons(
        self, explained: ExplainedField, tag: str, one: Field, withheld: list[tuple[str, str]]
    ) -> Iterator[str]:
        left = [(key, reason) for key, reason, _ in unpublished(self._reader, self._state, tag, [one.content])]
        left += [(key, reason) for key, reason in withheld if key[:3] == tag]
        for key, reason in dict.fromkeys(left):
            yield f"{key} is withheld: {reason}." if reason else f"{key} is uncovered: no rule names it."
        places = {f"{tag}${code}" for code, _ in one.subfields} or {tag}
        if explained.triples or tag in dict(left) or places <= dict(left).keys():
            return
        if any(finding.tag == tag for finding in self._linked.authority.findings):
            yield "It gives no triple: see the findings."
        else:
            yield "It gives no triple of its own: it tells how to read other fields, or another says the same."

    def _lost_without(self, core: set[int], at: int, base: set[Triple]) -> set[Triple]:
        """A text that only changes its language tag is not lost."""
        left = {_untagged(triple) for triple in self._read(core - {at})[0]}
        return {triple for triple in base if _untagged(triple) not in left and "#label-" not in f"{triple}"}

    def _read(self, places: set[int]) -> tuple[set[Triple], list[tuple[str, str]]]:
        """The triples of some fields, with the links that the whole record has, and what is withheld of them."""
        part = Record.of(self._record.leader, [one for at, one in enumerate(self._record) if at in places])
        try:
            authority: Authority = self._reader.authority(part, self._language)
        except Rejected:
            return set(), []
        authority.name = self._linked.authority.name
        found = [self._links.get(_aim(tracing)) for tracing in authority.tracings]
        links = [
            structs.replace(link, tracing=structs.replace(tracing, role=link.tracing.role))
            for tracing, link in zip(authority.tracings, found, strict=True)
            if link
        ]
        return set(self._triples_of(Linked(authority, 0, links))), authority.withheld

    def _triples_of(self, linked: Linked) -> list[Triple]:
        nodes = chain.from_iterable(unit.nodes for unit in self._tools.describer.units(linked))
        return [(subject, term, value) for subject, statements in nodes for term, value in statements]


def _aim(tracing: Tracing) -> tuple[object, ...]:
    return tracing.field, tracing.text, tracing.number, tracing.abroad, tracing.relation, tracing.type


def _untagged(triple: Triple) -> tuple[str, str, str]:
    return triple[0], triple[1], triple[2] if isinstance(triple[2], str) else triple[2][0]


def _shown(one: Field) -> str:
    if one.is_control:
        return one.content
    return one.indicators.replace(" ", "#") + "".join([f"${code}{text}" for code, text in one.subfields])

"""An authority record as plain data, the same for every dialect.

Properties, classes and datatypes are prefixed names such as `skos:note`; most come from `mappings/`.
"""

import dataclasses
from collections import Counter
from typing import Literal

from msgspec import Struct

from .findings import Finding

# Text with its language tag, its datatype, or "" for neither. Only a datatype holds a colon.
Text = tuple[str, str]
# A property and its value: text, or an address. The value of rdf:type is a prefixed name.
Statement = tuple[str, str | Text]

Entry = Literal["authority", "reference", "explanatory"]
State = Literal["live", "deleted", "reference", "absent"]  # of a record, as a link finds it
Relation = Literal["broader", "narrower", "related"]
Role = Literal[
    "link",  # a see also tracing
    "system",  # a see also tracing into another subject system
    "either",  # "link" if its target is in the input, else "system"
    "parallel",  # the record of a parallel heading
    "counterpart",  # the same heading in another subject system
    "entity",  # a link of the entity alone: its creator, its subject, its place of birth
    "see",  # free text that names the heading to use instead
    "successor",  # free text that names the heading which replaced a deleted one
]
# own: the record comes from there. stated: it has a counterpart there. cancelled: it absorbed the record of that
# number. former: it may be either, or the agency has no addresses. The last two find the record, and give no match.
Standing = Literal["own", "stated", "former", "cancelled"]
# How the target of a tracing was found. The last three are placeholders.
Way = Literal["id", "number", "heading", "agency", "absent-id", "absent-heading"]


ADDRESS = "address"  # stands for the agency of a number that is only known as an address
AGENT = "agent"  # stands for the type of a name that may be a person's, a body's or a family's


class AgencyNumber(Struct, array_like=True, frozen=True, gc=False):
    """A number at an agency: a key of mappings/agencies.toml, ADDRESS, or in brackets the code of any other."""

    agency: str
    number: str

    @property
    def name(self) -> str:
        """As one text, which is how the index and the digests graph keep it."""
        return f"{self.agency} {self.number}"

    @classmethod
    def named(cls, name: str) -> "AgencyNumber":
        agency, _, number = name.partition(" ")
        return cls(agency, number)


class Heading(Struct, array_like=True, omit_defaults=True, gc=False):
    """One form of the name: a heading, a parallel heading or a variant."""

    field: str
    text: str
    language: str  # its own tag; "" if the record has no language at all
    catalogue: str | None = None  # the tag under which it is the heading of its catalogue, if it can be
    script: str = ""
    transliteration: str = ""
    pair: str = ""  # shared by the forms that are one name in several scripts
    relationship: str = ""  # of a variant; a name from mappings/relationships.toml
    hidden: bool = False


class Tracing(Struct, array_like=True, omit_defaults=True, gc=False):
    """A pointer to another heading. `kind` and `type` are as in mappings/kinds.toml."""

    field: str
    role: Role
    text: str  # "" if the field gives a number alone
    language: str
    kind: str
    type: str  # "" for free text, which may name a heading of any type; AGENT for a name of any type
    number: str = ""  # the target's number as this file numbers its records, without blanks
    abroad: AgencyNumber | None = None  # its number at an agency that the field names
    relation: Relation = "related"
    relationships: tuple[str, ...] = ()
    phrase: str = ""  # the words that introduce the link
    phrase_language: str = ""
    system: str = ""  # the other subject system
    years: str = ""  # when the link held
    thing: str = ""  # the address of the person, body or work itself, if the field gives one
    term: str = ""  # of a counterpart: the property, where the mapping names one
    implied: bool = False  # no field asks for it, so it needs no placeholder and no finding where it has no target


class Number(Struct, array_like=True, gc=False):
    """A number of the record at an agency."""

    field: str
    value: AgencyNumber
    standing: Standing


class Authority(Struct, array_like=True, gc=False):
    """A record as its dialect understood it, knowing nothing of any other record."""

    id: str = ""
    name: str = ""  # what its address is made from; see addresses.py
    entry: Entry = "authority"
    deleted: bool = False
    kind: str = ""  # "" only for a deleted record without a heading
    type: str = ""
    created: str = ""
    modified: str = ""  # its latest date, for the scheme
    headings: list[Heading] = []
    parallels: list[Heading] = []
    variants: list[Heading] = []
    tracings: list[Tracing] = []
    numbers: list[Number] = []
    sources: list[str] = []  # the known agencies that made or issued it
    notes: list[Statement] = []  # about the concept, in every profile
    details: list[Statement] = []  # about the concept, from the profile rda on
    attributes: list[Statement] = []  # about the entity
    provenance: list[Statement] = []  # about the record, in the profile full
    box: str = ""  # the extent of a place, as WKT
    findings: list[Finding] = []
    language: str = ""  # of cataloguing
    system: str = ""  # the subject system that it states
    named: bool = False  # it is a name, which the tracings of any system and language may mean
    withheld: list[tuple[str, str]] = []  # what its rules read and could not publish: "370" or "500$4", and why

    @property
    def live(self) -> bool:
        """Whether it is a concept in use, which can take part in a hierarchy."""
        return self.entry == "authority" and not self.deleted


class Link(Struct, gc=False):
    """A tracing and the target that was found for it."""

    tracing: Tracing
    name: str  # of the target
    way: Way
    kind: str  # of the target if it is in the input, else of the tracing
    state: State
    relation: Relation | None  # None where SKOS forbids it
    heading: str  # of the target, if the tracing has no text or leads by a 001 into another file
    describes: bool  # whether this tracing gives the placeholder its label


class Linked(Struct, gc=False):
    """An authority and what the whole input says of it."""

    authority: Authority
    record: int  # its number in its file
    links: list[Link] = []
    inverse: list[tuple[Relation, str]] = []  # links that other records make to it, seen from this end
    top: bool = False


@dataclasses.dataclass(kw_only=True)
class Account:
    """How some records were read, and what of them is not published: "024" is a field, and "024$a" a subfield."""

    conventions: Counter[str] = dataclasses.field(default_factory=Counter)  # the records that followed each
    uncovered: Counter[str] = dataclasses.field(default_factory=Counter)  # what no rule knows
    withheld: Counter[str] = dataclasses.field(default_factory=Counter)  # what a rule keeps back
    reasons: dict[str, list[str]] = dataclasses.field(default_factory=dict)  # for each key of `withheld`

    def note(self, key: str, reason: str, times: int = 1) -> None:
        """Without a reason, it is uncovered."""
        (self.withheld if reason else self.uncovered)[key] += times
        if reason and reason not in self.reasons.setdefault(key, []):
            self.reasons[key] = sorted([*self.reasons[key], reason])

    def add_account(self, other: "Account") -> None:
        self.conventions.update(other.conventions)
        self.uncovered.update(other.uncovered)
        self.withheld.update(other.withheld)
        for key, reasons in other.reasons.items():
            self.reasons[key] = sorted({*self.reasons.get(key, ()), *reasons})

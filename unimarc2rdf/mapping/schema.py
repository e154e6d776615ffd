"""The shape of the files in `mappings/`. The comments in those files, and docs/mapping.md, explain the keys."""

from typing import Literal

from msgspec import Struct, field

DIALECTS = ("unimarc", "marc21", "intermarc")


class Table(Struct, rename="kebab", forbid_unknown_fields=True):
    pass


class Kind(Table):
    class_: str = field(name="class")
    type: str
    entity: str = ""
    group: str = ""
    expression: str = ""
    unreal: str = ""
    manuscript: str = ""


class Entity(Table):
    class_: str = field(name="class")
    agent: bool = False
    attributes: dict[str, str] = {}


class DateWords(Table):
    born: list[str] = []
    died: list[str] = []
    about: list[str] = []
    active: list[str] = []
    year: list[str] = []


class Names(Table):
    fictitious: list[str]
    not_persons: list[str]
    manuscript: list[str]
    activity: list[str]
    dates: dict[str, DateWords]


class Limits(Table):
    private_births_from: int
    first_record_year: int
    last_year: int
    last_hijri_year: int
    longest_life: int
    largest_disagreement: int


class Relationship(Table):
    variant: str = ""
    link: str = ""
    skos: Literal["broader", "narrower", "related"] = "related"
    agents: bool = False
    entities: dict[str, str] = {}
    also: dict[str, str] = {}
    refines: str = ""
    translated: str = ""
    same: bool = False


class LanguageRules(Table):
    undetermined: list[str]
    hijri: list[str]
    address: str
    iso_639_2: str
    scripts: str
    obsolete: dict[str, str]
    tags: dict[str, str]
    written_in: dict[str, list[str]]
    titles: dict[str, str]


class Agency(Table):
    number: str
    name: str = ""
    codes: list[str] = []
    forms: list[str] = []
    check: Literal["", "ark", "modulo-11", "iso-7064"] = ""
    links: bool = False
    heading: str = ""
    thing: str = ""
    agent: str = ""


class Format(Table, kw_only=True):
    """What the format allows in a field. docs/check.md explains the keys."""

    indicators: str = ""
    once: str = ""
    many: str = ""
    needs: str = ""
    lengths: dict[str, list[int]] = {}
    codes: dict[str, str] = {}


class Pattern(Format):
    kind: str
    entity_codes: str = ""
    first_indicator: dict[str, str] = {}
    parts: dict[str, str] = field(default_factory=lambda: {"a": ". "})
    other_parts: str = ""
    qualifiers: str = ""
    order: str = ""
    direct_order: str = ""
    hidden: str = ""
    language: str = ""
    expression: str = ""
    of_expression: str = ""
    shown_as: dict[str, str] = {}
    name: str = ""
    title: str = ""


class FieldRule(Format):
    """What becomes of a field. Each dialect knows its own values of `use`."""

    use: str
    name: str = ""
    reason: str = ""
    private: bool = False
    subfields: str = ""
    heading: str = ""
    named: str = ""
    relationship: str = ""
    property: str = ""
    attribute: str = ""
    attributes: dict[str, str] = {}
    about: Literal["concept", "entity"] = "concept"
    value: Literal["text", "plain", "address"] = "text"
    prefix: str = ""
    join: str = " "
    language: str = ""
    agency: str = ""
    any_address: bool = False
    merged: bool = False
    source: str = "2"
    auxiliaries: str = ""
    heirs: str = ""
    parallels: dict[str, str] = {}
    withheld: dict[str, str] = {}
    mandatory: bool = False
    repeatable: bool = True


def blocks(tag: str) -> tuple[str, ...]:
    """The names that a tag goes by, the narrowest first."""
    return tag, tag[:2] + "-", tag[:1] + "--", "---"


class Dialect(Table):
    subdivisions: str
    subdivision_mark: str
    fields: dict[str, FieldRule]
    headings: dict[str, Pattern]
    relationships: dict[str, dict[str, str]]
    codes: dict[str, dict[str, str]]
    phrase_introduces: Literal["tracing", "heading"] = "heading"
    not_systems: list[str] = []
    withheld: dict[str, str] = {}
    filing_marks: dict[str, str] = {}
    record_subfield: str = ""
    number_subfield: str = ""
    language_subfield: str = ""
    default_language: str = ""
    trust_language: bool = True
    unreal_entity_codes: str = ""
    romanized: bool = False
    variants_of_other_systems: bool = False
    one_target: bool = False
    relators: str = ""
    habits: dict[str, str] = {}
    leader: dict[str, str] = {}
    control: Format = field(default_factory=Format)
    tracing: Format = field(default_factory=Format)

    def rule(self, tag: str) -> FieldRule | None:
        """The row for a tag, else the one for its block."""
        return self.fields.get(self.row(tag))

    def row(self, tag: str) -> str:
        """The name of that row; the tag itself if there is none."""
        return next(filter(self.fields.__contains__, blocks(tag)), tag)


class Mapping(Table):
    prefixes: dict[str, str]
    keys: dict[str, str]
    kinds: dict[str, Kind]
    entities: dict[str, Entity]
    names: Names
    limits: Limits
    relationships: dict[str, Relationship]
    languages: LanguageRules
    agencies: dict[str, Agency]
    unimarc: Dialect
    marc21: Dialect
    intermarc: Dialect

    @property
    def dialects(self) -> dict[str, Dialect]:
        return {name: getattr(self, name) for name in DIALECTS}

    def expand(self, term: str) -> str:
        """The address of a prefixed name."""
        prefix, _, name = term.partition(":")
        return self.prefixes[prefix] + name

"""An authority while a dialect fills it in, with the steps that all dialects share."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from msgspec import Struct, field

from ..codec.record import DELIMITER
from ..findings import Finding, Level
from ..mapping.addresses import heading_name, web_address
from ..mapping.agencies import Mistyped
from ..model import ADDRESS, AgencyNumber, Authority, Heading, Number, Text, Tracing
from .dates import InvalidDate
from .languages import Catalogue, catalogue_of, country
from .rules import Rules
from .text import clean

if TYPE_CHECKING:
    from .dates.lifetime import Offer

NOT_CODED = " |#x"  # a blank, the fill character, the printed blank, and "not applicable"
# Why a value that a rule has read is not published.
PRIVATE = "it is for cataloguers, and needs --include-private"
CANCELLED = "it is the number of a record that was merged, and only serves to find this one"
REPEATS = "it only repeats or qualifies another value"
NO_PLACE = "an entity of this type has no such attribute"
UNKNOWN_TERM = "the mapping has no property for it between these two types, so the link is a general one"


class Rejected(Exception):
    """The record cannot be published."""

    def __init__(self, code: str, message: str, tag: str | None = None, id: str | None = None) -> None:
        self.finding = Finding(code, "error", message, tag, id or None)


def quoted(text: str) -> str:
    """Text of a record, short and on one line, for a message."""
    text = clean(text[:200])
    return f'"{text}"' if len(text) <= 80 else f'"{text[:79]}…"'


class Draft(Struct, gc=False):
    rules: Rules
    catalogue: Catalogue = catalogue_of()
    authority: Authority = field(default_factory=Authority)
    tag: str = ""  # of the field that is being read
    content: str = ""  # of that field
    entity: str = ""  # the type of the thing that it names
    attributes: dict[str, str] = {}  # those that its entity can have
    imposed: str | None = None  # a language of cataloguing that goes before the record's own
    unreal: bool = False  # the name stands for no one real person
    dates: "dict[str, Offer]" = {}
    opening: str | None = None  # as `dates.span` takes it, where the entity's period has a start alone
    fallbacks: dict[str, Text | None] = {}  # attributes from the heading, for where no field gives them
    spoken: list[tuple[str, bool, str]] = []  # the entity's languages: a code, whether it is current, and a tag
    doubted: list[Number] = []  # numbers whose standing depends on the others
    worded: set[tuple[str, AgencyNumber | None]] = set()  # the numbers for which a tracing has given a heading

    def find(self, code: str, tag: str | None, message: str, level: Level = "warning") -> None:
        self.authority.findings.append(Finding(code, level, message, tag))

    def withhold(self, code: str, reason: str = REPEATS) -> None:
        """Own up to a subfield of the present field that is not published; with no code, to the field."""
        self.authority.withheld.append((f"{self.tag}${code}" if code else self.tag, reason))

    def withhold_heading(self, text: str, reason: str = REPEATS) -> None:
        """Own up to the subfields of the present field from which this text was made."""
        for piece in self.content.split(DELIMITER)[1:]:
            if piece[:1].isalpha() and (value := clean(piece[1:]).strip(" .,;:()")) and value in text:
                self.withhold(piece[0], reason)

    def identify(self, text: str) -> None:
        self.authority.id = clean(text)
        self.authority.name = self.authority.id.replace(" ", "")

    def settle_kind(self, kind: str, type: str, text: str) -> None:
        """Say what the record is about, which decides the attributes that it can have."""
        authority, mapping = self.authority, self.rules.mapping
        row = mapping.kinds[kind]
        if self.unreal and row.unreal and row.entity in ("person", "family"):
            kind = row.unreal
        elif row.manuscript and self.rules.names_manuscript(text):
            kind = row.manuscript
        row = mapping.kinds[kind]
        authority.kind, authority.type = kind, type
        # Thesauri have places of their own.
        authority.named = bool(row.group) and (row.group != "place" or authority.named or not authority.system)
        if row.entity and authority.live:
            self.entity, self.attributes = row.entity, mapping.entities[row.entity].attributes

    def coded(self, table: dict[str, str], code: str, tag: str, place: str) -> str:
        """The meaning of a code; "" if nothing is coded, and with a finding if the code is unknown."""
        meaning = table.get(code)
        if meaning is None and code.strip(NOT_CODED):
            self.find("code-unknown", tag, f"{quoted(code)} is not a code for {place}, and is ignored. Correct it.")
        return meaning or ""

    def admits_heading(self, text: str, type: str, tag: str) -> bool:
        """Whether a field gives a heading of this record: it has text, and is of the type of any before it."""
        if not text:
            self.find("heading-empty", tag, "The field holds no heading. Complete or delete it.")
        elif self.authority.headings and type != self.authority.type:
            message = f"The heading {quoted(text)} is of another type than the record's first, and is left out."
            self.find("heading-extra", tag, f"{message} Give it a record of its own.")
        else:
            return True
        return False

    def form(self, text: str, tag: str, language: str = "", base: str = "") -> Heading:
        """A form of the name that has nothing but its text. `base` is the part whose letters tell the script."""
        languages = self.rules.languages
        letters = languages.letters(base) or languages.letters(text)
        tags = languages.tags(self.catalogue, language or self.catalogue.language, language, letters, False, False)
        return Heading(tag, text, tags.own, None, tags.script)

    def attribute(self, name: str, value: str | Text | None) -> None:
        """Say something of the entity, if one of its type can have that attribute."""
        if value and name in self.attributes:
            self.authority.attributes.append((self.attributes[name], value))
        elif value and self.attributes:
            self.withhold("", NO_PLACE)

    def record_detail(self, term: str, value: str | None) -> None:
        if value:
            self.authority.provenance.append((term, (value, "")))

    def language(self, code: str, tag: str, current: bool = False) -> str:
        """The tag for a language code; "" if there is none."""
        language = self.rules.languages.language(code, current)
        if language is None:
            self.find("language-unknown", tag, f"{quoted(code)} is not a language code. Use one of ISO 639-2.")
        return language or ""

    def state_language(self, code: str, script: str, tag: str) -> str:
        """Take the language and the script of cataloguing that the record gives. Returns the language."""
        language = self.rules.languages.language(code) or self.language(code, tag)
        if self.imposed is not None:
            language, script = self.imposed, ""
        given, _, spoken = self.catalogue
        self.catalogue = catalogue_of(language or given, script, spoken)
        return language

    def prose(self, text: str, language: str = "") -> Text:
        """Clean running text with its tag."""
        catalogue = self.catalogue
        return text, self.rules.languages.of_note(text, catalogue, language or catalogue.language)

    def add_entity_languages(self, codes: list[str], tag: str, current: bool = False) -> None:
        """They are also the languages that a heading in other letters than the catalogue's may be in."""
        self.spoken += [(code, current, tag) for code in codes]
        found = tuple([language for code in codes if (language := self.language(code, tag, current))])
        language, script, before = self.catalogue
        self.catalogue = catalogue_of(language, script, (before + found)[:8])

    def country(self, code: str, tag: str) -> None:
        found = country(code)
        if found is None:
            self.find("country-unknown", tag, f"{quoted(code)} is not a country code. Use one of ISO 3166.")
        elif found and "country" in self.attributes:
            self.attribute("country", (found, ""))
        else:
            self.record_detail("u2r:nationality", found)

    def invalid_date(self, text: str, tag: str) -> None:
        self.find("date-invalid", tag, f"{quoted(text)} is not a valid date, and is left out. Correct it.")

    def record_date(self, term: str, read: Callable[[str], Text], text: str, tag: str) -> None:
        """When the record was made or changed. Blanks and fill characters say nothing."""
        earliest, too_late = self.rules.record_years
        try:
            value = read(text)
            if not earliest <= value[0] < too_late:  # of another calendar, or mistyped
                raise InvalidDate
        except InvalidDate:
            if text.strip(" |#"):
                self.invalid_date(text, tag)
            return
        authority = self.authority
        authority.notes.append((term, value))
        if term == "dct:created":
            authority.created = value[0]
        if value[0] > authority.modified:
            authority.modified = value[0]

    def address(self, text: str, tag: str) -> str | None:
        address = web_address(clean(text))
        if not address and text.strip():
            message = "An address in this field is not a whole http or https address, and is left out. Correct it."
            self.find("address-invalid", tag, message)  # not quoted: it may hold a password
        return address

    def identified(
        self, text: str, tag: str, code: str = "", agency: str = "", any_address: bool = False
    ) -> AgencyNumber | None:
        """A number at an agency; None if the agency is not known or the number is mistyped."""
        agencies = self.rules.agencies
        try:
            found = agencies.identify(text, code) if not agency or not text[:1].isdigit() else None
            if not found and agency:
                found = agencies.number(agency, text)
        except Mistyped as error:
            message = f"{quoted(text)} is not a sound number of {error}: its form or its check character is wrong."
            self.find("number-invalid", tag, f"{message} It links to nothing. Correct it.")
            return None
        if not found and any_address and (address := web_address(text)):
            return AgencyNumber(ADDRESS, address)
        return found

    def number(self, value: AgencyNumber | None, tag: str, own: bool = False, merged: bool = False) -> None:
        """A number of the record elsewhere. One from a field that also lists merged records counts only if alone."""
        if value:
            (self.doubted if merged else self.authority.numbers).append(Number(tag, value, "own" if own else "stated"))

    def trace(self, tracing: Tracing) -> None:
        authority = self.authority
        abroad = tracing.abroad
        if abroad and abroad.agency == ADDRESS and (name := self.rules.addresses.name(abroad.number)):
            tracing.number, tracing.abroad = name, None
        if not (tracing.text or tracing.number or tracing.abroad):
            self.find("link-empty", tracing.field, "The field names no heading and no number. Complete or delete it.")
        elif authority.deleted and tracing.role != "successor":
            message = "The record is deleted, so this link is not published."
            self.find("link-from-deleted", tracing.field, message, "info")
        elif tracing.role == "entity" and not self.attributes:
            message = "The heading names no person, body, family, place or work, so this link is not published."
            self.find("link-without-entity", tracing.field, message, "info")
        else:
            authority.tracings.append(tracing)
            if tracing.text and (tracing.number or tracing.abroad):
                if (target := (tracing.number, tracing.abroad)) in self.worded:
                    self.withhold_heading(tracing.text, "an earlier field links to the same record, and names it")
                self.worded.add(target)

    def has_property(self, relationship: str, traced_kind: str) -> bool:
        """Whether a relationship says more of this record and a heading of that kind than that they are related."""
        row, traced = self.rules.mapping.relationships[relationship], self.rules.mapping.kinds[traced_kind].entity
        pairs = {f"{self.entity} {traced}", f"{self.entity} none"}
        return bool(row.link or row.variant or row.skos != "related" or pairs & {*row.entities, *row.also})

    def imply(self, tag: str, text: str, type: str, relationship: str) -> None:
        """Join a work or an expression to the record of a part of its heading, if there is one."""
        if text and self.entity in ("work", "expression") and relationship in self.rules.mapping.relationships:
            # The author of a work need not have made its translation.
            name = "related" if (relationship, self.entity) == ("creator", "expression") else relationship
            self.authority.tracings.append(
                Tracing(tag, "entity", text, "", "", type, relationships=(name,), implied=True)
            )

    def name_by_heading(self) -> None:
        authority = self.authority
        authority.name = heading_name(authority.type, authority.headings[0].text)
        message = "The record has no number, so its address will change whenever its heading does. Add a 001."
        self.find("id-missing", "001", message)

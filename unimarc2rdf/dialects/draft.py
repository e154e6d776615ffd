"""An authority while a dialect fills it in, with the steps that all dialects share."""

from collections.abc import Callable

from msgspec import Struct

from ..findings import Finding, Level
from ..mapping.addresses import heading_name, web_address
from ..mapping.agencies import Mistyped
from ..model import ADDRESS, AgencyNumber, Authority, Number, Text, Tracing
from . import dates
from .dates import Date
from .languages import catalogue_of, country
from .rules import Rules
from .text import clean

PRIVATE_BIRTHS_FROM = 1920
LAST_YEAR, LAST_HIJRI_YEAR, LONGEST_LIFE = 2099, 1500, 130
NOT_CODED = " |#x"  # a blank, the fill character, the printed blank, and "not applicable"


class Rejected(Exception):
    """The record cannot be published."""

    def __init__(self, code: str, message: str, tag: str | None = None, id: str | None = None) -> None:
        self.finding = Finding(code, "error", message, tag, id or None)


class _Dated(Struct, gc=False):
    rank: int
    date: Date
    tag: str


def _exclude_each_other(one: Date, other: Date) -> bool:
    sure = not (one.uncertain or other.uncertain or one.written or other.written)
    return sure and (one.earliest > other.latest or other.earliest > one.latest)


def quoted(text: str) -> str:
    """Text of a record, short and on one line, for a message."""
    text = clean(text[:200])
    return f'"{text}"' if len(text) <= 80 else f'"{text[:79]}…"'


class Draft:
    __slots__ = ("_dates", "_merged", "attributes", "authority", "catalogue", "rules")

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.authority = Authority()
        self.catalogue = rules.catalogue
        self.attributes: dict[str, str] = {}  # those that its entity can have
        self._dates: dict[str, _Dated] = {}
        self._merged: list[Number] = []

    def find(self, code: str, tag: str | None, message: str, level: Level = "warning") -> None:
        self.authority.findings.append(Finding(code, level, message, tag))

    def identify(self, text: str) -> None:
        self.authority.id = clean(text)
        self.authority.name = self.authority.id.replace(" ", "")

    def settle_kind(self, kind: str, type: str) -> None:
        """Say what the record is about, which decides the attributes that it can have."""
        authority, mapping = self.authority, self.rules.mapping
        authority.kind, authority.type = kind, type
        entity = mapping.kinds[kind].entity
        if entity and authority.live:
            self.attributes = mapping.entities[entity].attributes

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

    def choose_catalogue_heading(self) -> None:
        """The first heading in the catalogue's script, else the first, stands under the record's language."""
        headings, catalogue, languages = self.authority.headings, self.catalogue, self.rules.languages
        chosen = headings[0]
        if len(headings) > 1:
            chosen = next((one for one in headings if languages.is_catalogue_script(catalogue, one.script)), chosen)
        chosen.catalogue = languages.tags(catalogue, catalogue.language, "", chosen.script, False, False).catalogue

    def attribute(self, name: str, value: str | Text | None) -> None:
        """Say something of the entity, if one of its type can have that attribute."""
        if value and name in self.attributes:
            self.authority.attributes.append((self.attributes[name], value))

    def language(self, code: str, tag: str) -> str:
        """The tag for a language code; "" if there is none."""
        language = self.rules.languages.language(code)
        if language is None:
            self.find("language-unknown", tag, f"{quoted(code)} is not a language code. Use one of ISO 639-2.")
        return language or ""

    def prose(self, text: str, language: str = "") -> Text:
        """Clean running text with its tag."""
        catalogue = self.catalogue
        return text, self.rules.languages.of_note(text, catalogue, language or catalogue.language)

    def add_entity_languages(self, codes: list[str], tag: str) -> None:
        """The languages that a heading in other letters than the catalogue's may be in."""
        found = tuple([language for code in codes if (language := self.language(code, tag))])
        language, script, before = self.catalogue
        self.catalogue = catalogue_of(language, script, (before + found)[:8])

    def entity_language(self, code: str, tag: str) -> None:
        if self.rules.languages.language(code):
            address = self.rules.languages.address(code)
            if not address:
                message = f"The language {quoted(code)} has no address, and is left out. Use a code of ISO 639-2."
                self.find("language-unlisted", tag, message, "info")
            self.attribute("language", address)

    def country(self, code: str, tag: str) -> None:
        found = country(code)
        if found is None:
            self.find("country-unknown", tag, f"{quoted(code)} is not a country code. Use one of ISO 3166.")
        elif found and "country" in self.attributes:
            self.attribute("country", (found, ""))
        elif found:
            self.authority.provenance.append(("u2r:nationality", (found, "")))

    def invalid_date(self, text: str, tag: str) -> None:
        self.find("date-invalid", tag, f"{quoted(text)} is not a valid date, and is left out. Correct it.")

    def record_date(self, term: str, read: Callable[[str], Text], text: str, tag: str) -> None:
        """When the record was made or changed. Blanks and fill characters say nothing."""
        try:
            value = read(text)
            if not "1900" <= value[0] < "2100":  # of another calendar, or mistyped
                raise dates.InvalidDate
        except dates.InvalidDate:
            if text.strip(" |#"):
                self.invalid_date(text, tag)
            return
        authority = self.authority
        authority.notes.append((term, value))
        if term == "dct:created":
            authority.created = value[0]
        if value[0] > authority.modified:
            authority.modified = value[0]

    def date(self, event: str, date: Date | None, rank: int, tag: str) -> None:
        """Offer a date for the `start` or `end` of the entity. The first of the lowest rank is published."""
        if not date:
            return
        if date.earliest > LAST_YEAR:
            self._doubt(date.year, tag)
            return
        offered = _Dated(rank, date, tag)
        known = self._dates.setdefault(event, offered)
        if known is offered:
            return
        chosen, other = (offered, known) if rank < known.rank else (known, offered)
        self._dates[event] = chosen
        if date.year != known.date.year and _exclude_each_other(date, known.date):
            message = (
                f"It gives the year {chosen.date.year}, which is published, but {other.tag} gives {other.date.year}."
            )
            self.find("dates-disagree", chosen.tag, f"{message} Correct one.")

    def years_in_heading(self, text: str, qualifiers: str, tag: str) -> None:
        """Plain years in a name are a life, unless they are said to be of activity or cannot be trusted."""
        start, end = dates.life(text)
        if not (start or end) or self.rules.is_activity(qualifiers):
            return
        person = self.rules.mapping.kinds[self.authority.kind].entity == "person"
        hijri = self.catalogue.language in self.rules.mapping.languages.hijri
        if (person and start and end and end.earliest - start.latest > LONGEST_LIFE) or (
            hijri and any(date and date.earliest < LAST_HIJRI_YEAR for date in (start, end))
        ):
            self._doubt(text, tag)
        else:
            self.date("start", start, 2, tag)
            self.date("end", end, 2, tag)

    def _doubt(self, text: str, tag: str) -> None:
        message = f"{quoted(text)} may be of another calendar, or mistyped, and is not published as a date."
        self.find("date-doubtful", tag, f"{message} Give the Gregorian dates in their coded field.")

    def discreet(self, date: Date) -> Date:
        """The year alone, if it may be the birthday of a living person."""
        if (date.month or date.day) and date.latest >= PRIVATE_BIRTHS_FROM and not self.rules.options.include_private:
            person = self.authority.kind and self.rules.mapping.kinds[self.authority.kind].entity == "person"
            return date._replace(month="", day="", written="") if person else date
        return date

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
            (self._merged if merged else self.authority.numbers).append(Number(tag, value, "own" if own else "stated"))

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

    def finish(self) -> Authority:
        authority = self.authority
        if not authority.headings and not (authority.deleted and authority.name):
            message = "The record has no heading, so it cannot be published. Add one, or delete the record."
            raise Rejected("heading-missing", message, id=authority.id)
        if not authority.name:
            authority.name = heading_name(authority.type, authority.headings[0].text)
            message = "The record has no number, so its address will change whenever its heading does. Add a 001."
            self.find("id-missing", "001", message)
        if self._dates:
            self._publish_dates()
        if self._merged or len(authority.numbers) > 1:
            self._settle_numbers()
        if not self.catalogue.language and authority.headings:
            message = "The record states no language of cataloguing, so its text has no tag. Give one with --language."
            self.find("language-missing", None, message)
        return authority

    def _publish_dates(self) -> None:
        first, last = self._dates.get("start"), self._dates.get("end")
        start, end = first.date if first else None, last.date if last else None
        if last and start and end and start.earliest > end.latest:
            message = f"The entity ends ({end.text()[0]}) before it begins ({start.year}), so both dates are left out."
            self.find("dates-reversed", last.tag, f"{message} Correct one.")
        elif "start" not in self.attributes:
            self.attribute("period", dates.span(start, end))
        else:
            self.attribute("start", start and (start if end else self.discreet(start)).text())
            self.attribute("end", end and end.text())

    def _settle_numbers(self) -> None:
        numbers: dict[AgencyNumber, Number] = {}
        for number in (*self.authority.numbers, *self._merged):
            numbers.setdefault(number.value, number)
        if self._merged:
            agencies: dict[str, int] = {}
            for value in numbers:
                agencies[value.agency] = agencies.get(value.agency, 0) + 1
            for number in self._merged:
                if agencies[number.value.agency] > 1:
                    number.standing = "former"
        self.authority.numbers = list(numbers.values())

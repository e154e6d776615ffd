"""What every dialect does with a record: reads its fields in their order, and finishes the draft."""

from typing import ClassVar, Generic

from ..codec.record import Record
from ..model import AgencyNumber, Authority, Number, Tracing
from .dates import lifetime
from .draft import CANCELLED, REPEATS, Draft, Rejected, quoted
from .notes import values
from .punctuation import has_word
from .rules import Rules
from .uses import DATA, D, Plan, Stage, Uses


class Reader(Generic[D]):
    """Reads the records of one dialect that follow one set of conventions."""

    name: ClassVar[str]  # a key of `Mapping.dialects`
    uses: Uses[D]

    def __init__(self, rules: Rules) -> None:
        self.rules, self.dialect = rules, rules.mapping.dialects[self.name]
        self.plan = Plan(self.uses, self.dialect, rules.options)
        self._default_language = rules.languages.language(self.dialect.default_language)

    @staticmethod
    def stated_language(record: Record) -> str:
        """The code of the language of cataloguing, as the record has it."""
        raise NotImplementedError

    def begin(self, record: Record) -> D:
        """A draft with what the leader says. Raises Rejected."""
        raise NotImplementedError

    def prepared(self, record: Record) -> Record:
        """The record with each field under the tag whose row holds for it."""
        return record

    def after_codes(self, draft: D) -> None:
        """Settle what several coded fields say together."""

    def after_fields(self, draft: D) -> None:
        """Say what had to wait for the heading."""

    def authority(self, record: Record, language: str | None = None) -> Authority:
        """Raises Rejected. A `language` goes before the one that the record states."""
        (outcome,) = self.authorities([record], language)
        if isinstance(outcome, Rejected):
            raise outcome
        return outcome

    def authorities(self, records: list[Record], language: str | None = None) -> list[Authority | Rejected]:
        """Each step is taken for all the records before the next. That is quicker, as its code stays in the cache."""
        records = [self.prepared(record) for record in records]
        drafts = [self._begun(record, language) for record in records]
        pairs = zip(drafts, records, strict=True)
        work = [(draft, self.plan.stages(record)) for draft, record in pairs if not isinstance(draft, Rejected)]
        for stage in range(len(Stage)):
            for draft, stages in work:
                for read, rule, tag, content in stages[stage]:
                    draft.tag, draft.content = tag, content
                    read(draft, rule, tag, content)
            for draft, _ in work if stage == Stage.CODES else ():
                self.after_codes(draft)
        return [
            draft if isinstance(draft, Rejected) else self._finished(draft, record, language)
            for draft, record in zip(drafts, records, strict=True)
        ]

    def _begun(self, record: Record, language: str | None) -> D | Rejected:
        try:
            draft = self.begin(record)
        except Rejected as rejected:
            return rejected
        if language is not None:
            draft.imposed = language
        return draft

    def _finished(self, draft: D, record: Record, language: str | None) -> Authority | Rejected:
        authority = draft.authority
        if authority.headings:
            self._settle_headings(draft, language is None)
        elif not (authority.deleted and authority.name):
            return Rejected("heading-missing", self._why_no_heading(record), id=authority.id)
        if draft.attributes:
            _settle_entity(draft)
        self.after_fields(draft)
        if not authority.name:
            draft.name_by_heading()
        if draft.doubted or len(authority.numbers) > 1:
            _settle_numbers(draft)
        if authority.deleted and not authority.tracings:
            authority.tracings = [
                Tracing(number.field, "successor", "", "", "", "", abroad=number.value, implied=True)
                for number in authority.numbers
                if number.standing in ("own", "stated")
            ]
        authority.language = draft.catalogue.language
        if not authority.language and authority.headings and language is None:
            message = "The record states no language of cataloguing, so its text has no tag. Give one with --language."
            draft.find("language-missing", None, message)
        return authority

    def _settle_headings(self, draft: Draft, doubt: bool) -> None:
        """The first heading in the catalogue's script, else the first, stands under the record's language."""
        headings, catalogue, languages = draft.authority.headings, draft.catalogue, self.rules.languages
        chosen = headings[0]
        if len(headings) > 1:
            chosen = next((one for one in headings if languages.is_catalogue_script(catalogue, one.script)), chosen)
        tags = languages.tags(catalogue, catalogue.language, "", chosen.script, False, False)
        chosen.catalogue = tags.catalogue
        if doubt and catalogue.language and (not tags.native or catalogue.language == self._default_language):
            self._judge_language(draft)

    def _judge_language(self, draft: Draft) -> None:
        """A heading may be in any script, but the notes are the cataloguer's own words.

        Where the system writes the language by itself, either is enough to contradict it.
        """
        catalogue, (headings, notes) = draft.catalogue, self.scripts(draft.authority)
        by_default = catalogue.language == self._default_language
        scripts = notes or headings if by_default else notes and notes | headings
        if scripts and not any(self.rules.languages.is_native(catalogue, letters) for letters in scripts):
            said = f"The language of cataloguing is given as {quoted(catalogue.language)}"
            draft.find(
                "language-contradicted", None, f"{said}, but the record is in {', '.join(sorted(scripts))} script."
            )

    def scripts(self, authority: Authority) -> tuple[set[str], set[str]]:
        """Those of its headings, and those of its notes."""
        texts = [value for _, value in authority.notes if not isinstance(value, str)]
        notes = {self.rules.languages.letters(text) for text, tag in texts if tag and ":" not in tag}
        return {heading.script for heading in authority.headings}, notes - {""}

    def _why_no_heading(self, record: Record) -> str:
        message = "The record has no heading, so it cannot be published."
        unknown = {
            field.tag: None
            for field in record
            if field.tag not in self.dialect.fields and has_word(" ".join(values(field.content, DATA)))
        }
        if not unknown:
            return f"{message} Add one, or delete the record."
        tags, tag = ", ".join(list(unknown)[:8]), next(iter(unknown))
        row = f'{self.name}.fields.{tag} = {{ use = "heading", heading = "topic", private = false }}'
        return f"{message} There is text in {tags}. If the heading is there, say so in a --mapping: {row}"


def _settle_entity(draft: Draft) -> None:
    languages = draft.rules.languages
    for code, current, tag in draft.spoken:
        draft.tag = tag
        if not languages.language(code, current):
            continue
        address = languages.address(code, current)
        if not address:
            message = f"The language {quoted(code)} has no address, and is left out. Use a code of ISO 639-2."
            draft.find("language-unlisted", tag, message, "info")
        draft.attribute("language", address)
    if draft.dates:
        lifetime.publish(draft)
    for name, value in draft.fallbacks.items():
        if name in draft.attributes and all(term != draft.attributes[name] for term, _ in draft.authority.attributes):
            draft.attribute(name, value)


def _settle_numbers(draft: Draft) -> None:
    """Each number once. Of several at one agency, those of a field that also lists merged records give no match."""
    numbers: dict[AgencyNumber, Number] = {}
    withheld = draft.authority.withheld
    for number in draft.authority.numbers:
        if numbers.setdefault(number.value, number) is not number:
            withheld.append((_place(number), REPEATS))
    if draft.doubted:
        sure = {value.agency for value in numbers}
        listed: dict[str, list[Number]] = {}
        for number in sorted(draft.doubted, key=lambda one: one.standing != "stated"):
            if numbers.setdefault(number.value, number) is number and number.standing == "stated":
                listed.setdefault(number.value.agency, []).append(number)
            elif number.standing == "stated":
                withheld.append((_place(number), REPEATS))
        for agency, found in listed.items():
            for number in found if agency in sure or len(found) > 1 else ():
                number.standing = "cancelled" if agency in sure else "former"
                withheld.append((_place(number), CANCELLED))
    draft.authority.numbers = list(numbers.values())


def _place(number: Number) -> str:
    return number.field if number.field < "010" or number.field > "099" else f"{number.field}$a"

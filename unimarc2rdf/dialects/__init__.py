"""Records to authorities, by the rules of `mappings/`."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import repeat
from typing import Any

from ..codec.record import Record
from ..findings import Finding
from ..mapping import Mapping, Rulebook
from ..model import Authority
from ..settings.options import Options
from ..settings.tomlfile import Fault
from .detection import detect
from .draft import Rejected
from .evidence import Evidence
from .intermarc import Intermarc
from .languages import Catalogue
from .marc21 import Marc21
from .reader import Reader
from .rules import Rules
from .unimarc import Unimarc

__all__ = ["Dialects", "Reader", "Rejected", "Rules", "check_uses"]

READERS: dict[str, type[Reader[Any]]] = {"unimarc": Unimarc, "marc21": Marc21, "intermarc": Intermarc}
Read = tuple[Reader[Any], Authority]  # an authority, and what read it in the end


class Dialects:
    """Reads each record in the dialect that it is written in, and by the conventions that it follows."""

    def __init__(self, book: Rulebook, options: Options) -> None:
        self.book, self._given = book, options.marc
        self.rules = Rules(book.mapping(), options)  # those that hold for every record
        self.evidence = {name: Evidence(book, name, self.rules.languages) for name in READERS}
        self._reader = lru_cache(256)(self._reader_of)

    def reader(self, record: Record) -> Reader[Any]:
        """The one for the record's dialect and conventions."""
        name = self._given or detect(record)
        language = self.rules.languages.language(READERS[name].stated_language(record)) or self.rules.language
        return self._reader(name, self.evidence[name].conventions(record, language))

    def read(self, record: Record) -> Read:
        """Raises Rejected."""
        (outcome,) = self.read_all([record])
        if isinstance(outcome, Rejected):
            raise outcome
        return outcome

    def read_all(self, records: list[Record]) -> list[Read | Rejected]:
        """In their order, though those of one reader are read together."""
        readers = [self.reader(record) for record in records]
        shares: dict[Reader[Any], list[Record]] = defaultdict(list)
        for reader, record in zip(readers, records, strict=True):
            shares[reader].append(record)
        outcomes = {reader: self._read_by(reader, some) for reader, some in shares.items()}
        return [next(outcomes[reader]) for reader in readers]

    def _read_by(self, reader: Reader[Any], records: list[Record]) -> Iterator[Read | Rejected]:
        is_trusted = reader.dialect.trust_language or not self.rules.language
        as_stated = reader.authorities(records) if is_trusted else repeat(None)
        for record, one in zip(records, as_stated, strict=False):
            try:
                yield one if isinstance(one, Rejected) else self._in_its_language(reader, record, one)
            except Rejected as rejected:  # by the conventions of another language
                yield rejected

    def _in_its_language(self, reader: Reader[Any], record: Record, authority: Authority | None) -> Read:
        """`authority` is the record in the language that it states, unless that is not trusted."""
        if not authority:
            return self._read_in(self.rules.language, reader.name, record)
        for finding in authority.findings:
            if finding.code == "language-contradicted":
                return self._read_again(reader, record, authority, finding)
        return reader, authority

    def _read_in(self, language: str, name: str, record: Record) -> Read:
        reader = self._reader(name, self.evidence[name].conventions(record, language))
        return reader, reader.authority(record, language)

    def _read_again(self, reader: Reader[Any], record: Record, authority: Authority, finding: Finding) -> Read:
        """A record whose language cannot be right: in the user's if that can be, and in none if they gave none."""
        rules, (headings, notes) = self.rules, reader.scripts(authority)
        fits = any(rules.languages.is_native(Catalogue(rules.language), letters) for letters in notes or headings)
        authority.findings.remove(finding)
        if rules.language and fits:
            reader, authority = self._read_in(rules.language, reader.name, record)
            finding = Finding("language-replaced", "info", f"{finding.message} That of --language holds.")
        elif rules.language:
            finding = finding._replace(message=f"{finding.message} Correct it, or give its own with --language.")
        else:
            reader, authority = self._read_in("", reader.name, record)
            advice = "Its text has no tag. Correct it, or give the right one with --language."
            finding = finding._replace(message=f"{finding.message} {advice}")
        authority.findings.append(finding)
        return reader, authority

    def _reader_of(self, dialect: str, shown: frozenset[str]) -> Reader[Any]:
        names = self.book.in_order({*shown, *self.book.always})
        rules = Rules(self.book.mapping(names), self.rules.options, names, self.rules) if names else self.rules
        return READERS[dialect](rules)


def check_uses(mapping: Mapping, given: dict[str, Any]) -> None:
    """Raise a Fault unless every row has a use that its dialect knows, and every key of the `given` file is obeyed."""
    for name, reader in READERS.items():
        table = given.get(name, {})
        reader.uses.check(name, mapping.dialects[name], table.get("fields", {}))
        for key in {key for other in READERS.values() for key in other.uses.keys if table.get(key)}:
            if key not in reader.uses.keys:
                raise Fault(f"{name}.{key} means nothing in this format.")

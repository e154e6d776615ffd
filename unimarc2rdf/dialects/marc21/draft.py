"""What the fields of one MARC 21 record need to know of each other."""

from ...codec.record import Record
from ...mapping.schema import Dialect
from ...model import AgencyNumber
from ..draft import Draft
from ..rules import Rules
from .terms import Terms


class Marc21Draft(Draft):
    __slots__ = (
        "dialect",
        "fixed",
        "number_code",
        "numbering",
        "origin",
        "record",
        "spoken",
        "terms",
        "unpublished",
        "unreal",
    )

    def __init__(self, rules: Rules, terms: Terms, record: Record) -> None:
        super().__init__(rules)
        self.dialect: Dialect = rules.mapping.marc21
        self.terms, self.record = terms, record
        self.fixed = ""  # 008, as far as its positions can be trusted
        self.numbering = ""  # whose number 001 is: 003, in small letters and without blanks
        self.origin = ""  # who made the record: 040$a, likewise
        self.number_code = ""  # a subfield other than $0 in which the file keeps its own numbers
        self.spoken: list[tuple[str, str]] = []  # the codes of 377, each with its tag
        self.unreal = False  # the name stands for no one real person
        self.unpublished: dict[AgencyNumber, str] = {}  # numbers that only serve to find the record, each with its tag

    @property
    def entity(self) -> str:
        """The type of the thing that it names; "" if it has none."""
        return self.rules.mapping.kinds[self.authority.kind].entity if self.attributes else ""

    def habit(self, table: str) -> str:
        """What a table of codes says of the agency that numbered or made the record."""
        habits = self.dialect.codes[table]
        return habits.get(self.numbering) or habits.get(self.origin, "")

    def system_language(self, system: str) -> str:
        """The language of a vocabulary, which its code may end in (yso/swe); "" if it is not known."""
        code = self.dialect.codes["system-language"].get(system) or system.partition("/")[2]
        return self.rules.languages.language(code) or ""

    def record_detail(self, term: str, value: str | None) -> None:
        if value:
            self.authority.provenance.append((term, (value, "")))

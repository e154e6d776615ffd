"""What the fields of one MARC 21 record need to know of each other."""

from ...codec.record import Record
from ...mapping.schema import Dialect
from ..draft import Draft
from .terms import Terms


class Marc21Draft(Draft, kw_only=True):
    dialect: Dialect
    terms: Terms
    record: Record
    fixed: str = ""  # 008, as far as its positions can be trusted
    numbering: str = ""  # whose number 001 is: 003, in small letters and without blanks
    origin: str = ""  # who made the record: 040$a, likewise

    def habit(self, table: str) -> str:
        """What a table of codes says of the agency that numbered or made the record, or of one of its conventions."""
        habits = self.dialect.codes[table]
        return next(filter(None, map(habits.get, (self.numbering, self.origin, *self.rules.conventions))), "")

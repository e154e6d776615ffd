"""What the fields of one INTERMARC record need to know of each other."""

from collections.abc import Callable

from msgspec import field

from ...codec.record import Record
from ...mapping.schema import Dialect
from ...model import Tracing
from ..draft import Draft

UNCONFIRMED = "the meaning of its code is unconfirmed"


class IntermarcDraft(Draft, kw_only=True):
    dialect: Dialect
    clean_heading: Callable[[str], str]
    record: Record
    general: str = ""  # 008
    pattern: str = ""  # the name of the pattern of its heading
    authors: dict[str, Tracing] = field(default_factory=dict)  # of a work, by number. They go before each title
    linked: set[str] = field(default_factory=set)  # the numbers in its links so far

    def withhold_at(self, place: str, reason: str = UNCONFIRMED) -> None:
        """Own up to a position or an indicator that is not published."""
        self.authority.withheld.append((place, reason))

    def is_listed(self, language: str) -> bool:
        """The BnF adds codes of its own to ISO 639-2, and ISO 639-3 gives the same letters to other languages."""
        return bool(self.rules.languages.address(language))

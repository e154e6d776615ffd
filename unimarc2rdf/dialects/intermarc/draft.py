"""What the fields of one INTERMARC record need to know of each other."""

from collections.abc import Callable

from ...codec.record import Record
from ...mapping.schema import Dialect
from ...model import Tracing
from ..draft import Draft

UNCONFIRMED = "the meaning of its code is unconfirmed"


class IntermarcDraft(Draft):
    dialect: Dialect
    clean_heading: Callable[[str], str]
    record: Record
    general = ""  # 008
    pattern = ""  # the name of the pattern of its heading
    authors: dict[str, Tracing]  # of a work, by their numbers. Their names go before each of its titles
    linked: set[str]  # the numbers in its links so far

    def withhold_at(self, place: str, reason: str = UNCONFIRMED) -> None:
        """Own up to a position or an indicator that is not published."""
        self.authority.withheld.append((place, reason))

    def is_listed(self, language: str) -> bool:
        """The BnF adds codes of its own to ISO 639-2, and ISO 639-3 gives the same letters to other languages."""
        return bool(self.rules.languages.address(language))

"""Records to authorities, by the rules of `mappings/`."""

from ..codec.record import Record
from ..mapping import Mapping
from ..model import Authority
from .detection import Format, detect
from .draft import Rejected
from .marc21 import Marc21
from .rules import Rules
from .unimarc import Unimarc

__all__ = ["Dialects", "Rejected", "Rules", "check_uses"]


class Dialects:
    """Reads each record in the dialect that it is written in."""

    def __init__(self, rules: Rules) -> None:
        self._given = rules.options.marc
        self._readers = {"unimarc": Unimarc(rules).authority, "marc21": Marc21(rules).authority}

    def name(self, record: Record) -> Format:
        """The dialect that the record is read in, as a key of `Mapping.dialects`."""
        return self._given or detect(record)

    def authority(self, record: Record, uncovered: list[str]) -> Authority:
        """Raises Rejected. The tags of fields that no rule covers are added to `uncovered`."""
        return self._readers[self._given or detect(record)](record, uncovered)


def check_uses(mapping: Mapping) -> None:
    """Raise a Fault unless every row of a field has a use that its dialect knows, and the keys that it needs."""
    Unimarc.uses.check("unimarc", mapping.unimarc)
    Marc21.uses.check("marc21", mapping.marc21)

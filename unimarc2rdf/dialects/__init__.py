"""Records to authorities, by the rules of `mappings/`."""

from ..codec.record import Record
from ..mapping import Mapping
from ..model import Authority
from .draft import Rejected
from .rules import Rules
from .unimarc import Unimarc

__all__ = ["Dialects", "Rejected", "Rules", "check_uses"]


class Dialects:
    """Reads each record in the dialect that it is written in."""

    def __init__(self, rules: Rules) -> None:
        self._unimarc = Unimarc(rules)

    def authority(self, record: Record, uncovered: list[str]) -> Authority:
        """Raises Rejected. The tags of fields that no rule covers are added to `uncovered`."""
        return self._unimarc.authority(record, uncovered)


def check_uses(mapping: Mapping) -> None:
    """Raise a Fault unless every row of a field has a use that its dialect knows, and the keys that it needs."""
    Unimarc.uses.check("unimarc", mapping.unimarc)

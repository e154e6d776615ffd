"""Decides once for a file whose numbers its links hold."""

from collections import Counter
from typing import NamedTuple

from msgspec import Struct

from ..mapping.schema import Agency


class Evidence(Struct):
    """What some records show. Each entry holds the keys of no, one or several agencies, between blanks."""

    own: list[str] = []  # for each record, the agency whose number its 001 is
    alike: list[str] = []  # for each other 001, those whose numbers it looks like
    known: list[str] = []  # each time that a record names one
    fitting: list[str] = []  # for each bare number in a link, those whose numbers it looks like

    def tally(self) -> Counter[tuple[str, str]]:
        counts = Counter({("records", ""): len(self.own), ("numbered", ""): len(self.fitting)})
        for name in self.__struct_fields__:
            for keys, count in Counter(getattr(self, name)).items():
                counts.update({(name, key): count for key in keys.split()})
        return counts


class Owner(NamedTuple):
    agency: str
    borrowed: bool  # the file's own 001s are not that agency's numbers


def owner(evidence: Counter[tuple[str, str]], agencies: dict[str, Agency]) -> Owner | None:
    """An agency that the records name, and whose numbers the links look like. None if the numbers are local."""
    candidates = [key for key in agencies if evidence["known", key] and evidence["fitting", key]]
    if not candidates:
        return None
    key = max(candidates, key=lambda key: (evidence["fitting", key], evidence["known", key]))
    records = evidence["records", ""]
    own, alike = evidence["own", key] / records, evidence["alike", key] / records
    # Local numbers do not pass a check character by chance in most of a file.
    if own + (alike if agencies[key].check in ("modulo-11", "iso-7064") else 0) > 0.5:
        return Owner(key, borrowed=False)
    # If local 001s look like the agency's numbers about as often as the links do, the links are local too.
    if alike > evidence["fitting", key] / evidence["numbered", ""] / 2:
        return None
    return Owner(key, borrowed=True)

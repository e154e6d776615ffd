"""Decides once for a file whose numbers its links hold."""

from collections import Counter
from typing import NamedTuple

from ..mapping.schema import Agency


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

"""Numbers and addresses as search compares them: without blanks, case or punctuation, however they are written."""

import re
from contextlib import suppress
from typing import NamedTuple

from ...mapping.agencies import Agencies, Mistyped
from ...model import AgencyNumber

_SIGNS = re.compile(r"[\W_]+")
_WEB = re.compile(r"https?://(?:www\.)?", re.IGNORECASE)
_LABEL = re.compile(r"(?:\([^()]*\)|[^\W\d]{2,}[\s:.])[^\d]*?[\s:]*(?=\S*\d)")  # "IdRef (ABES) ", "PPN:", "(DLC)"


class Key(NamedTuple):
    text: str
    agency: str = ""  # a key of mappings/agencies.toml; "" if it is not known


def _bare(text: str) -> str:
    return _SIGNS.sub("", _WEB.sub("", text).casefold())


def _identified(text: str, agencies: Agencies) -> AgencyNumber | None:
    with suppress(Mistyped):
        return agencies.identify(text)
    return None


def of_text(text: str) -> set[Key]:
    """The keys of an identifier such as a 001, or "ISWC T-000.000.001-0" with and without its label."""
    label = _LABEL.match(text)
    return {Key(bare) for one in (text, text[label.end() :] if label else "") if (bare := _bare(one))}


def of_address(address: str, agencies: Agencies) -> set[Key]:
    """The keys of an address elsewhere: its number, and its last part, which may have a check character too."""
    number = _identified(address, agencies)
    last = address.partition("#")[0].rstrip("/").rpartition("/")[2]
    texts = [number.number if number else address, last if any(map(str.isdigit, last)) else ""]
    return {Key(bare, number.agency if number else "") for one in texts if (bare := _bare(one))}


def sought(query: str, agencies: Agencies) -> set[Key]:
    """What a query may mean. One that tells its agency does not mean the same digits at another."""
    if number := _identified(query, agencies):
        return {Key(_bare(number.number), number.agency), Key(_bare(query))}
    label = _LABEL.match(query)
    # "Martin 1900" is a name with a year.
    return {key for key in of_text(query) if not label or key.text == _bare(query) or len(key.text) > 4}

"""Names of records and placeholders, and the addresses that they become.

A name is a record's 001 without its blanks; or, with one blank, "heading HASH", "agency NUMBER" or "address IRI".
These addresses are published: nothing here may change what it returns.
"""

import hashlib
import re
from urllib.parse import quote, unquote

from ..errors import ConfigError

DEFAULT_BASE = "https://example.org/authority/"

_LIKE_A_PART = re.compile(r"-(?=(?:entity|box|label-[0-9a-f]+)$)")
_PLAIN = re.compile(r"[\w-]+", re.ASCII).fullmatch
# The characters that RFC 3987 allows in a path, a query or a fragment, less blanks and direction marks.
_IRI_CHARACTERS = r"A-Za-z0-9._~!$&'()*+,;=:@/?\u00a1-\u1fff\u2010-\u2027\u2070-\u2fff\u3001-\ud7ff-"
_PIECE = rf"(?:[{_IRI_CHARACTERS}]|%[0-9A-Fa-f]{{2}})*"
_HOST = r"(?:[\w.~-]+|\[[0-9A-Fa-f:]+\])(?::\d*)?"
_IRI = re.compile(rf"[A-Za-z][A-Za-z0-9+.-]*:(?://{_HOST}(?=[/?#]|$)|(?!//)){_PIECE}(?:#{_PIECE})?").fullmatch
_WEB = re.compile(r"(https?)://(?:[^/?#\s]*@)?([^\W_][\w.-]*(?::\d+)?)([/?][^#]*)?(?:#(\S*))?", re.I).fullmatch
# A blank may stand in the name of a file, which has an ending. Anywhere else, it is more likely to begin a remark.
_FILE_NAME = re.compile(r"(?!.*://)[^?]*\w\.[A-Za-z]\w{1,3}(?:\?\S*)?").fullmatch
_UNSAFE = re.compile(rf"%(?![0-9A-Fa-f]{{2}})|[^%{_IRI_CHARACTERS}]")


def is_iri(text: str) -> bool:
    return _IRI(text) is not None


def web_address(text: str) -> str | None:
    """The text as a valid http or https IRI without any login in it, or None if it is no such address."""
    match = _WEB(text)
    if not match:
        return None
    scheme, host, path, fragment = match.groups()
    if path and len(path.split()) > 1 and not _FILE_NAME(path):
        return None
    address = f"{scheme.lower()}://{host}{_escaped(path or '')}"
    if fragment is not None:
        address += "#" + _escaped(fragment)
    return address if host.isascii() or is_iri(address) else None


def link_template(key: str, link: str | None) -> str:
    """The address that an option gives for each record in the library's own system; "" if none is given."""
    link = (link or "").strip().replace("%7Bid%7D", "{id}")  # as a browser's address bar gives it
    if link and not ("{id}" in link and web_address(link.replace("{id}", "1").replace(" ", "%20"))):
        raise ConfigError(f"{key} must begin with http:// or https://, and hold {{id}} for the 001: {link!r}")
    return link


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda match: quote(match[0], safe=""), text)


def digest(text: str, length: int) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:length]


def heading_name(type: str, text: str) -> str:
    """The name of a heading that has no number."""
    return "heading " + digest(f"{type}\n{text}", 20)


class Addresses:
    """The addresses under one base."""

    def __init__(self, base: str) -> None:
        before, marker, self._after = base.partition("{id}")
        if not is_iri(before + "1" + self._after) or not is_iri(before):
            raise ConfigError(
                f"The base {base!r} is not an absolute address such as {DEFAULT_BASE}. "
                "It needs a scheme, and can hold {id} once, but no blank."
            )
        self.scheme = before + "/" if not marker and before[-1].isalnum() else before
        self._part = "-" if "#" in base else "#"

    def concept(self, name: str) -> str:
        """The address of a record, or of a placeholder that no agency has an address for."""
        if not (name.isalnum() and name.isascii()) and not _PLAIN(name):
            if name.startswith("heading "):
                name = "heading/" + name[8:]
            else:  # "." and ".." would climb the path
                name = quote(name, safe="") if name.strip(".") else "%2E" * len(name)
        if self._part == "-" and "-" in name:  # it must not read as a part of another concept
            name = _LIKE_A_PART.sub("%2D", name)
        return self.scheme + name + self._after

    def part(self, concept: str, name: str) -> str:
        """The address of something that belongs to a concept: its entity, or one of its labels."""
        return concept + self._part + name

    def name(self, address: str) -> str | None:
        """The 001 that an address under this base stands for."""
        if address.startswith(self.scheme) and address.endswith(self._after):
            name = unquote(address[len(self.scheme) : len(address) - len(self._after)])
            if name and " " not in name and self.concept(name) == address:
                return name
        return None

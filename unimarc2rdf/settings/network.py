"""What talking to a store and to a catalogue have in common."""

import html
import ipaddress
import re
from collections.abc import Sequence
from contextlib import suppress
from email.utils import parsedate_to_datetime
from time import time

from .login import Login

PRIVATE_AUTHORITY = "If your institution signed the certificate, name its authority's file in SSL_CERT_FILE."


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def retry_after(header: str) -> float:
    """Retry-After holds seconds or a date."""
    value = header.strip()
    with suppress(ValueError, OverflowError):
        return float(value) if value.isdecimal() else parsedate_to_datetime(value).timestamp() - time()
    return 0


def one_line(text: str, logins: Sequence[Login], is_markup: bool) -> str:
    """What a server says, as one short line without secrets that is safe to print."""
    for login in logins:  # before the markup goes, and after: a secret may look like it, or hide in it
        text = login.hidden(text)
    if is_markup:
        text = html.unescape(re.sub(r"(?is)<(script|style)\b.*?</\1>|<[^<>]*>", " ", text))
    for login in logins:
        text = login.hidden(text)
    text = " ".join("".join(one if one.isprintable() else " " for one in text).split())
    return text if len(text) <= 400 else text[:399] + "…"

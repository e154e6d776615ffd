"""Basic, Digest and bearer login, and keeping the secret to itself."""

import base64
import hashlib
import re
import secrets
import threading
from collections.abc import Callable
from urllib.parse import quote, urlsplit
from urllib.request import parse_http_list

from ..errors import ConfigError, StoreError

_HASHES = {"MD5": "md5", "SHA-256": "sha256", "SHA-512-256": "sha512_256"}


class Login(threading.local):
    """A password is not sent until the store asks for it, so one that wants Digest never sees it in the clear.

    Each thread answers a challenge of its own, since Digest counts the requests in their order.
    """

    def __init__(self, user: str | None = None, password: str | None = None, token: str | None = None) -> None:
        if token and not re.fullmatch(r"[!-~]+", token):
            raise ConfigError("The token holds a blank or a character that a bearer token cannot have.")
        if user and not user.isprintable():
            raise ConfigError("The user name holds a control character.")
        self.user, self._password, self._token = user, password or "", token
        self._basic = base64.b64encode(_bytes(f"{user}:{self._password}")).decode() if user else ""
        self._asked = False
        self._digest: dict[str, str] | None = None
        self._count = 0

    def __bool__(self) -> bool:
        return bool(self.user or self._token)

    def header(self, url: str, method: str = "POST") -> str | None:
        """The Authorization for a request to this address."""
        if self._token:
            return f"Bearer {self._token}"
        if self._digest is not None:
            return self._answer(self._digest, url, method)
        return f"Basic {self._basic}" if self._asked else None

    def learn(self, challenges: list[str]) -> bool:
        """Take in the WWW-Authenticate headers of a refusal. True if another try may go better."""
        if self._token or not self.user:
            return False
        offers = [_parameters(one) for header in challenges for one in re.split(r"(?i)(?:^|,)\s*Digest\s", header)[1:]]
        known = [one for one in offers if one.get("algorithm", "MD5").upper().removesuffix("-SESS") in _HASHES]
        if offers and not known:
            raise StoreError("The store asks for a Digest login with an unknown algorithm. Set it to MD5 or SHA-256.")
        if known:
            self._digest, self._count = known[0], 0
            return True
        first, self._asked = not self._asked and self._digest is None, True
        return first

    def hidden(self, text: str) -> str:
        """The text without the secret, which a store may quote in its answer."""
        for secret in filter(None, (self._basic, self._token, self._password)):
            text = text.replace(secret, "…").replace(quote(_bytes(secret), safe=""), "…")
        return text

    def _answer(self, challenge: dict[str, str], url: str, method: str) -> str:
        """RFC 7616. urllib's handler would send each request twice, the first time to be refused."""
        algorithm, realm, nonce = challenge.get("algorithm", "MD5"), challenge.get("realm", ""), challenge.get("nonce")
        hashed = _hasher(_HASHES[algorithm.upper().removesuffix("-SESS")])
        place = urlsplit(url)
        uri = (place.path or "/") + (f"?{place.query}" if place.query else "")
        self._count += 1
        count, salt = f"{self._count:08x}", secrets.token_hex(8)
        key = hashed(f"{self.user}:{realm}:{self._password}")
        if algorithm.upper().endswith("-SESS"):
            key = hashed(f"{key}:{nonce}:{salt}")
        middle = f"{nonce}:{count}:{salt}:auth" if "qop" in challenge else nonce
        response = hashed(f"{key}:{middle}:{hashed(f'{method}:{uri}')}")
        fields = {"username": self.user, "realm": realm, "nonce": nonce, "uri": uri, "response": response}
        fields["opaque"] = challenge.get("opaque")
        said = [f'{name}="{_escaped(value)}"' for name, value in fields.items() if value is not None]
        said.append(f"algorithm={algorithm}")
        if "qop" in challenge:
            said += ["qop=auth", f"nc={count}", f'cnonce="{salt}"']
        return _bytes("Digest " + ", ".join(said)).decode("latin-1")


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")  # the environment may hold any bytes


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"')


def _hasher(name: str) -> Callable[[str], str]:
    return lambda text: hashlib.new(name, _bytes(text)).hexdigest()


def _parameters(challenge: str) -> dict[str, str]:
    pairs = (one.partition("=") for one in parse_http_list(challenge.encode("latin-1").decode(errors="replace")))
    return {name.strip().lower(): value.strip().strip('"') for name, _, value in reversed(list(pairs))}

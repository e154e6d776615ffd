"""Where a harvest gets its records, from its arguments, the config file and what the mirror remembers."""

import os
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from msgspec import Struct, structs

from ..errors import ConfigError
from ..settings.login import Login
from ..settings.options import is_address

PASSWORD, TOKEN = "UNIMARC2RDF_HARVEST_PASSWORD", "UNIMARC2RDF_HARVEST_TOKEN"
is_secret = re.compile("(?i)token|key|passw").search  # by the name of an argument in an address
# The settings that go with each protocol. Any may have a `user`.
_OWN = {"oai": ("prefix", "set", "window"), "sru": ("query", "schema"), "koha": ("client_id",), "files": ()}
_LOGINS = ("user", "client_id")
_DETAILS = ("user", *(name for names in _OWN.values() for name in names))


class Service(Struct, frozen=True, omit_defaults=True):
    """A mirror stores this, so it holds no password. `protocol` is oai, sru, koha or files."""

    protocol: str
    url: str = ""
    files: tuple[str, ...] = ()
    prefix: str | None = None
    set: str | None = None
    window: int | None = None
    query: str | None = None
    schema: str | None = None
    user: str | None = None
    client_id: str | None = None

    @property
    def name(self) -> str:
        return shown(self.url) or ", ".join(map(shown, self.files[:3])) + " and the rest" * (len(self.files) > 3)

    def lists_the_same_as(self, other: "Service | None") -> bool:
        """Whether the dates and items of one hold for the other."""
        return other is not None and self._list() == other._list()

    def _list(self) -> tuple[object, ...]:
        arguments = [pair for pair in parse_qsl(urlsplit(self.url).query) if not is_secret(pair[0])]
        return self.protocol, self.name, arguments, self.prefix, self.set


def shown(address: str) -> str:
    """Without its arguments, among which may be a key."""
    return address.partition("?")[0] if is_address(address) else address


def choose(given: Mapping[str, Any], settings: Mapping[str, Any], remembered: Service | None) -> Service:
    """A source that is given goes before the config file's and all that belongs to that, and either before the last."""
    is_given = any(given.get(protocol) for protocol in _OWN)
    chosen = given if is_given else settings
    details = {name: chosen[name] for name in _DETAILS if chosen.get(name) is not None}
    if any(given.get(name) for name in _LOGINS):
        details = {name: value for name, value in details.items() if name not in _LOGINS or given.get(name)}
    named = [protocol for protocol in _OWN if chosen.get(protocol)]
    if len(named) > 1:
        raise ConfigError("Give one source: --oai, --sru, --koha or files. To start from a dump, harvest that first.")
    if named == ["files"]:
        service = Service("files", files=tuple(map(os.fspath, chosen["files"])), **details)
    elif named:
        service = Service(named[0], chosen[named[0]], **details)
    elif remembered:
        other_login = dict.fromkeys(_LOGINS) if details.keys() & _LOGINS else {}
        service = structs.replace(remembered, **(other_login | details))
    else:
        raise ConfigError("The mirror has no source yet. Give --oai URL, --sru URL, --koha URL, or files.")
    _check(service)
    return service


def _check(service: Service) -> None:
    for protocol, names in _OWN.items():
        for name in names:
            if protocol != service.protocol and getattr(service, name) is not None:
                raise ConfigError(f"--{name.replace('_', '-')} goes with --{protocol}.")
    addresses = [service.url] if service.url else list(filter(is_address, service.files))
    for address in addresses:
        _check_address(address)
    if service.user and not addresses:
        raise ConfigError("--user goes with a service or the address of a dump, not with a file.")
    if service.user and service.client_id:
        raise ConfigError("Give --user or --client-id, not both.")
    if service.protocol == "oai" and not service.prefix:
        raise ConfigError(f"--oai needs --prefix, such as marcxml. {service.name}?verb=ListMetadataFormats lists them.")
    if service.window is not None and not (isinstance(service.window, int) and 0 < service.window <= 36_500):
        raise ConfigError("--window must be from 1 to 36500 days.")
    own = dict(parse_qsl(urlsplit(service.url).query))
    if service.protocol == "sru" and not (service.query or own.keys() & {"query", "x-pquery"}):
        raise ConfigError("--sru needs --query, such as cql.allRecords=1.")


def _check_address(address: str) -> None:
    if "@" in address.split("//", 1)[-1].partition("?")[0].partition("/")[0]:  # not repeated: it may hold a password
        raise ConfigError(f"An address cannot hold a login. Use --user and {PASSWORD}.")
    try:
        place = urlsplit(address)
        is_sound = is_address(address) and place.hostname and place.port != 0 and address.isprintable()
    except ValueError:
        is_sound = False
    if not is_sound:
        raise ConfigError(f"{address.partition('?')[0]!r} is not an address such as https://catalogue.example.org/oai.")


def secret_of(service: Service, password: str | None) -> str | None:
    """The variables are not those of `push`, which runs in the same job: a store's secret is no catalogue's affair."""
    name = service.user or service.client_id
    if password is not None and not name:
        raise ConfigError("A password needs a user or a client id.")
    if name and password is None and (password := os.environ.get(PASSWORD)) is None:
        raise ConfigError(f"There is no password for {name}. Set {PASSWORD}.")
    return password


def login_of(service: Service, password: str | None, token: str | None) -> Login:
    if token and (service.user or service.client_id):
        raise ConfigError("Give a token, or a user or client id, not both.")
    if (secret := secret_of(service, password)) is not None:
        return Login(service.user, secret)  # without a user it sends nothing, but still hides the secret
    return Login(token=(token or os.environ.get(TOKEN, "")).strip())

"""Which store a push is for, from its arguments and the config file, and opening it."""

import errno
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from ..errors import ConfigError
from ..settings.options import StrPath
from .base import Store
from .embedded import EmbeddedStore


def settle_target(settings: dict[str, Any], given: dict[str, Any]) -> None:
    """A store or an endpoint that is given goes before the one in the config file, and all that belongs to that."""
    remote = ("endpoint", "update_endpoint", "user")
    for name in remote if given["store"] else ("store", "update_endpoint") if given["endpoint"] else ():
        if given[name] is None:
            settings.pop(name, None)
    if bool(settings.get("store")) == bool(settings.get("endpoint")):
        raise ConfigError("Give either --endpoint URL, for a SPARQL service, or --store DIR, for a folder.")
    if "store" in settings and any(name in settings for name in remote):
        raise ConfigError("--update-endpoint and --user go with --endpoint, not with --store.")


def target_name(settings: dict[str, Any]) -> str:
    return os.path.realpath(settings["store"]) if "store" in settings else str(settings["endpoint"])


@contextmanager
def opened(settings: dict[str, Any], inputs: list[StrPath], password: str | None, token: str | None) -> Iterator[Store]:
    if "store" not in settings:
        yield _endpoint(settings, password, token)
        return
    _refuse_loop(settings["store"])
    _refuse_store_in_input(settings["store"], inputs)
    if settings.get("drop") and not (Path(settings["store"]) / "CURRENT").is_file():
        raise ConfigError(f"{settings['store']} is no store. Nothing was removed.")
    with closing(EmbeddedStore(settings["store"], bool(settings.get("dry_run")))) as store:
        yield store


def _refuse_loop(store: StrPath) -> None:
    try:
        os.stat(store)
    except OSError as error:
        if error.errno == errno.ELOOP:
            raise ConfigError(f"The store {store} is a loop of symbolic links. Name a folder.") from None


def _refuse_store_in_input(store: StrPath, inputs: list[StrPath]) -> None:
    folder = Path(os.path.realpath(store))
    for source in inputs:
        if str(source) != "-" and folder.is_relative_to(os.path.realpath(source)):
            raise ConfigError(f"The store {store} lies in the input {source}. Name a folder elsewhere.")


def _endpoint(settings: dict[str, Any], password: str | None, token: str | None) -> Store:
    from ..settings.login import Login
    from .endpoint import TIMEOUT, Endpoint

    user, timeout = settings.get("user"), settings.get("timeout", TIMEOUT)
    if not 0 < timeout <= 86_400:
        raise ConfigError("The timeout must be more than 0 seconds, and at most a day.")
    if password is not None and not user:
        raise ConfigError("A password needs a user.")
    if user and password is None and not token:
        password = os.environ.get("UNIMARC2RDF_PASSWORD")
    if password is not None:
        login = Login(user, password)
    elif not (login := Login(token=(token or os.environ.get("UNIMARC2RDF_TOKEN", "")).strip())) and user:
        raise ConfigError(f"There is no password for {user}. Set UNIMARC2RDF_PASSWORD.")
    return Endpoint(settings["endpoint"], settings.get("update_endpoint"), login, timeout)

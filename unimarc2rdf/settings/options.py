"""The options of a run, from arguments and from a config file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypedDict

from msgspec import Struct, field, structs

from ..errors import ConfigError
from .tomlfile import Fault, read_toml, typed

StrPath = str | os.PathLike[str]
Profile = Literal["skos", "rda", "full"]


class Arguments(TypedDict, total=False):
    """The keyword arguments that every function of the Python API takes. None stands for the default."""

    base_uri: str | None
    profile: str | None
    language: str | None
    script_tags: str | None
    marc: str | None
    encoding: str | None
    include_private: bool | None
    mapping: StrPath | Sequence[StrPath] | None
    title: str | dict[str, str] | None
    publisher: str | None
    license: str | None
    jobs: int | None
    cluster: str | None
    config: StrPath | None
    convention: StrPath | Sequence[StrPath] | None


class Options(Struct, rename="kebab", forbid_unknown_fields=True, kw_only=True):
    """What decides the graph, and how the work is shared out."""

    base_uri: str | None = None
    profile: Profile = "rda"
    language: str | None = None
    script_tags: Literal["usual", "always"] = "usual"
    marc: Literal["unimarc", "marc21", "intermarc"] | None = None
    encoding: str | None = None
    include_private: bool = False
    mapping: list[str] = []
    convention: list[str] = []
    title: str | dict[str, str] | None = None
    publisher: str | None = None
    license: str | None = None
    jobs: int | None = None
    cluster: str | None = None


class _Settings(Options, kw_only=True):
    """Every option of every command, as a config file holds them."""

    output: str | None = None
    to: str | None = None
    graph: str | None = None
    report: str | None = None
    rejects: str | None = None
    strict: bool = False
    quiet: bool = False
    ignore: list[str] = []
    endpoint: str | None = None
    update_endpoint: str | None = None
    user: str | None = None
    store: str | None = None
    prune: bool = False
    force: bool = False
    replace: bool = False
    dry_run: bool = False
    drop: bool = False
    timeout: float | None = None
    host: str | None = None
    port: int | None = None
    query_timeout: float | None = None
    query_rows: int | None = None
    catalogue_link: str | None = None
    record_link: str | None = None
    theme: str | None = None
    ids: list[str] = field(default_factory=list, name="id")
    mirror: str | None = None
    files: list[str] = []
    oai: str | None = None
    prefix: str | None = None
    set: str | None = None
    window: int | None = None
    sru: str | None = None
    query: str | None = None
    schema: str | None = None
    koha: str | None = None
    client_id: str | None = None
    complete: bool = False


class _Scheme(Struct, forbid_unknown_fields=True):
    title: str | dict[str, str] | None = None
    publisher: str | None = None
    license: str | None = None


class _Config(_Settings, kw_only=True):
    scheme: _Scheme | None = None
    harvest: _Settings | None = None
    convert: _Settings | None = None
    check: _Settings | None = None
    push: _Settings | None = None
    serve: _Settings | None = None
    records: _Settings | None = None
    explain: _Settings | None = None


_TABLES = ("scheme", "harvest", "convert", "check", "push", "serve", "records", "explain")
_PATHS = ("output", "report", "rejects", "store", "theme", "mirror")
_LISTS = ("mapping", "convention", "ignore", "id", "files")


def read_config(path: StrPath, command: str) -> dict[str, Any]:
    """What a config file sets for one command, by the names of Python arguments. Its paths start at its folder."""
    table = _respelt(read_toml(path))
    try:
        typed(table, _Config)
    except Fault as fault:
        raise ConfigError(f"{path}: {fault}") from None
    common = {key: value for key, value in table.items() if key not in _TABLES}
    if command == "harvest":
        common.pop("user", None)  # that is the login for the store
    settings = common | table.get("scheme", {}) | table.get(command, {})
    folder = Path(path).parent
    for key in _PATHS:
        if settings.get(key, "-") != "-":
            settings[key] = str(folder / os.path.expanduser(settings[key]))
    if "mapping" in settings:
        settings["mapping"] = [str(folder / os.path.expanduser(name)) for name in settings["mapping"]]
    if "convention" in settings:  # a name, or a file of the user's own
        names = settings["convention"]
        settings["convention"] = [str(folder / os.path.expanduser(one)) if is_file_name(one) else one for one in names]
    if "files" in settings:
        names = settings["files"]
        settings["files"] = [one if is_address(one) else str(folder / os.path.expanduser(one)) for one in names]
    return {key.replace("-", "_"): value for key, value in settings.items()}


def is_address(name: str) -> bool:
    return name.lower().startswith(("http://", "https://"))


def is_file_name(convention: str) -> bool:
    return convention.lower().endswith(".toml")


def _respelt(table: dict[str, Any]) -> dict[str, Any]:
    """Accept `base_uri` for `base-uri`, `licence` for `license`, and one value where a list may stand."""
    respelt = {}
    for key, value in table.items():
        key = key.replace("_", "-").replace("licence", "license")
        if key in _TABLES and isinstance(value, dict):
            value = _respelt(value)
        respelt[key] = [value] if key in _LISTS and isinstance(value, str) else value
    return respelt


def settle(arguments: Mapping[str, Any], command: str) -> tuple[Options, dict[str, Any]]:
    """The options of a call, and its other settings. An argument that is not None goes before the config file."""
    given = {key: value for key, value in arguments.items() if value is not None}
    config = given.pop("config", None)
    settings = (read_config(config, command) if config else {}) | given
    for key in settings.keys() & {"mapping", "convention"}:
        paths = settings[key]
        settings[key] = [os.fspath(one) for one in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    own = {info.encode_name: settings.pop(info.name) for info in structs.fields(Options) if info.name in settings}
    try:
        unknown = {key.replace("_", "-"): None for key in given if key in settings}
        typed({key: None for key in unknown if key not in _Settings.__struct_encode_fields__}, _Settings)
        options = typed(own, Options)
    except Fault as fault:
        raise ConfigError(f"Wrong argument: {fault}") from None
    if options.jobs is not None and options.jobs < 1:
        raise ConfigError("jobs must be 1 or more.")
    return options, settings

"""Reads the default mappings, and lays the user's over them."""

import os
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from ..errors import ConfigError
from ..settings.resources import MAPPINGS
from ..settings.tomlfile import Fault, read_toml, typed
from .consistency import check
from .overrides import check_override
from .schema import Mapping


def load_mapping(
    paths: Iterable[str | os.PathLike[str]] = (), also_check: Callable[[Mapping], None] | None = None
) -> Mapping:
    """The defaults with each file merged over them in turn. `also_check` may raise a Fault of its own."""
    table = _defaults()
    mapping = defaults = typed(table, Mapping)
    for path in paths:
        override = read_toml(path)
        table = _merged(table, override)
        try:
            mapping = typed(table, Mapping)
            check(mapping)
            check_override(override, mapping, defaults)
            if also_check:
                also_check(mapping)
        except Fault as fault:
            raise ConfigError(f"{path}: {fault}") from None
    return mapping


@cache
def _defaults() -> dict[str, Any]:
    table: dict[str, Any] = {}
    for path in sorted(MAPPINGS.glob("*.toml")):
        table = _merged(table, read_toml(path))
    return table


def _merged(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key, and any other value replaces. `false` takes away a row or a text."""
    merged = dict(under)
    for key, value in over.items():
        if isinstance(value, dict) and isinstance(under.get(key), dict):
            merged[key] = _merged(under[key], value)
        elif value is False and not isinstance(under.get(key, False), bool):
            del merged[key]
        else:
            merged[key] = value
    return merged

"""What one agency, country or library system does otherwise than the standard, and how its records are known."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import Struct, field

from ..errors import ConfigError
from ..settings.resources import MAPPINGS
from ..settings.tomlfile import Fault, nearest, read_toml, typed
from .schema import DIALECTS, Table

LANGUAGE = "language"  # as evidence: the language of cataloguing
BY_EVIDENCE, NONE = "auto", "none"  # the two words of --convention that name no file
PLACE = re.compile(r"([\w-]{3})(?:\$(\w))?", re.ASCII).fullmatch


class Head(Table):
    """The table [convention] of its file."""

    about: str = ""
    follows: list[str] = field(default_factory=list)
    # For each dialect: a place in the record, and what it may hold.
    evidence: dict[str, dict[str, str]] = field(default_factory=dict)


class _File(Table):
    convention: Head


class Layer(Struct):
    """A file that goes over the standard: a convention, or a user's mapping."""

    name: str
    rules: dict[str, Any]
    head: Head | None = None


def read_convention(path: str | os.PathLike[str]) -> Layer:
    rules, name = read_toml(path), Path(path).stem.lower()
    try:
        head = typed({"convention": rules.pop("convention", {})}, _File).convention
        if name in (BY_EVIDENCE, NONE):
            raise Fault(f"a convention cannot be called {name!r}. Rename the file.")
        for dialect, places in head.evidence.items():
            _check_evidence(dialect, places)
    except Fault as fault:
        raise ConfigError(f"{path}: {fault}") from None
    return Layer(name, rules, head)


@cache
def built_in() -> tuple[Layer, ...]:
    return tuple(map(read_convention, sorted((MAPPINGS / "conventions").glob("*.toml"))))


def _check_evidence(dialect: str, places: dict[str, str]) -> None:
    key = f"convention.evidence.{dialect}"
    if dialect not in DIALECTS:
        raise Fault(f"unknown key {key!r}. {nearest(dialect, DIALECTS)}")
    for place, pattern in places.items():
        if place != LANGUAGE and not PLACE(place):
            raise Fault(f"{key}: {place!r} is not 'language', a tag such as '003', or a subfield such as '801$b'.")
        if compiled(f"{key}.{place}", pattern).groups:
            raise Fault(f"{key}.{place}: write the brackets of {pattern!r} as (?: ).")


def compiled(key: str, pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(f"(?:{pattern})")
    except re.error as error:
        raise Fault(f"{key}: {pattern!r} is not a regular expression: {error}.") from error

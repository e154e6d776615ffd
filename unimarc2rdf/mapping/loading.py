"""Reads the standard's mappings, and lays conventions and the user's files over them."""

import os
from collections.abc import Callable, Collection, Iterable
from functools import cache
from typing import Any

from ..errors import ConfigError
from ..settings.options import is_file_name
from ..settings.resources import MAPPINGS
from ..settings.tomlfile import Fault, nearest, read_toml, typed
from .consistency import check
from .conventions import BY_EVIDENCE, NONE, Layer, built_in, read_convention
from .overrides import check_override
from .schema import DIALECTS, Mapping

Toml = dict[str, Any]
# Is given the merged mapping and the file that was merged last, and may raise a Fault.
Check = Callable[[Mapping, Toml], None]

# Linking and writing know no convention, so what any file says in these tables holds for every record.
_FOR_ALL = ("prefixes", "keys", "kinds", "entities", "relationships", "agencies")


class Rulebook:
    """The standard, the conventions that a record may follow, and the user's files, which go over them all."""

    def __init__(self, conventions: dict[str, Layer], files: list[Layer], always: list[str], told: list[str]) -> None:
        self.conventions, self.files = conventions, files
        self.always = always  # the conventions of every record
        self.told = told  # those that a record follows if it shows their evidence
        self._standard = self._all = _defaults()
        for one in conventions.values():
            self._standard = _merged(self._standard, {key: one.rules[key] for key in _FOR_ALL if key in one.rules})
            self._all = _merged(self._all, one.rules)

    def in_order(self, names: Collection[str]) -> tuple[str, ...]:
        """These conventions and those that they follow, each after the ones that it goes over."""
        ordered: list[str] = []
        seen = set()

        def add(name: str) -> None:
            if name not in seen:
                seen.add(name)
                head = self.conventions[name].head
                for followed in head.follows if head else ():
                    add(followed)
                ordered.append(name)

        for name in self.conventions:
            if name in names:
                add(name)
        return tuple(ordered)

    def mapping(self, names: Iterable[str] = ()) -> Mapping:
        """The rules for a record that follows these conventions, which are in order."""
        table, known = self._standard, self._all
        for name in names:
            table = _merged(table, self.conventions[name].rules, known)
        for file in self.files:
            table, known = _merged(_completed(table, file.rules, known), file.rules, known), _merged(known, file.rules)
        try:
            return typed(table, Mapping)
        except Fault as fault:
            raise ConfigError(f"The conventions {', '.join(names)} do not go together: {fault}") from None

    def origin(self, names: Iterable[str], *key: str) -> str:
        """The convention or the user's file that has the last word on a key; "" for the standard."""
        for layer in reversed([*map(self.conventions.__getitem__, names), *self.files]):
            table: Any = layer.rules
            for part in key:
                table = table.get(part) if isinstance(table, dict) else None
            if table is not None:
                return layer.name
        return ""

    def verify(self, paths: dict[str, str], also_check: Check | None) -> None:
        """Stop at a slip in the user's own conventions, whose `paths` are given by name, or in their mappings."""
        for name, path in paths.items():
            table = _defaults()
            for followed in self.in_order([name]):
                table = _merged(table, self.conventions[followed].rules)
            _verify(path, table, self.conventions[name].rules, also_check)
        table = self._all
        for file in self.files:
            table = _merged(table, file.rules)
            _verify(file.name, table, file.rules, also_check)


def load_rulebook(
    paths: Iterable[str | os.PathLike[str]] = (), conventions: Iterable[str] = (), also_check: Check | None = None
) -> Rulebook:
    """`conventions` are as --convention takes them: names, which take the place of the evidence, and files."""
    given = list(conventions)
    own = {path: read_convention(path) for path in given if is_file_name(path)}
    known = {one.name: one for one in built_in() if one.name not in [mine.name for mine in own.values()]}
    known |= {one.name: one for one in own.values()}
    names = [name.strip().lower() for name in given if not is_file_name(name)]
    for name in (*names, *(followed for one in own.values() if one.head for followed in one.head.follows)):
        if name not in known and (name not in (BY_EVIDENCE, NONE) or name not in names):
            advice = f"{nearest(name, [*known, BY_EVIDENCE, NONE])} A file of your own must end in .toml."
            raise ConfigError(f"There is no convention {name!r}. {advice}")
    if NONE in names and len(set(names)) > 1:
        raise ConfigError("The convention 'none' is the bare standard, so it cannot go with another name.")
    mine = {one.name: path for path, one in own.items()}
    evident = [name for name, one in known.items() if one.head and one.head.evidence]
    always = [name for name in known if name in names or (name in mine and name not in evident)]
    told = [name for name in evident if not names or BY_EVIDENCE in names or name in mine]
    book = Rulebook(known, [Layer(os.fspath(path), read_toml(path)) for path in paths], always, told)
    book.verify(mine, also_check)
    return book


def load_mapping(
    paths: Iterable[str | os.PathLike[str]] = (), also_check: Check | None = None, conventions: Iterable[str] = ()
) -> Mapping:
    """The standard with each file merged over it in turn. Of `conventions`, it has what holds for every record."""
    return load_rulebook(paths, conventions, also_check).mapping()


def _verify(path: str, table: Toml, rules: Toml, also_check: Check | None) -> None:
    try:
        mapping = typed(table, Mapping)
        check(mapping)
        check_override(rules, mapping, typed(_defaults(), Mapping))
        if also_check:
            also_check(mapping, rules)
    except Fault as fault:
        raise ConfigError(f"{path}: {fault}") from None


@cache
def _defaults() -> Toml:
    table: Toml = {}
    for path in sorted(MAPPINGS.glob("*.toml")):
        table = _merged(table, read_toml(path))
    return table


def _completed(table: Toml, rules: Toml, known: Toml) -> Toml:
    """A user who changes one key of a convention's row means the whole row, whatever the record follows."""
    for name in DIALECTS:
        named = rules.get(name, {}).get("fields", {}).keys() & known[name]["fields"].keys()
        if rows := {tag: known[name]["fields"][tag] for tag in sorted(named - table[name]["fields"].keys())}:
            table = _merged(table, {name: {"fields": rows}})
    return table


def _merged(under: Toml, over: Toml, known: Any = None) -> Toml:
    """Tables merge key by key, and any other value replaces. `false` takes away a row or a text.

    `known` has what any convention says, so that `false` may name what this record's conventions lack.
    """
    merged, known = dict(under), known if isinstance(known, dict) else {}
    for key, value in over.items():
        if isinstance(value, dict) and isinstance(under.get(key, {}), dict):
            merged[key] = _merged(under.get(key, {}), value, known.get(key)) if key in under or key in known else value
        elif value is False and not isinstance(under.get(key, known.get(key, False)), bool):
            merged.pop(key, None)
        else:
            merged[key] = value
    return merged
